import { expect, it } from 'vitest';
import { width } from '../../../src/format/text/cells.ts';
import { formatStats, statsJson } from '../../../src/format/view/stats.ts';
import { readList } from '../../../src/model/agenda/list.ts';
import { readStats } from '../../../src/model/agenda/stats.ts';
import { calendarOf, happening, titles, todo } from '../../support/views.ts';

const done = (day: string) => ['STATUS:COMPLETED', `COMPLETED:${day}T100000Z`];
const ITEMS = [
  happening('Standup', '20270222T0900', '20270222T0930', 'RRULE:FREQ=WEEKLY;BYDAY=MO,WE', 'CATEGORIES:work'),
  happening('Review', '20270301T0900', '20270301T1100', 'CATEGORIES:Work,urgent'),
  happening('Night', '20270228T2200', '20270301T0200'),
  happening('Gym', '20270223T1800', '20270223T1900', 'CATEGORIES:健康 and a very long name for a category'),
  happening('Off', '20270302T0900', '20270302T1000', 'STATUS:CANCELLED'),
  happening('Maybe', '20270302T0900', '20270302T1000', 'TRANSP:TRANSPARENT'),
  happening('Trip', '20270304', '20270306'),
  todo('Late', '20270110', ...done('20270302')),
  todo('Undated', null, ...done('20270301')),
  todo('Early', '20270303', ...done('20270224')),
  todo('Unstamped', '20270302', 'STATUS:COMPLETED'),
  todo('Open', '20270302'),
  todo('Coming', '20270305'),
];
const wednesday = (items = ITEMS) => calendarOf(items, { now: '2027-03-03T11:00:00Z' });
const statsOf = async (cal, input = {}) => statsJson(await readStats(await cal.workspace(), input));

it('adds up this week by category, and the week before', async () => {
  const stats = await statsOf(await wednesday());
  expect(stats).toMatchObject({ from: '2027-03-01', to: '2027-03-07', tasks: { done: 3, overdue: 1 } });
  expect(stats.rows).toEqual([
    { name: 'work', minutes: 180, count: 3 },
    { name: '(none)', minutes: 120, count: 1 },
  ]);
  expect(stats.previous).toMatchObject({ from: '2027-02-22', to: '2027-02-28', tasks: { done: 1, overdue: 1 } });
  expect(stats.previous.rows.map(({ minutes }) => minutes)).toEqual([120, 60, 60]);
});

it('splits a night between its weeks, keeps an empty week, and takes the filters', async () => {
  const cal = await wednesday();
  const input = { from: '2027-02-15', to: '2027-03-07', by: 'week', notCategory: ['work'] };
  expect((await statsOf(cal, input)).rows).toEqual([
    { name: '2027-W07', minutes: 0, count: 0 },
    { name: '2027-W08', minutes: 180, count: 2 },
    { name: '2027-W09', minutes: 120, count: 1 },
  ]);
  expect((await statsOf(cal, { by: 'calendar' })).rows).toEqual([{ name: 'personal', minutes: 300, count: 4 }]);
  expect((await statsOf(cal, { by: 'kind' })).rows).toEqual([{ name: 'appointment', minutes: 300, count: 4 }]);
});

it('counts the hours that pass on the night when the clocks change', async () => {
  const cal = await wednesday([happening('Shift', '20270327T2200', '20270328T0600')]);
  expect((await statsOf(cal, { from: '2027-03-27' })).rows[0].minutes).toBe(7 * 60);
});

it.each([
  [{ from: 'mon' }, '2027-03-01', '2027-03-03', '2027-02-26'],
  [{ from: '1 feb', to: '28 feb' }, '2027-02-01', '2027-02-28', '2027-01-01'],
  [{ from: '+8m' }, '2027-11-03', '2027-11-09', '2027-10-27'],
  [{ from: 'tomorrow', to: 'fri' }, '2027-03-04', '2027-03-05', '2027-03-02'],
  [{ from: 'last week' }, '2027-02-22', '2027-02-28', '2027-02-15'],
  [{ from: 'this month' }, '2027-03-01', '2027-03-31', '2027-02-01'],
])('reads %j as %s to %s, against the days from %s', async (input, from, to, before) => {
  expect(await statsOf(await wednesday([]), input)).toMatchObject({ from, to, previous: { from: before } });
});

it('names every fault of its input at once', async () => {
  const error = await statsOf(await wednesday([]), { from: 'whenever', by: 'colour' }).catch((thrown) => thrown);
  expect(error.violations.map(({ code }) => code)).toEqual(['date-invalid', 'by-invalid']);
});

it('lists completed tasks by the day on which they were completed', async () => {
  const workspace = await (await wednesday()).workspace();
  const { rows } = await readList(workspace, 'tasks', { completed: true, from: '2027-03-01', to: '2027-03-07' });
  expect(titles(rows)).toEqual(['Late', 'Unstamped', 'Undated']);
});

it.each([40, 80, 120])('draws shares, changes and bars within %i columns', async (columns) => {
  const cal = await wednesday();
  const text = formatStats(await readStats(await cal.workspace(), {}), await cal.display({ width: columns }));
  expect(text).toMatch(/^work +3h 00m +60% +3 +\+2h 00m/m);
  expect(text).toContain('Tasks  3 done (+2), 1 overdue (same)');
  expect(text.split('\n').filter((line) => width(line) > columns)).toEqual([]);
  if (columns >= 80) expect(text).toMatch(/-1h 00m\nTotal +5h 00m/);
});
