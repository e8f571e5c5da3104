import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { program } from '../support/program.ts';
import { smtpServer } from '../support/smtp.ts';
import { runningHost } from '../support/team.ts';

test('time off skips nothing without --yes, and with it is one step to undo', async () => {
  const { text, json, run } = program();
  await text('schedule', 'appointment', 'Gym', '--dates', '2 mar,9 mar,16 mar', '--time', '7am');
  const away = ['schedule', 'away', '--date', '8 mar', '--end-date', '12 mar'];
  const titles = async () => (await json('ls', '--from', '8 mar', '--to', '12 mar')).map(({ title }) => title);

  const named = await run(away);
  expect(named.stdout).toMatch(/Still on in that time\n.*Tue 9 Mar.*Gym/);
  expect(named.stderr).toContain('--yes');
  expect(await titles()).toEqual(['Away', 'Gym']);
  await text('undo');
  expect(await json(...away, '--yes')).toMatchObject({ showAs: 'busy', skipped: [{ title: 'Gym' }], kept: [] });
  expect(await titles()).toEqual(['Away']);
  expect(await json('show', 'gym')).toMatchObject({ dates: ['2027-03-02', '2027-03-16'] });
  await text('undo');
  expect(await titles()).toEqual(['Gym']);
});

test('a moved flight still shows when it lands, on the clocks there', async () => {
  const { text, json } = program();
  const times = ['--date', '4 mar', '--time', '10:00', '--end-time', '13:05', '--end-zone', 'America/New_York'];
  await text('schedule', 'appointment', 'Flight', ...times);
  await text('move', 'flight', '+1d');
  expect(await text('show', 'flight')).toMatch(/Ends +Fri 5 Mar 2027, 13:05 in America\/New_York/);
  expect(await json('show', 'flight')).toMatchObject({ endZone: 'America/New_York', durationMinutes: 545 });
});

test('time off on a connected laptop declines on the host at once, and is busy there', async () => {
  const { host, join } = await runningHost('bob');
  const laptop = await join('bob', 'robert');
  await host.say('schedule meeting Standup --attendees bob --date "2 mar" --time 10:00 --repeat weekly --count 3');
  const timeOff = await laptop.get('schedule away --date "8 mar" --end-date "12 mar" --yes');
  expect(timeOff.declined).toMatchObject([{ title: 'Standup' }]);
  const answers = (await host.get('ls --from "1 mar" --to "31 mar"')).map(({ attendees }) => attendees[0].answer);
  expect(answers).toEqual(['needs-action', 'declined', 'needs-action']);
  await laptop.say('schedule away --date "15 mar"');
  expect(await host.say('view free --of bob --from "8 mar" --to "16 mar"')).toMatch(/^Tue 16 Mar/);
}, 120_000);

test('an organiser outside is mailed the days that time off declines', async () => {
  const [{ text, dir }, smtp] = [program(), await smtpServer()];
  await text('admin', 'user', 'change', 'ann', '--email', 'ann@example.org');
  await text('options', 'set', 'smtp-url', smtp.url);
  const lines = `BEGIN:VCALENDAR VERSION:2.0 METHOD:REQUEST BEGIN:VEVENT UID:budget DTSTAMP:20270101T000000Z
    DTSTART:20270302T090000Z DURATION:PT1H RRULE:FREQ=WEEKLY SUMMARY:Budget ORGANIZER:mailto:olga@example.com
    ATTENDEE;RSVP=TRUE:mailto:ann@example.org END:VEVENT END:VCALENDAR`;
  writeFileSync(`${dir}/invite.ics`, lines.split(/\s+/).join('\r\n'));
  await text('file', 'import', 'invite.ics');
  await text('schedule', 'away', '--date', '8 mar', '--end-date', '19 mar', '--yes');
  const replies = smtp.received.map(({ mail }) => mail.attachments[0]);
  expect(new Set(replies.map(({ method }) => method))).toEqual(new Set(['REPLY']));
  const sent = replies
    .map(({ content }) => (typeof content === 'string' ? content : Buffer.from(content).toString()))
    .join();
  expect(sent.match(/RECURRENCE-ID:\d+/g)).toEqual(['RECURRENCE-ID:20270309', 'RECURRENCE-ID:20270316']);
  expect(sent.replaceAll('\r\n ', '').match(/PARTSTAT=DECLINED/g)).toHaveLength(2);
}, 60_000);
