import { randomUUID } from 'node:crypto';
import { type Item, isRecurring, mapEntries } from '../../item/item.ts';
import { type Appearance, appearanceAt, firstAppearance } from '../../recurrence/expand.ts';
import { originalFrom, placeOf, seriesOf, singleOut } from '../../recurrence/overrides.ts';
import { momentLike, type Point } from '../../time/moment.ts';
import type { Instant } from '../../time/zone.ts';
import { spelledOut } from './roll-task.ts';
import { headOf, tailOf } from './split-series.ts';
import type { Target } from './target.ts';

export type Scope = 'item' | 'series' | 'occurrence' | 'following';

/** An item taken apart into the occurrences in scope and the others. Both still have its UID. */
export interface Parts {
  readonly scope: Scope;
  readonly part: Item;
  /** Null if nothing would be left. */
  readonly rest: Item | null;
  /** The whole item with a changed part. Null where the part has to become a series of its own. */
  readonly rejoin: ((part: Item) => Item) | null;
}

const unlessEmpty = (item: Item | null): Item | null => (item && firstAppearance(item) ? item : null);
const whole = (scope: Scope, part: Item): Parts => ({ scope, part, rest: null, rejoin: (changed) => changed });

function oneOccurrence(item: Item, occurrence: Appearance & { original: Point }): Parts {
  const { own, others } = singleOut(item, occurrence);
  const series = seriesOf(item);
  const at = series && originalFrom(series, occurrence.original.seconds);
  // An override may name a date that the series does not have, and then there is nothing to except.
  const excepted = at?.point.seconds === occurrence.original.seconds ? [at.moment] : [];
  const main = item.main && { ...item.main, exceptDates: [...item.main.exceptDates, ...excepted] };
  return {
    scope: 'occurrence',
    part: { ...item, main: null, overrides: [own] },
    rest: unlessEmpty({ ...item, main, overrides: others }),
    rejoin: ({ overrides, envelope }) => ({ ...item, envelope, overrides: [...others, ...overrides] }),
  };
}

/** The parts with one more occurrence taken from the rest. */
function withAnother(parts: Parts, { original }: Appearance): Parts {
  const found = original && parts.rest && appearanceAt(parts.rest, original);
  if (!found || !parts.rest) return parts;
  const next = oneOccurrence(parts.rest, { ...found, original });
  const others = next.rest?.overrides ?? [];
  return {
    ...next,
    part: { ...parts.part, overrides: [...parts.part.overrides, ...next.part.overrides] },
    rejoin: (changed) => ({ ...(parts.rejoin?.(changed) ?? changed), overrides: [...others, ...changed.overrides] }),
  };
}

function thisAndFollowing(item: Item, original: Point): Parts {
  const { main } = item;
  const series = seriesOf(item);
  if (main && series) {
    const next = originalFrom(series, original.seconds);
    const stray = { moment: momentLike(series.anchor, original), point: original, length: null };
    const at = next?.point.seconds === original.seconds ? next : stray;
    const rest = unlessEmpty(headOf({ ...item, main }, series, at));
    if (!rest) return whole('following', item);
    return { scope: 'following', part: tailOf({ ...item, main }, series, at), rest, rejoin: null };
  }
  const earlier = item.overrides.filter((entry) => placeOf(null, entry) < original.seconds);
  return {
    scope: 'following',
    part: { ...item, overrides: item.overrides.filter((entry) => !earlier.includes(entry)) },
    rest: unlessEmpty({ ...item, overrides: earlier }),
    rejoin: ({ overrides, envelope }) => ({ ...item, envelope, overrides: [...earlier, ...overrides] }),
  };
}

export function partsOf({ stored, occurrence, following, others = [] }: Target): Parts {
  const item = spelledOut(stored.item);
  const original = occurrence?.original;
  if (!occurrence || !original) return whole(isRecurring(item) ? 'series' : 'item', item);
  if (following) return thisAndFollowing(item, original);
  return others.reduce(withAnother, oneOccurrence(item, { ...occurrence, original }));
}

/** The part as a new item. A lone occurrence becomes a one-off. */
export function standalone(part: Item, now: Instant): Item {
  const [only, another] = part.overrides;
  const isLone = !part.main && only && !another;
  const item = isLone ? { ...part, main: { ...only, recurrenceId: null, thisAndFuture: false }, overrides: [] } : part;
  return mapEntries({ ...item, uid: randomUUID() }, (entry) => ({ ...entry, sequence: 0, stamp: now }));
}
