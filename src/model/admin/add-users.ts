import { checkAdmin } from '../access/administer.ts';
import { createCalendar, showCalendar } from '../calendar/calendar-changes.ts';
import { addressesOf, directoryRecord, type User } from '../directory/directory.ts';
import { namesIn } from '../directory/look-up.ts';
import { startHistory } from '../history/steps.ts';
import { sameValue } from '../item/same-value.ts';
import { FIRST_CALENDAR } from '../storage/calendar.ts';
import { Draft, type Plan } from '../storage/draft.ts';
import { reportSkips, type Skip } from '../transfer/reading.ts';
import { Violations } from '../violation.ts';
import { asWords, counted, fieldRef, quoted, worded } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { readUser, type UserInput, type UserRecord, userRecordOf } from './read-user.ts';

/** Folders that were put under the id beforehand are kept, and open as well. */
async function giveCalendars(draft: Draft, owner: string): Promise<void> {
  const present = await draft.store.calendars(owner);
  const first = { owner, name: FIRST_CALENDAR };
  if (present.some(({ name }) => name === FIRST_CALENDAR)) await showCalendar(draft, first, 'current');
  else await createCalendar(draft, first, { displayName: FIRST_CALENDAR }, 'current');
  for (const calendar of present) await showCalendar(draft, calendar, 'open');
}

/** Effect: the draft has these users, whom `readUser` has checked, each with a calendar. */
async function registerUsers(workspace: Workspace, users: readonly User[]): Promise<Draft> {
  const { store, directory } = workspace;
  const draft = await Draft.begin(workspace);
  await draft.setRecord(directoryRecord(), { ...directory, users: [...directory.users, ...users] });
  const authors = new Set((await store.history()).map((entry) => entry.user));
  for (const { id } of users) {
    await giveCalendars(draft, id);
    if (authors.has(id)) await startHistory(draft, id);
  }
  return draft;
}

/**
 * Precondition: the acting user is an administrator; the id is valid and free; there is a name, and a valid address
 * that nobody else has; the other fields are valid.
 * Effect: the directory has the user, who has the calendar `personal`, open.
 */
export async function planAddUser(workspace: Workspace, input: UserInput): Promise<Plan<UserRecord>> {
  const violations = new Violations();
  checkAdmin(workspace, violations);
  const user = readUser(workspace, input, null, violations);
  violations.check('add the user');
  const draft = await registerUsers(workspace, [user]);
  return draft.plan(`Add the user ${quoted(user.id)}`, userRecordOf(workspace.directory, user));
}

export interface UserRow extends UserInput {
  readonly line: number;
}

export interface UsersImported {
  readonly added: UserRecord[];
  unchanged: number;
  readonly skipped: Skip[];
}

const keyOf = (text: string): string =>
  text
    .trim()
    .normalize()
    .toLowerCase()
    .replace(/^mailto:/, '');

const REQUIRED: readonly (string | null)[] = ['id', 'name', 'email'];
const MOST_NOTICES = 100;

/**
 * Precondition: the acting user is an administrator (`not-allowed`); some row can be read, and with `strict`, every
 * cell of every row (`item-skipped`).
 * Effect: registers the user of each row with a valid id, name and address. Any other field at fault is left out, with
 * a notice. Nobody who is registered is changed.
 */
export async function importUsers(
  workspace: Workspace,
  rows: readonly (UserRow | Skip)[],
  strict: boolean,
): Promise<Plan<UsersImported>> {
  const violations = new Violations();
  checkAdmin(workspace, violations);
  violations.check('import the users');
  const known = new Map<string, User>();
  const note = (user: User): void => {
    for (const key of [user.id, ...addressesOf(user)]) known.set(keyOf(key), user);
  };
  workspace.directory.users.forEach(note);

  const added: User[] = [];
  const result: UsersImported = { added: [], unchanged: 0, skipped: [] };
  const notices: string[] = [];
  let isAnyRead = false;
  for (const row of rows) {
    if ('reason' in row) {
      result.skipped.push(row);
      continue;
    }
    // A row is checked against just those whom it could clash with, or a long file would take minutes.
    const keys = [row.id ?? '', row.email ?? '', ...namesIn(row.aliases ?? '')].map(keyOf);
    const users = [...new Set(keys.flatMap((key) => known.get(key) ?? []))];
    const own = users.find(({ id }) => id === row.id?.trim().normalize()) ?? null;
    const faults = new Violations();
    const user = readUser({ ...workspace, directory: { ...workspace.directory, users } }, row, own, faults);
    const skip = (reason: string): number => result.skipped.push({ line: row.line, reason, title: row.name ?? '' });
    const costly = faults.list.filter(({ field }) => strict || REQUIRED.includes(field));
    const messages = costly.map(({ message }) =>
      worded(message.replace(`: give one with ${fieldRef('email')}`, ''), asWords),
    );
    if (messages.length === 0) {
      isAnyRead = true;
      for (const { message } of faults.list)
        notices.push(`Line ${row.line} (${quoted(user.id)}): ${message} It was left out.`);
    }
    if (messages.length > 0) skip(messages.join(' ').replace(/\.$/, ''));
    else if (own && sameValue(own, user)) result.unchanged++;
    else if (own) skip(`the id ${quoted(own.id)} is registered with other details, which "admin user change" changes`);
    else {
      added.push(user);
      result.added.push(userRecordOf(workspace.directory, user));
      note(user);
    }
  }
  if (strict || !isAnyRead) reportSkips(result.skipped, violations.at('path'));
  violations.check(
    strict ? `import the users with ${fieldRef('strict')}` : 'import the users, since no row could be read',
  );
  const draft = await registerUsers(workspace, added);
  for (const notice of notices.slice(0, MOST_NOTICES)) draft.notice(notice);
  if (notices.length > MOST_NOTICES) draft.notice(`And ${counted(notices.length - MOST_NOTICES, 'more notice')}.`);
  return draft.plan(`Import ${counted(result.added.length, 'user')}`, result);
}
