import { getDefaultAutoSelectFamilyAttemptTimeout, setDefaultAutoSelectFamilyAttemptTimeout } from 'node:net';
import pg from 'pg';
import { asBuffer } from '../../interchange/decode.ts';
import { Failure } from '../../model/failure.ts';
import { takingTurns } from '../../model/grouping.ts';
import { clientSettings, type Environment, placeOf } from './client-settings.ts';

const CONNECT_WITHIN_MS = 10_000;
/** Node gives up on each address of a host but the last after 250 ms, which is too soon for a distant one. */
const EACH_ADDRESS_MS = 2500;
const NOTICE_AFTER_MS = 3000;
const MOST_CONNECTIONS = 10;
const BIGINT = 20;

/** Runs statements: on any free connection, or on one that is held. */
export interface Sql {
  /** Each text is prepared once on each connection. */
  rows<T>(text: string, ...values: unknown[]): Promise<T[]>;
  /** Several statements, without values. */
  script(text: string): Promise<void>;
}

/** One way to connect, with TLS or without. */
interface Way {
  readonly settings: pg.PoolConfig;
  readonly pool: pg.Pool;
}

type Fault = Error & { code?: string };

function wayOf(client: pg.ClientConfig): Way {
  const settings = {
    ...client,
    connectionTimeoutMillis: CONNECT_WITHIN_MS,
    keepAlive: true,
    max: MOST_CONNECTIONS,
    types: { getTypeParser: (type: number) => (type === BIGINT ? Number : pg.types.getTypeParser(type)) },
  };
  // A connection that breaks while idle is dropped, and one in use fails its statement.
  const pool = new pg.Pool(settings).on('error', () => {}).on('connect', (one) => one.on('error', () => {}));
  return { settings, pool };
}

/** Whether the server was not even reached, so that another way would fare no better. */
const isUnreached = (fault: Fault): boolean =>
  fault instanceof AggregateError ||
  ['connect', 'getaddrinfo'].includes((fault as NodeJS.ErrnoException).syscall ?? '') ||
  /timeout/.test(fault.message);

/** Whether the server turned down just this way: it has no TLS, or no line of pg_hba.conf allows it. */
const isWrongWay = ({ code, message }: Fault): boolean => code === '28000' || /does not support SSL/.test(message);

export class Database implements Sql {
  readonly place: string;
  private readonly ways: readonly Way[];
  /** The way that has worked. It is kept to, so that a process which has had TLS never does without. */
  private known: Way | undefined;
  private readonly notify: (notice: string) => void;
  private readonly names = new Map<string, string>();

  constructor(url: string, notify: (notice: string) => void = () => {}, env: Environment = {}) {
    this.ways = clientSettings(url, env).map(wayOf);
    this.place = placeOf(url);
    this.notify = notify;
    // pg hands no options to its sockets, so this has to be set for the whole process.
    setDefaultAutoSelectFamilyAttemptTimeout(Math.max(getDefaultAutoSelectFamilyAttemptTimeout(), EACH_ADDRESS_MS));
  }

  rows<T>(text: string, ...values: unknown[]): Promise<T[]> {
    return this.onAny((sql) => sql.rows(text, ...values));
  }

  script(text: string): Promise<void> {
    return this.onAny((sql) => sql.script(text));
  }

  /** Runs `work` on one connection while it holds the database's one write lock, which ends with the connection. */
  async locked<T>(work: (sql: Sql) => Promise<T>): Promise<T> {
    const client = await this.connect();
    const sql = this.on(client);
    const notice = `Waiting for another caltool to finish with the database ${this.place}.`;
    const waiting = setTimeout(() => this.notify(notice), NOTICE_AFTER_MS);
    try {
      await sql
        .rows(`SELECT pg_advisory_lock(hashtext('caltool ' || current_schema()))`)
        .finally(() => clearTimeout(waiting));
      return await work(sql);
    } finally {
      await sql.rows('SELECT pg_advisory_unlock_all()').then(
        () => client.release(),
        () => client.release(true),
      );
    }
  }

  /** A connection of its own that hears of every commit, until it ends or breaks. */
  async listen(onCommit: () => void, onBreak: () => void): Promise<() => void> {
    if (!this.known) (await this.connect()).release();
    const client = new pg.Client(this.known?.settings);
    client.on('error', () => {}).on('notification', onCommit);
    await client.connect().catch((error) => this.fail(error));
    await this.on(client).script('LISTEN caltool');
    client.once('end', onBreak);
    return () => void client.off('end', onBreak).end();
  }

  async close(): Promise<void> {
    for (const { pool } of this.ways) if (!pool.ended && !pool.ending) await pool.end();
  }

  private async connect(): Promise<pg.PoolClient> {
    const faults: Fault[] = [];
    for (const way of this.known ? [this.known] : this.ways) {
      if (faults.some(isUnreached)) break;
      try {
        const client = await way.pool.connect();
        this.known = way;
        return client;
      } catch (error) {
        faults.push(error as Fault);
      }
    }
    return this.fail(faults.find((fault) => !isWrongWay(fault)) ?? (faults.at(-1) as Fault));
  }

  private async onAny<T>(work: (sql: Sql) => Promise<T>): Promise<T> {
    const client = await this.connect();
    const result = await work(this.on(client)).catch((error: unknown) => {
      client.release(true);
      throw error;
    });
    client.release();
    return result;
  }

  /** A connection runs one statement at a time, and pg leaves it to its caller to make the others wait. */
  private on(client: pg.ClientBase): Sql {
    const inTurn = takingTurns();
    const run = (statement: pg.QueryConfig): Promise<pg.QueryResult> =>
      inTurn(() => client.query(statement)).catch((error) => this.fail(error));
    return {
      rows: async <T>(text: string, ...values: unknown[]): Promise<T[]> => {
        const name = this.names.get(text) ?? `caltool${this.names.size}`;
        this.names.set(text, name);
        return (await run({ name, text, values })).rows;
      },
      script: async (text) => void (await run({ text })),
    };
  }

  private fail(cause: Fault): never {
    if (cause instanceof Failure) throw cause;
    const reason = cause.message || cause.code;
    if (cause.code?.startsWith('28'))
      throw new Failure('database-login-failed', `The database ${this.place} refused the login: ${reason}.`, { cause });
    if (cause instanceof pg.DatabaseError)
      throw new Failure('database-failed', `The database ${this.place} failed: ${reason}.`, { cause });
    throw new Failure('database-unreachable', `The database ${this.place} cannot be reached: ${reason}.`, { cause });
  }
}

export async function transaction<T>(sql: Sql, work: () => Promise<T>): Promise<T> {
  await sql.script('BEGIN');
  try {
    const result = await work();
    await sql.script('COMMIT');
    return result;
  } catch (error) {
    await sql.script('ROLLBACK').catch(() => {});
    throw error;
  }
}

/** How many rows go in one statement. */
export const BATCH = 1000;

/** PostgreSQL's text cannot hold a NUL. */
export const asText = (text: string): string => text.replaceAll('\0', ' ');

export const asBytes = (content: Uint8Array | null): Buffer | null => content && asBuffer(content);
