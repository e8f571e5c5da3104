import { roomLabel, sameName, type User, userByEmail } from '../../directory/directory.ts';
import { findRoom, namesIn } from '../../directory/look-up.ts';
import {
  type Attendee,
  type Entry,
  GROUPS_MARK,
  type Item,
  invitedGroups,
  leadEntry,
  mapEntries,
} from '../../item/item.ts';
import type { ItemInput } from '../../item/item-input.ts';
import { headcount, type Invitees, readInvitees, reportNobody, roomsFor } from '../../meetings/invitees.ts';
import { isUser } from '../../meetings/people.ts';
import { firstClash } from '../../meetings/room-bookings.ts';
import { type Report, Violations } from '../../violation.ts';
import { asFlag, counted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';

function addressOf({ id, email }: User, isOwn: boolean, report: Report): string | null {
  const fix = `"caltool admin user change ${id} ${asFlag('email')} ADDRESS" sets one.`;
  return (
    email ??
    report('email-missing', `${isOwn ? 'You have' : `${id} has`} no email address yet, and a meeting needs one. ${fix}`)
  );
}

function withGroups({ marks }: Entry, keys: readonly string[]): Partial<Entry> {
  const { [GROUPS_MARK]: old = '', ...others } = marks;
  const value = [...new Set(keys)].sort().join(' ');
  return value === old ? {} : { marks: value === '' ? others : { ...others, [GROUPS_MARK]: value } };
}

const areSigned = (names: readonly string[]): boolean => names.length > 0 && names.every((name) => /^[+-]./.test(name));

/**
 * The organiser and the attendees that `attendees` gives an entry; with null, none. A list in which every name has
 * + or - in front adds to those it has and takes from them. Those who stay keep their answers.
 * Precondition: that of `readInvitees`; someone is left (`attendees-missing`); all have an address (`email-missing`).
 */
export function readAttendees(
  workspace: Workspace,
  text: string | null,
  entry: Entry,
  violations: Violations,
): Partial<Entry> {
  if (text === null) return { organizer: null, attendees: [], ...withGroups(entry, []) };
  const { directory, user } = workspace;
  const report = violations.at('attendees');
  const faults = violations.list.length;
  const names = namesIn(text);
  const adjusts = areSigned(names);
  const signed = (sign: string): string[] =>
    names.filter((name) => name[0] === sign).map((name) => name.slice(1).trim());
  const named = readInvitees(workspace, adjusts ? signed('+') : names, report);
  const dropped = readInvitees(workspace, adjusts ? signed('-') : [], report);
  const isAmong = ({ users, outside }: Invitees, { email }: Attendee): boolean =>
    users.some(({ id }) => id === userByEmail(directory, email)?.id) || outside.some((one) => sameName(one, email));

  const kept = entry.attendees.filter((one) =>
    adjusts ? !isAmong(dropped, one) : isAmong(named, one) || isUser(directory, one, user),
  );
  const newUsers = named.users.filter(
    (one) => one.id !== user.id && !dropped.users.includes(one) && !kept.some((old) => isUser(directory, old, one)),
  );
  const added = [
    ...newUsers.map((one) => ({ email: addressOf(one, false, report), name: one.name })),
    ...named.outside
      .filter((email) => !kept.some((old) => sameName(old.email, email)))
      .map((email) => ({ email, name: null })),
  ].flatMap(({ email, name }): Attendee[] => (email === null ? [] : [{ email, name, answer: 'needs-action' }]));
  const attendees = [...kept, ...added];
  const isAlone = attendees.every((one) => isUser(directory, one, user));
  if (isAlone && violations.list.length === faults && !adjusts) reportNobody(report);
  if (isAlone && adjusts) return { organizer: null, attendees: [], ...withGroups(entry, []) };

  const email = entry.organizer?.email ?? addressOf(user, true, violations.at('email'));
  const stays = (key: string): boolean =>
    adjusts
      ? !dropped.groups.some((group) => group.key === key)
      : directory.groups.some(
          (group) =>
            group.key === key &&
            group.members.every((id) => id === user.id || named.users.some((one) => one.id === id)),
        );
  const groups = [...invitedGroups(entry).filter(stays), ...named.groups.map(({ key }) => key)];
  const organizer = entry.organizer ?? (email === null ? null : { email, name: user.name });
  return { organizer, attendees, ...withGroups(entry, groups) };
}

/**
 * What `attendees` for a whole series, whose guests it changes from `was` to `now`, makes of an occurrence with guests
 * of its own: it gains whoever joins the series and loses whoever leaves it.
 */
export function followAttendees(
  workspace: Workspace,
  text: string,
  entry: Entry,
  { was, now }: Readonly<Record<'was' | 'now', readonly Attendee[]>>,
): Partial<Entry> {
  const only = (sign: string, these: readonly Attendee[], those: readonly Attendee[]): string[] =>
    these.filter((one) => !those.some(({ email }) => sameName(email, one.email))).map(({ email }) => sign + email);
  const steps = areSigned(namesIn(text)) ? text : [...only('+', now, was), ...only('-', was, now)].join(',');
  // Whatever is wrong with the names has been reported for the series.
  if (steps !== '') return readAttendees(workspace, steps, entry, new Violations());
  return { organizer: entry.organizer, attendees: entry.attendees };
}

/**
 * The room that `room` names, or for `anyRoom` the smallest that is free and holds everyone, as NAME/NUMBER.
 * `item` has the occurrences that need it, and is null if their times could not be read.
 * Precondition: there is such a room (`room-unknown`, `room-busy`). Whether a named one is free is for `saveItem`.
 */
export async function chooseRoom(
  workspace: Workspace,
  { room: name, attendees: text }: Pick<ItemInput, 'room' | 'anyRoom' | 'attendees'>,
  item: Item | null,
  violations: Violations,
): Promise<string | null> {
  const report = violations.at('room');
  if (name) {
    const room = findRoom(workspace.directory, name, report);
    return room && roomLabel(room);
  }
  if (!item) return null;
  const entry = leadEntry(item);
  const { attendees = [] } = text === undefined ? entry : readAttendees(workspace, text, entry, new Violations());
  const people = headcount(workspace, [workspace.user.email ?? '', ...attendees.map(({ email }) => email)]);
  const rooms = roomsFor(workspace.directory, people, report).map(roomLabel);
  for (const room of rooms) {
    const there = mapEntries(item, (one) => ({ ...one, room }));
    if (!(await firstClash(workspace, there, room))) return room;
  }
  const size = people > 1 ? ` for ${counted(people, 'person', 'people')}` : '';
  return rooms.length === 0 ? null : report('room-busy', `No room${size} is free then. Choose another time.`);
}
