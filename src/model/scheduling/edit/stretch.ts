import { whenOf } from '../../agenda/occurrence.ts';
import { type RangeInput, readRange } from '../../agenda/read-range.ts';
import { isRecurring, leadEntry } from '../../item/item.ts';
import { type Appearance, appearances } from '../../recurrence/expand.ts';
import { windowOf } from '../../storage/slot.ts';
import { type DateRange, isoDate } from '../../time/plain-date.ts';
import type { Violations } from '../../violation.ts';
import { counted, fieldRef, quoted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import type { Target } from './target.ts';

/** Each one becomes an exception in the series' file. */
const MOST_SKIPPED = 1000;

/** The days of a stretch, which begins today unless it says otherwise. Null after a violation. */
async function readStretch(workspace: Workspace, input: RangeInput, violations: Violations): Promise<DateRange | null> {
  const range = await readRange(workspace, input, 1, violations);
  // A period, such as "next week", says where it ends. A day does not.
  if (!range || input.to !== undefined || range.to > range.from) return range;
  const forGood = `To end a series there, give ${fieldRef('occurrence')} and ${fieldRef('following')}.`;
  return violations.at('to')('end-date-invalid', `The last day is missing: give it with ${fieldRef('to')}. ${forGood}`);
}

/** A target for each occurrence of the series that begins on one of these days. Reports `occurrence-unknown`. */
function targetsWithin({ zone }: Workspace, target: Target, range: DateRange, violations: Violations): Target[] {
  const { item } = target.stored;
  const title = quoted(leadEntry(item).title);
  const refuse = (message: string): Target[] => violations.at('from')('occurrence-unknown', message) ?? [];
  const bounds = `${fieldRef('from')} and ${fieldRef('to')}`;
  if (target.occurrence) return refuse(`Name one occurrence, or give ${bounds}, not both.`);
  if (!isRecurring(item)) return refuse(`${title} does not repeat. To delete it, leave out ${bounds}.`);
  const { list, truncated } = appearances(item, windowOf(range, zone), MOST_SKIPPED);
  const days = `from ${isoDate(range.from)} to ${isoDate(range.to)}`;
  if (truncated) return refuse(`${title} has over ${counted(MOST_SKIPPED, 'occurrence')} ${days}. Skip fewer at once.`);
  const isWithin = (one: Appearance): boolean => {
    const when = whenOf(one, zone);
    return when.type !== 'undated' && when.first >= range.from && !one.entry.completed;
  };
  const targets = list.filter(isWithin).map((occurrence) => ({ ...target, occurrence }));
  return targets.length > 0 ? targets : refuse(`${title} has no occurrence ${days}.`);
}

/** The targets, or where the input names a stretch, their occurrences within it. */
export async function withinStretch(
  workspace: Workspace,
  targets: Target[],
  { from, to }: RangeInput,
  violations: Violations,
): Promise<Target[]> {
  if (from === undefined && to === undefined) return targets;
  const range = await readStretch(workspace, { from, to }, violations);
  return range ? targets.flatMap((target) => targetsWithin(workspace, target, range, violations)) : [];
}
