import {
  type Directory,
  type Group,
  membersOf,
  type Room,
  roomByEmail,
  sameName,
  type User,
  userByEmail,
} from '../directory/directory.ts';
import { findParty, namesIn, readEmail } from '../directory/look-up.ts';
import type { Report } from '../violation.ts';
import { counted, fieldRef, listed, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';

/** Whom a list of attendees names, each once. */
export interface Invitees {
  /** With the members of the groups. */
  readonly users: readonly User[];
  readonly groups: readonly Group[];
  /** Addresses of no registered user. */
  readonly outside: readonly string[];
}

/**
 * Reads ids, groups and addresses.
 * Precondition: each is known or is an address (`user-unknown`, `email-invalid`), and the acting user leads each group
 * or is an administrator (`not-group-leader`).
 */
export function readInvitees({ directory, user }: Workspace, names: readonly string[], report: Report): Invitees {
  const [users, groups, outside] = [new Set<User>(), new Set<Group>(), [] as string[]];
  for (const name of names) {
    if (name.includes('@')) {
      const email = readEmail(name, report);
      const known = email === null ? null : userByEmail(directory, email);
      if (known) users.add(known);
      else if (email !== null && !outside.some((other) => sameName(other, email))) outside.push(email);
      continue;
    }
    const isRoom = findParty(directory, name, ['user', 'group', 'room'], () => null)?.type === 'room';
    if (isRoom) report('user-unknown', `${quoted(name)} is a room: book it with ${fieldRef('room')}.`);
    const party = isRoom ? null : findParty(directory, name, ['user', 'group'], report);
    if (party?.type === 'user') users.add(party.user);
    if (party?.type !== 'group') continue;
    const { group } = party;
    groups.add(group);
    for (const member of membersOf(directory, group)) users.add(member);
    if (user.admin || group.leaders.includes(user.id)) continue;
    const fix = `${group.leaders.length > 0 ? `Ask ${listed(group.leaders, 'or')}, or name` : 'Name'} its members.`;
    report('not-group-leader', `Only a leader of ${quoted(group.name)} or an administrator may invite it. ${fix}`);
  }
  return { users: [...users], groups: [...groups], outside };
}

/** Likewise for a new meeting, which needs someone besides its organiser (`attendees-missing`). */
export function readGuests(workspace: Workspace, text: string | null | undefined, report: Report): Invitees {
  let isFaulty = false;
  const invitees = readInvitees(workspace, namesIn(text ?? ''), (code, message) => {
    isFaulty = true;
    return report(code, message);
  });
  const users = invitees.users.filter(({ id }) => id !== workspace.user.id);
  if (!isFaulty && users.length + invitees.outside.length === 0) reportNobody(report);
  return { ...invitees, users };
}

export function reportNobody(report: Report): null {
  return report(
    'attendees-missing',
    `A meeting needs someone besides you: name users, groups or addresses with ${fieldRef('attendees')}.`,
  );
}

/** How many people come to a meeting with these addresses, its organiser included. */
export function headcount({ directory }: Workspace, addresses: readonly string[]): number {
  const people = addresses.filter((email) => !roomByEmail(directory, email));
  return new Set(people.map((email) => userByEmail(directory, email)?.id ?? email.toLowerCase())).size;
}

/** The rooms that hold so many people, the smallest first and those of unknown size last. Reports `room-unknown`. */
export function roomsFor({ rooms }: Directory, people: number, report: Report): Room[] {
  const size = ({ capacity }: Room): number => capacity ?? Number.MAX_SAFE_INTEGER;
  const fitting = rooms.filter((room) => size(room) >= people).sort((a, b) => size(a) - size(b));
  if (rooms.length === 0) report('room-unknown', 'There are no rooms yet. "caltool admin room add" adds one.');
  else if (fitting.length === 0)
    report('room-unknown', `No room holds ${counted(people, 'person', 'people')}. Name one with ${fieldRef('room')}.`);
  return fitting;
}
