import { itemJson } from '../../format/occurrence/occurrence-json.ts';
import { formatItemReport } from '../../format/reports/edit-report.ts';
import type { ItemDetail } from '../../model/agenda/read-occurrence.ts';
import type { Kind } from '../../model/item/item.ts';
import type { ItemInput } from '../../model/item/item-input.ts';
import type { ScheduleInput } from '../../model/scheduling/schedule-item.ts';
import { defineCommand, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { checkInteractive } from '../prompt/ask.ts';
import { itemFlags, TIMED_FLAGS, TITLE_OPERAND, titleFrom, ZONE_FLAG } from './item-flags.ts';

export async function printItem(context: Context, verb: string, detail: ItemDetail): Promise<void> {
  const { zone } = await context.workspace();
  await context.print(
    () => itemJson(detail, zone),
    (display) => formatItemReport(verb, detail, display),
  );
}

/** Asks for what is missing, if there is somebody to ask; then schedules the item, and prints it. */
async function runSchedule(
  context: Context,
  kind: Kind,
  operands: readonly string[],
  { interactive, ...flags }: ItemInput & { readonly interactive: boolean },
): Promise<void> {
  const title = titleFrom(operands, flags.title ?? undefined);
  let input: ScheduleInput = { ...flags, title, calendar: context.targetCalendar() };
  checkInteractive(context, interactive);
  if (input.parent)
    input = {
      ...input,
      parent: await (await import('../edit/scope-flags.ts')).settledRef(context, input.parent, 'task'),
    };
  if (context.interactive)
    input = await (await import('./ask-new-item.ts')).askNewItem(context, kind, input, interactive);
  await printItem(context, 'Scheduled', await context.app.call('items/schedule', { ...input, kind }));
}

export const appointmentCommand = defineCommand({
  description:
    'An appointment needs a title, a date and a time; on a terminal, you are asked for those that are missing. ' +
    'It lasts an hour unless you, or the option default-duration, say otherwise. An overlap is a notice, never a refusal.',
  operands: [TITLE_OPERAND],
  flags: { ...TIMED_FLAGS, ...itemFlags('appointment') },
  examples: [
    'caltool schedule appointment Dentist --date "4 mar" --time 9:30 --duration 45m',
    'caltool schedule appointment Gym --date mon --time 7am --repeat weekly --on mon,thu',
    'caltool schedule appointment Call --date fri --time 9am --zone America/New_York',
    'caltool schedule appointment -i  # asks for every field',
  ],
  run: (context, operands, flags) => runSchedule(context, 'appointment', operands, flags),
});

export const eventCommand = defineCommand({
  description: 'An event takes whole days, the same ones in every time zone, and is free time unless shown as busy.',
  operands: [TITLE_OPERAND],
  flags: {
    date: valueFlag('DATE', 'the first day: 2027-03-04, "4 mar", fri, +3d'),
    endDate: valueFlag('DATE', 'the last day, which is included'),
    duration: valueFlag('LENGTH', 'how many days it lasts, instead of a last day: 3d'),
    ...itemFlags('event'),
  },
  examples: [
    'caltool schedule event Holiday --date "12 jul" --end-date "23 jul" --show-as busy',
    'caltool schedule event "Sam’s birthday" --date "9 may" --repeat yearly --remind 3d',
  ],
  run: (context, operands, flags) => runSchedule(context, 'event', operands, flags),
});

export const taskCommand = defineCommand({
  description:
    'A task needs only a title, and stays in sight until it is done. One with a time or a repeat but no date starts today.',
  operands: [TITLE_OPERAND],
  flags: {
    date: valueFlag('DATE', 'the day on which it is due'),
    time: valueFlag('TIME', 'the time at which it is due'),
    ...ZONE_FLAG,
    ...itemFlags('task'),
  },
  examples: [
    'caltool schedule task "Renew passport" --date "end of month" --priority 1',
    'caltool schedule task "Take photos" --parent k3f9',
    'caltool schedule task "Pay rent" --repeat monthly --on 1',
  ],
  run: (context, operands, flags) => runSchedule(context, 'task', operands, flags),
});
