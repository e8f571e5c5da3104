import { type Directory, sameName, type User } from '../directory/directory.ts';
import { holdsWords, sortedBy } from '../directory/look-up.ts';
import { WEEKDAY_NAMES } from '../time/plain-date.ts';
import type { Workspace } from '../workspace.ts';

/** A user as everyone may read them. A public contract: fields may be added, never changed or removed. */
export interface UserRecord extends Omit<User, 'key' | 'days'> {
  /** In English. */
  readonly days: readonly string[];
  readonly groups: readonly string[];
}

export function userRecordOf(directory: Directory, user: User): UserRecord {
  const { id, name, email, aliases, phone, zone, hours, admin } = user;
  const days = user.days.map((day) => WEEKDAY_NAMES[day]);
  const groups = directory.groups.filter(({ members }) => members.includes(id)).map((group) => group.name);
  return { id, name, email, aliases, phone, zone, hours, days, admin, groups: sortedBy(groups, String) };
}

/**
 * The users by id: all, or the one with this id and those whose name holds the words; failing that, those whose id or
 * address holds them. Effect: none.
 */
export function listUsers({ directory }: Workspace, text = ''): UserRecord[] {
  const named = directory.users.filter(({ id, name }) => sameName(id, text.trim()) || holdsWords([name], text));
  const found =
    named.length > 0
      ? named
      : directory.users.filter(({ id, email, aliases }) => holdsWords([id, email, ...aliases], text));
  return sortedBy(found, ({ id }) => id).map((user) => userRecordOf(directory, user));
}
