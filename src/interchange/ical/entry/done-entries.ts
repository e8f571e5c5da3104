import type { Entry, Item } from '../../../model/item/item.ts';
import {
  foldCompletions,
  isPlainOverride,
  overrideOf,
  unfoldCompletions,
} from '../../../model/recurrence/overrides.ts';
import { anchorOf } from '../../../model/recurrence/timing.ts';
import { ifReadable } from '../../limits.ts';
import { parseComponent } from '../syntax/component.ts';
import type { FindZone } from '../syntax/time-values.ts';
import { readEntry } from './read-entry.ts';

// A completed occurrence that was also changed says more than its word in X-CALTOOL-DONE. As a VTODO of its own it
// would make todoman's `flush` delete the whole series, so once the series has passed it, its text goes into this mark.
const DONE_AS = 'done-as';

/** The task as it is written, with its completed occurrences in marks. `textOf` writes an entry. */
export function packCompletions(item: Item, textOf: (entry: Entry) => string): Item {
  const { main } = item;
  const anchor = item.isTask && item.overrides.length > 0 && main && anchorOf(main);
  if (!main || !anchor) return item;
  const passed = new Set(main.extraDates.map(({ start }) => start.wall).filter((wall) => wall < anchor.wall));
  const texts: string[] = [];
  const overrides = item.overrides.map((entry) => {
    const { recurrenceId: id, completed, completedAt, thisAndFuture } = entry;
    if (!id || !completed || thisAndFuture || !passed.has(id.wall) || isPlainOverride(main, entry, true)) return entry;
    texts.push(textOf(entry));
    return { ...overrideOf(main, id, id, true), completed, completedAt };
  });
  const folded = foldCompletions({ ...item, overrides });
  if (texts.length === 0 || !folded.main) return folded;
  const { marks } = folded.main;
  const packed = [marks[DONE_AS] ?? [], texts].flat().join('\n');
  return { ...folded, main: { ...folded.main, marks: { ...marks, [DONE_AS]: packed } } };
}

function overrideIn(text: string, findZone: FindZone): Entry | null {
  const component = parseComponent(text);
  const entry = component.name === 'VTODO' ? readEntry(component, findZone) : null;
  return entry?.recurrenceId ? entry : null;
}

/** The reverse of `packCompletions`. Text that cannot be read stays in the mark; a VTODO in the file beats one in it. */
export function unpackCompletions(item: Item, findZone: FindZone): Item {
  if (!item.isTask || item.main?.marks[DONE_AS] === undefined) return unfoldCompletions(item);
  const { [DONE_AS]: packed = '', ...others } = item.main.marks;
  const overrides = [...item.overrides];
  const taken = new Set(overrides.map(({ recurrenceId }) => recurrenceId?.wall));
  const unread: string[] = [];
  for (const text of packed.split(/\n(?=BEGIN:VTODO$)/m)) {
    const entry = ifReadable(() => overrideIn(text, findZone));
    if (!entry) unread.push(text);
    else if (!taken.has(entry.recurrenceId?.wall)) overrides.push(entry);
    taken.add(entry?.recurrenceId?.wall);
  }
  const marks = unread.length > 0 ? { ...others, [DONE_AS]: unread.join('\n') } : others;
  return unfoldCompletions({ ...item, overrides, main: { ...item.main, marks } });
}
