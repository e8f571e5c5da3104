import { FIRST_CALENDAR } from '../../calendar/calendar.ts';
import { createCalendar, showCalendar } from '../../calendar/calendar-changes.ts';
import { checkAdmin } from '../../directory/administer.ts';
import { DIRECTORY_KEY, type Directory, type User } from '../../directory/directory.ts';
import { startHistory } from '../../history/former-ids.ts';
import { Draft } from '../../storage/draft.ts';
import type { Plan } from '../../storage/plan.ts';
import type { Store } from '../../storage/store.ts';
import { Violations } from '../../violation.ts';
import { quoted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import { type UserRecord, userRecordOf } from './list-users.ts';
import { readUser, type UserInput } from './read-user.ts';

/** Folders that were put under the id beforehand are kept, and open as well. */
async function giveCalendars(store: Store, draft: Draft, owner: string): Promise<void> {
  const present = await store.calendars(owner);
  const first = { owner, name: FIRST_CALENDAR };
  if (present.some(({ name }) => name === FIRST_CALENDAR)) await showCalendar(draft, first, 'current');
  else await createCalendar(draft, first, { displayName: FIRST_CALENDAR }, 'current');
  for (const calendar of present) await showCalendar(draft, calendar, 'open');
}

/** Effect: the draft has these users, whom `readUser` has checked, each with a calendar. */
export async function registerUsers(workspace: Workspace, users: readonly User[]): Promise<Draft> {
  const { store, directory } = workspace;
  const draft = await Draft.begin(workspace);
  await draft.setRecord(DIRECTORY_KEY, { ...directory, users: [...directory.users, ...users] } satisfies Directory);
  const authors = new Set((await store.history()).map((entry) => entry.user));
  for (const { id } of users) {
    await giveCalendars(store, draft, id);
    if (authors.has(id)) await startHistory(store, draft, id);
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
