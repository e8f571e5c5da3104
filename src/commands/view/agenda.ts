import { occurrenceJson } from '../../format/occurrence/occurrence-json.ts';
import { captionOf } from '../../format/view/heading.ts';
import { agendaJson, occurrencesJson } from '../../format/view/json.ts';
import type { Workspace } from '../../model/workspace.ts';
import { type Command, defineCommand, valueFlag } from '../command.ts';
import { show, VIEW_FLAGS, viewInput } from './show.ts';

export const agendaCommand = defineCommand({
  description: 'Lists each day that holds something, then the tasks that are overdue, due later, or have no date.',
  operands: [{ syntax: '[date...]', help: 'the first day (default: today)' }],
  flags: { days: valueFlag('N', 'how many days (default: 7)'), ...VIEW_FLAGS },
  examples: ['caltool view agenda', 'caltool view agenda monday --days 14'],
  run: (context, words, flags) =>
    show(context, flags, async (app) => {
      const agenda = await app.call('views/agenda', { ...viewInput(context, flags), date: words.join(' ') });
      return {
        json: (zone) => agendaJson('agenda', agenda, zone),
        text: async (display) =>
          (await import('../../format/view/agenda.ts')).formatAgenda(agenda, captionOf(agenda), display),
        template: agenda.template,
        rows: agenda.occurrences,
      };
    }),
});

export const nowCommand = defineCommand({
  description: 'Prints one line. A template is filled in for each item that is on, and then for the next.',
  flags: VIEW_FLAGS,
  examples: [
    'caltool view now',
    'caltool view now --watch | cat  # a new line whenever it changes',
    'caltool view now --template "{startTime} {title:20}"',
  ],
  run: (context, _operands, flags) =>
    show(context, flags, async (app) => {
      const present = await app.call('views/now', viewInput(context, flags));
      const { current, next, allDay, template } = present;
      return {
        json: (zone) => ({
          current: occurrencesJson(current, zone),
          next: next && occurrenceJson(next, zone),
          allDay: occurrencesJson(allDay, zone),
        }),
        text: async (display) => (await import('../../format/view/now.ts')).formatNow(present, display),
        template,
        rows: next ? [...current, next] : current,
      };
    }),
});

async function defaultView({ options }: Workspace): Promise<Command> {
  const name = options['default-view'];
  if (name === 'agenda') return agendaCommand;
  if (name === 'list') return (await import('./list.ts')).listCommand;
  return (await import('./periods.ts'))[`${name}Command`];
}

export const homeCommand = defineCommand({
  flags: VIEW_FLAGS,
  examples: ['caltool', 'caltool --category work --watch'],
  async run(context, _operands, flags) {
    const workspace = await context.workspace();
    const view = await defaultView(workspace);
    await view.run(context, [], { ...flags, days: undefined });
    if (context.flags.json || flags.watch || flags.template !== undefined || flags.of.length > 0) return;
    const alerts = await context.app.call('views/alerts', {});
    if (alerts.invitations + alerts.news.length === 0) return;
    const { formatMeetingAlerts } = await import('../../format/meeting/alerts.ts');
    await context.print(
      () => alerts,
      (display) => `\n${formatMeetingAlerts(alerts, display)}`,
    );
  },
});
