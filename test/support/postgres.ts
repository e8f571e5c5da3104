import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { execa } from 'execa';
import pg from 'pg';
import { afterAll, beforeAll, vi } from 'vitest';
import { lacks } from './outside.ts';

const DEBIAN = '/usr/lib/postgresql';
const PROGRAMS = [
  ...(existsSync(DEBIAN) ? readdirSync(DEBIAN).map((version) => join(DEBIAN, version, 'bin')) : []),
  ...(process.env.PATH ?? '').split(delimiter),
].find((folder) => existsSync(join(folder, 'initdb')));
const NOBODY = 65_534;

export const lacksPostgres = () => lacks('PostgreSQL', PROGRAMS !== undefined);

export async function query(url: string, text: string) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text)).rows;
  } finally {
    await client.end();
  }
}

/**
 * Starts a real PostgreSQL, on a socket of its own, for the tests of this suite. Gives a maker of empty databases.
 * `prepare` may change its data folder first, and gives further flags for the server.
 */
export function usePostgres(prepare = async (_data: string): Promise<string[]> => []) {
  let folder: string;
  let server: ReturnType<typeof execa>;
  let count = 0;
  let port = '';
  const urlOf = (name: string) => `postgres://caltool@localhost${port}/${name}?host=${folder}`;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'caltool-pg-'));
    // PostgreSQL refuses to run as root.
    const options = { cwd: folder, ...(process.getuid?.() === 0 && { uid: NOBODY, gid: NOBODY }) };
    if (options.uid) chownSync(folder, NOBODY, NOBODY);
    await execa(
      join(PROGRAMS, 'initdb'),
      ['-D', 'data', '-U', 'caltool', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync'],
      options,
    );
    const flags = await prepare(join(folder, 'data'));
    // The port is part of the socket's name.
    if (flags.includes('-p')) port = `:${flags[flags.indexOf('-p') + 1]}`;
    server = execa(join(PROGRAMS, 'postgres'), ['-D', 'data', '-k', folder, '-h', '', ...flags], {
      ...options,
      reject: false,
    });
    await vi.waitFor(() => query(urlOf('postgres'), 'SELECT 1'), { timeout: 60_000, interval: 100 });
  });
  afterAll(async () => {
    server?.kill('SIGQUIT');
    await server;
    rmSync(folder, { recursive: true, force: true });
  });
  return async () => {
    const name = `test${count++}`;
    await query(urlOf('postgres'), `CREATE DATABASE ${name}`);
    return urlOf(name);
  };
}
