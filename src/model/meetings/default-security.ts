import { type Entry, entriesOf, type Item, leadEntry, mapEntries, type Security, stricter } from '../item/item.ts';
import { entryKey } from '../recurrence/item-versions.ts';
import { counterpart } from './versions.ts';

/** Whether the entry's own level is somebody's choice. If it is not, the entry gets the level `otherwise`. */
export type IsChosen = (entry: Entry, otherwise: Security) => boolean;

/**
 * An item from another program, with a level for each entry that has none of its own. Most phones write no CLASS, and
 * iCalendar reads that as public.
 *
 * A new item gets `usual`, its owner's default. A new version of the item `stored` stays as visible as that was. A
 * changed occurrence follows its series. Returns `item` itself if every entry has its level already.
 */
export function withDefaultSecurity(item: Item, stored: Item | null, usual: Security, isChosen: IsChosen): Item {
  const settled = (entry: Entry, otherwise: Security): Security =>
    isChosen(entry, otherwise) ? entry.security : otherwise;
  const before = stored && leadEntry(stored).security;
  const series = item.main && settled(item.main, before ?? usual);
  const keyOf = (entry: Entry) => entryKey(entry, item.main ?? stored?.main ?? null);
  const earlier = new Map(stored?.overrides.map((entry) => [keyOf(entry), entry.security]));
  const inherited = (entry: Entry): Security => {
    const own = earlier.get(keyOf(entry));
    if (series === null) return own ?? before ?? usual;
    if (series !== before) return stricter(series, own ?? series);
    // An override of "this and all that follow" may have given the occurrence another level than the main entry's.
    return own ?? counterpart(stored, entry)?.entry.security ?? series;
  };
  const result = mapEntries(item, (entry) => {
    const security = entry === item.main && series ? series : settled(entry, inherited(entry));
    return security === entry.security ? entry : { ...entry, security };
  });
  const given = entriesOf(item);
  return entriesOf(result).every((entry, index) => entry === given[index]) ? item : result;
}
