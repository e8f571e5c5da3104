import { changing, type Operation, reading } from './operation.ts';

const shared = () => import('../model/admin/shared-with-members.ts');
const groups = () => import('../model/admin/groups.ts');
const rooms = () => import('../model/admin/rooms.ts');
const roomLists = () => import('../model/admin/rooms.ts');
const options = () => import('../model/admin/set-options.ts');

/**
 * Everything that can be done either here or on a caltool host: its subject, its input, its result, and the model
 * method. The names are the routes of the host's API, and public.
 */
// biome-ignore format: a table
export const OPERATIONS = {
  'directory/read': reading('directory', (s) => s.knownVersion, (s) => s.directory,
    async (ws, { known }) => (await shared()).sharedDirectory(ws, known)),

  'users/list': reading('directory', (s) => s.search, (s) => s.list(s.user),
    async (ws, { text }) => (await import('../model/admin/list-users.ts')).listUsers(ws, text)),
  'users/add': changing('directory', (s) => s.user, (s) => s.user,
    async (ws, input) => (await import('../model/admin/add-users.ts')).planAddUser(ws, input)),
  'users/import': changing('directory', (s) => s.userRows, (s) => s.importedUsers,
    async (ws, { rows, strict = false }) => (await import('../model/admin/add-users.ts')).importUsers(ws, rows, strict)),
  'users/change': changing('directory', (s) => s.changeOf(s.user), (s) => s.user,
    async (ws, { name, fields }) => (await import('../model/admin/change-user.ts')).planChangeUser(ws, name, fields)),
  'users/delete': changing('directory', (s) => s.named, (s) => s.deletedUser,
    async (ws, { name }) => (await import('../model/admin/delete-user.ts')).planDeleteUser(ws, name)),
  'users/password': { setsSecret: true, ...reading('directory', (s) => s.password, (s) => s.password,
    async (ws, { name, password }, how) => {
      const { id } = await (await import('../model/access/password.ts')).setPassword(ws, name, password, how);
      return { id, hasPassword: password !== null };
    }) },

  'groups/list': reading('directory', (s) => s.search, (s) => s.list(s.group),
    async (ws, { text }) => (await import('../model/admin/groups.ts')).listGroups(ws, text)),
  'groups/add': changing('directory', (s) => s.group, (s) => s.group,
    async (ws, input) => (await groups()).planAddGroup(ws, input)),
  'groups/change': changing('directory', (s) => s.changeOf(s.group), (s) => s.group,
    async (ws, { name, fields }) => (await groups()).planChangeGroup(ws, name, fields)),
  'groups/delete': changing('directory', (s) => s.named, (s) => s.group,
    async (ws, { name }) => (await groups()).planDeleteGroup(ws, name)),

  'rooms/list': reading('directory', (s) => s.search, (s) => s.list(s.room),
    async (ws, { text }) => (await roomLists()).listRooms(ws, text)),
  'rooms/find': reading('calendars', (s) => s.roomSearch, (s) => s.bookedRooms,
    async (ws, { text, ...range }) => (await roomLists()).findRooms(ws, text, range)),
  'rooms/add': changing('directory', (s) => s.room, (s) => s.room,
    async (ws, input) => (await rooms()).planAddRoom(ws, input)),
  'rooms/change': changing('directory', (s) => s.changeOf(s.room), (s) => s.room,
    async (ws, { name, fields }) => (await rooms()).planChangeRoom(ws, name, fields)),
  'rooms/delete': changing('directory', (s) => s.named, (s) => s.room,
    async (ws, { name }) => (await rooms()).planDeleteRoom(ws, name)),

  'options/set': changing('directory', (s) => s.option, (s) => s.options,
    async (ws, { key, value }) => (await options()).planSetOption(ws, 'admin', key, value)),
  'options/reset': changing('directory', (s) => s.optionKeys, (s) => s.options,
    async (ws, { keys }) => (await options()).planResetOptions(ws, 'admin', keys)),

  'calendars/open': reading('calendars', (s) => s.parties, (s) => s.parties,
    async (ws, { of }) => (await shared()).sharedParties(ws, of)),
  'calendars/occurrences': reading('calendars', (s) => s.partiesIn, (s) => s.list(s.occurrence),
    async (ws, { of, range }) => (await (await shared()).sharedSource(ws, of)).occurrences(range)),
  'calendars/tasks': reading('calendars', (s) => s.parties, (s) => s.list(s.occurrence),
    async (ws, { of }) => (await (await shared()).sharedSource(ws, of)).tasks()),
  'calendars/search': reading('calendars', (s) => s.partiesWith, (s) => s.list(s.occurrence),
    async (ws, { of, words }) => (await shared()).sharedSearch(ws, of, words)),
  'calendars/taken': reading('calendars', (s) => s.partiesIn, (s) => s.spans,
    async (ws, { of, range }) => (await (await shared()).sharedSource(ws, of)).taken(range)),

  'meetings/check': reading('meeting', (s) => s.meeting, (s) => s.nothing,
    async (ws, input) => (await import('../model/scheduling/schedule-meeting.ts')).checkMeeting(ws, input)),
  'meetings/find': reading('meeting', (s) => s.meeting, (s) => s.foundTimes,
    async (ws, input) => (await import('../model/scheduling/finder/find-times.ts')).findMeetingTimes(ws, input)),
  'meetings/schedule': changing('meeting', (s) => s.meeting, (s) => s.detail,
    async (ws, input) => (await import('../model/scheduling/schedule-meeting.ts')).planScheduleMeeting(ws, input)),
  'meetings/answer': changing('item', (s) => s.answer, (s) => s.changed,
    async (ws, { answer, ...target }) => (await import('../model/scheduling/edit/answer-meeting.ts')).planAnswer(ws, target, answer)),

  'items/schedule': changing('new-item', (s) => s.newItem, (s) => s.detail,
    async (ws, { kind, ...input }) => (await import('../model/scheduling/schedule-item.ts')).planSchedule(ws, kind, input)),
  'items/change': changing('item', (s) => s.change, (s) => s.changed,
    async (ws, input) => (await import('../model/scheduling/edit/change-item.ts')).planChange(ws, input)),
} as const;

export type OperationName = keyof typeof OPERATIONS;
type Table = typeof OPERATIONS;
type Parts = {
  [N in OperationName]: Table[N] extends Operation<infer Input, infer Result>
    ? { input: Input; result: Result }
    : never;
};
export type InputOf<N extends OperationName> = Parts[N]['input'];
export type ResultOf<N extends OperationName> = Parts[N]['result'];

export function operationNamed<N extends OperationName>(name: N): Operation<InputOf<N>, ResultOf<N>> {
  return OPERATIONS[name] as Operation<InputOf<N>, ResultOf<N>>;
}
