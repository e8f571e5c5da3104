import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { applyPlan, openWorkspace } from '../../model/access/open-workspace.ts';
import type { Viewer } from '../../model/access/viewer.ts';
import { planKeepTeam, readTeamRecord, type TeamRecord } from '../../model/admin/teams.ts';
import { type Account, readAccounts } from '../../model/calendar/account.ts';
import { Failure } from '../../model/failure.ts';
import { sameValue } from '../../model/item/same-value.ts';
import { valueIn } from '../../model/options/values.ts';
import { PreconditionViolation } from '../../model/violation.ts';
import { fieldRef } from '../../model/wording.ts';
import type { Response } from '../../net/exchange.ts';
import { isWebPage, remarkOn, statusFailure, statusText } from '../../net/failures.ts';
import { clientFor, type Session } from '../../sync/session.ts';
import type { Operation } from '../operation.ts';
import { DIRECTORY, USERS } from '../operations/directory.ts';
import * as inputs from '../schemas/inputs.ts';
import * as results from '../schemas/results.ts';
import type { InputOf, OperationName, ResultOf } from '../table.ts';

export interface Call<N extends OperationName = OperationName> {
  readonly name: N;
  readonly input: InputOf<N>;
  readonly viewer?: Viewer;
  readonly dryRun?: boolean;
}

export interface Answer<Result> {
  readonly result: Result;
  readonly notices: readonly string[];
  readonly label: string | null;
}

/** A host's calendars are below /dav/, and its API is beside that. */
function urlOf({ homes, url }: Account, name: OperationName): string {
  return new URL(`/api/v1/${name}`, homes[0] ?? url).href;
}

/** A command hands on all its flags, and those that the operation does not declare stay here. */
function declared(schema: unknown, value: unknown): unknown {
  if (schema instanceof z.ZodOptional) return declared(schema.unwrap(), value);
  if (!(schema instanceof z.ZodObject) || typeof value !== 'object' || value === null) return value;
  const known = Object.entries(value).filter(([key]) => Object.hasOwn(schema.shape, key));
  return Object.fromEntries(known.map(([key, field]) => [key, declared(schema.shape[key], field)]));
}

function parsed({ body }: Response): unknown {
  try {
    return JSON.parse(body.toString());
  } catch {
    return undefined;
  }
}

function refusalIn(response: Response): Error {
  const { status, url } = response;
  const refusal = results.refusal.safeParse(parsed(response)).data;
  if (refusal && [403, 422].includes(status)) return new PreconditionViolation(refusal.errors, refusal.action ?? null);
  const said = refusal?.errors.map(({ message }) => ` ${message}`).join('') ?? remarkOn(response);
  const hint = status === 400 || status === 404 ? ' It may run another version of caltool.' : '';
  return new Failure('server-failed', `${url.host} answered ${statusText(status)}.${said}${hint}`);
}

/** Has the host do an operation. Throws its violations, or a `Failure` for anything but a well-formed answer. */
export async function callHost<N extends OperationName>(
  session: Pick<Session, 'password' | 'network'>,
  account: Account,
  operation: Operation<InputOf<N>, ResultOf<N>>,
  { name, ...call }: Call<N>,
): Promise<Answer<ResultOf<N>>> {
  if (!operation.onHost) throw new Error(`A host cannot do ${name}.`);
  const input = declared(operation.input(inputs), call.input);
  const client = await clientFor(session, account);
  // By the id the host knows a request that the client repeats.
  const body = JSON.stringify({ ...call, input, requestId: randomUUID() });
  const request = { method: 'POST', url: urlOf(account, name), headers: { 'content-type': 'application/json' }, body };
  const response = await client.send(request).finally(() => client.close());
  if (response.status !== 200) throw refusalIn(response);
  const { data, error } = results.response(operation.onHost.result(results)).safeParse(parsed(response));
  if (data) return data as Answer<ResultOf<N>>;
  if (isWebPage(response)) throw new Failure('answer-invalid', statusFailure(response, 'do a command').message);
  const place = error.issues[0]?.path.join('.');
  throw new Failure(
    'answer-invalid',
    `The answer of ${response.url.host} cannot be read${place ? `, at ${place}` : ''}. It may run another version of caltool.`,
  );
}

/**
 * Tells the host of the user's option `holidays`, if that has changed here since it was last told. So a second computer
 * that sets none leaves it alone. True if the host was told.
 */
async function tellRegion(session: Session, account: Account): Promise<boolean> {
  const { store, settings } = session;
  const { user, directory } = await openWorkspace(store, settings);
  const own = valueIn(settings.ownOptions?.(user, directory) ?? {}, 'holidays', 'user');
  const [region, memo] = [own === null ? null : String(own), `holidays-told-${account.id}`];
  if (region === (await store.memo(user.id, memo))) return false;
  try {
    await callHost(session, account, USERS.holidays, { name: 'users/holidays', input: { region } });
  } catch (error) {
    if (!(error instanceof PreconditionViolation)) throw error;
    settings.notify?.(`${account.name} did not take your holidays. ${error.violations[0]?.message}`);
    return false;
  }
  await store.setMemo(user.id, memo, region);
  return true;
}

/** The host's directory as it is now. The copy here is replaced if it differs, unless this is a dry run. */
export async function fetchTeam(session: Session, account: Account, known: TeamRecord | null): Promise<TeamRecord> {
  const { store, settings, dryRun } = session;
  const read = () =>
    callHost(session, account, DIRECTORY.read, { name: 'directory/read', input: { known: known?.version } });
  let { result } = await read();
  if (!dryRun && result.holidays !== undefined && (await tellRegion(session, account))) ({ result } = await read());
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
