import type { Context } from '../../commands/context.ts';
import { teamOf } from '../../model/calendar/team.ts';
import type { Changed } from '../../model/scheduling/edit/change-item.ts';

/** Fetches the invitations that have come to the user's hosts, unless the item with this id is here already. */
export async function fetchInvitations(context: Context, id?: string): Promise<void> {
  const workspace = await context.workspace();
  const { store, user, hosts } = workspace;
  if (!hosts || context.flags.local) return;
  if (id && (await store.itemsById(await store.calendars(user.id), id.toLowerCase(), 1)).length > 0) return;
  await (await import('./on-host.ts')).catchUp(context, workspace, hosts.teams, 'Going by the last sync.');
}

/** Sends changes that were made here to their hosts without waiting for a sync, if people or a room have a part in them. */
export async function passOn(context: Context, changed: readonly Changed[]): Promise<void> {
  const shared = changed
    .map(({ detail }) => detail.occurrence)
    .filter(({ login, attendees, room }) => login !== undefined && (attendees ?? room) !== null);
  if (shared.length === 0 || context.flags.local || context.flags.dryRun) return;
  const workspace = await context.workspace();
  const teams = shared.flatMap(({ owner, calendar }) => teamOf(workspace.hosts, { owner, name: calendar ?? '' }) ?? []);
  await (await import('./on-host.ts')).catchUp(context, workspace, [...new Set(teams)]);
}
