import { findItem } from '../../model/calendar/find-item.ts';
import { namedCalendar, openCalendarNames } from '../../model/calendar/open-calendars.ts';
import { type Team, teamOf } from '../../model/directory/team.ts';
import type { ChangeInput } from '../../model/edit/change-item.ts';
import { entriesOf } from '../../model/item/item.ts';
import { itemId } from '../../model/item/item-id.ts';
import type { Subject } from '../../model/operations/operation.ts';
import { mentions } from '../../model/schedule/item-input.ts';
import type { ScheduleInput } from '../../model/schedule/schedule-item.ts';
import { Violations } from '../../model/violation.ts';
import { quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import type { Context } from '../context.ts';
import { requireTeam } from './require-team.ts';

/** That an operation is for a host to do. */
export interface Route {
  readonly team: Team;
  /** The fields of the input that the host knows by other values. */
  readonly translated?: object;
  /** It can be done here while the host is out of reach, and sent by a later sync. */
  readonly canWait?: boolean;
  readonly notice?: string | undefined;
}

/** To the calendar that was named, if that is synced with a host; else to the current one, or the host's first. */
async function forNewItem(context: Context, workspace: Workspace, { calendar }: ScheduleInput): Promise<Route | null> {
  const { store, user, hosts } = workspace;
  const named = calendar === undefined ? null : await namedCalendar(workspace, calendar, () => null);
  const team = named ? teamOf(hosts, named) : requireTeam(context, hosts);
  if (!team) return null;
  if (calendar !== undefined)
    return { team, translated: { calendar: team.calendars.get(named?.name ?? '') ?? calendar } };
  const open = await openCalendarNames(store, user.id);
  const target = [...open, ...team.calendars.keys()].find((name) => team.calendars.has(name));
  const [current = target] = open;
  const place = target === undefined ? 'your calendar there' : quoted(target);
  const notice = `${quoted(current ?? '')} is not synced with ${team.name}, which cannot see what it holds: using ${place}.`;
  return {
    team,
    translated: { calendar: team.calendars.get(target ?? '') },
    notice: current === target ? undefined : notice,
  };
}

/** To the host with which the item is synced, if other people or a room have a part in it. */
async function forItem(
  workspace: Workspace,
  { id, calendars = [], fields = {}, moveTo }: ChangeInput,
): Promise<Route | null> {
  const stored = await findItem(workspace, id, calendars, new Violations());
  const team = stored && teamOf(workspace.hosts, stored.calendar);
  if (!stored || !team) return null;
  const namesOthers = Boolean(fields.attendees || fields.room || fields.anyRoom);
  const isShared = entriesOf(stored.item).some(({ attendees, room }) => attendees.length > 0 || room !== null);
  const destination = moveTo === undefined ? null : await namedCalendar(workspace, moveTo, () => null);
  const there = team.calendars.get(destination?.name ?? '');
  if (!(namesOthers || isShared) || (moveTo !== undefined && there === undefined)) return null;
  const translated = {
    id: itemId(stored.item.uid),
    calendars: [team.calendars.get(stored.calendar.name)],
    ...(there && { moveTo: there }),
  };
  return { team, translated, canWait: !namesOthers };
}

/** Where an operation on this subject is done. Null is here. */
export async function routeFor(
  context: Context,
  workspace: Workspace,
  on: Subject,
  input: unknown,
): Promise<Route | null> {
  if (on === 'item') return forItem(workspace, input as ChangeInput);
  if (on === 'new-item' && !mentions(input as ScheduleInput, ['room', 'anyRoom'])) return null;
  if (on === 'new-item' || on === 'meeting') return forNewItem(context, workspace, input as ScheduleInput);
  const team = requireTeam(context, workspace.hosts);
  return team && { team };
}
