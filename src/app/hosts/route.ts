import { belongsTo } from '../../model/access/rights.ts';
import type { Occurrence } from '../../model/agenda/occurrence.ts';
import { namedCalendar, openCalendarNames } from '../../model/calendar/open-calendars.ts';
import { type Hosts, type Team, teamOf } from '../../model/calendar/team.ts';
import { entriesOf } from '../../model/item/item.ts';
import { mentions } from '../../model/item/item-input.ts';
import type { ChangeInput } from '../../model/scheduling/edit/change-item.ts';
import type { ScheduleInput } from '../../model/scheduling/schedule-item.ts';
import { Violations, violation } from '../../model/violation.ts';
import { fieldRef, listed, quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import type { Application } from '../application.ts';
import type { Subject } from '../operation.ts';

/** The host whose directory is meant; null for the local one. Throws `account-unknown`, `account-ambiguous`. */
export function requireTeam({ computer: { local, account } }: Application, hosts: Hosts | undefined): Team | null {
  if (!hosts || local) return null;
  if (hosts.chosen) return hosts.chosen;
  const names = hosts.teams.map(({ name }) => quoted(name));
  if (account === undefined) {
    const fix = `Name one with ${fieldRef('account')} (${listed(names, 'or')}), or add ${fieldRef('local')}.`;
    throw violation('account-ambiguous', 'account', `You are connected to several caltool hosts. ${fix}`);
  }
  const fix = names.length > 0 ? `Name ${listed(names, 'or')}.` : '"caltool server connect URL" connects one.';
  throw violation('account-unknown', 'account', `${quoted(account)} is no account on a caltool host. ${fix}`);
}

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
async function forNewItem(app: Application, workspace: Workspace, { calendar }: ScheduleInput): Promise<Route | null> {
  const { store, user, hosts } = workspace;
  const named = calendar === undefined ? null : await namedCalendar(workspace, calendar, () => null);
  const team = named ? teamOf(hosts, named) : requireTeam(app, hosts);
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
async function forItem(workspace: Workspace, input: ChangeInput): Promise<Route | null> {
  const { fields = {}, moveTo } = input;
  const { findTarget, inputFor } = await import('../../model/scheduling/edit/target.ts');
  // An occurrence that is named beside the id is the host's to find, since it may not have come here yet.
  const item = { ...input, occurrence: undefined, following: false };
  const wanted = 'answer' in input ? 'invitation' : 'any';
  const find = (named: ChangeInput) => findTarget(workspace, named, new Violations(), 'read', wanted);
  const target = (await find(input)) ?? (input.id.includes('@') ? null : await find(item));
  const stored = target?.stored;
  const team = stored && teamOf(workspace.hosts, stored.calendar);
  if (!target || !stored || !team) return null;
  const namesOthers = Boolean(fields.attendees || fields.room || fields.anyRoom);
  const isShared = entriesOf(stored.item).some(({ attendees, room }) => attendees.length > 0 || room !== null);
  const destination = moveTo === undefined ? null : await namedCalendar(workspace, moveTo, () => null);
  const there = team.calendars.get(destination?.name ?? '');
  if (!(namesOthers || isShared) || (moveTo !== undefined && there === undefined)) return null;
  // An older host knows no titles, handles or relative lengths, so it is sent what they come to.
  const { withWholeLength } = await import('../../model/scheduling/edit/change-item.ts');
  const faults = new Violations();
  const whole = withWholeLength(workspace, target, fields, faults);
  if (faults.list.length > 0) return null;
  const translated = {
    ...inputFor(workspace, target),
    ...(whole !== fields && { fields: whole }),
    calendars: [team.calendars.get(stored.calendar.name)],
    ...(there && { moveTo: there }),
  };
  return { team, translated, canWait: !namesOthers };
}

/** Where an operation on this subject is done. Null is here. */
export async function routeFor(
  app: Application,
  workspace: Workspace,
  on: Subject,
  input: unknown,
): Promise<Route | null> {
  if (on === 'item') return forItem(workspace, input as ChangeInput);
  if (on === 'new-item' && !mentions(input as ScheduleInput, ['room', 'anyRoom'])) return null;
  if (on === 'new-item' || on === 'meeting') return forNewItem(app, workspace, input as ScheduleInput);
  const team = requireTeam(app, workspace.hosts);
  return team && { team };
}

function occurrenceHere(team: Team, occurrence: Occurrence): Occurrence {
  const { owner: login, calendar } = occurrence;
  if (login === team.login) {
    const [here = calendar] = [...team.calendars].find(([, there]) => there === calendar) ?? [];
    return { ...occurrence, login, owner: team.owner, calendar: here };
  }
  // Someone else may have on the host the id that the user has here.
  return belongsTo(login, team) ? { ...occurrence, login, owner: `${login}@${team.name}` } : occurrence;
}

/** A host's result, with the user's own occurrences in it under the id and the calendar names that they have here. */
export function asSeenHere<T>(team: Team, result: T): T {
  if (typeof result !== 'object' || result === null) return result;
  if (Array.isArray(result)) return result.map((one) => asSeenHere(team, one)) as T;
  if ('when' in result && 'owner' in result) return occurrenceHere(team, result as unknown as Occurrence) as T;
  return Object.fromEntries(Object.entries(result).map(([key, value]) => [key, asSeenHere(team, value)])) as T;
}
