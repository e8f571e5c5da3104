import { type Account, chooseAccount, readAccounts } from '../../model/calendar/account.ts';
import type { CalendarReport } from '../../model/calendar/sync-report.ts';
import type { Team } from '../../model/calendar/team.ts';
import { Failure } from '../../model/failure.ts';
import type { Store } from '../../model/storage/store.ts';
import { Violations } from '../../model/violation.ts';
import { counted, quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import { sync } from '../../sync/run/sync.ts';
import type { Session } from '../../sync/session.ts';
import type { Application } from '../application.ts';
import { sessionOf } from '../session.ts';

export interface Connection {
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

export async function connectionTo(app: Application, { store, user }: Workspace, team: Team): Promise<Connection> {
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
export async function syncWith(connection: Connection, { store, notify }: Workspace, label?: string): Promise<void> {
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
export const causeOf = ({ message }: Failure): string => message.replace(/ --timeout .*$/, '');

/** Runs the work, and gives the `Failure` that it met, if any. */
export function failureOf(work: Promise<unknown>): Promise<Failure | null> {
  return work.then(
    () => null,
    (error: unknown) => (error instanceof Failure ? error : Promise.reject(error)),
  );
}
