import { expect, test } from 'vitest';
import { formatAgenda } from '../../../src/format/view/agenda.ts';
import { formatDay } from '../../../src/format/view/day.ts';
import { formatMonthGrid } from '../../../src/format/view/month.ts';
import { formatTimetable } from '../../../src/format/view/week.ts';
import { formatYear } from '../../../src/format/view/year.ts';
import { visibleTo } from '../../../src/model/agenda/visibility.ts';
import { calendarOf, FULL_WEEK, happening } from '../../support/views.ts';

test('a month marks today, numbers its weeks, draws a bar across days and counts what has no room', async () => {
  const cal = await calendarOf(FULL_WEEK);
  const text = formatMonthGrid(await cal.agenda('2027-03-01', '2027-03-31'), '', await cal.display());
  expect(text).toMatch(/^ 9│\[1\] today │2 /m);
  expect(text).toMatch(/│Trip ━+▸│$/m);
  expect(text).toMatch(/│◂ Trip ━+│/);
  expect(text).toContain('│+2 more ');
  expect(text).toMatch(/Overdue\n.*☐ Taxes/);
});

test('a month follows the first day, the locale and the week numbers option', async () => {
  const cal = await calendarOf([]);
  const display = await cal.display({ options: { 'first-day': 'sunday', locale: 'de-DE', 'week-numbers': false } });
  const text = formatMonthGrid(await cal.agenda('2027-03-01', '2027-03-31'), '', display);
  expect(text).toMatch(/^März 2027\n\n Sonntag +Montag/);
  expect(text).toMatch(/^│ +│\[1\]/m);
});

test('an item has its category’s colour, or else its calendar’s', async () => {
  const cal = await calendarOf(FULL_WEEK);
  const display = {
    ...(await cal.display({ level: 3 })),
    categoryColors: new Map([['work', '#010203']]),
    calendars: [{ owner: 'ann', name: 'personal', settings: { color: '#0A0B0CFF' } }],
  };
  const text = formatAgenda(await cal.agenda('2027-03-01'), '', display);
  expect(text).toContain('[38;2;1;2;3mStandup');
  expect(text).toContain('[38;2;10;11;12mLunch');
});

test('a timetable puts overlaps side by side, and lists below what finds no room', async () => {
  const cal = await calendarOf(FULL_WEEK);
  const week = await cal.agenda('2027-03-01', '2027-03-07');
  const wide = formatTimetable(week, '', await cal.display({ width: 160 }));
  expect(wide).toMatch(/^15:00│.*┗.*┃.*•Call/m);
  expect(wide).not.toContain('Also on');
  expect(formatTimetable(week, '', await cal.display({ width: 60 }))).toMatch(
    /Also on Thu 4 Mar\n(.*\n)?.*15:00–15:30 {2}Call/,
  );
});

test('a day shows the second zone beside its own hours', async () => {
  const cal = await calendarOf([]);
  const display = await cal.display({ options: { 'second-zone': 'Asia/Kolkata', 'day-hours': '09:00-11:00' } });
  expect(
    formatDay(await cal.agenda('2027-03-02'), '', display)
      .split('\n')
      .slice(2),
  ).toEqual(['Kolkata  Berlin', '  13:30   09:00 │', '  14:30   10:00 │']);
});

test.each([
  ['2027-03-28', 'forward', ['00:00', '01:00', '03:00']],
  ['2027-10-31', 'back', ['00:00', '01:00', '02:00', '02:00', '03:00']],
])('%s has the hours that its clocks show', async (day, way, hours) => {
  const cal = await calendarOf([]);
  const text = formatDay(await cal.agenda(day), '', await cal.display({ options: { 'day-hours': '00:00-04:00' } }));
  expect(text).toContain(`the clocks go ${way} 1h`);
  expect(text.match(/^\d\d:\d\d/gm)).toEqual(hours);
});

test('a year is shaded by how busy each day is', async () => {
  const cal = await calendarOf(FULL_WEEK);
  const text = formatYear(await cal.agenda('2027-01-01', '2027-12-31'), '', await cal.display());
  expect(text).toContain(' 9│ 1◂ 2░ 3· 4█ 5░ 6░ 7·');
});

test('a series that repeats every second is one line, and hides nothing', async () => {
  const cal = await calendarOf([
    ...FULL_WEEK,
    happening('Tick', '20270301T0000', '20270301T0000', 'RRULE:FREQ=SECONDLY'),
  ]);
  const display = await cal.display({ width: 200 });
  const month = await cal.agenda('2027-03-01', '2027-03-31');
  const week = { ...month, to: month.from + 6, days: month.days.slice(0, 7) };
  for (const text of [
    formatMonthGrid(month, '', display),
    formatTimetable(week, '', display),
    formatDay(week, '', display),
  ]) {
    expect(text.match(/Tick/g)).toHaveLength(1);
    expect(text).toContain('Lunch');
  }
  expect(cal.notices.join()).toContain('"Tick" repeats too often');
});

test('what another user may not read shows as Busy', async () => {
  const cal = await calendarOf([happening('Secret', '20270301T1000', '20270301T1100', 'CLASS:CONFIDENTIAL')]);
  const agenda = await cal.agenda('2027-03-01');
  const days = [{ date: agenda.from, items: agenda.occurrences.map((one) => visibleTo('bob', one)) }];
  expect(formatAgenda({ ...agenda, days }, '', await cal.display())).toMatch(/^ +10:00–11:00 {2}Busy$/m);
});
