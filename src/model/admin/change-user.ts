import { checkAdmin, checkChanged, replacing } from '../access/administer.ts';
import { belongsTo, everyonesWritable } from '../access/rights.ts';
import { moveCalendar } from '../calendar/calendar-changes.ts';
import { carryOptions } from '../directory/config.ts';
import {
  addressesOf,
  type Directory,
  directoryRecord,
  sameName,
  type User,
  userByEmail,
} from '../directory/directory.ts';
import { followParty } from '../directory/follow-in-filters.ts';
import { findUser } from '../directory/look-up.ts';
import { carryHistory } from '../history/steps.ts';
import { type Entry, leadEntry, mapEntries, type Person } from '../item/item.ts';
import { sameValue } from '../item/same-value.ts';
import { SENT_FOLDER } from '../meetings/mail/owed.ts';
import { nextStamp } from '../recurrence/item-versions.ts';
import { meetingsText, type Withdrawal, withdrawUser } from '../scheduling/edit/withdraw-meetings.ts';
import { Draft, type Plan } from '../storage/draft.ts';
import { anyRecord, userFolder, userRecord } from '../storage/records.ts';
import type { Store, StoredFile, StoredItem } from '../storage/store.ts';
import { Violations } from '../violation.ts';
import { asFlag, counted, fieldRef, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { readUser, type UserInput, type UserRecord, userRecordOf } from './read-user.ts';

const isMailNote = (owner: string, key: string): boolean => key.startsWith(`${userRecord(owner, SENT_FOLDER)}/`);

/** Whether anything is stored under this owner, but for the notes of mail that a deleted user leaves. */
async function hasBelongings(store: Store, owner: string): Promise<boolean> {
  const keys = await store.recordKeys(userFolder(owner));
  return keys.some((key) => !isMailNote(owner, key)) || (await store.calendars(owner)).length > 0;
}

const pathOf = ({ calendar, file }: StoredFile): string => `${calendar.name}/${file}`;

/**
 * Effect: the calendars and records of one owner are another's. `changed` are items of theirs to write on the way.
 * With `leavesMail`, the notes of what they mailed stay, since a cancellation and its undoing are numbered from them.
 */
async function moveBelongings(
  draft: Draft,
  from: string,
  to: string,
  { changed = [], leavesMail = false }: { readonly changed?: readonly StoredItem[]; readonly leavesMail?: boolean },
): Promise<void> {
  const { store } = draft;
  const contents = new Map(changed.map((stored) => [pathOf(stored), draft.codec.write(stored.item)]));
  const rewrite = (stored: StoredFile): Uint8Array => contents.get(pathOf(stored)) ?? stored.content;
  for (const calendar of await store.calendars(from)) {
    const isChanged = changed.some((stored) => stored.calendar.name === calendar.name);
    await moveCalendar(draft, calendar, { owner: to, name: calendar.name }, isChanged ? rewrite : undefined);
  }
  for (const key of await store.recordKeys(userFolder(from))) {
    if (leavesMail && isMailNote(from, key)) continue;
    const moved = userFolder(to) + key.slice(userFolder(from).length);
    await draft.setRecord(anyRecord(moved), await draft.record(anyRecord(key)));
    await draft.setRecord(anyRecord(key), null);
  }
}

/** Precondition: another administrator remains (`not-allowed`). */
function checkNotLastAdmin({ users }: Directory, user: User, violations: Violations): void {
  if (!user.admin || users.some((other) => other.admin && other !== user)) return;
  const fix = `Make another first, with "caltool admin user change ID ${asFlag('admin')}".`;
  violations.at(null)('not-allowed', `${user.id} is the last administrator. ${fix}`);
}

/**
 * The meetings that name the user, with their new name and address. Those organised outside keep the address by
 * which their organiser knows the user, and are only counted.
 */
async function followInMeetings(
  workspace: Workspace,
  before: User,
  after: User,
): Promise<{ changed: StoredItem[]; outside: number }> {
  const { store, directory } = workspace;
  const isGone = (email: string): boolean => !addressesOf(after).includes(email.toLowerCase());
  const addresses = addressesOf(before).filter((email) => before.name !== after.name || isGone(email));
  const calendars = addresses.length > 0 ? await everyonesWritable(workspace) : [];
  const renamed = <T extends Person>(person: T): T =>
    addresses.includes(person.email.toLowerCase())
      ? { ...person, name: after.name, email: isGone(person.email) ? (after.email ?? person.email) : person.email }
      : person;
  const follow = (entry: Entry): Entry => ({
    ...entry,
    organizer: entry.organizer && renamed(entry.organizer),
    attendees: entry.attendees.map(renamed),
    stamp: nextStamp(entry, workspace.now),
  });
  const changed = new Map<string, StoredItem>();
  let outside = 0;
  for (const address of addresses) {
    for (const stored of await store.itemsWith(calendars, 'person', address)) {
      const { calendar, file, item } = stored;
      if (userByEmail(directory, leadEntry(item).organizer?.email ?? '')) {
        changed.set(`${calendar.owner}/${calendar.name}/${file}`, { ...stored, item: mapEntries(item, follow) });
      } else if (belongsTo(before.id, calendar) && isGone(address) && sameName(address, before.email ?? '')) outside++;
    }
  }
  return { changed: [...changed.values()], outside };
}

/** The directory with the user changed, in their groups too; or with null, gone from both. */
function withUser(directory: Directory, before: User, after: User | null): Directory {
  const follow = (ids: readonly string[]): string[] => replacing(ids, before.id, after?.id ?? null);
  return {
    ...directory,
    defaultUser: after && directory.defaultUser === before.id ? after.id : directory.defaultUser,
    users: replacing(directory.users, before, after),
    groups: directory.groups.map((one) => ({ ...one, members: follow(one.members), leaders: follow(one.leaders) })),
  };
}

/**
 * Precondition: the user exists; the acting user is an administrator, or changes only their own zone, hours and days;
 * the fields are valid, and one differs; an administrator remains.
 * Effect: the user is changed. A new id follows through to groups, calendars, options, saved filters and history, and a new name or
 * address to meetings.
 */
export async function planChangeUser(workspace: Workspace, id: string, input: UserInput): Promise<Plan<UserRecord>> {
  const { store, directory } = workspace;
  const action = 'change the user';
  const violations = new Violations();
  const found = findUser(directory, id, violations.at('id'));
  let after = readUser(workspace, input, found ?? workspace.user, violations);
  const { zone, hours, days } = after;
  if (found !== workspace.actor || !sameValue(after, { ...found, zone, hours, days })) {
    checkAdmin(workspace, violations, 'change more than their own zone, hours and days');
  }
  if (found && !after.admin) checkNotLastAdmin(directory, found, violations);
  if (found && after.id !== found.id && (await hasBelongings(store, after.id))) {
    violations.at('id')('id-taken', `There are calendars or records under the id ${quoted(after.id)} already.`);
  }
  checkChanged(found, after, `the user ${found?.id}`, violations);
  const before = violations.require(found, action);

  const draft = await Draft.begin(workspace);
  const { changed, outside } = await followInMeetings(workspace, before, after);
  if (outside > 0 && before.email !== null && input.aliases === undefined) {
    after = { ...after, aliases: [...after.aliases, before.email] };
    draft.notice(`${before.email} stays as an alias, for ${counted(outside, 'meeting')} organised outside.`);
  }
  const next = withUser(directory, before, after);
  await draft.setRecord(directoryRecord(), next);
  const moving = after.id === before.id ? [] : changed.filter(({ calendar }) => belongsTo(before.id, calendar));
  for (const stored of changed) if (!moving.includes(stored)) draft.replace(stored, stored.item);
  if (after.id !== before.id) {
    await followParty(draft, directory, before, after.id);
    await moveBelongings(draft, before.id, after.id, { changed: moving });
    await carryHistory(draft, before.id, after.id);
    await carryOptions(draft, before.id, after.id, directory, next);
  }
  return draft.plan(`Change the user ${quoted(before.id)}`, userRecordOf(next, after));
}

export interface DeletedUser extends UserRecord, Withdrawal {
  /** The owner under which their calendars are kept: a folder of `calendars/`. */
  readonly archive: string;
  readonly leaderlessGroups: readonly string[];
}

/** No id has a tilde, so an archive is never taken for a user. */
async function freeArchive(store: Store, id: string): Promise<string> {
  for (let number = 1; ; number++) {
    const owner = `${id}~archived${number > 1 ? `-${number}` : ''}`;
    if (!(await hasBelongings(store, owner))) return owner;
  }
}

function without({ directory, user: acting }: Workspace, user: User): Directory {
  const rest = withUser(directory, user, null);
  const heir = acting === user ? rest.users.find(({ admin }) => admin) : acting;
  return directory.defaultUser === user.id && heir ? { ...rest, defaultUser: heir.id } : rest;
}

/** In words that are as true before the deletion as after it. */
export function withdrawalNotices(id: string, { cancelledMeetings, declinedMeetings }: Withdrawal): string[] {
  return [
    ...(cancelledMeetings.length > 0 ? [`Deleting ${id} cancels ${meetingsText(cancelledMeetings)}.`] : []),
    ...(declinedMeetings > 0
      ? [`Deleting ${id} declines ${counted(declinedMeetings, 'meeting')} that others organise.`]
      : []),
  ];
}

/**
 * Precondition: the acting user is an administrator, the user exists, and is not the last administrator.
 * Effect: the user is in neither the directory nor any group, and their calendars and records are archived. Their coming
 * meetings are cancelled, or declined if another user organises them. Each group left without a leader is a notice.
 */
export async function planDeleteUser(workspace: Workspace, id: string): Promise<Plan<DeletedUser>> {
  const { store, directory } = workspace;
  const violations = new Violations();
  checkAdmin(workspace, violations);
  const found = findUser(directory, id, violations.at('id'));
  if (found && workspace.user.admin) checkNotLastAdmin(directory, found, violations);
  const user = violations.require(found, 'delete the user');

  const draft = await Draft.begin(workspace);
  const next = without(workspace, user);
  const archive = await freeArchive(store, user.id);
  await draft.setRecord(directoryRecord(), next);
  const withdrawal = await withdrawUser(workspace, draft, user);
  for (const notice of withdrawalNotices(user.id, withdrawal)) draft.notice(notice);
  await moveBelongings(draft, user.id, archive, { leavesMail: true });
  await carryOptions(draft, user.id, null, directory, next);

  const leaderlessGroups = directory.groups.filter(({ leaders }) => leaders.join() === user.id).map(({ name }) => name);
  for (const name of leaderlessGroups) {
    draft.notice(
      `The group ${quoted(name)} has no leader now: name one with "caltool admin group change ${asFlag('leaders')}".`,
    );
  }
  if (next.defaultUser !== directory.defaultUser)
    draft.notice(`Without ${fieldRef('user')}, commands now act as ${next.defaultUser}.`);
  const result = { ...userRecordOf(directory, user), archive, leaderlessGroups, ...withdrawal };
  return draft.plan(`Delete the user ${quoted(user.id)}`, result);
}
