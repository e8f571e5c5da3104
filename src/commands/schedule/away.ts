import { type Answers, inputOf } from '../../format/questions.ts';
import { formatTimeOff, timeOffJson } from '../../format/reports/time-off.ts';
import { violationsOf } from '../../model/violation.ts';
import { defineCommand, valueFlag } from '../command.ts';
import { itemFlags, titleFrom } from './item-flags.ts';

const { title, location, details, category, security } = itemFlags('event');

export const awayCommand = defineCommand({
  description:
    'Time off is busy to everyone, and out of office in Outlook. It offers to decline the invitations that fall in it, ' +
    'and to skip your own repeating appointments: a terminal asks, --yes takes all, and otherwise they are only named. ' +
    'Your one-offs, and the meetings that you organise, stay. One "caltool undo" takes it all back.',
  operands: [{ syntax: '[title]', help: 'what it is called (default: Away)' }],
  flags: {
    date: valueFlag('DATE', 'the first day: 2027-03-04, "4 mar", fri, +3d'),
    endDate: valueFlag('DATE', 'the last day, which is included'),
    time: valueFlag('TIME', 'when you leave, if not for whole days'),
    endTime: valueFlag('TIME', 'when you are back, if before the end of the last day'),
    title,
    location,
    details,
    category,
    security,
  },
  examples: [
    'caltool schedule away --date "12 jul" --end-date "23 jul"',
    'caltool schedule away Lisbon --date mon --end-date fri --yes',
    'caltool schedule away --date fri --time 13:00',
  ],
  async run(context, operands, flags) {
    const input = { ...flags, title: titleFrom(operands, flags.title), calendar: context.targetCalendar() };
    if (context.interactive && input.date === undefined) {
      const { fillIn } = await import('../prompt/forms.ts');

      const questions = [
        { field: 'date', label: 'First day' },
        { field: 'endDate', label: 'Last day', when: () => input.endDate === undefined },
      ] as const;
      const check = (answers: Answers) =>
        violationsOf(context.app.call('items/away', { ...input, ...inputOf(answers, undefined) }, { rehearsal: true }));
      const answers = await fillIn(context, { questions, usual: { date: 'today' }, editable: false, check });
      Object.assign(input, inputOf(answers, undefined));
    }
    const timeOff = await context.app.call('items/away', { ...input, yes: context.flags.yes });
    const { zone } = await context.workspace();
    await context.print(
      () => timeOffJson(timeOff, zone),
      (display) => formatTimeOff(timeOff, display),
    );
    if (!context.interactive && timeOff.clashes.some(({ offer, isTaken }) => offer && !isTaken))
      context.notice('Nothing was declined or skipped. For that, "caltool undo" and give --yes.');
  },
});
