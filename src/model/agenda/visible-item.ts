import { belongsTo } from '../access/rights.ts';
import { type Directory, userByEmail } from '../directory/directory.ts';
import { type Access, copyFields, NOTHING_PERSONAL } from '../item/fields.ts';
import { EMPTY_ENTRY, type Entry, entriesOf, type Item, kindOf, type Person, securityOf } from '../item/item.ts';
import { itemId } from '../item/item-id.ts';
import { accessOf, SEEN_AT } from './visibility.ts';

/** What iCalendar shows in the place of a title that is hidden. */
const HIDDEN_TITLE = 'Busy';

/** Only when it is, and the fields that this access shows. */
function masked(entry: Entry, access: keyof typeof SEEN_AT): Entry {
  const { recurrenceId, thisAndFuture, start, end, duration, extraDates, exceptDates, sequence, stamp } = entry;
  const bare = (rules: Entry['rules']): Entry['rules'] => rules.map((rule) => ({ ...rule, otherParts: [] }));
  const times = {
    ...EMPTY_ENTRY,
    ...{ recurrenceId, thisAndFuture, start, end, duration, extraDates, exceptDates, sequence, stamp },
    rules: bare(entry.rules),
    exceptRules: bare(entry.exceptRules),
    title: HIDDEN_TITLE,
  };
  return copyFields(times, entry, SEEN_AT[access]);
}

/**
 * A whole item of this owner's as the viewer may see it, judged per occurrence, for an export or a server; null if
 * they see nothing of it. A UID may spell out a title, so where nothing is shown in full the item's id stands in.
 */
export function visibleItem(directory: Directory, viewer: string, owner: string, item: Item): Item | null {
  const party = ({ email }: Person) => ({ user: userByEmail(directory, email)?.id ?? null });
  const accessTo = (entry: Entry): Access => {
    const kind = kindOf(item, entry);
    const people = { organizer: entry.organizer && party(entry.organizer), attendees: entry.attendees.map(party) };
    const access = accessOf(viewer, { owner, kind, security: securityOf(kind, entry.security), ...people });
    const declining = entry.attendees.filter(({ answer }) => answer === 'declined').map(party);
    const isDeclined = declining.some(({ user }) => user !== null && belongsTo(user, { owner }));
    return isDeclined && (access === 'title' || access === 'time') ? 'nothing' : access;
  };
  const levels = entriesOf(item).map(accessTo);
  if (levels.every((access) => access === 'all')) return item;
  if (levels.every((access) => access === 'nothing')) return null;

  const shown = (entry: Entry): Entry[] => {
    const access = accessTo(entry);
    if (access === 'all') return [entry];
    if (access === 'shared') return [{ ...entry, ...NOTHING_PERSONAL }];
    if (access !== 'nothing') return [masked(entry, access)];
    // The later occurrences have no dates to except, so they are called off instead.
    return entry.thisAndFuture ? [{ ...masked(entry, 'time'), status: 'cancelled' }] : [];
  };
  const hidden = item.overrides.flatMap((entry) => (shown(entry).length > 0 ? [] : (entry.recurrenceId ?? [])));
  const [main] = item.main ? shown(item.main) : [];
  return {
    uid: levels.some((access) => access === 'all' || access === 'shared') ? item.uid : itemId(item.uid),
    isTask: item.isTask,
    main: main ? { ...main, exceptDates: [...main.exceptDates, ...hidden] } : null,
    overrides: item.overrides.flatMap(shown),
    envelope: { properties: [], zones: item.envelope.zones },
  };
}
