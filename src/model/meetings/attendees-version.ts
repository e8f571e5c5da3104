import { sameName, type User, userByEmail } from '../directory/directory.ts';
import { wordFor } from '../item/fields.ts';
import { type Entry, entriesOf, type Item, leadEntry, mapEntries, type Person, roomsIn } from '../item/item.ts';
import { sameValue } from '../item/same-value.ts';
import { ownAppearance } from '../recurrence/expand.ts';
import { restamped } from '../recurrence/item-versions.ts';
import type { Draft } from '../storage/draft.ts';
import type { Report } from '../violation.ts';
import { asFlag, listed, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { copiesOf, updateCopy } from './copies.ts';
import { invitedUsers, isUser } from './people.ts';
import {
  type ClientWishes,
  counterpart,
  isAmong,
  ORGANIZERS_FIELDS,
  RULE_FIELDS,
  sameTimes,
  withAnsweredOverrides,
  withAnswersOf,
} from './versions.ts';

const peopleOf = ({ organizer, attendees }: Entry): string =>
  [organizer?.email ?? '', ...attendees.map(({ email }) => email).sort()].join().toLowerCase();

/** The words for what `after` changes that is the organiser's to decide. */
function trespasses(before: Item, after: Item): string[] {
  const words = entriesOf(after).flatMap((entry) => {
    const was = counterpart(before, entry);
    // An override whose date the series has lost shows nowhere.
    if (!was) return before.overrides.some((old) => sameValue(old.recurrenceId, entry.recurrenceId)) ? [] : ['time'];
    const differs = (field: keyof Entry): boolean => !sameValue(was.entry[field], entry[field]);
    return [
      ...ORGANIZERS_FIELDS.filter(differs).map(wordFor),
      ...(sameValue(roomsIn(was.entry), roomsIn(entry)) ? [] : ['room']),
      ...(sameTimes(was, ownAppearance(after, entry)) ? [] : ['time']),
      ...(entry === after.main && RULE_FIELDS.some(differs) ? ['recurrence'] : []),
      ...(peopleOf(was.entry) === peopleOf(entry) ? [] : ['attendees']),
    ];
  });
  const isMovedBack = before.overrides.some((entry) => {
    const [was, now] = [counterpart(before, entry), counterpart(after, entry)];
    return was && now && !sameTimes(was, now);
  });
  return [...new Set([...words, ...(isMovedBack ? ['time'] : [])])];
}

/** A client that drops the properties which it does not know sends a meeting back with its room as a mere location. */
export function withDroppedRooms(before: Item, item: Item): Item {
  return mapEntries(item, (entry) => {
    const was = counterpart(before, entry)?.entry;
    const isDropped = was?.room && entry.room === null && entry.location === (was.location ?? was.room);
    return isDropped
      ? { ...entry, room: was.room, location: was.location, marks: { ...was.marks, ...entry.marks } }
      : entry;
  });
}

/** A client that knows no links sends its answer without them, which is no wish to take them away. */
export function withDroppedLinks(before: Item, item: Item): Item {
  return mapEntries(item, (entry) => {
    const was = counterpart(before, entry)?.entry ?? entry;
    const kept = {
      ...entry,
      url: entry.url ?? was.url,
      conference: entry.conference ?? was.conference,
      attachments: entry.attachments.every((one) => was.attachments.includes(one))
        ? was.attachments
        : entry.attachments,
    };
    return sameValue(kept, entry) ? entry : kept;
  });
}

/** Precondition: the user changes only their answer, category, reminders and free time, or deletes (`not-allowed`). */
export function checkAttendeesChange(organizer: User, before: Item | null, after: Item, report: Report): void {
  const words = before ? trespasses(before, after) : [];
  if (before && words.length === 0) return;
  const what = before ? `change its ${listed(words)}` : 'make another meeting of it';
  const rule = `${quoted(leadEntry(before ?? after).title)} is organised by ${organizer.id}, who alone may ${what}.`;
  const fix = words.includes('recurrence')
    ? `To leave a series, give "caltool edit decline" an ${asFlag('occurrence')} and ${asFlag('following')}.`
    : 'You may answer it, and set your own category and reminders.';
  report('not-allowed', `${rule} ${fix}`);
}

/**
 * What an attendee saves, as it is stored. Nobody answers for another registered user, if the organiser `isLocal`.
 * SEQUENCE is the organiser's to raise, or their next version would not win; but another program, which has `wishes`,
 * may bring a new version from an organiser elsewhere.
 */
export function attendeesVersion(
  { directory, user }: Workspace,
  before: Item,
  given: Item,
  isLocal: boolean,
  wishes: ClientWishes | null,
): Item {
  const isUpdate = wishes !== null && !isLocal && trespasses(before, given).length > 0;
  if (isUpdate) return given;
  const isKept = (one: Person): boolean =>
    !isUser(directory, one, user) &&
    ((isLocal && userByEmail(directory, one.email) !== null) || (wishes !== null && isAmong(wishes.keptAnswers, one)));
  return mapEntries(wishes ? withAnsweredOverrides(before, given, isKept) : given, (entry) => {
    const was = counterpart(before, entry)?.entry ?? leadEntry(before);
    const attendees = entry.attendees.map((one) => {
      const old = isKept(one) && was.attendees.find(({ email }) => sameName(email, one.email));
      return old ? { ...one, answer: old.answer } : one;
    });
    return { ...entry, attendees, sequence: was.sequence };
  });
}

/** Effect: the organiser and the other attendees have the user's answers. With no copy left, the user declines. */
export async function sendAnswers(
  workspace: Workspace,
  draft: Draft,
  organizer: User,
  uid: string,
  own: Item | null,
): Promise<void> {
  const { directory, user, now } = workspace;
  const originals = (await copiesOf(workspace, organizer, uid, organizer)).copies;
  const entries = originals.flatMap(({ item }) => entriesOf(item));
  const invited = invitedUsers(directory, entries);
  if (!invited.some(({ id }) => id === user.id)) return;
  const copies = [...originals];
  for (const other of invited.filter(({ id }) => id !== user.id)) {
    copies.push(...(await copiesOf(workspace, other, uid, organizer)).copies);
  }
  for (const stored of copies) {
    updateCopy(draft, stored, restamped(withAnswersOf(directory, user, own, stored.item), stored.item, now));
  }
}
