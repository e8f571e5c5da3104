import { applyPlan } from '../../model/access/open-workspace.ts';
import { actingAs } from '../../model/access/rights.ts';
import { viewerOf } from '../../model/access/viewer.ts';
import { readTeamRecord } from '../../model/admin/teams.ts';
import type { Source } from '../../model/agenda/source.ts';
import { type Account, chooseAccount, readAccounts } from '../../model/calendar/account.ts';
import type { CalendarReport } from '../../model/calendar/sync-report.ts';
import type { Team } from '../../model/calendar/team.ts';
import { sameName, userById } from '../../model/directory/directory.ts';
import { Failure } from '../../model/failure.ts';
import { planHostStep } from '../../model/history/steps.ts';
import type { Store } from '../../model/storage/store.ts';
import { PreconditionViolation, Violations } from '../../model/violation.ts';
import { counted, quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import { sync } from '../../sync/run/sync.ts';
import { keepPasswordSource, readPasswordSource, type Session } from '../../sync/session.ts';
import type { Application } from '../application.ts';
import { DRY_RUN_NOTICE } from '../operation.ts';
import { sessionOf } from '../session.ts';
import type { InputOf, OperationName, ResultOf } from '../table.ts';
import { type Call, callHost, fetchTeam, refreshTeam } from './call.ts';
import { asSeenHere, requireTeam, routeFor } from './route.ts';

interface Connection {
  readonly team: Team;
  readonly account: Account;
  readonly session: Session;
  /** When both sides last had each other's changes, by the real clock. */
  syncedAt: number;
}

/** Somebody is waiting, and an answer to an invitation can be kept here instead. */
const SYNC_TIMEOUT_MS = 10_000;

/** Kept, so that a password command runs once. */
const connections = new WeakMap<Store, Map<string, Connection>>();

async function connectionTo(app: Application, { store, user }: Workspace, team: Team): Promise<Connection> {
  const known = connections.get(store) ?? new Map<string, Connection>();
  connections.set(store, known);
  const earlier = known.get(team.account);
  const session = await sessionOf(app);
  if (earlier) return Object.assign(earlier, { team, session: { ...session, password: earlier.session.password } });
  const violations = new Violations();
  const account = violations.require(
    chooseAccount(await readAccounts(store, user.id), team.name, violations.at('account')),
  );
  const connection = { team, account, session, syncedAt: 0 };
  known.set(team.account, connection);
  return connection;
}

function remarksOn(
  { calendar, changes, conflicts, rejected, held }: CalendarReport,
  host: string,
  dryRun: boolean,
): string[] {
  const unsent = dryRun ? changes.filter(({ side }) => side === 'server').length : 0;
  return [
    ...rejected.map(({ title, reason }) => `${host} did not take ${quoted(title)}: ${reason}`),
    ...conflicts.map(({ title }) => `${quoted(title)} was changed on ${host} too: yours is kept beside it as a copy.`),
    ...(held
      ? [`${quoted(calendar)} is not synced, since most of it would be deleted. "caltool sync" asks about it.`]
      : []),
    ...(unsent > 0 ? [`A dry run sends nothing, so ${host} knows nothing of ${counted(unsent, 'change')} here.`] : []),
  ];
}

/**
 * Syncs the host's calendars, and tells only of what was left undone. `label` names in the history what that brings.
 * Throws a `Failure` if the host is out of reach.
 */
async function syncWith(connection: Connection, { store, notify }: Workspace, label?: string): Promise<void> {
  const { session, team } = connection;
  const network = { ...session.network, timeoutMs: SYNC_TIMEOUT_MS };
  const reports = await sync({ ...session, store, network, label }, { account: team.name });
  const errors = reports.flatMap(({ error }) => error ?? []);
  const [first] = errors;
  if (first && errors.length === reports.length) throw new Failure(first.code, first.message);
  const remarks = reports.flatMap((report) => remarksOn(report, team.name, session.dryRun));
  for (const text of [...errors.map(({ message }) => message), ...remarks]) notify(text);
  connection.syncedAt = network.now();
}

/** The cause, without the advice about a flag that only the server commands have. */
const causeOf = ({ message }: Failure): string => message.replace(/ --timeout .*$/, '');

/** Runs the work, and gives the `Failure` that it met, if any. */
function failureOf(work: Promise<unknown>): Promise<Failure | null> {
  return work.then(
    () => null,
    (error: unknown) => (error instanceof Failure ? error : Promise.reject(error)),
  );
}

/** Setting one's own password must not lock this computer out. */
async function followPassword(app: Application, { session, account, team }: Connection, { input }: Call) {
  const { name, password } = input as InputOf<'users/password'>;
  if (!sameName(name.trim(), team.login)) return;
  const source = await readPasswordSource(session.store, account);
  if (password === null) app.notify(`You can no longer log in to ${team.name}.`);
  else if (source && 'command' in source) app.notify('Your password command has to give the new password now.');
  else await keepPasswordSource(session.store, account, { password });
}

/** Whether the user has just lost the id with which they log in, which they are told. */
function lostLogin(app: Application, { team, account }: Connection, { name, input }: Call): boolean {
  if (name !== 'users/change' && name !== 'users/delete') return false;
  const { name: id, fields } = input as Partial<InputOf<'users/change'>>;
  if (!sameName(id?.trim() ?? '', team.login) || (fields && (fields.id ?? team.login) === team.login)) return false;
  const anew = fields ? `, then "caltool server connect ${account.url} --username ${fields.id}"` : '';
  app.notify(`You are no longer ${team.login} on ${team.name}. Run "caltool server disconnect ${team.name}"${anew}.`);
  return true;
}

/** Brings here what a host has just done. The change stands whatever goes wrong in that, so nothing does but a notice. */
async function followChange(app: Application, connection: Connection, call: Call, label: string | null): Promise<void> {
  const { session, account, team } = connection;
  const step = `${label} on ${team.name}`;
  const follow = async (): Promise<void> => {
    if (call.name === 'users/password') return followPassword(app, connection, call);
    if ((await app.operation(call.name)).onHost?.subject !== 'directory')
      return syncWith(connection, await app.workspace(), step);
    await applyPlan(session.store, session.settings, (workspace) => planHostStep(workspace, team, step));
    if (!lostLogin(app, connection, call)) await refreshTeam(session, account);
  };
  const failure = await failureOf(follow());
  if (failure) app.notify(`That is done on ${team.name}, and shows here after "caltool sync". ${causeOf(failure)}`);
}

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
  app: Application,
  workspace: Workspace,
  teams: readonly Team[],
  otherwise = LATER,
): Promise<void> {
  for (const team of teams) {
    const failure = await failureOf(syncWith(await connectionTo(app, workspace, team), workspace));
    if (failure) workspace.notify(`${causeOf(failure)} ${otherwise}`);
  }
}

/** Tells the user's hosts of the region that they have just set. One that is out of reach hears at the next sync. */
export async function tellHosts(app: Application, workspace: Workspace): Promise<void> {
  for (const team of workspace.hosts?.teams ?? []) {
    const { session, account } = await connectionTo(app, workspace, team);
    const failure = await failureOf(fetchTeam(session, account, await readTeamRecord(workspace, account)));
    if (failure) app.notify(`${causeOf(failure)} ${LATER}`);
    else if ((await readTeamRecord(workspace, account))?.holidays === undefined)
      app.notify(`${team.name} runs an older caltool, so its search for meeting times knows nothing of holidays.`);
  }
}

/** Null if the operation is for the model here after all. */
export async function callOnHost<N extends OperationName>(
  app: Application,
  workspace: Workspace,
  name: N,
  input: InputOf<N>,
  rehearsal: boolean,
): Promise<{ result: ResultOf<N> } | null> {
  const operation = await app.operation(name);
  const { effect, onHost } = operation;
  const changes = effect === 'changes';
  const route = onHost && (await routeFor(app, workspace, onHost.subject, input));
  if (!route || (rehearsal && route.canWait)) return null;
  const { team } = route;
  const connection = await connectionTo(app, workspace, team);
  const { session, account } = connection;
  const { dryRun } = app;

  // The host has to know of what waits here, or it would call a taken time free.
  const isFresh = !changes && app.computer.runtime.now() - connection.syncedAt < FRESH_FOR_MS;
  const failure =
    onHost.subject === 'directory' || rehearsal || isFresh ? null : await failureOf(syncWith(connection, workspace));
  if (failure && !route.canWait) throw needsHost(failure, connection);
  if (failure) {
    workspace.notify(`${causeOf(failure)} ${LATER}`);
    return null;
  }

  const own = app.setup.settings.ownOptions?.(workspace.user, workspace.directory) ?? {};
  // An older host refuses an option that it does not know.
  const viewer = viewerOf(workspace, team.holidays === undefined ? { ...own, holidays: null } : own);
  const call = { name, input: { ...(input as object), ...route.translated } as InputOf<N>, viewer, dryRun };
  const isChange = changes && !dryRun;
  const answer = await callHost(session, account, operation, call).catch((error) =>
    Promise.reject(needsHost(error, connection, isChange)),
  );
  if (!rehearsal) {
    for (const notice of [route.notice ?? [], answer.notices].flat()) workspace.notify(notice);
    if (isChange) await followChange(app, connection, call, answer.label);
    else if (changes) workspace.notify(DRY_RUN_NOTICE);
  }
  return { result: asSeenHere(team, answer.result) };
}

/** The workspace with the host's directory as it is now, and the user in it. It is for reading the directory alone. */
export async function withHostsDirectory(app: Application, workspace: Workspace): Promise<Workspace> {
  const team = requireTeam(app, workspace.hosts);
  if (!team) return workspace;
  const connection = await connectionTo(app, workspace, team);
  const { session, account } = connection;
  const { login, directory } = await fetchTeam(session, account, await readTeamRecord(workspace, account)).catch(
    (error) => Promise.reject(needsHost(error, connection)),
  );
  return actingAs({ ...workspace, directory }, userById(directory, login) ?? workspace.user);
}

/** What `--of` names on the host. Only what the user may see is sent, and none of it is kept. */
export async function hostSource(
  app: Application,
  workspace: Workspace,
  of: readonly string[],
  violations: Violations,
): Promise<Source> {
  const ask = async <N extends OperationName>(name: N, input: InputOf<N>): Promise<ResultOf<N> | undefined> =>
    (await callOnHost(app, workspace, name, input, false))?.result;
  // Unknown names are reported along with whatever else is wrong with the command.
  const opened = await ask('calendars/open', { of }).catch((error: unknown) => {
    if (!(error instanceof PreconditionViolation)) throw error;
    violations.list.push(...error.violations);
  });
  const rows = async <T>(read: () => Promise<T[] | undefined>): Promise<T[]> => (opened && (await read())) ?? [];
  return {
    label: opened?.label ?? '',
    people: opened?.people ?? [],
    taken: ({ from, to }) => rows(() => ask('calendars/taken', { of, range: { from, to } })),
    occurrences: ({ from, to }) => rows(() => ask('calendars/occurrences', { of, range: { from, to } })),
    tasks: () => rows(() => ask('calendars/tasks', { of })),
    search: (words) => rows(() => ask('calendars/search', { of, words })),
  };
}
