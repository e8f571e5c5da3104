import { icalCodec } from '../../interchange/ical/codec.ts';
import { DIRECTORY_KEY } from '../../model/directory/directory.ts';
import type { Store } from '../../model/storage/store.ts';
import { filterLink, linkKey, narrowSlots } from '../derive/rows.ts';
import { steps, tokenOf } from '../names.ts';
import type { Environment } from './client-settings.ts';
import { commit, readChangeSet, readHistory } from './commit.ts';
import { asText, Database, type Sql } from './connection.ts';
import { migrate } from './migrations.ts';
import * as queries from './queries.ts';

const RECONNECT_AFTER_MS = 2000;

/** What the store and those that `exclusive` hands out have in common. */
interface Shared {
  readonly database: Database;
  readonly notify: (notice: string) => void;
  /** Writers wait here and not on the lock, where each would hold a connection that readers need. */
  lastTurn: Promise<unknown>;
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
  return (
    (
      await sql.rows<{ value: Buffer }>(`SELECT value FROM caltool_${table} WHERE key = $1`, steps(key).join('/'))
    )[0]?.value.toString() ?? null
  );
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
  const { database, notify } = shared;
  const sql = held ?? database;
  const locked = <T>(work: (connection: Sql) => Promise<T>): Promise<T> => {
    if (held) return work(held);
    const turn = shared.lastTurn.then(() => database.locked(work));
    shared.lastTurn = turn.catch(() => {});
    return turn;
  };
  return {
    calendars: (owner) => queries.calendars(sql, owner),
    roomCalendars: (room) => queries.calendarsByLink(sql, linkKey('room', room)),
    slots: async (calendars, window, only) =>
      narrowSlots(await queries.slots(sql, calendars, window, filterLink(only), notify), only),
    taskSlots: (calendars) => queries.taskSlots(sql, calendars),
    search: (calendars, words, within) => queries.search(sql, calendars, words, within),
    categories: (calendars) => queries.categories(sql, calendars),
    itemsById: (calendars, prefix, limit) => queries.itemsById(sql, calendars, prefix, limit ?? null),
    itemsWith: (calendars, field, value) => queries.itemsByLink(sql, calendars, linkKey(field, value)),
    idLength: async () =>
      (await sql.rows<{ length: number }>('SELECT id_length AS length FROM caltool_facts'))[0]?.length ?? 12,
    files: (calendar) => queries.fileInfos(sql, calendar),
    spareFiles: (calendars) => queries.spareFiles(sql, calendars, notify),
    read: (calendar, files) => queries.read(sql, calendar, files),
    token: (calendar) => queries.revisionOf(sql, calendar).then((now) => (now ? tokenOf(now) : '')),
    changesSince: (calendar, token) => queries.changesSince(sql, calendar, token),
    record: (key) => readRecord(shared, sql, key),
    async recordKeys(prefix) {
      // "0" is the character after "/".
      const bounds = prefix === '' ? ['', '~'] : [`${asText(prefix)}/`, `${asText(prefix)}0`];
      return (
        await sql.rows<{ key: string }>(
          'SELECT key FROM caltool_records WHERE key >= $1 AND key < $2 ORDER BY key',
          ...bounds,
        )
      ).map(({ key }) => key);
    },
    memo: (user, name) => readValue(sql, 'memos', `${user}/${name}`),
    setMemo: (user, name, value) => writeValue(sql, 'memos', `${user}/${name}`, value).catch(() => {}),
    secret: (key) => readValue(sql, 'secrets', key),
    setSecret: (key, value) => writeValue(sql, 'secrets', key, value),
    secretKeys: async () =>
      (await sql.rows<{ key: string }>('SELECT key FROM caltool_secrets ORDER BY key')).map(({ key }) => key),
    exclusive: (_scope, work) => locked((connection) => work(postgresStore(shared, connection))),
    commit: (changeSet, progress) => locked((connection) => commit(connection, changeSet, progress)),
    history: () => readHistory(sql),
    changeSet: (number) => readChangeSet(sql, number),
    codec: async () => icalCodec,
    watch: (onChange) => watch(database, onChange),
    close: () => shared.lastTurn.then(() => database.close()),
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
  return postgresStore({ database, notify, lastTurn: Promise.resolve() }, null);
}
