import { setPassword } from '../../model/access/password.ts';
import { importUsers, planAddUser, type UsersImported } from '../../model/admin/add-users.ts';
import { planChangeUser, planDeleteUser } from '../../model/admin/change-user.ts';
import { listGroups, planAddGroup, planChangeGroup, planDeleteGroup } from '../../model/admin/groups.ts';
import { planOwnRegion } from '../../model/admin/own-region.ts';
import { listUsers } from '../../model/admin/read-user.ts';
import { findRooms, listRooms, planAddRoom, planChangeRoom, planDeleteRoom } from '../../model/admin/rooms.ts';
import { sharedDirectory } from '../../model/admin/shared-with-members.ts';
import { Violations } from '../../model/violation.ts';
import type { Application } from '../application.ts';
import { changing, DRY_RUN_NOTICE, type Given, onHost, planning, reading } from '../operation.ts';

// biome-ignore format: a table
export const DIRECTORY = {
  read: onHost('directory', (s) => s.directory, reading((s) => s.knownVersion, (ws, { known }) => sharedDirectory(ws, known))),
};

/** The file is read here, and its rows go to `users/import`, which a host may do. */
async function importUserFile(app: Application, input: Given<'userFile'>): Promise<UsersImported> {
  const { path, strict = false, map = [], encoding } = input;
  const { checkPaths, gatherFiles, tellSkips } = await import('../disk/input-files.ts');
  const { readUserRows } = await import('../../interchange/csv/read-users.ts');
  const { readNamed } = await import('../../interchange/files/read-files.ts');
  const { fileText } = await import('../../interchange/files/source-file.ts');
  const [paths, violations] = [path === undefined ? [] : [path], new Violations()];
  checkPaths(paths, violations);
  const [file, other] = await gatherFiles(app, paths);
  if (other) violations.at('path')('path-invalid', 'Name one CSV file, not a folder.');
  const read = async (content: Uint8Array) => readUserRows(await fileText(content, encoding), map, strict);
  const table = file && !other ? await readNamed(file, () => read(file.content()), violations) : null;
  const { rows, notices } = violations.require(table, 'import the users');
  const result = await app.call('users/import', { rows, strict });
  for (const notice of notices) app.notify(notice);
  tellSkips(app, result.skipped);
  return result;
}

// biome-ignore format: a table
export const USERS = {
  list: onHost('directory', (s) => s.list(s.user), reading((s) => s.search, (ws, { text }) => listUsers(ws, text))),
  add: onHost('directory', (s) => s.user, planning((s) => s.user, planAddUser)),
  import: onHost('directory', (s) => s.importedUsers,
    planning((s) => s.userRows, (ws, { rows, strict = false }) => importUsers(ws, rows, strict))),
  'import-file': changing((s) => s.userFile, importUserFile),
  change: onHost('directory', (s) => s.user,
    planning((s) => s.changeOf(s.user), (ws, { name, fields }) => planChangeUser(ws, name, fields))),
  holidays: onHost('directory', (s) => s.nothing, planning((s) => s.object({ region: s.text.nullable() }), (ws, { region }) => planOwnRegion(ws, region))),
  delete: onHost('directory', (s) => s.deletedUser, planning((s) => s.named, (ws, { name }) => planDeleteUser(ws, name))),
  password: onHost('directory', (s) => s.password, changing((s) => s.password, async (app, { name, password }) => {
    const { id } = await setPassword(await app.workspace(), name, password, app);
    if (app.dryRun) app.notify(DRY_RUN_NOTICE);
    return { id, hasPassword: password !== null };
  })),
};

// biome-ignore format: a table
export const GROUPS = {
  list: onHost('directory', (s) => s.list(s.group), reading((s) => s.search, (ws, { text }) => listGroups(ws, text))),
  add: onHost('directory', (s) => s.group, planning((s) => s.group, planAddGroup)),
  change: onHost('directory', (s) => s.group,
    planning((s) => s.changeOf(s.group), (ws, { name, fields }) => planChangeGroup(ws, name, fields))),
  delete: onHost('directory', (s) => s.group, planning((s) => s.named, (ws, { name }) => planDeleteGroup(ws, name))),
};

// biome-ignore format: a table
export const ROOMS = {
  list: onHost('directory', (s) => s.list(s.room), reading((s) => s.search, (ws, { text }) => listRooms(ws, text))),
  find: onHost('calendars', (s) => s.bookedRooms,
    reading((s) => s.roomSearch, (ws, { text, ...range }) => findRooms(ws, text, range))),
  add: onHost('directory', (s) => s.room, planning((s) => s.room, planAddRoom)),
  change: onHost('directory', (s) => s.room,
    planning((s) => s.changeOf(s.room), (ws, { name, fields }) => planChangeRoom(ws, name, fields))),
  delete: onHost('directory', (s) => s.room, planning((s) => s.named, (ws, { name }) => planDeleteRoom(ws, name))),
};
