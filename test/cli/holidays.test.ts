import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, it } from 'vitest';
import { lacksProgram } from '../support/outside.ts';
import { machine, runningHost } from '../support/team.ts';

const daysOf = (spans) => [...new Set(spans.map(({ start }) => start.slice(5, 10)))].join(' ');

it('bundles the data with its licence, the Chinese calendar included, and completes its codes', async () => {
  const cal = machine();
  await cal.say('options set holidays cn');
  expect((await cal.get('view day 2027-02-06')).days[0].holidays).toEqual(['Spring Festival']);
  expect(await cal.text('completion', 'bash', '--suggest=caltool options set holidays DE-B')).toContain('DE-BY');
  expect(readFileSync(new URL('../../dist/LICENCES.txt', import.meta.url), 'utf8')).toMatch(/date-holidays .*CC-BY-SA/);
});

it('counts business days in a flag without the holidays', async () => {
  const cal = machine();
  await cal.say('options set holidays DE-BY');
  expect((await cal.get('schedule task Report --date "first business day of november"')).start).toBe('2027-11-02');
});

it('goes by each user’s own region on a host, whichever laptop asks', { timeout: 180_000 }, async () => {
  const { host, join: connected, offline, online } = await runningHost('bob');
  await host.say('admin options set holidays DE-BY');
  const [ann, bob] = [await connected('ann', 'ann'), await connected('bob', 'robert')];
  // Corpus Christi is on Thursday 27 May, and Memorial Day on Monday 31 May.
  const range = '--from 2027-05-27 --to 2027-05-31';
  const found = async () => daysOf((await ann.get(`schedule meeting Sync --attendees bob ${range} --limit 100`)).times);
  expect((await bob.get('view day 2027-05-27')).days[0].holidays).toEqual(['Corpus Christi']);
  await bob.say('options set holidays US');
  expect(await found()).toBe('05-28');
  expect(daysOf(await ann.get(`view free --of bob ${range}`))).toBe('05-27 05-28');

  offline();
  await bob.say('options reset holidays');
  online();
  await bob.say('sync');
  expect(await found()).toBe('05-28 05-31');
});

it.skipIf(lacksProgram('khal'))('moves a series in a way that khal shows on the same dates', async () => {
  const cal = machine();
  await cal.say('options set holidays DE-BY');
  await cal.say('schedule appointment Bins --date 2027-05-06 --time 7:00 --repeat weekly --on-holiday before');
  const config = join(cal.dir, 'khal.conf');
  const formats =
    'dateformat = %Y-%m-%d\nlongdateformat = %Y-%m-%d\nlocal_timezone = Europe/Berlin\ndefault_timezone = Europe/Berlin';
  writeFileSync(config, `[calendars]\n[[own]]\npath = ${cal.home}/calendars/ann/personal\n[locale]\n${formats}\n`);
  const asked = ['-c', config, 'list', '--day-format', '', '--format', '{start-date}', '2027-05-01', '2027-05-31'];
  const { stdout } = await execa('khal', asked, { env: cal.env, extendEnv: false });
  expect(stdout.match(/\d\d-\d\d$/gm)).toEqual(['05-05', '05-13', '05-20', '05-26']);
});
