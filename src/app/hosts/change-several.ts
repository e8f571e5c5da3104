import type { Team } from '../../model/calendar/team.ts';
import type { Changed, ChangeInput } from '../../model/scheduling/edit/change-item.ts';
import { PreconditionViolation } from '../../model/violation.ts';
import type { Workspace } from '../../model/workspace.ts';
import type { Application } from '../application.ts';
import { passOn } from './at-once.ts';
import { routeFor } from './route.ts';

/** Those of the changes that are for a host to make. */
async function sharedOf(app: Application, workspace: Workspace, changes: readonly ChangeInput[]) {
  const shared: { change: ChangeInput; team: Team }[] = [];
  for (const change of workspace.hosts && !app.computer.local ? changes : []) {
    const route = await routeFor(app, workspace, 'item', change);
    if (route) shared.push({ change, team: route.team });
  }
  return shared;
}

/** Changes that count from where items are. A meeting may have been moved on its host, so that is synced with first. */
export async function freshlyRead(
  app: Application,
  read: (workspace: Workspace) => Promise<ChangeInput[]>,
): Promise<ChangeInput[]> {
  const workspace = await app.workspace();
  const shared = workspace.hosts ? await sharedOf(app, workspace, await read({ ...workspace, notify() {} })) : [];
  if (shared.length === 0) return read(workspace);
  await (await import('./on-host.ts')).catchUp(app, workspace, [...new Set(shared.map(({ team }) => team))]);
  return read(await app.workspace());
}

/** Only a host knows whether a room is free. A room that several of the items hold may be freed by the same step. */
async function checkRooms(app: Application, shared: readonly ChangeInput[], planned: readonly Changed[]) {
  const quiet = app.with({ settings: { ...app.setup.settings, notify() {} }, mail() {} });
  const booked = planned.map(({ detail }) => detail.occurrence).filter(({ room }) => room !== null);
  const alone = booked.filter((one) => !booked.some(({ room, uid }) => room === one.room && uid !== one.uid));
  for (const change of shared.filter(({ id }) => alone.some((one) => one.id === id))) {
    await quiet.call('items/change', change, { dryRun: true }).catch((error: unknown) => {
      if (!(error instanceof PreconditionViolation) || error.violations.some(({ code }) => code === 'room-busy'))
        throw error;
    });
  }
}

/**
 * Makes several changes as one step. A host takes one item at a time, so it makes a single change itself, while several
 * are made here and sent to it at once.
 */
export async function changeSeveral(
  app: Application,
  changes: readonly ChangeInput[],
  verb: 'Change' | 'Move',
): Promise<Changed[]> {
  const { planChanges } = await import('../../model/scheduling/edit/change-item.ts');
  const workspace = await app.workspace();
  const shared = (await sharedOf(app, workspace, changes)).map(({ change }) => change);
  if (shared[0] && changes.length === 1) return [await app.call('items/change', shared[0])];
  if (shared.length > 0)
    await checkRooms(app, shared, (await planChanges({ ...workspace, notify() {} }, changes, verb)).result);
  const changed = await app.commit((held) => planChanges(held, changes, verb));
  await passOn(app, changed);
  return changed;
}
