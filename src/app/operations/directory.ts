import { DRY_RUN_NOTICE } from '../../format/reports/dry-run.ts';
import { setPassword } from '../../model/access/password.ts';
import { importUsers, planAddUser } from '../../model/admin/add-users.ts';
import { planChangeUser } from '../../model/admin/change-user.ts';
import { planDeleteUser } from '../../model/admin/delete-user.ts';
import { listGroups, planAddGroup, planChangeGroup, planDeleteGroup } from '../../model/admin/groups.ts';
import { listUsers } from '../../model/admin/list-users.ts';
import { findRooms, listRooms, planAddRoom, planChangeRoom, planDeleteRoom } from '../../model/admin/rooms.ts';
import { sharedDirectory } from '../../model/admin/shared-with-members.ts';
import { changing, onHost, planning, reading } from '../operation.ts';

// biome-ignore format: a table
export const DIRECTORY = {
  read: onHost('directory', (s) => s.directory, reading((s) => s.knownVersion, (ws, { known }) => sharedDirectory(ws, known))),
};

// biome-ignore format: a table
export const USERS = {
  list: onHost('directory', (s) => s.list(s.user), reading((s) => s.search, (ws, { text }) => listUsers(ws, text))),
  add: onHost('directory', (s) => s.user, planning((s) => s.user, planAddUser)),
  import: onHost('directory', (s) => s.importedUsers,
    planning((s) => s.userRows, (ws, { rows, strict = false }) => importUsers(ws, rows, strict))),
  change: onHost('directory', (s) => s.user,
    planning((s) => s.changeOf(s.user), (ws, { name, fields }) => planChangeUser(ws, name, fields))),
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
