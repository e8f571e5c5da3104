import { existsSync, readFileSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import type { ConnectionOptions } from 'node:tls';
import pg from 'pg';
import { Failure } from '../../model/failure.ts';
import { listed, quoted } from '../../model/wording.ts';

// A URL means here what it means to libpq, and so to psql and pg_dump. The pg package reads the TLS settings in a way
// of its own and is giving up the password file, so both are settled before it sees the rest.

export type Environment = Readonly<Record<string, string | undefined>>;

/** For each sslmode, whether to use TLS at the first attempt, and at the second if there is one. */
const ATTEMPTS: Readonly<Record<string, readonly boolean[]>> = {
  disable: [false],
  allow: [false, true],
  prefer: [true, false],
  require: [true],
  'verify-ca': [true],
  'verify-full': [true],
};

/** What the older parameter `ssl` stands for. `no-verify` is pg's own word. */
const MODE_FOR_SSL: Readonly<Record<string, string>> = {
  true: 'require',
  1: 'require',
  false: 'disable',
  0: 'disable',
  'no-verify': 'require',
};
const TLS_PARAMETERS = ['ssl', 'sslmode', 'sslrootcert', 'sslcrl', 'sslcert', 'sslkey', 'sslpassword'];
const isWindows = sep === '\\';

const invalid = (message: string): Failure => new Failure('database-invalid', message);

/** A URL may hold a password, so a message names only the place. */
export function placeOf(url: string): string {
  const { hostname, port, pathname, searchParams } = new URL(url);
  return `${searchParams.get('host') || hostname || 'localhost'}${port && `:${port}`}${pathname}`;
}

/** The ways to connect, in the order in which to try them: false is without TLS. */
function tlsAttempts(given: URLSearchParams, env: Environment, host: string): (ConnectionOptions | false)[] {
  const setting = (name: string): string | undefined => given.get(name) || env[`PG${name.toUpperCase()}`] || undefined;
  const trustsSystem = setting('sslrootcert') === 'system';
  const stated = given.get('sslmode') || given.get('ssl') || env.PGSSLMODE || (trustsSystem ? 'verify-full' : 'prefer');
  const mode = Object.hasOwn(MODE_FOR_SSL, stated) ? (MODE_FOR_SSL[stated] ?? stated) : stated;
  const attempts = Object.hasOwn(ATTEMPTS, mode) && ATTEMPTS[mode];
  if (!attempts) throw invalid(`The sslmode ${quoted(mode)} is unknown. Use ${listed(Object.keys(ATTEMPTS), 'or')}.`);
  if (trustsSystem && mode !== 'verify-full') throw invalid('sslrootcert=system needs sslmode=verify-full.');
  if (mode === 'disable' || host.startsWith('/')) return [false];

  const folder = isWindows ? env.APPDATA && join(env.APPDATA, 'postgresql') : env.HOME && join(env.HOME, '.postgresql');
  const file = (name: string, usual: string): Buffer | undefined => {
    const path = setting(name) ?? (folder && existsSync(join(folder, usual)) ? join(folder, usual) : undefined);
    try {
      return path === undefined ? undefined : readFileSync(path);
    } catch (error) {
      throw invalid(`The database’s ${name} cannot be read: ${(error as Error).message}.`);
    }
  };
  const ca = trustsSystem ? undefined : file('sslrootcert', 'root.crt');
  const cert = file('sslcert', 'postgresql.crt');
  const tls: ConnectionOptions = {
    ca,
    crl: ca && file('sslcrl', 'root.crl'),
    cert,
    key: cert && file('sslkey', 'postgresql.key'),
    passphrase: given.get('sslpassword') ?? undefined,
    rejectUnauthorized: ca !== undefined || mode.startsWith('verify-'),
    // Anyone can get a certificate from a public authority, so without a root of one's own the name is checked too.
    ...(ca && mode !== 'verify-full' && { checkServerIdentity: () => undefined }),
  };
  return attempts.map((usesTls) => usesTls && tls);
}

/** The password of the first line of the password file that fits: `host:port:database:user:password`, with * for any. */
function filedPassword(path: string, { host, port, database, user }: pg.Client): string {
  const refuse = (reason: string): never => {
    throw new Failure('database-login-failed', `The database asks for the password of ${user}, and ${reason}.`);
  };
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isFile()) return refuse(`there is none in the URL, in PGPASSWORD or in ${path}`);
  if (!isWindows && stats.mode & 0o077) return refuse(`${path} is not used while others may read it: chmod it to 600`);
  const wanted = [host.startsWith('/') ? [host, 'localhost'] : [host], [String(port)], [database], [user]];
  const plain = (field: string): string => field.replace(/\\(.)/g, '$1');
  for (const line of readFileSync(path, 'utf8').split(/\r?\n/)) {
    const fields = Array.from(`${line}:`.matchAll(/((?:\\.|[^:])*):/gy), ([, field = '']) => field);
    const fits = wanted.every((values, index) => fields[index] === '*' || values.includes(plain(fields[index] ?? '')));
    if (fits && fields[4]) return plain(fields[4]);
  }
  return refuse(`no line of ${path} fits`);
}

/** The settings of each way to connect, in the order in which to try them. Throws `database-invalid`. */
export function clientSettings(text: string, env: Environment): pg.ClientConfig[] {
  if (!/^postgres(ql)?:\/\//.test(text) || !URL.canParse(text))
    throw invalid('The database is not named by a URL such as postgres://user@host/name.');
  const url = new URL(text);
  const given = new URLSearchParams(url.search);
  for (const name of TLS_PARAMETERS) url.searchParams.delete(name);
  // This client never connects. It fills in what the URL leaves to PGHOST, PGUSER and the like.
  const { host, port, user, database, password } = new pg.Client({ connectionString: url.href });
  const usualFile = isWindows ? join(env.APPDATA ?? '', 'postgresql', 'pgpass.conf') : join(env.HOME ?? '~', '.pgpass');
  const passwordFile = given.get('passfile') || env.PGPASSFILE || usualFile;
  /** pg calls this when the server asks. If it fails, pg leaves the socket open, which would keep the process alive. */
  async function fromFile(this: pg.Client): Promise<string> {
    try {
      return filedPassword(passwordFile, this);
    } catch (error) {
      setImmediate(() => this.connection.stream.destroy());
      throw error;
    }
  }
  return tlsAttempts(given, env, host).map((ssl) => ({
    application_name: 'caltool',
    ...Object.fromEntries(url.searchParams),
    host,
    port,
    user,
    database,
    password: password || fromFile,
    ssl,
  }));
}
