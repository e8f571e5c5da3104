import { applyPlan, openWorkspace } from '../../model/access/open-workspace.ts';
import { planKeepTeam, readTeamRecord, type TeamRecord } from '../../model/admin/teams.ts';
import { type Account, readAccounts } from '../../model/calendar/account.ts';
import { Failure } from '../../model/failure.ts';
import { sameValue } from '../../model/item/same-value.ts';
import { PreconditionViolation } from '../../model/violation.ts';
import { fieldRef } from '../../model/wording.ts';
import { clientFor, type Session } from '../../sync/session.ts';
import { DIRECTORY } from '../operations/directory.ts';
import { callHost } from './call.ts';

/** The host's directory as it is now. The copy here is replaced if it differs, unless this is a dry run. */
export async function fetchTeam(session: Session, account: Account, known: TeamRecord | null): Promise<TeamRecord> {
  const { store, settings, dryRun } = session;
  const { result } = await callHost(session, account, DIRECTORY.read, {
    name: 'directory/read',
    input: { known: known?.version },
  });
  const directory = result.directory ?? known?.directory;
  if (!directory) throw new Failure('answer-invalid', `${account.name} did not send its directory.`);
  const record = { ...result, directory };
  if (dryRun || sameValue({ ...known, directory: null }, { ...result, directory: null })) return record;
  const { notices } = await applyPlan(store, settings, (workspace) => planKeepTeam(workspace, account.id, record));
  for (const notice of notices) settings.notify?.(notice);
  return record;
}

/** Renews the copy of the directory, if the account is on a caltool host. An old copy will do, so it never fails. */
export async function refreshTeam(session: Session, account: Account): Promise<void> {
  const workspace = await openWorkspace(session.store, session.settings);
  const known = await readTeamRecord(workspace, account);
  if (!known) return;
  await fetchTeam(session, account, known).catch((error: unknown) => {
    if (!(error instanceof Failure || error instanceof PreconditionViolation)) throw error;
    workspace.notify(`The directory of ${account.name} was not renewed: ${error.message}`);
  });
}

/** For an account that has just been connected: if it is on a caltool host, commands use that host from now on. */
export async function joinHost(session: Session, id: string): Promise<void> {
  const workspace = await openWorkspace(session.store, session.settings);
  const account = (await readAccounts(session.store, workspace.user.id)).find((one) => one.id === id);
  if (!account?.schedules) return;
  const client = await clientFor(session, account);
  const asked = client.send({ method: 'OPTIONS', url: account.homes[0] ?? account.url });
  const { dav } = (await asked.finally(() => client.close())).headers;
  if (dav !== undefined && !/(^|,)\s*caltool\s*(,|$)/.test(String(dav))) return;
  const known = await readTeamRecord(workspace, account);
  try {
    await fetchTeam(session, account, known);
  } catch (error) {
    // Where a proxy answers OPTIONS in the server's place, only the attempt tells whether it is a host.
    if (dav === undefined && error instanceof Failure) return;
    throw error;
  }
  if (known) return;
  workspace.notify(
    `${account.name} is a caltool host: meetings, ${fieldRef('of')} and the admin commands now use its directory, unless you add ${fieldRef('local')}.`,
  );
}
