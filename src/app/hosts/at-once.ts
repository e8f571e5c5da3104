import type { Occurrence } from '../../model/agenda/occurrence.ts';
import { teamOf } from '../../model/calendar/team.ts';
import type { Changed } from '../../model/scheduling/edit/change-item.ts';
import type { Workspace } from '../../model/workspace.ts';
import type { Application } from '../application.ts';

/** Fetches the invitations that have come to the user's hosts, unless the item with this id is here already. */
export async function fetchInvitations(app: Application, id?: string): Promise<void> {
  const workspace = await app.workspace();
  const { store, user, hosts } = workspace;
  if (!hosts || app.computer.local) return;
  if (id && (await store.itemsById(await store.calendars(user.id), id.toLowerCase(), 1)).length > 0) return;
  await (await import('./on-host.ts')).catchUp(app, workspace, hosts.teams, 'Going by the last sync.');
}

/** The directory that the admin operations work on, as it is now, and the user in it. */
export async function currentDirectory(app: Application): Promise<Workspace> {
  const workspace = await app.workspace();
  if (!workspace.hosts || app.computer.local) return workspace;
  return (await import('./on-host.ts')).withHostsDirectory(app, workspace);
}

/** Sends changes that were made here to their hosts without waiting for a sync, if people or a room have a part in them. */
export async function passOn(app: Application, changed: readonly Changed[]): Promise<void> {
  const occurrences = changed.map(({ detail }) => detail.occurrence);
  return sendToHosts(
    app,
    occurrences.filter(({ attendees, room }) => (attendees ?? room) !== null),
  );
}

/** Syncs with the hosts that keep these occurrences, if any do. */
export async function sendToHosts(app: Application, occurrences: readonly Occurrence[]): Promise<void> {
  const shared = occurrences.filter(({ login }) => login !== undefined);
  if (shared.length === 0 || app.computer.local || app.dryRun) return;
  const workspace = await app.workspace();
  const teams = shared.flatMap(({ owner, calendar }) => teamOf(workspace.hosts, { owner, name: calendar ?? '' }) ?? []);
  await (await import('./on-host.ts')).catchUp(app, workspace, [...new Set(teams)]);
}
