import type { FastifyInstance, FastifyRequest } from 'fastify';
import { Application } from '../../app/application.ts';
import { decodeText } from '../../interchange/decode.ts';
import {
  type Directory,
  directoryRecord,
  passwordKey,
  type User,
  userByEmail,
} from '../../model/directory/directory.ts';
import { readRecord } from '../../model/storage/records.ts';
import { ianaZone, UTC } from '../../model/time/zone.ts';
import type { Workspace, WorkspaceSettings } from '../../model/workspace.ts';
import { Refusal } from '../refusal.ts';
import type { Service } from '../service.ts';
import { Allowance, Logins, networkOf } from './logins.ts';

/** The user who has logged in, and the model as they may use it. */
export interface Caller {
  /** As things were when the request came. */
  readonly workspace: Workspace;
  /** It shares the store's lock with the commands on the host. Its notices name items, so they reach no log. */
  readonly app: Application;
}

const LONGEST_NAME = 320;
const RETRY_LOGIN_MS = 10_000;

function askToLogIn(code: string, message: string): Refusal {
  return new Refusal(401, code, message, { headers: { 'www-authenticate': 'Basic realm="caltool", charset="UTF-8"' } });
}

const loginFailed = (): Refusal => askToLogIn('login-failed', 'The user name or the password is wrong.');

function tooMany(what: string, waitMs: number): Refusal {
  const seconds = String(Math.ceil(waitMs / 1000));
  const headers = { 'retry-after': seconds };
  return new Refusal(429, 'too-many-requests', `Too many ${what}: try again in ${seconds} s.`, { headers });
}

function credentialsOf({ headers }: FastifyRequest): { name: string; password: string } {
  const [, encoded] = /^Basic +(\S+)$/i.exec(headers.authorization ?? '') ?? [];
  if (!encoded) throw askToLogIn('login-needed', 'Log in with your user id and password.');
  const [name = '', ...rest] = decodeText(Buffer.from(encoded, 'base64')).split(':');
  return { name: name.slice(0, LONGEST_NAME).normalize().toLowerCase(), password: rest.join(':') };
}

const byLowerId = new WeakMap<Directory, ReadonlyMap<string, User>>();

/** Phones capitalise a name, and some programs insist on an email address. */
function userNamed(directory: Directory, name: string): User | null {
  const users =
    byLowerId.get(directory) ?? new Map(directory.users.map((one) => [one.id.normalize().toLowerCase(), one]));
  byLowerId.set(directory, users);
  return users.get(name) ?? userByEmail(directory, name);
}

async function callerFor({ store, settings: started, mailer }: Service, user: User): Promise<Caller> {
  const settings: WorkspaceSettings = {
    ...started,
    user: user.id,
    notify() {},
    zone: (preferred) => ianaZone(preferred ?? '') ?? started.machineZone?.() ?? UTC,
  };
  // The id may have passed to someone else since the password was checked.
  const checked = (workspace: Workspace): Workspace => {
    if (workspace.user.key !== user.key) throw loginFailed();
    return workspace;
  };
  const app = new Application({
    settings,
    store: async () => store,
    adapt: checked,
    mail: (workspace, changeSet, dryRun) => (dryRun ? undefined : mailer.send(workspace, changeSet)),
  });
  return { workspace: await app.workspace(), app };
}

/** Puts every route of this scope behind a login and the rate limit, before its body is read. */
export function requireLogin(scope: FastifyInstance, service: Service): void {
  const { store, options, now } = service;
  const logins = new Logins({ now });
  const requests = new Allowance(options.rateLimit, now);
  const count = (key: string): void => {
    const waitMs = requests.waitMs(key);
    if (waitMs > 0) throw tooMany('requests', waitMs);
    requests.spend(key);
  };

  const logIn = async (request: FastifyRequest): Promise<User> => {
    const { name, password } = credentialsOf(request);
    // Read anew each time, so that a changed password or a deleted user counts at once, in every process.
    const directory = await readRecord(store, directoryRecord());
    const user = directory && userNamed(directory, name);
    request.userId = user?.id ?? null;
    const hash = user && (await store.secret(passwordKey(user)));
    const verdict = await logins.check({ address: networkOf(request.ip), name: user?.id ?? name, password, hash });
    if (verdict === 'too-many') throw tooMany('failed logins', RETRY_LOGIN_MS);
    if (verdict === 'wrong' || !user) throw loginFailed();
    return user;
  };

  scope.addHook('onRequest', async (request) => {
    const user = await logIn(request).catch((error) => {
      count(`address ${networkOf(request.ip)}`);
      throw error;
    });
    count(`user ${user.key}`);
    request.caller = await callerFor(service, user);
  });
}
