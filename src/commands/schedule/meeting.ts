import { formatFoundTimes, foundTimesJson } from '../../format/meeting/found-times.ts';
import { asksToFind, type MeetingInput } from '../../model/scheduling/finder/request.ts';
import { listed } from '../../model/wording.ts';
import { defineCommand, switchFlag, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { checkInteractive } from '../prompt/ask.ts';
import { itemFlags, TIMED_FLAGS, TITLE_OPERAND, titleFrom } from './item-flags.ts';

const FINDER_FLAGS = {
  from: valueFlag('DATE', 'find a time from this day (default: today)'),
  to: valueFlag('DATE', 'the last day to look at (default: two weeks on)'),
  earliest: valueFlag('TIME', 'the earliest start on any day'),
  latest: valueFlag('TIME', 'the latest start on any day'),
  overOptional: switchFlag('also list times that displace optional items, last'),
  step: valueFlag('LENGTH', 'how far apart the starts are (option meeting-step)'),
  gap: valueFlag('LENGTH', 'free time to keep before and after (option meeting-gap)'),
  limit: valueFlag('N', 'how many times to list (option meeting-limit)'),
  pick: valueFlag('N|START', 'book the listed time with this number or start'),
};

/** Lists the possible times. Returns the start of the one that the user picks, if there is a user to ask. */
async function listTimes(context: Context, input: MeetingInput): Promise<string | null> {
  const workspace = await context.workspace();
  const found = await context.app.call('meetings/find', input);
  await context.print(
    () => foundTimesJson(found, workspace.zone),
    (display) => formatFoundTimes(found, display),
  );
  if (context.flags.json) return null;
  const { isTerminal } = context.surface();
  if (found.unknownAvailability.length > 0)
    context.notice(`Availability unknown: ${listed(found.unknownAvailability)}.`);
  if (context.interactive && isTerminal) return (await import('./ask-meeting.ts')).askTime(context, found);
  context.notice('Nothing is booked yet: add --pick and a number.');
  return null;
}

const { attendees, ...otherFlags } = itemFlags('meeting');

export const meetingCommand = defineCommand({
  description:
    'With --from and --to, it lists the times at which everyone is free and at work, each in their own zone. On a ' +
    'terminal you pick one; --pick does it from a script. With --date and --time, it books that time even if someone ' +
    'is busy.\n\nThe meeting goes on every attendee’s calendar, to be answered with "edit accept", "decline" or ' +
    '"tentative". "edit change" and "edit delete" reach them all.',
  operands: [TITLE_OPERAND],
  flags: {
    attendees,
    ...FINDER_FLAGS,
    ...TIMED_FLAGS,
    ...otherFlags,
    email: valueFlag('ADDRESS', 'your own address, if the directory has none yet'),
  },
  examples: [
    'caltool schedule meeting Kickoff --attendees bob,design --from mon --to fri --duration 45m',
    'caltool schedule meeting Kickoff --attendees bob,design --from mon --to fri --any-room --pick 1',
    'caltool schedule meeting Standup --attendees design --from mon --to fri --latest 10:00 --repeat weekly',
    'caltool schedule meeting Call --attendees bob,kim@example.com --date thu --time 14:00',
  ],
  async run(context, operands, { interactive, ...flags }) {
    let input: MeetingInput = { ...flags, title: titleFrom(operands, flags.title), calendar: context.targetCalendar() };
    checkInteractive(context, interactive);
    if (context.interactive) {
      input = await (await import('./ask-meeting.ts')).askMeeting(context, input, interactive);
    }
    if (asksToFind(input) && input.pick === undefined) {
      const pick = await listTimes(context, input);
      if (pick === null) return;
      input = { ...input, pick };
    }
    if (context.interactive) input = await (await import('./ask-meeting.ts')).askAddress(context, input);
    const { printItem } = await import('./items.ts');
    await printItem(context, 'Scheduled', await context.app.call('meetings/schedule', input));
  },
});
