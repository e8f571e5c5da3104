import pg from 'pg';
import { asBuffer } from '../../interchange/decode.ts';
import { Failure } from '../../model/failure.ts';

const CONNECT_WITHIN_MS = 10_000;
const MOST_CONNECTIONS = 10;
const BIGINT = 20;

/** Runs statements: on any free connection, or on one that is held. */
export interface Sql {
  /** Each text is prepared once on each connection. */
  rows<T>(text: string, ...values: unknown[]): Promise<T[]>;
  /** Several statements, without values. */
  script(text: string): Promise<void>;
}

/** A URL may hold a password, so a message names only the place. */
function placeOf(url: string): string {
  const { hostname, port, pathname, searchParams } = new URL(url);
  return `${hostname || searchParams.get('host') || 'localhost'}${port && `:${port}`}${pathname}`;
}

export class Database implements Sql {
  readonly place: string;
  private readonly settings: pg.PoolConfig;
  private readonly pool: pg.Pool;
  private readonly names = new Map<string, string>();

  constructor(url: string) {
    if (!/^postgres(ql)?:\/\//.test(url) || !URL.canParse(url)) {
      throw new Failure('database-invalid', 'The database is not named by a URL such as postgres://user@host/name.');
    }
    this.place = placeOf(url);
    this.settings = {
      connectionString: url,
      application_name: 'caltool',
      connectionTimeoutMillis: CONNECT_WITHIN_MS,
      keepAlive: true,
      max: MOST_CONNECTIONS,
      types: { getTypeParser: (type: number) => (type === BIGINT ? Number : pg.types.getTypeParser(type)) },
    };
    this.pool = new pg.Pool(this.settings);
    // A connection that breaks while idle is dropped, and one in use fails its statement.
    this.pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  }

  rows<T>(text: string, ...values: unknown[]): Promise<T[]> {
    return this.on(this.pool).rows(text, ...values);
  }

  script(text: string): Promise<void> {
    return this.on(this.pool).script(text);
  }

  /** Runs `work` on one connection while it holds the database's one write lock, which ends with the connection. */
  async locked<T>(work: (sql: Sql) => Promise<T>): Promise<T> {
    const client = await this.pool.connect().catch((error) => this.fail(error));
    const sql = this.on(client);
    try {
      await sql.rows(`SELECT pg_advisory_lock(hashtext('caltool ' || current_schema()))`);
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
    const client = new pg.Client(this.settings);
    client.on('error', () => {}).on('notification', onCommit);
    await client.connect().catch((error) => this.fail(error));
    await this.on(client).script('LISTEN caltool');
    client.once('end', onBreak);
    return () => void client.off('end', onBreak).end();
  }

  close(): Promise<void> {
    return this.pool.ended || this.pool.ending ? Promise.resolve() : this.pool.end();
  }

  private on(runner: pg.Pool | pg.ClientBase): Sql {
    return {
      rows: async <T>(text: string, ...values: unknown[]): Promise<T[]> => {
        const name = this.names.get(text) ?? `caltool${this.names.size}`;
        this.names.set(text, name);
        return (await runner.query({ name, text, values }).catch((error) => this.fail(error))).rows;
      },
      script: async (text) => void (await runner.query(text).catch((error) => this.fail(error))),
    };
  }

  private fail(cause: Error & { code?: string }): never {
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
