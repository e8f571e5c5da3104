import { icalCodec } from '../../interchange/ical/codec.ts';
import { DIRECTORY_KEY } from '../../model/directory/directory.ts';
import { type Turns, takingTurns } from '../../model/grouping.ts';
import type { Store } from '../../model/storage/store.ts';
import { steps } from '../names.ts';
import type { Environment } from './client-settings.ts';
import { commit, readChangeSet, readHistory } from './commit.ts';
import { asText, Database, type Sql } from './connection.ts';
import { migrate } from './migrations.ts';
import { itemQueries } from './queries.ts';

const RECONNECT_AFTER_MS = 2000;

/** What the store and those that `exclusive` hands out have in common. */
interface Shared {
  readonly database: Database;
  readonly notify: (notice: string) => void;
  /** Writers wait here and not on the lock, where each would hold a connection that readers need. */
  readonly inTurn: Turns;
  /** The directory of a large organisation is megabytes, and is fetched only when it has changed. */
  directory?: { readonly version: string; readonly content: Buffer };
}

async function readRecord(shared: Shared, sql: Sql, key: string): Promise<Uint8Array | null> {
  const known = key === DIRECTORY_KEY ? shared.directory : undefined;
  const [row] = await sql.rows<{ version: string; content: Buffer | null }>(
    'SELECT version, CASE WHEN version <> $2 THEN content END AS content FROM caltool_records WHERE key = $1',
    steps(key).join('/'),
    known?.version ?? '',
  );
  if (row?.content && key === DIRECTORY_KEY) shared.directory = { version: row.version, content: row.content };
  return row ? (row.content ?? known?.content ?? null) : null;
}

async function readValue(sql: Sql, table: 'memos' | 'secrets', key: string): Promise<string | null> {
  const text = `SELECT value FROM caltool_${table} WHERE key = $1`;
  const [row] = await sql.rows<{ value: Buffer }>(text, steps(key).join('/'));
  return row?.value.toString() ?? null;
}

async function writeValue(sql: Sql, table: 'memos' | 'secrets', key: string, value: string | null): Promise<void> {
  steps(key);
  if (value === null) await sql.rows(`DELETE FROM caltool_${table} WHERE key = $1`, key);
  else
    await sql.rows(
      `INSERT INTO caltool_${table} VALUES ($1, $2) ON CONFLICT (key) DO UPDATE SET value = $2`,
      key,
      Buffer.from(value),
    );
}

/** Listens again after the database was away, and then calls back, since it may have missed something. */
async function watch(database: Database, onChange: () => void): Promise<() => void> {
  let isStopped = false;
  let timer: NodeJS.Timeout | undefined;
  const retry = (): void => {
    if (isStopped) return;
    timer = setTimeout(() => {
      database.listen(onChange, retry).then((end) => {
        stop = end;
        if (isStopped) end();
        else onChange();
      }, retry);
    }, RECONNECT_AFTER_MS);
  };
  let stop = await database.listen(onChange, retry);
  return () => {
    isStopped = true;
    clearTimeout(timer);
    stop();
  };
}

/** `held` is the connection that has the write lock, in the store that `exclusive` hands out. */
function postgresStore(shared: Shared, held: Sql | null): Store {
  const { database, notify, inTurn } = shared;
  const sql = held ?? database;
  const locked = <T>(work: (connection: Sql) => Promise<T>): Promise<T> =>
    held ? work(held) : inTurn(() => database.locked(work));
  const keysIn = async (from: string, ...values: string[]): Promise<string[]> =>
    (await sql.rows<{ key: string }>(`SELECT key FROM ${from} ORDER BY key`, ...values)).map(({ key }) => key);
  return {
    ...itemQueries(sql, notify),
    idLength: async () =>
      (await sql.rows<{ length: number }>('SELECT id_length AS length FROM caltool_facts'))[0]?.length ?? 12,
    record: (key) => readRecord(shared, sql, key),
    recordKeys(prefix) {
      // "0" is the character after "/".
      const bounds = prefix === '' ? ['', '~'] : [`${asText(prefix)}/`, `${asText(prefix)}0`];
      return keysIn('caltool_records WHERE key >= $1 AND key < $2', ...bounds);
    },
    memo: (user, name) => readValue(sql, 'memos', `${user}/${name}`),
    setMemo: (user, name, value) => writeValue(sql, 'memos', `${user}/${name}`, value).catch(() => {}),
    secret: (key) => readValue(sql, 'secrets', key),
    setSecret: (key, value) => writeValue(sql, 'secrets', key, value),
    secretKeys: () => keysIn('caltool_secrets'),
    exclusive: (_scope, work) => locked((connection) => work(postgresStore(shared, connection))),
    commit: (changeSet, progress) => locked((connection) => commit(connection, changeSet, progress)),
    history: () => readHistory(sql),
    changeSet: (number) => readChangeSet(sql, number),
    codec: async () => icalCodec,
    watch: (onChange) => watch(database, onChange),
    close: () => inTurn(() => database.close()),
  };
}

/** The Store on a PostgreSQL database, which any number of processes may share. Its tables are made or migrated. */
export async function openPostgresStore(
  url: string,
  notify: (notice: string) => void = () => {},
  env: Environment = {},
): Promise<Store> {
  const database = new Database(url, notify, env);
  try {
    await migrate(database);
  } catch (error) {
    await database.close();
    throw error;
  }
  return postgresStore({ database, notify, inTurn: takingTurns() }, null);
}
