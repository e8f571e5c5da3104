import { itemJson } from '../../../format/occurrence/occurrence-json.ts';
import { formatItemReport } from '../../../format/reports/item-report.ts';
import type { Kind } from '../../../model/item/item.ts';
import type { ItemDetail } from '../../../model/occurrence/item-detail.ts';
import type { ItemInput } from '../../../model/schedule/item-input.ts';
import type { ScheduleInput } from '../../../model/schedule/schedule-item.ts';
import type { Context } from '../../context.ts';
import { perform } from '../../host/perform.ts';
import { checkInteractive } from '../../prompt/interactive.ts';
import { titleFrom } from './item-flags.ts';

export async function printItem(context: Context, verb: string, detail: ItemDetail): Promise<void> {
  const { zone } = await context.workspace();
  await context.print(
    () => itemJson(detail, zone),
    (look) => formatItemReport(verb, detail, look),
  );
}

/** Asks for what is missing, if there is somebody to ask; then schedules the item, and prints it. */
export async function runSchedule(
  context: Context,
  kind: Kind,
  operands: readonly string[],
  { interactive, ...flags }: ItemInput & { readonly interactive: boolean },
): Promise<void> {
  const title = titleFrom(operands, flags.title ?? undefined);
  let input: ScheduleInput = { ...flags, title, calendar: context.targetCalendar() };
  checkInteractive(context, interactive);
  if (context.interactive)
    input = await (await import('./ask-new-item.ts')).askNewItem(context, kind, input, interactive);
  await printItem(context, 'Scheduled', await perform(context, 'items/schedule', { ...input, kind }));
}
