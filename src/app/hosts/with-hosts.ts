import { readTeams } from '../../model/admin/teams.ts';
import { openCalendarNames } from '../../model/calendar/open-calendars.ts';
import type { Team } from '../../model/calendar/team.ts';
import { sameName } from '../../model/directory/directory.ts';
import { stricter } from '../../model/item/item.ts';
import type { Options } from '../../model/options/table.ts';
import { valueIn } from '../../model/options/values.ts';
import type { Workspace } from '../../model/workspace.ts';
import type { Application, Computer, Setup } from '../application.ts';
import { requireTeam } from './route.ts';

async function chooseTeam({ local, account }: Computer, { store, user }: Workspace, teams: readonly Team[]) {
  if (local) return undefined;
  if (account !== undefined) return teams.find(({ name }) => sameName(name, account));
  if (teams.length < 2) return teams[0];
  const [current = ''] = await openCalendarNames(store, user.id);
  return teams.find(({ calendars }) => calendars.has(current));
}

/** Unless the user has set a default level here, a new item is hidden at least as far as their hosts would hide it. */
function optionsWith({ settings }: Setup, { options, user, directory }: Workspace, teams: readonly Team[]): Options {
  if (valueIn(settings.ownOptions?.(user, directory) ?? {}, 'default-security', 'user') !== null) return options;
  const levels = teams.map(({ defaultSecurity }) => defaultSecurity);
  return { ...options, 'default-security': levels.reduce(stricter, options['default-security']) };
}

/** The workspace, knowing of the user's caltool hosts. One that is `planning` holds the lock, and so stays offline. */
export async function withHosts(app: Application, workspace: Workspace, planning: boolean): Promise<Workspace> {
  const teams = await readTeams(workspace);
  if (teams.length === 0 && app.computer.account === undefined) return workspace;
  const others: Workspace['openOthers'] = async (viewer, names, violations) => {
    const team = requireTeam(app, viewer.hosts);
    if (team && !planning) return (await import('./on-host.ts')).hostSource(app, viewer, names, violations);
    // A planner only checks the names, and the copy of the directory will do for that.
    const { openPartySource } = await import('../../model/agenda/party-source.ts');
    return openPartySource({ ...viewer, directory: (team ?? viewer).directory }, names, violations);
  };
  const chosen = (await chooseTeam(app.computer, workspace, teams)) ?? null;
  const holidays = workspace.options.holidays ?? (chosen ?? teams[0])?.holidays ?? null;
  const options = { ...optionsWith(app.setup, workspace, teams), holidays };
  return { ...workspace, options, hosts: { teams, chosen }, openOthers: app.computer.local ? undefined : others };
}
