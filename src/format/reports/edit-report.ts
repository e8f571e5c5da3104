import type { Changed } from '../../model/edit/change-item.ts';
import type { Scope } from '../../model/edit/parts.ts';
import type { Completion } from '../../model/edit/tasks/complete.ts';
import type { Zone } from '../../model/time/zone.ts';
import type { Look } from '../look.ts';
import { type ItemJson, itemJson } from '../occurrence/occurrence-json.ts';
import { occurrenceLine } from '../occurrence/occurrence-line.ts';
import { printable } from '../text/printable.ts';
import { formatWhen } from '../words/time-words.ts';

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

export function changedJson({ detail, scope }: Changed, zone: Zone): ItemJson & { scope: Scope } {
  return { ...itemJson(detail, zone), scope };
}

/** A line for each item, after what was done to it. */
export function formatChanges(verb: string, changes: readonly Changed[], look: Look): string {
  return changes
    .map(
      (changed) => `${look.paint.green(changeVerb(verb, changed))} ${occurrenceLine(changed.detail.occurrence, look)}`,
    )
    .join('\n');
}

/** Likewise, and where there is a choice of calendars, the one that each is in now. */
export function formatPasted(verb: string, changes: readonly Changed[], look: Look): string {
  const place = ({ detail }: Changed): string =>
    look.calendars.length > 1 ? look.paint.dim(`  in ${printable(detail.occurrence.calendar ?? '')}`) : '';
  return changes.map((changed) => formatChanges(verb, [changed], look) + place(changed)).join('\n');
}

export function formatCompletion(verb: string, { detail, next, isSame }: Completion, look: Look): string {
  const line = formatChanges(verb, [{ scope: 'item', detail, isSame }], look);
  const isOther = next && next.original?.seconds !== detail.occurrence.original?.seconds;
  return isOther ? `${line}\nNext due ${formatWhen(next.when, look)}.` : line;
}
