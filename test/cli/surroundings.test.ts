import { existsSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { program } from '../support/program.ts';

describe('TZ', () => {
  it.each([
    ['UTC0', '+00:00'],
    ['UTC+3', '-03:00'],
    ['JST-9', '+09:00'],
    ['<+03>-3', '+03:00'],
    ['EST5EDT', '-05:00'],
  ])('of %s is the offset %s, as POSIX has it', async (TZ, offset) => {
    const { start } = await program({ TZ }).json('add', 'Lunch 2027-03-04 12:00');
    expect(start).toBe(`2027-03-04T12:00:00${offset}`);
  });

  it('is named as the cause if it names no zone', async () => {
    const { exitCode, stderr } = await program({ TZ: 'CET-1CEST,M3.5.0,M10.5.0/3' }).run(['view', 'day']);
    expect([exitCode, stderr]).toEqual([1, expect.stringMatching(/variable TZ is "CET-1CEST.*Europe\/Berlin/)]);
  });
});

it.each([
  ['--category music view list', 'Put a command’s own flags after its name.'],
  ['view --category music list', 'Put a command’s own flags after its name.'],
  ['view free tomorrow', 'Give dates with --from and --to.'],
  ['view item two words', 'Put quotes around text that has spaces.'],
  ['view day --json=1', '--json takes no value.'],
  ['view day --duration 1h', "Unknown option '--duration'. See"],
  ['view day --color', "Unknown option '--color'. See"],
])('wrong usage in "%s" is met with: %s', async (line, message) => {
  const { exitCode, stderr } = await program().run(line.split(' '));
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining(message)]);
});

it('a config dir that is a file is called one', async () => {
  const cal = program();
  writeFileSync(cal.home, 'text');
  const { exitCode, stderr } = await cal.run(['view', 'day']);
  expect([exitCode, stderr]).toEqual([3, expect.stringContaining(`${cal.home}: a file is in the way`)]);
});

it.skipIf(!existsSync('/dev/full'))('output to a full disk fails, and says why', async () => {
  const { exitCode, stderr } = await program({}, ['sh', '-c', '"$@" >/dev/full', 'sh']).run(['view', 'month']);
  expect([exitCode, stderr]).toEqual([3, expect.stringContaining('Cannot write to the output: the disk is full.')]);
});
