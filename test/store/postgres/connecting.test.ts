import dns from 'node:dns';
import { once } from 'node:events';
import { chmodSync, chownSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { execa } from 'execa';
import { beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { Database } from '../../../src/store/postgres/connection.ts';
import { lacksProgram } from '../../support/outside.ts';
import { lacksPostgres, query, usePostgres } from '../../support/postgres.ts';
import { scratchDir } from '../../support/scratch.ts';
import { machine } from '../../support/team.ts';

const USES_TLS = 'SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()';
const ACCESS = `local all all trust
host all caltool 127.0.0.1/32 trust
hostssl all only_tls 127.0.0.1/32 trust
hostnossl all no_tls 127.0.0.1/32 trust
host all guarded 127.0.0.1/32 scram-sha-256
`;

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

describe.skipIf(lacksPostgres() || lacksProgram('openssl') || lacksProgram('psql'))('connecting to PostgreSQL', () => {
  let [port, data] = [0, ''];
  // The server's certificate is for the name localhost, and is its own authority.
  usePostgres(async (folder) => {
    [port, data] = [await freePort(), folder];
    const { uid, gid } = statSync(data);
    for (const name of ['server', 'other']) {
      const line = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=localhost -keyout ${name}.key -out ${name}.crt`;
      await execa('openssl', line.split(' '), { cwd: data });
      for (const file of [`${name}.key`, `${name}.crt`]) chownSync(join(data, file), uid, gid);
    }
    writeFileSync(join(data, 'pg_hba.conf'), ACCESS);
    return ['-h', '127.0.0.1', '-p', String(port), '-c', 'ssl=on'];
  });
  const urlOf = (place = 'caltool@127.0.0.1', rest = '') =>
    `postgres://${place}:${port}/postgres?${rest.replace('=./', `=${data}/`)}`;
  beforeAll(() =>
    query(urlOf(), "CREATE USER only_tls; CREATE USER no_tls; CREATE USER guarded SUPERUSER PASSWORD 'se:cr\\et'"),
  );
  const open = (url: string, env = {}, notify = () => {}) => {
    const database = new Database(url, notify, env);
    onTestFinished(() => database.close());
    return database;
  };

  it.each([
    ['caltool@127.0.0.1', '', 'encrypted'],
    ['caltool@127.0.0.1', 'sslmode=disable', 'plain'],
    ['caltool@127.0.0.1', 'sslmode=allow', 'plain'],
    ['only_tls@127.0.0.1', 'sslmode=allow', 'encrypted'],
    ['only_tls@127.0.0.1', 'sslmode=disable', 'refused'],
    ['no_tls@127.0.0.1', 'sslmode=prefer', 'plain'],
    ['no_tls@127.0.0.1', 'sslmode=require', 'refused'],
    ['caltool@127.0.0.1', 'sslmode=require', 'encrypted'],
    ['caltool@127.0.0.1', 'ssl=true', 'encrypted'],
    ['caltool@127.0.0.1', 'sslmode=require&sslrootcert=./other.crt', 'refused'],
    ['caltool@127.0.0.1', 'sslmode=verify-ca', 'refused'],
    ['caltool@127.0.0.1', 'sslmode=verify-ca&sslrootcert=./server.crt', 'encrypted'],
    ['caltool@127.0.0.1', 'sslmode=verify-full&sslrootcert=./server.crt', 'refused'],
    ['caltool@localhost', 'sslmode=verify-full&sslrootcert=./server.crt', 'encrypted'],
    ['caltool@localhost', 'sslmode=verify-full', 'refused'],
    ['caltool@localhost', 'sslmode=require&host=./..', 'plain'],
    ['caltool@localhost', 'sslmode=requier', 'refused'],
  ])('%s with "%s" is %s, as it is for psql', async (place, rest, expected) => {
    const url = urlOf(place, rest);
    const ours = await (async () => ((await open(url).rows(USES_TLS))[0].ssl ? 'encrypted' : 'plain'))().catch(
      (error) => (error.name === 'Failure' ? 'refused' : error),
    );
    const { stdout } = await execa('psql', ['-XAtwc', USES_TLS, url], { reject: false, env: { HOME: scratchDir() } });
    expect([ours, { t: 'encrypted', f: 'plain' }[stdout] ?? 'refused']).toEqual([expected, expected]);
  });

  it('takes the mode from PGSSLMODE, unless the URL states one', async () => {
    expect(await open(urlOf(), { PGSSLMODE: 'disable' }).rows(USES_TLS)).toEqual([{ ssl: false }]);
    const stated = open(urlOf(undefined, 'sslmode=require'), { PGSSLMODE: 'disable' });
    expect(await stated.rows(USES_TLS)).toEqual([{ ssl: true }]);
  });

  it('reads the password file without a warning, and says why if it cannot', async () => {
    const cal = machine({ CALTOOL_DATABASE_URL: urlOf('guarded@127.0.0.1', 'sslmode=require') });
    const file = join(cal.dir, '.pgpass');
    expect((await cal.attempt('view list')).stderr).toContain('there is none in the URL');
    writeFileSync(file, `127.0.0.1:1:*:guarded:wrong\n127.0.0.1:${port}:*:guarded:se\\:cr\\\\et\n`);
    chmodSync(file, 0o644);
    expect((await cal.attempt('view list')).stderr).toContain('others may read it');
    chmodSync(file, 0o600);
    expect(await cal.attempt('view list')).toMatchObject({ exitCode: 0, stderr: '' });
  });

  it('runs statements on the held connection one at a time, without a warning', async () => {
    const warned = vi.spyOn(process, 'emitWarning');
    onTestFinished(() => warned.mockRestore());
    const rows = await open(urlOf()).locked((sql) =>
      Promise.all([1, 2, 3, 4].map((number) => sql.rows('SELECT $1::int AS number', number))),
    );
    expect([rows.flat().map(({ number }) => number), warned.mock.calls]).toEqual([[1, 2, 3, 4], []]);
  });

  it('says that it waits for the lock', async () => {
    let waiting: Promise<string>;
    const notice = await open(urlOf()).locked(
      () =>
        new Promise((heard) => {
          waiting = open(urlOf(), {}, heard).locked(async () => 'done');
        }),
    );
    expect([notice, await waiting]).toEqual([expect.stringContaining('Waiting for another caltool'), 'done']);
  });

  it('stays with the first of two addresses although it takes longer than a quarter of a second', async () => {
    const addresses = [
      { address: '127.0.0.1', family: 4 },
      { address: '::1', family: 6 },
    ];
    const lookup = vi.spyOn(dns, 'lookup').mockImplementation((_name, _options, found) =>
      setImmediate(() => {
        found(null, addresses);
        // Node hears that the connection is made only after this, by when its timers are due.
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 400);
      }),
    );
    onTestFinished(() => lookup.mockRestore());
    expect(await open(urlOf('caltool@localhost')).rows('SELECT 1 AS one')).toEqual([{ one: 1 }]);
    expect(lookup).toHaveBeenCalled();
  });
});
