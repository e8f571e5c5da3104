import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FULL_WEEK, happening, programWith, titles } from '../support/views.ts';

test('a month’s JSON lists every day, with English names in any locale', async () => {
  const cal = await programWith(FULL_WEEK, { LANG: 'de_DE.UTF-8' });
  const { days, overdue, undated, ...month } = await cal.json('view', 'month', '2027-03');
  expect(month).toEqual({
    view: 'month',
    from: '2027-03-01',
    to: '2027-03-31',
    timeZone: 'Europe/Berlin',
    year: 2027,
    month: 3,
    monthName: 'March',
    firstDay: 'Monday',
    numberOfDays: 31,
  });
  expect(days).toHaveLength(31);
  expect({ ...days[5], items: titles(days[5].items) }).toEqual({
    date: '2027-03-06',
    dateNumber: 6,
    holidays: [],
    weekday: 'Saturday',
    items: ['Trip', 'Party'],
  });
  expect([overdue, undated].map(titles)).toEqual([['Taxes'], ['Receipts']]);
});

test('caltool alone shows seven days and the open tasks, or the default view', async () => {
  const cal = await programWith(FULL_WEEK);
  expect(await cal.text()).toMatch(/^Monday 1 March {2}today\n.*Sunday 7 March.*Overdue.*Due later.*No date/s);
  writeFileSync(join(cal.home, 'config.json'), JSON.stringify({ 'default-view': 'year' }));
  expect(await cal.json('--kind', 'event')).toMatchObject({ view: 'year', from: '2027-01-01', overdue: [] });
});

test('a piped list is one whole line an occurrence, and subtasks hang from their parents', async () => {
  const long = 'word '.repeat(60).trim();
  const cal = await programWith([...FULL_WEEK, happening(long, '20270302T0800', '20270302T0900')]);
  const lines = (await cal.text('view', 'list')).split('\n');
  expect(lines).toHaveLength((await cal.json('view', 'list')).length);
  expect(lines.map((line) => line.split('\t').slice(1, 4))).toContainEqual(['Tue 2 Mar 2027', '08:00–09:00', long]);
  expect(await cal.text('view', 'list', 'tasks', '--columns', 'title')).toBe(
    '☐ Taxes\n└ ☐ Receipts\n☐ Plants\n☐ Passport',
  );
});

test('next, previous and goto move the last view, and keep its filter', async () => {
  const cal = await programWith(FULL_WEEK);
  await cal.text('view', 'week', '--category', 'travel');
  const next = await cal.json('view', 'next');
  expect([next.from, titles(next.days[0].items)]).toEqual(['2027-03-08', ['Trip']]);
  expect((await cal.json('view', 'previous', '2')).from).toBe('2027-02-22');
  expect(await cal.json('view', 'goto', '9999-12-31')).toMatchObject({ view: 'week', to: '9999-12-31' });
  expect(await cal.codes('view', 'next')).toEqual(['date-invalid']);
});

test('find gives a series once, at its next occurrence, and view item takes the id', async () => {
  const cal = await programWith(FULL_WEEK);
  const [found, ...others] = await cal.json('find', 'stand');
  expect([found.start, others]).toEqual(['2027-03-01T09:30:00+01:00', []]);
  const id = found.id.slice(0, 5);
  expect(await cal.json('view', 'item', id)).toMatchObject({
    start: '2027-01-04T09:30:00+01:00',
    zone: 'Europe/Berlin',
  });
  expect(await cal.text('view', 'item', id)).toMatch(/Repeats +every weekday\n +Next +Mon 1 Mar 2027, 09:30/);
  expect((await cal.json('view', 'item', id, '--occurrence', 'fri')).start).toBe('2027-03-05T09:30:00+01:00');
  expect(await cal.codes('find')).toEqual(['text-empty']);
});

test('a saved filter works on any view, and a template lays out each occurrence', async () => {
  const cal = await programWith(FULL_WEEK);
  await cal.text('view', 'filter', 'save', 'doctor', '--category', 'health');
  const template = '{{{startTime}}}\\t{title:4}|{durationMinutes:>4}|{location}';
  expect(await cal.text('view', 'year', '--filter', 'doctor', '--template', template)).toBe('{14:00}\tDen…|  75|');
  expect(await cal.json('view', 'filter', 'list')).toMatchObject([
    { name: 'doctor', category: ['health'], sort: null },
  ]);
  await cal.text('view', 'filter', 'delete', 'doctor');
  expect(await cal.codes('view', 'week', '31 feb', '--filter', 'doctor', '--layout', 'x')).toEqual([
    'date-invalid',
    'filter-unknown',
    'layout-invalid',
  ]);
});

test('now, free and conflicts answer in words and in JSON', async () => {
  const cal = await programWith(FULL_WEEK, { CALTOOL_NOW: '2027-03-04T14:10' });
  expect(await cal.text('view', 'now')).toBe(
    'Now: Dentist until 15:15 · Next: Review at 14:30 (in 20m) · Today: ☐ Plants',
  );
  expect(await cal.json('view', 'free', '--to', 'today')).toEqual([
    { start: '2027-03-04T16:00:00+01:00', end: '2027-03-04T17:00:00+01:00', durationMinutes: 60 },
  ]);
  expect(await cal.json('view', 'conflicts')).toMatchObject([
    { start: '2027-03-04T14:30:00+01:00', durationMinutes: 60, items: [{ title: 'Dentist' }, {}, {}] },
  ]);
});

test('the free time of several people is what they share, each working by their own clocks', async () => {
  const cal = await programWith(FULL_WEEK);
  await cal.text(
    'admin',
    'user',
    'add',
    'joe',
    '--name',
    'Joe',
    '--email',
    'joe@example.org',
    '--zone',
    'Europe/London',
  );
  await cal.text(
    '--user',
    'joe',
    'schedule',
    'appointment',
    'Gym',
    '--date',
    'tue',
    '--time',
    '14:00',
    '--zone',
    'Europe/Berlin',
    '--security',
    'confidential',
  );
  const gaps = await cal.text('view', 'free', '--of', 'ann', '--of', 'joe', '--from', 'tue', '--to', 'tue');
  expect(gaps.match(/\S+–\S+/g)).toEqual(['10:00–11:00', '12:30–14:00', '15:00–17:00']);
});

test('another user’s item is shown only as far as its security allows', async () => {
  const cal = await programWith(FULL_WEEK);
  await cal.text('admin', 'user', 'add', 'joe', '--name', 'Joe', '--email', 'joe@example.org');
  const [[lunch], [dentist]] = [await cal.json('find', 'lunch'), await cal.json('find', 'dentist')];
  const asJoe = ['--user', 'joe', '--of', 'ann'];
  expect(await cal.json('view', 'item', lunch.id, ...asJoe)).toMatchObject({ title: 'Lunch', owner: 'ann' });
  expect(await cal.codes('view', 'item', dentist.id, ...asJoe)).toEqual(['item-unknown']);
});
