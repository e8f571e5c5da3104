import { cpSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { NODE, program } from '../support/program.ts';
import { scratchDir } from '../support/scratch.ts';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));

/** A copy of the built program, which has no cache yet. */
function installed() {
  const copy = scratchDir();
  for (const folder of ['bin', 'dist'])
    cpSync(ROOT + folder, join(copy, folder), { recursive: true, filter: (path) => !/dist[\\/]cache$/.test(path) });
  symlinkSync(`${ROOT}node_modules`, join(copy, 'node_modules'));
  const { env } = program();
  const cache = join(copy, 'dist', 'cache');
  const run = async (line: string, ...options: string[]) => {
    const words = [...options, join(copy, 'bin', 'caltool.cjs'), ...line.split(' ')];
    const { stdout, stderr } = await execa(NODE, words, { env, extendEnv: false });
    expect(stderr).toBe('');
    return stdout;
  };
  const files = () => readdirSync(cache).map((name) => join(cache, name));
  return { run, files, dates: () => files().map((path) => statSync(path).mtimeMs) };
}

it('is taken by the next run, whether a view or a change made it', async () => {
  const { run, dates } = installed();
  const both = async (time: string) => {
    await run(`schedule appointment Dentist --date tue --time ${time}`);
    return run('view month');
  };
  await both('9:00');
  await both('10:00');
  const made = dates();
  expect(made.length).toBeGreaterThanOrEqual(2);
  expect(await both('11:00')).toContain('Dentist');
  expect(dates()).toEqual(made);
});

it('is made again if it was cut short', async () => {
  const { run, files } = installed();
  const shown = await run('view month');
  for (const path of files()) writeFileSync(path, readFileSync(path).subarray(0, 5000));
  expect(await run('view month')).toBe(shown);
  expect(Math.max(...files().map((path) => statSync(path).size))).toBeGreaterThan(5000);
});

it('starts without a word under the strictest deprecation setting', async () => {
  expect(await installed().run('view month', '--pending-deprecation', '--throw-deprecation')).toContain('March 2027');
});
