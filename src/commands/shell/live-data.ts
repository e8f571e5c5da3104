import { formatDate } from '../../format/words/time-words.ts';
import { calendarsFor } from '../../model/access/rights.ts';
import { readFilters } from '../../model/agenda/filters.ts';
import { timeAhead, titled } from '../../model/agenda/find-by-title.ts';
import { findRef } from '../../model/agenda/find-ref.ts';
import { STANDARD_LISTS } from '../../model/agenda/list.ts';
import { placeSlot, refOf } from '../../model/agenda/occurrence.ts';
import { calendarSource } from '../../model/agenda/source.ts';
import { listCategories } from '../../model/calendar/categories.ts';
import { shownCalendars } from '../../model/calendar/open-calendars.ts';
import { namesDirectory } from '../../model/calendar/team.ts';
import { roomLabel } from '../../model/directory/directory.ts';
import { leadEntry } from '../../model/item/item.ts';
import { itemId } from '../../model/item/item-id.ts';
import { foldText } from '../../model/item/search-text.ts';
import { appearances } from '../../model/recurrence/expand.ts';
import { slotOf } from '../../model/recurrence/item-slots.ts';
import { addDays } from '../../model/time/plain-date.ts';
import { Violations } from '../../model/violation.ts';
import type { Workspace } from '../../model/workspace.ts';
import type { Completion } from '../command.ts';
import type { Candidate, Position } from './position.ts';

export type LiveKind = Exclude<Completion, readonly string[] | 'path' | 'zone' | 'option'>;

const MOST_IDS = 60;
const MOST_DATES = 12;
const DAYS_BACK = 7;
const DAYS_AHEAD = 42;

const isForTasks = (path: string): boolean => path === 'edit complete' || path === 'edit reopen';

/** Every item that fits, or where those are too many, the likeliest: what is near, and open tasks. */
async function ids(workspace: Workspace, { path, globals }: Position, typed: string): Promise<Candidate[]> {
  const { store, today } = workspace;
  const length = Math.max(await store.idLength(), typed.length);
  const named = await shownCalendars(workspace, globals.calendar, () => null);
  const calendars = globals.calendar.length > 0 ? named : await calendarsFor(workspace, 'read');
  const fitting = typed === '' ? null : await store.itemsById(calendars, typed, MOST_IDS + 1);
  if (fitting && fitting.length <= MOST_IDS) {
    return fitting
      .filter(({ item }) => item.isTask || !isForTasks(path))
      .map(({ item }) => ({ value: itemId(item.uid).slice(0, length), help: leadEntry(item).title }));
  }
  const source = calendarSource(workspace, named, null);
  const near = [
    ...(await source.occurrences({ from: today, to: addDays(today, DAYS_AHEAD) })),
    ...(await source.tasks()),
    ...(await source.occurrences({ from: addDays(today, -DAYS_BACK), to: today })).reverse(),
  ].filter(({ kind, completed }) => !isForTasks(path) || (kind === 'task' && completed === (path === 'edit reopen')));
  const found = new Map<string, Candidate>();
  for (const { id, title, when } of near) {
    if (!id?.startsWith(typed) || found.has(id) || found.size === MOST_IDS) continue;
    const day = when.type === 'undated' ? '' : `, ${formatDate(when.first, workspace, { year: false })}`;
    found.set(id, { value: id.slice(0, length), help: `${title}${day}` });
  }
  return [...found.values()];
}

const LEAST_OF_A_WORD = 2;

/** The words of titles that begin so, of what is open or upcoming; after an "@", the dates of an item's occurrences. */
async function names(workspace: Workspace, { path, globals }: Position, typed: string): Promise<Candidate[]> {
  const [, name, day] = /^(.+)@([\d-]*)$/.exec(typed) ?? [];
  if (name !== undefined && day !== undefined) {
    const named = await findRef(workspace, name, { calendars: globals.calendar }, new Violations());
    if (!named) return [];
    const { calendar, item } = named.stored;
    return appearances(item, timeAhead(workspace), MOST_DATES).list.flatMap((one) => {
      const occurrence = placeSlot(slotOf(calendar, item, one), workspace);
      const [, date] = refOf(occurrence, workspace.zone)?.split('@') ?? [];
      return date ? { value: `${name}@${date}`, help: occurrence.title } : [];
    });
  }
  if (typed.length < LEAST_OF_A_WORD) return [];
  const calendars = await shownCalendars(workspace, globals.calendar, () => null);
  const found = new Map<string, Candidate>();
  for (const { occurrence } of await titled(workspace, calendars, typed)) {
    const { title, kind, completed, when } = occurrence;
    const isPast = completed ?? (when.type !== 'undated' && when.last < workspace.today);
    if (isPast !== (path === 'edit reopen') || (isForTasks(path) && kind !== 'task')) continue;
    const word = title?.match(/[\p{L}\p{M}\p{N}]+/gu)?.find((one) => foldText(one).startsWith(foldText(typed)));
    const value = word && typed + word.slice(typed.length).toLowerCase();
    if (value && found.size < MOST_IDS) found.set(value, { value, help: title });
  }
  return [...found.values()];
}

export async function liveCandidates(
  workspace: Workspace,
  kind: LiveKind,
  position: Position,
  typed: string,
): Promise<Candidate[]> {
  const { store, user } = workspace;
  const directory = namesDirectory(workspace);
  const byName = ({ name }: { name: string }): Candidate => ({ value: name });
  const users = (): Candidate[] => directory.users.map(({ id, name }) => ({ value: id, help: name }));
  switch (kind) {
    case 'id':
      return [...(await ids(workspace, position, typed)), ...(await names(workspace, position, typed))];
    case 'calendar':
      return (await store.calendars(user.id)).map(byName);
    case 'category':
      return (await listCategories({ store, user })).map(byName);
    case 'filter':
      return [
        ...(position.path === 'view list' && position.isOperand ? STANDARD_LISTS : []),
        ...(await readFilters(workspace)),
      ].map(byName);
    case 'user':
      return users();
    case 'group':
      return directory.groups.map(byName);
    case 'room':
      return directory.rooms.map((room) => ({ value: roomLabel(room), help: room.remarks }));
    case 'attendee':
      return [...users(), ...directory.groups.map(byName)];
  }
}
