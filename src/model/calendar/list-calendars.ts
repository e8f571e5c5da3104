import { calendarsFor } from '../access/rights.ts';
import type { Calendar } from '../storage/calendar.ts';
import type { Draft } from '../storage/draft.ts';
import { openRecord } from '../storage/records.ts';
import { fieldRef, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { openCalendars } from './open-calendars.ts';

/** A calendar as its owner is told of it. */
export interface CalendarInfo {
  readonly name: string;
  readonly displayName: string | null;
  readonly color: string | null;
  readonly open: boolean;
  readonly current: boolean;
  readonly readOnly: boolean;
  readonly subscription: boolean;
  /** The folder that is used in place; null for a calendar of our own. */
  readonly folder: string | null;
  readonly items: number;
}

/** `open` has the names of the open calendars, the current one first. */
export function infoOf({ name, settings }: Calendar, open: readonly string[], items: number): CalendarInfo {
  const { displayName, color, readOnly, subscription, folder } = settings;
  return {
    name,
    displayName,
    color,
    open: open.includes(name),
    current: open[0] === name,
    readOnly,
    subscription,
    folder,
    items,
  };
}

async function countItems({ store }: Pick<Workspace, 'store'>, calendar: Calendar): Promise<number> {
  return new Set((await store.files(calendar)).flatMap(({ uid }) => uid ?? [])).size;
}

/** The user's calendars: the open ones in their order, then the closed ones by name. */
export async function listCalendars(workspace: Workspace): Promise<CalendarInfo[]> {
  const open = await openCalendars(workspace);
  const names = open.map(({ name }) => name);
  const closed = (await calendarsFor(workspace, 'read')).filter(({ name }) => !names.includes(name));
  const infos: CalendarInfo[] = [];
  for (const calendar of [...open, ...closed])
    infos.push(infoOf(calendar, names, await countItems(workspace, calendar)));
  return infos;
}

export interface CalendarOutcome {
  readonly calendar: CalendarInfo;
  /** The name of the calendar that it was renamed or copied from. */
  readonly from: string | null;
  /** The name of the current calendar afterwards. */
  readonly current: string | null;
}

export async function calendarNames({ store, user }: Workspace): Promise<string[]> {
  return (await store.calendars(user.id)).map(({ name }) => name);
}

/** The names of the open calendars as the draft leaves them. Another program may have removed one's folder. */
export async function openAfter(workspace: Workspace, draft: Draft, made: readonly string[]): Promise<string[]> {
  const known = [...(await calendarNames(workspace)), ...made];
  return ((await draft.record(openRecord(workspace.user.id))) ?? []).filter((name) => known.includes(name));
}

/** `source` is where its items are until the draft is committed, if that is elsewhere. */
export async function outcomeOf(
  workspace: Workspace,
  draft: Draft,
  calendar: Calendar,
  source?: Calendar,
): Promise<CalendarOutcome> {
  const open = await openAfter(workspace, draft, [calendar.name]);
  const info = infoOf(calendar, open, await countItems(workspace, source ?? calendar));
  noticeIfReadOnly(draft, info);
  return { calendar: info, from: source?.name ?? null, current: open[0] ?? null };
}

export function noticeIfReadOnly(draft: Draft, { name, current, readOnly }: CalendarInfo): void {
  if (current && readOnly)
    draft.notice(
      `${quoted(name)} is read-only: to schedule, open another calendar or name one with ${fieldRef('calendar')}.`,
    );
}
