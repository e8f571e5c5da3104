import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { lacksPostgres, query, usePostgres } from '../support/postgres.ts';
import { program } from '../support/program.ts';
import { client, startProgram } from '../support/server.ts';

// The fixture is in the format of the first release, without what may be deleted. It is never written anew.
function opened() {
  const cal = program();
  cpSync(new URL('../fixtures/format-1', import.meta.url), cal.home, { recursive: true });
  // The folder that it uses in place is on no machine.
  const settings = join(cal.home, 'calendar-settings/ann/khal.json');
  writeFileSync(settings, readFileSync(settings, 'utf8').replace('/nonexistent/calendars/khal', cal.dir));
  // Its account's host is long gone.
  return (...words: string[]) => cal.json(...words, '--local');
}

test('a config dir of format 1 is in order, and shows its items', async () => {
  const json = opened();
  expect(await json('file', 'check')).toMatchObject({ calendars: 6, files: 11, problems: [] });
  const rows = await json('view', 'list', '--from', '2027-03-01', '--to', '2027-03-12');
  expect(rows.map(({ start, calendar, title }) => `${start.slice(5, 16)} ${calendar} ${title}`)).toEqual([
    '03-01 personal Rent',
    '03-01T08:30 personal Dentist',
    '03-02T18:00 personal Gym',
    '03-03T11:00 personal Kickoff',
    '03-04T14:00 office Review',
    '03-05T10:00 personal Audit',
    '03-08 holidays Holiday',
    '03-09T19:00 personal Gym',
    '03-11 archive Fair',
  ]);
  expect(rows.slice(0, 4)).toMatchObject([
    { completed: true, taskPriority: 12 },
    { category: 'health', durationMinutes: 30 },
    { priority: 'optional', security: 'title-only' },
    { room: 'Atrium/101', organizer: { user: 'ann' } },
  ]);
  expect(await json('file', 'list')).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ name: 'personal', current: true }),
      expect.objectContaining({ name: 'archive', displayName: 'Archive', color: '#F08C2E', readOnly: true }),
      expect.objectContaining({ name: 'khal', open: false }),
      expect.objectContaining({ name: 'holidays', subscription: true }),
    ]),
  );
});

test('its items keep their ids, and a repeating task its completed occurrences', async () => {
  const rows = await opened()('view', 'list', 'tasks', '--from', '2027-04-02', '--to', '2027-04-30', '--match', 'bins');
  expect(rows).toMatchObject([
    { id: 'ksxtyregwnwa', start: '2027-04-05', title: 'Bins', completed: true },
    { id: 'ksxtyregwnwa', start: '2027-04-13', title: 'Bins and glass', completed: true },
    { id: 'ksxtyregwnwa', start: '2027-04-19', title: 'Bins', completed: false },
  ]);
});

test('it keeps its directory, options, categories and filters', async () => {
  const json = opened();
  expect(await json('admin', 'user', 'list')).toMatchObject([
    { id: 'ann', admin: true, aliases: ['a.roe@example.org'] },
    { id: 'bob', zone: 'Asia/Tokyo' },
  ]);
  expect(await json('admin', 'group', 'list')).toMatchObject([{ members: ['ann', 'bob'], leaders: ['ann'] }]);
  expect(await json('admin', 'room', 'list')).toMatchObject([{ name: 'Atrium', number: '101', capacity: 8 }]);
  expect(await json('options', 'get', 'first-day')).toMatchObject({ value: 'sunday', source: 'user' });
  expect(await json('options', 'get', 'default-duration')).toMatchObject({ value: 30, source: 'admin' });
  expect(await json('schedule', 'category', 'list')).toMatchObject([{ name: 'health', color: expect.any(String) }]);
  expect(await json('view', 'list', 'health')).toMatchObject([{ title: 'Dentist' }]);
});

test('it keeps its sync state, its snoozed reminder and its unsent mail', async () => {
  const json = opened();
  expect(await json('server', 'status')).toMatchObject({
    accounts: [{ name: 'host', username: 'ann', calendars: [{ calendar: 'office', waiting: [] }] }],
    subscriptions: [{ calendar: 'holidays' }],
  });
  expect(await json('remind', 'list')).toMatchObject([
    { title: 'Dentist', reminder: { at: '2027-03-01T08:20:00+01:00', snoozed: true } },
  ]);
  expect(await json('server', 'outbox')).toMatchObject([{ to: ['olga@example.org'] }, { to: ['olga@example.org'] }]);
});

test('its last step can be undone', async () => {
  const json = opened();
  expect(await json('find', 'last')).toHaveLength(1);
  await json('undo');
  expect(await json('find', 'last')).toEqual([]);
});

const TITLES = ['Rent', 'Dentist', 'Gym', 'Kickoff', 'Review', 'Audit', 'Holiday', 'Gym', 'Fair'];
const titlesIn = async ({ json }) =>
  (await json('view', 'list', '--from', '2027-03-01', '--to', '2027-03-12', '--local')).map(({ title }) => title);

test('a backup of format 1 is restored whole', async () => {
  const cal = program();
  await cal.text('file', 'restore', fileURLToPath(new URL('../fixtures/format-1.tar.gz', import.meta.url)), '--yes');
  expect(await cal.json('file', 'check')).toMatchObject({ calendars: 5, files: 11, problems: [] });
  expect(await titlesIn(cal)).toEqual(TITLES);
  expect(await cal.json('options', 'get', 'first-day', '--local')).toMatchObject({ value: 'sunday' });
});

describe.skipIf(lacksPostgres())('a PostgreSQL database of format 1', () => {
  const newDatabase = usePostgres();
  const loaded = async () => {
    const url = await newDatabase();
    await query(url, readFileSync(new URL('../fixtures/format-1.sql', import.meta.url), 'utf8'));
    return program({ CALTOOL_DATABASE_URL: url });
  };

  test('is in order, and keeps its items, directory and records', async () => {
    const cal = await loaded();
    const json = (...words: string[]) => cal.json(...words, '--local');
    expect(await json('file', 'check')).toMatchObject({ calendars: 5, files: 12, problems: [] });
    expect(await titlesIn(cal)).toEqual([...TITLES, 'Physio']);
    expect(await json('admin', 'group', 'list')).toMatchObject([{ members: ['ann', 'bob'], leaders: ['ann'] }]);
    expect(await json('view', 'list', 'health')).toMatchObject([{ title: 'Dentist' }]);
    expect(await json('remind', 'list')).toMatchObject([{ title: 'Dentist', reminder: { snoozed: true } }]);
    expect(await json('server', 'status')).toMatchObject({ accounts: [{ calendars: [{ waiting: [] }] }] });
  });

  test('keeps its history, and takes new changes', async () => {
    const cal = await loaded();
    await cal.text('undo', '2', '--local');
    await cal.text('schedule', 'event', 'New', '--date', '2027-03-12', '--local');
    expect(await titlesIn(cal)).toEqual([...TITLES, 'Gone', 'New']);
  });

  test('keeps its passwords', async () => {
    const { url } = await startProgram(await loaded(), '--local');
    expect(await client(url, 'bob').items('/dav/calendars/bob/personal/')).toMatchObject([
      { text: expect.stringContaining('SUMMARY:Kickoff') },
    ]);
  });
});
