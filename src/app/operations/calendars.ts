import { resolve } from 'node:path';
import { sharedParties, sharedSource } from '../../model/admin/shared-with-members.ts';
import {
  planChangeCalendar,
  planNewCalendar,
  planRenameCalendar,
  planSaveCalendarAs,
  planShowCalendar,
} from '../../model/calendar/keep-calendars.ts';
import { type CalendarOutcome, listCalendars } from '../../model/calendar/list-calendars.ts';
import { namedCalendar } from '../../model/calendar/open-calendars.ts';
import { type FolderInput, planOpenFolders } from '../../model/calendar/open-folders.ts';
import { foldText } from '../../model/item/search-text.ts';
import type { Planner } from '../../model/storage/draft.ts';
import { violation } from '../../model/violation.ts';
import { counted, quoted } from '../../model/wording.ts';
import { isFolder } from '../../store/files/disk.ts';
import type { Application } from '../application.ts';
import { changing, onHost, reading } from '../operation.ts';

const save = (app: Application, planner: Planner<CalendarOutcome>) => app.commit(planner, app.progress('Saving'));

async function show(app: Application, { calendar }: { readonly calendar?: string }) {
  if (calendar === undefined)
    throw violation('name-empty', 'name', 'Name the calendar to open, or the path of a folder.');
  // A folder's name without a slash is taken for a calendar's, so say how to open the folder.
  const isBareFolder = calendar !== '' && isFolder(resolve(app.computer.runtime.cwd, calendar));
  if (isBareFolder && !(await namedCalendar(await app.workspace(), calendar, () => null))) {
    const message = `There is no calendar ${quoted(calendar)}. For the folder of that name, write ${quoted(`./${calendar}`)}.`;
    throw violation('calendar-unknown', 'calendar', message);
  }
  return save(app, (ws) => planShowCalendar(ws, calendar, 'current'));
}

async function openFolders(app: Application, { path, ...input }: FolderInput & { readonly path: string }) {
  const { database, home, runtime } = app.computer;
  if (database)
    throw violation(
      'folder-invalid',
      'path',
      'A database cannot use a folder in place. "caltool file import" copies it in.',
    );
  const vdirs = (await import('../disk/find-vdirs.ts')).findVdirs(path, runtime.cwd, home);
  return app.commit((ws) => planOpenFolders(ws, vdirs, input));
}

async function remove(
  app: Application,
  { calendar: name, yes }: { readonly calendar: string; readonly yes?: boolean },
) {
  const { meetingsText, planDeleteCalendarAndBookings } = await import(
    '../../model/scheduling/edit/withdraw-meetings.ts'
  );
  if (await app.person()) {
    const { result, cancelled } = await planDeleteCalendarAndBookings(await app.workspace(), name);
    const { calendar } = result;
    if (cancelled.length > 0) app.notify(`That cancels ${meetingsText(cancelled)}.`);
    const question = `Delete the calendar ${quoted(calendar.name)} with its ${counted(calendar.items, 'item')}?`;
    if (calendar.folder === null && calendar.items > 0) await app.confirm(question, { yes });
  }
  return save(app, (ws) => planDeleteCalendarAndBookings(ws, name));
}

// biome-ignore format: a table
export const CALENDARS = {
  // The user's own calendars. Where `calendar` may be left out, the current one is meant.
  list: reading((s) => s.nothing, (ws) => listCalendars(ws)),
  new: changing((s) => s.object({ name: s.text, color: s.given, displayName: s.given }),
    (app, { name, ...input }) => save(app, (ws) => planNewCalendar(ws, name, input))),
  show: changing((s) => s.object({ calendar: s.given }), show),
  'open-folders': changing(
    (s) => s.object({ path: s.text, name: s.given, color: s.given, displayName: s.given, readOnly: s.flag }), openFolders),
  close: changing((s) => s.object({ calendar: s.given }),
    (app, { calendar }) => save(app, (ws) => planShowCalendar(ws, calendar, 'closed'))),
  change: changing((s) => s.object({ calendar: s.given, color: s.given, displayName: s.given, readOnly: s.flag }),
    (app, { calendar, ...input }) => save(app, (ws) => planChangeCalendar(ws, calendar, input))),
  rename: changing((s) => s.object({ calendar: s.given, name: s.text }),
    (app, { calendar, name }) => save(app, (ws) => planRenameCalendar(ws, calendar, name))),
  'save-as': changing((s) => s.object({ calendar: s.given, name: s.text, stay: s.flag }),
    (app, { calendar, name, stay }) => save(app, (ws) => planSaveCalendarAs(ws, calendar, name, stay))),
  delete: changing((s) => s.object({ calendar: s.text, yes: s.flag }), remove),

  // Other people's calendars, as far as the user may see them. A view with `of` asks a host through these.
  open: onHost('calendars', (s) => s.parties, reading((s) => s.parties, (ws, { of }) => sharedParties(ws, of))),
  occurrences: onHost('calendars', (s) => s.list(s.occurrence),
    reading((s) => s.partiesIn, async (ws, { of, range }) => (await sharedSource(ws, of)).occurrences(range))),
  tasks: onHost('calendars', (s) => s.list(s.occurrence),
    reading((s) => s.parties, async (ws, { of }) => (await sharedSource(ws, of)).tasks())),
  search: onHost('calendars', (s) => s.list(s.occurrence),
    reading((s) => s.partiesWith, async (ws, { of, words }) => (await sharedSource(ws, of)).search(words.map(foldText)))),
  taken: onHost('calendars', (s) => s.spans,
    reading((s) => s.partiesIn, async (ws, { of, range }) => (await sharedSource(ws, of)).taken(range))),
};
