import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { program } from '../support/program.ts';
import { scratchDir } from '../support/scratch.ts';
import { client, eventIcs, inviting, personal, registerTeam, served, startProgram } from '../support/server.ts';

const SECRETS = ['SUMMARY:hush "hush" a/hush.ics hush', 'LOCATION:hush', 'DESCRIPTION:hush', 'CLASS:CONFIDENTIAL'];
const meeting = eventIcs('m', ...SECRETS, ...inviting('ann', 'outsider'));

test('the log has the collections of a path, and no name that a client gave to an item', async () => {
  const { bob, logged, stop } = await served();
  const paths = {
    [personal('bob', 'hush.ics')]: personal('bob', '*'),
    [personal('ann', 'hush/hush.ics')]: personal('ann', '*'),
    '/dav/calendars/bob/hush.ics': '/dav/calendars/bob/*',
    '/dav/inbox/bob/hush.ics': '/dav/inbox/bob/*',
    '/dav/hush/': '/dav/*',
    '/hush.ics': '/*',
    [personal('bob')]: personal('bob'),
    '/.well-known/caldav': '/.well-known/caldav',
  };
  for (const path of Object.keys(paths)) await bob.put(path, eventIcs('a', ...SECRETS));
  await stop();
  expect(logged.map((line) => line.split(' ')[4])).toEqual(Object.values(paths));
});

test('an unexpected error is logged by its kind and place, without its message', async () => {
  const { bob, store, logged } = await served();
  vi.spyOn(store, 'calendars').mockRejectedValue(new RangeError('Invalid: hush\n    at hush:1:1'));
  expect((await bob.get(personal('bob'))).status).toBe(500);
  expect(logged.join()).toMatch(/RangeError.*log\.test\.ts/s);
  expect(logged.join()).not.toContain('hush');
});

test('mail that waits is logged with its cause and its remedy, and without its title', async () => {
  const { ann, logged, stop } = await served();
  await ann.put(personal('ann', 'm.ics'), meeting);
  await stop();
  expect(logged.join()).toMatch(/Did not send outsider@example.org .*smtp-url.*"caltool server outbox --send"/);
  expect(logged.join()).not.toContain('hush');
});

test('what a mail program quotes from a message that it refuses is not logged', async () => {
  const sendmail = join(scratchDir(), 'sendmail');
  writeFileSync(sendmail, '#!/bin/sh\ngrep LOCATION >&2; echo refused hush >&2; exit 1\n');
  chmodSync(sendmail, 0o755);
  const { ann, logged, stop } = await served({}, { 'sendmail-path': sendmail });
  await ann.put(personal('ann', 'm.ics'), meeting);
  await stop();
  expect(logged.join()).toContain('sendmail-failed');
  expect(logged.join()).not.toContain('hush');
});

test('the program’s log names neither a damaged file nor what is wrong in it', async () => {
  const cal = program();
  await registerTeam(cal);
  const server = await startProgram(cal, '--log', 'requests');
  const ann = client(server.url, 'ann');
  await ann.put(personal('ann', 'hush hush.ics'), meeting);
  writeFileSync(join(cal.home, 'calendars/ann/personal/hush "too".ics'), eventIcs('d', 'DTSTART:hush'));
  await ann.query(
    personal('ann'),
    '<C:comp-filter name="VEVENT"><C:time-range start="20270101T000000Z"/></C:comp-filter>',
  );
  expect((await ann.put(personal('ann', 'hush "too".ics'), meeting)).status).toBe(409);
  server.kill('SIGTERM');
  const { stderr } = await server.ended();
  expect(stderr).toMatch(/personal.* is not a date/);
  expect(stderr).not.toContain('hush');
});
