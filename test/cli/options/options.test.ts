import { lstatSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { OPTION_KEYS } from '../../../src/model/options/table.ts';
import { program } from '../../support/program.ts';

const configOf = (cal) => join(cal.home, 'config.json');

describe('precedence', () => {
  it('runs from a flag over the environment, the user and the admin to the machine', async () => {
    const cal = program({ TZ: undefined });
    const zone = async (flags = [], env = {}) => {
      const shown = async (...words) => JSON.parse((await cal.run([...words, '--json', ...flags], { env })).stdout);
      const [{ value, source }, { timeZone }] = await Promise.all([
        shown('options', 'get', 'time-zone'),
        shown('view', 'day'),
      ]);
      expect(value).toBe(timeZone);
      return `${source} ${value}`;
    };
    expect(await zone()).toMatch(/^system /);
    await cal.text('admin', 'options', 'set', 'time-zone', 'Asia/Tokyo');
    expect(await zone()).toBe('admin Asia/Tokyo');
    await cal.text('options', 'set', 'time-zone', 'Africa/Cairo');
    expect(await zone()).toBe('user Africa/Cairo');
    expect(await zone([], { TZ: 'America/Lima' })).toBe('environment America/Lima');
    expect(await zone(['--tz', 'Europe/Oslo'], { TZ: 'America/Lima' })).toBe('flag Europe/Oslo');
    expect(await cal.text('options', 'reset', 'time-zone')).toBe('time-zone is Asia/Tokyo (the admin’s option).');
  });

  it('holds for any option, by its variable', async () => {
    const cal = program();
    await cal.text('options', 'set', 'default-duration', '20m');
    const minutes = async (title, env, ...flags) => {
      const words = ['schedule', 'appointment', title, '--date', 'fri', '--time', '9', '--json', ...flags];
      return JSON.parse((await cal.run(words, { env })).stdout).durationMinutes;
    };
    const env = { CALTOOL_DEFAULT_DURATION: '40m' };
    expect([await minutes('a', {}), await minutes('b', env), await minutes('c', env, '--duration', '5m')]).toEqual([
      20, 40, 5,
    ]);
  });

  it.each([
    ['en_US.UTF-8', ['12', 'sunday', 'mdy', 'en-US']],
    ['de_DE.UTF-8', ['24', 'monday', 'dmy', 'de-DE']],
    ['C', ['24', 'monday', null, 'C']],
  ])('ends at the locale %s', async (LANG, values) => {
    const list = await program({ LANG }).json('options', 'list');
    expect(list.map(({ key }) => key)).toEqual(OPTION_KEYS);
    expect(list.slice(0, 4).map(({ value }) => value)).toEqual(values);
  });
});

describe('config.json', () => {
  it('is private, untouched by a dry run, and restored byte for byte by an undo', async () => {
    const cal = program();
    await cal.text('options', 'set', 'clock', '12');
    expect(statSync(configOf(cal)).mode & 0o777).toBe(0o600);
    const byHand = '{"clock":12,   "mine": [1]}';
    writeFileSync(configOf(cal), byHand);
    await cal.text('options', 'set', 'first-day', 'sun', '--dry-run');
    expect(readFileSync(configOf(cal), 'utf8')).toBe(byHand);
    await cal.text('options', 'set', 'first-day', 'sun');
    expect(JSON.parse(readFileSync(configOf(cal), 'utf8'))).toEqual({ clock: 12, mine: [1], 'first-day': 'sunday' });
    await cal.text('undo');
    expect(readFileSync(configOf(cal), 'utf8')).toBe(byHand);
  });

  it('is reported with its line when damaged, and never overwritten', async () => {
    const cal = program();
    await cal.text('options', 'set', 'clock', '12');
    const damaged = '{\n  "clock": "12"\n  "locale": "de"\n}\n';
    writeFileSync(configOf(cal), damaged);
    for (const words of [['options', 'set', 'clock', '24'], ['options', 'reset', '--all'], ['undo'], ['view', 'day']]) {
      expect(await cal.run(words)).toMatchObject({ exitCode: 3, stderr: expect.stringContaining('damaged at line 3') });
    }
    expect(readFileSync(configOf(cal), 'utf8')).toBe(damaged);
  });

  it('loses nothing to writers at the same time', async () => {
    const cal = program();
    const wanted = {
      'meeting-limit': 11,
      'meeting-gap': 12,
      'meeting-step': 13,
      'sync-interval': 14,
      'default-duration': 15,
    };
    await Promise.all(Object.entries(wanted).map(([key, value]) => cal.text('options', 'set', key, String(value))));
    expect(JSON.parse(readFileSync(configOf(cal), 'utf8'))).toEqual(wanted);
  });

  it('may be a link into one’s dotfiles', async () => {
    const cal = program();
    await cal.text('file', 'list');
    const target = join(cal.dir, 'dotfile.json');
    writeFileSync(target, '{}');
    symlinkSync(target, configOf(cal));
    await cal.text('options', 'set', 'clock', '12');
    expect(lstatSync(configOf(cal)).isSymbolicLink()).toBe(true);
    expect(readFileSync(target, 'utf8')).toContain('"clock": "12"');
  });
});

it('suggests the key that was meant', async () => {
  expect(await program().run(['options', 'get', 'timezone'])).toMatchObject({
    exitCode: 1,
    stderr: 'There is no option "timezone". Did you mean "time-zone"?',
  });
});
