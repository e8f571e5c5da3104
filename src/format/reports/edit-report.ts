import type { ItemDetail } from '../../model/agenda/read-occurrence.ts';
import type { Changed } from '../../model/scheduling/edit/change-item.ts';
import type { Completion } from '../../model/scheduling/edit/complete-task.ts';
import type { Scope } from '../../model/scheduling/edit/parts.ts';
import type { Zone } from '../../model/time/zone.ts';
import { counted } from '../../model/wording.ts';
import type { Display } from '../display.ts';
import { type ItemJson, itemJson } from '../occurrence/occurrence-json.ts';
import { occurrenceLine } from '../occurrence/occurrence-line.ts';
import { printable } from '../text/printable.ts';
import { readableDetail } from '../text/readable-details.ts';
import { formatItem } from '../view/item.ts';
import { formatWhen } from '../words/time-words.ts';

/** What a command did, and then all that it understood: "Scheduled Dentist", with a field a line. */
export async function formatItemReport(verb: string, detail: ItemDetail, display: Display): Promise<string> {
  const [first = '', ...rest] = formatItem(await readableDetail(detail), display).split('\n');
  return [`${display.paint.green(verb)} ${first}`, ...rest].join('\n');
}

const SCOPE_WORDS: Readonly<Record<Scope, string>> = {
  item: '',
  series: ' the series',
  occurrence: ' one occurrence',
  following: ' this and following',
};

/** "Changed one occurrence:" */
export function scopedVerb(verb: string, scope: Scope): string {
  return scope === 'item' ? verb : `${verb}${SCOPE_WORDS[scope]}:`;
}

const UNCHANGED = 'Unchanged:';

/** Likewise, unless there was nothing to do. */
export function changeVerb(verb: string, { scope, isSame }: Changed): string {
  return isSame ? UNCHANGED : scopedVerb(verb, scope);
}

export function changedJson(
  { detail, scope, occurrences }: Changed,
  zone: Zone,
): ItemJson & Pick<Changed, 'scope' | 'occurrences'> {
  return { ...itemJson(detail, zone), scope, ...(occurrences !== undefined && { occurrences }) };
}

/** A line for each item, after what was done to it. */
export function formatChanges(verb: string, changes: readonly Changed[], display: Display): string {
  return changes
    .map(
      (changed) =>
        `${display.paint.green(changeVerb(verb, changed))} ${occurrenceLine(changed.detail.occurrence, display)}`,
    )
    .join('\n');
}

/** Likewise, and how many occurrences of a series have gone. */
export function formatDeleted(verb: string, changes: readonly Changed[], display: Display): string {
  const count = ({ occurrences }: Changed): string =>
    occurrences ? display.paint.dim(`  (${counted(occurrences, 'occurrence')})`) : '';
  return changes.map((changed) => formatChanges(verb, [changed], display) + count(changed)).join('\n');
}

/** Likewise, and where there is a choice of calendars, the one that each is in now. */
export function formatPasted(verb: string, changes: readonly Changed[], display: Display): string {
  const place = ({ detail }: Changed): string =>
    display.calendars.length > 1 ? display.paint.dim(`  in ${printable(detail.occurrence.calendar ?? '')}`) : '';
  return changes.map((changed) => formatChanges(verb, [changed], display) + place(changed)).join('\n');
}

export function formatCompletion(verb: string, { detail, next, isSame }: Completion, display: Display): string {
  const line = formatChanges(verb, [{ scope: 'item', detail, isSame }], display);
  const isOther = next && next.original?.seconds !== detail.occurrence.original?.seconds;
  return isOther ? `${line}\nNext due ${formatWhen(next.when, display)}.` : line;
}
