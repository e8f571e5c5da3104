import { DRY_RUN_NOTICE } from '../../format/reports/dry-run.ts';
import { userById } from '../../model/directory/directory.ts';
import type { Team } from '../../model/directory/team.ts';
import { Failure } from '../../model/failure.ts';
import { changes } from '../../model/operations/operation.ts';
import { type InputOf, type OperationName, operationNamed, type ResultOf } from '../../model/operations/table.ts';
import { asSeenHere } from '../../model/team/as-seen-here.ts';
import { readTeamRecord } from '../../model/team/read-teams.ts';
import { viewerOf } from '../../model/team/viewer.ts';
import type { Workspace } from '../../model/workspace.ts';
import { callHost } from '../../sync/host/call.ts';
import { fetchTeam } from '../../sync/host/refresh.ts';
import type { Context } from '../context.ts';
import { type Connection, causeOf, connectionTo, failureOf, syncWith } from './connection.ts';
import { followChange } from './follow-change.ts';
import { requireTeam } from './require-team.ts';
import { routeFor } from './route.ts';

/** A command that reads again and again, as --watch does, syncs no more often than this. */
const FRESH_FOR_MS = 30_000;

function needsHost(error: unknown, { team }: Connection, mayBeDone = false): unknown {
  if (!(error instanceof Failure)) return error;
  const isUnsure = mayBeDone && ['timed-out', 'connection-lost', 'answer-invalid'].includes(error.code);
  const advice = isUnsure
    ? 'The change may have been made there all the same: look before you try again.'
    : `This needs ${team.name}. With --local, it works on this computer’s own directory instead.`;
  return new Failure(error.code, `${causeOf(error)}\n${advice}`, { cause: error });
}

const LATER = 'The others will hear of this at your next "caltool sync".';

/** Syncs with those of the hosts that can be reached. Of another, it says why not, and what follows from that. */
export async function catchUp(
  context: Context,
  workspace: Workspace,
  teams: readonly Team[],
  otherwise = LATER,
): Promise<void> {
  for (const team of teams) {
    const failure = await failureOf(syncWith(await connectionTo(context, workspace, team), workspace));
    if (failure) workspace.notify(`${causeOf(failure)} ${otherwise}`);
  }
}

/** Null if the operation is for the model here after all. */
export async function performOnHost<N extends OperationName>(
  context: Context,
  workspace: Workspace,
  name: N,
  input: InputOf<N>,
  rehearsal: boolean,
): Promise<{ result: ResultOf<N> } | null> {
  const operation = operationNamed(name);
  const route = await routeFor(context, workspace, operation.on, input);
  if (!route || (rehearsal && route.canWait)) return null;
  const { team } = route;
  const connection = await connectionTo(context, workspace, team);
  const { session, account } = connection;
  const dryRun = rehearsal || context.flags.dryRun;

  // The host has to know of what waits here, or it would call a taken time free.
  const isFresh = !changes(operation) && context.host.now() - connection.syncedAt < FRESH_FOR_MS;
  const failure =
    operation.on === 'directory' || rehearsal || isFresh ? null : await failureOf(syncWith(connection, workspace));
  if (failure && !route.canWait) throw needsHost(failure, connection);
  if (failure) {
    workspace.notify(`${causeOf(failure)} ${LATER}`);
    return null;
  }

  const viewer = viewerOf(workspace, context.settings.ownOptions?.(workspace.user, workspace.directory) ?? {});
  const call = { name, input: { ...(input as object), ...route.translated } as InputOf<N>, viewer, dryRun };
  const isChange = changes(operation) && !dryRun;
  const answer = await callHost(session, account, call).catch((error) =>
    Promise.reject(needsHost(error, connection, isChange)),
  );
  if (!rehearsal) {
    for (const notice of [route.notice ?? [], answer.notices].flat()) workspace.notify(notice);
    if (isChange) await followChange(context, connection, call, answer);
    else if (changes(operation)) workspace.notify(DRY_RUN_NOTICE);
  }
  return { result: asSeenHere(team, answer.result) };
}

/** The workspace with the host's directory as it is now, and the user in it. It is for reading the directory alone. */
export async function withHostsDirectory(context: Context, workspace: Workspace): Promise<Workspace> {
  const team = requireTeam(context, workspace.hosts);
  if (!team) return workspace;
  const connection = await connectionTo(context, workspace, team);
  const { session, account } = connection;
  const { login, directory } = await fetchTeam(session, account, await readTeamRecord(workspace, account)).catch(
    (error) => Promise.reject(needsHost(error, connection)),
  );
  return { ...workspace, directory, user: userById(directory, login) ?? workspace.user };
}
