import { whenOf } from '../../agenda/occurrence.ts';
import { type Facts, type Field, wordFor } from '../../item/fields.ts';
import { type Entry, entriesOf, type Item, leadEntry, mapEntries, type Reminder } from '../../item/item.ts';
import { sameValue } from '../../item/same-value.ts';
import { firstAppearance, ownAppearance } from '../../recurrence/expand.ts';
import { nextStamp } from '../../recurrence/item-versions.ts';
import { contentOf, firstOverride } from '../../recurrence/overrides.ts';
import { addSeconds, type Instant, type Zone } from '../../time/zone.ts';
import { counted, listed } from '../../wording.ts';
import { followAttendees } from '../fields/read-attendees.ts';
import { readTitle } from '../fields/read-choices.ts';
import { readFields } from '../fields/read-fields.ts';
import { backOnHolidays, keptOffHolidays } from '../on-holiday.ts';
import { kindAfter, type Revision, retime } from './retime.ts';

const isFixed = ({ trigger }: Reminder): boolean => trigger.from === 'instant';

/** When the entry is on or due; of a series, its first occurrence that is left. */
function startOf(item: Item, entry: Entry, zone: Zone): number | null {
  const first = entry === item.main && !item.isTask ? firstAppearance({ ...item, overrides: [] }) : null;
  const when = whenOf(first ?? ownAppearance(item, entry), zone);
  return when.type === 'undated' ? null : when.start;
}

/**
 * The moved item, with each reminder at a fixed time as long before its entry as it was. `staying` are those of a
 * series from which `before` was taken: they are not this part's to move.
 */
function withRemindersMoved(before: Item, moved: Item, zone: Zone, staying: readonly Reminder[] = []): Item {
  if (!entriesOf(moved).some(({ reminders }) => reminders.some(isFixed))) return moved;
  const follow = (entry: Entry, old: Entry | null | undefined): Entry => {
    const [from, to] = [old ? startOf(before, old, zone) : null, startOf(moved, entry, zone)];
    if (from === null || to === null) return entry;
    const reminders = entry.reminders.map((reminder) => {
      const { trigger } = reminder;
      if (trigger.from !== 'instant' || staying.some((other) => sameValue(other, reminder))) return reminder;
      return { ...reminder, trigger: { ...trigger, at: addSeconds(trigger.at, to - from) } };
    });
    return { ...entry, reminders };
  };
  const main = moved.main && follow(moved.main, before.main);
  const overrides = moved.overrides.map((entry) => {
    if (main && sameValue(entry.reminders, before.main?.reminders)) return { ...entry, reminders: main.reminders };
    // Moving an override changes its RECURRENCE-ID, but hands on the very same list of reminders.
    return follow(
      entry,
      before.overrides.find(({ reminders }) => reminders === entry.reminders),
    );
  });
  return { ...moved, main, overrides };
}

/** What is hidden from others must not lag behind on a changed occurrence. Its guests are for `ownGuests`. */
const ALWAYS_INHERITED: readonly (keyof Entry)[] = ['security', 'organizer', 'attendees', 'parent'];

/** How time shows takes two fields. An occurrence has its own value for them if it is free and its series is not, or the reverse. */
const ownValue = (entry: Entry, field: keyof Entry): unknown => entry[field === 'markedBusy' ? 'transparent' : field];

function patched(entry: Entry, patch: Partial<Entry>): Entry {
  const attendees = patch.attendees?.map((one) => entry.attendees.find(({ email }) => email === one.email) ?? one);
  return { ...entry, ...patch, ...(attendees && { attendees }) };
}

const addresses = (attendees: Entry['attendees']): string[] => attendees.map(({ email }) => email.toLowerCase()).sort();

/** The guests of a changed occurrence after its series has got new ones; null if they are simply those of the series. */
function ownGuests(
  { workspace, input }: Revision,
  item: Item,
  entry: Entry,
  { attendees: now }: Partial<Entry>,
): Partial<Entry> | null {
  const was = leadEntry(item).attendees;
  if (!input.attendees || !now || sameValue(addresses(entry.attendees), addresses(was))) return null;
  const guests = followAttendees(workspace, input.attendees, entry, { was, now });
  return sameValue(addresses(guests.attendees ?? []), addresses(now)) ? null : guests;
}

/** A changed occurrence takes a new value of its series, unless it has a value of its own for that field. */
function inherit(revision: Revision, item: Item, patch: Partial<Facts>): Item {
  const { draft, fromOccurrence } = revision;
  const { main } = item;
  const fields = Object.keys(patch) as Field[];
  const kept = new Set<string>();
  const named = fromOccurrence ? firstOverride(item) : null;
  let keepers = 0;
  const overrides = item.overrides.map((entry) => {
    const own = fields.filter(
      (field) =>
        main &&
        entry !== named &&
        !entry.thisAndFuture &&
        !ALWAYS_INHERITED.includes(field) &&
        !sameValue(ownValue(entry, field), ownValue(main, field)) &&
        !sameValue(ownValue(entry, field), ownValue({ ...entry, ...patch }, field)),
    );
    for (const field of own) kept.add(wordFor(field));
    const guests = entry === named ? null : ownGuests(revision, item, entry, patch);
    if (guests) kept.add('attendees');
    if (own.length > 0 || guests) keepers++;
    return { ...patched(entry, patch), ...Object.fromEntries(own.map((field) => [field, entry[field]])), ...guests };
  });
  if (keepers > 0) {
    draft.notice(
      `${counted(keepers, 'changed occurrence keeps its', 'changed occurrences keep their')} own ${listed([...kept])}.`,
    );
  }
  return { ...item, main: main && patched(main, patch), overrides };
}

/**
 * The item with everything that the input says. Null if its title or its times cannot be read.
 * `series` is what is left without the item, if that is a part of one.
 */
export async function revise(revision: Revision, item: Item, series: Item | null = null): Promise<Item | null> {
  const { workspace, draft, input, violations } = revision;
  const title = input.title === undefined ? undefined : readTitle(input.title, violations.at('title'));
  const byRule = retime(revision, backOnHolidays(workspace, item, input));
  const retimed = byRule && (await keptOffHolidays(workspace, draft, byRule, input, violations));
  const placed = retimed && withRemindersMoved(item, retimed, workspace.zone, series?.main?.reminders);
  const entry = { ...leadEntry(item), marks: leadEntry(placed ?? item).marks };
  const subject = { uid: item.uid, kind: kindAfter(item, entry, input), entry, placed };
  const fields = await readFields(workspace, draft, input, subject, violations);
  if (!placed || title === null) return null;
  return inherit(revision, placed, { ...fields, ...(title !== undefined && { title }) });
}

/** The item with a higher SEQUENCE and a later DTSTAMP on each entry that `before` does not have. */
export function stamped(before: Item, item: Item, now: Instant): Item {
  const unchanged = new Map(entriesOf(before).map((entry) => [contentOf(entry), entry]));
  // One above every entry, so that an override outranks the occurrence that it replaces.
  const sequence = 1 + entriesOf(before).reduce((most, entry) => Math.max(most, entry.sequence), 0);
  return mapEntries(item, (entry) => {
    const stamp = nextStamp(entry, now);
    return unchanged.get(contentOf(entry)) ?? { ...entry, sequence, stamp };
  });
}

export function isUnchanged(before: Item, after: Item): boolean {
  return sameValue(entriesOf(before).map(contentOf).sort(), entriesOf(after).map(contentOf).sort());
}
