import type { Directory, User } from '../../directory/directory.ts';
import { type Entry, type Item, leadEntry, mapEntries } from '../../item/item.ts';
import { sameValue } from '../../item/same-value.ts';
import { placeOf, seriesOf } from '../../recurrence/overrides.ts';
import type { Moment } from '../../time/moment.ts';
import { changeOne } from '../answers.ts';
import { attendeeFor } from '../people.ts';
import { counterpart, entryNaming, occurrenceNamed } from '../versions.ts';
import { type OwnFields, ownFields } from './own-fields.ts';

/** The series without the occurrences of these dates. */
export function without(item: Item, dates: readonly Moment[]): Item {
  const { main } = item;
  if (!main || dates.length === 0) return item;
  const series = seriesOf(item);
  const places = new Set(dates.map((recurrenceId) => placeOf(series, entryNaming(recurrenceId))));
  return {
    ...item,
    main: { ...main, exceptDates: [...main.exceptDates, ...dates] },
    overrides: item.overrides.filter((entry) => entry.thisAndFuture || !places.has(placeOf(series, entry))),
  };
}

/** The occurrences of a meeting to which someone is invited; null if there are none. */
export function invitedPart(item: Item, invites: (entry: Entry) => boolean): Item | null {
  const overrides = item.overrides.filter(invites);
  if (!item.main || !invites(item.main)) return overrides.length > 0 ? { ...item, main: null, overrides } : null;
  const others = item.overrides.flatMap((entry) => (invites(entry) ? [] : (entry.recurrenceId ?? [])));
  return without({ ...item, overrides }, others);
}

/**
 * The organiser's version of a meeting as an attendee is to have it; null if they are not invited. What is their own
 * comes from `old`, their copy of the version `prior`.
 */
export function copyFor(
  directory: Directory,
  user: User,
  item: Item,
  prior: Item | null,
  old: Item | null,
): Item | null {
  const part = invitedPart(item, (entry) => attendeeFor(directory, entry, user) !== null);
  if (!part) return null;
  const fieldsFor = (entry: Entry, own: Entry | null): OwnFields => {
    if (!own) return ownFields({ ...entry, categories: [], reminders: [] });
    const given = counterpart(prior, own)?.entry;
    const isOwnChoice = own.transparent !== given?.transparent || (own.markedBusy && !given.markedBusy);
    const { transparent, markedBusy } = isOwnChoice ? own : entry;
    return ownFields({ ...own, transparent, markedBusy });
  };
  let copy = mapEntries(part, (entry) => ({
    ...entry,
    ...fieldsFor(entry, old && (counterpart(old, entry)?.entry ?? leadEntry(old))),
  }));
  for (const own of old?.overrides ?? []) {
    const at = occurrenceNamed(copy, own);
    const fields = at && fieldsFor(at.entry, own);
    if (at && !sameValue(fields, ownFields(at.entry))) copy = changeOne(copy, at, (entry) => ({ ...entry, ...fields }));
  }
  // An occurrence that they deleted stays away until they are asked again.
  const deleted = (old?.main?.exceptDates ?? []).filter((recurrenceId) => {
    const at = occurrenceNamed(copy, entryNaming(recurrenceId));
    return at && attendeeFor(directory, at.entry, user)?.answer === 'declined';
  });
  return without(copy, deleted);
}
