import { readFileSync } from 'node:fs';
import { Chalk } from 'chalk';
import { expect, it } from 'vitest';
import { displayOf } from '../../../src/format/display.ts';
import { formatPage } from '../../../src/format/page/page.ts';
import { formatAgenda, formatWeekLists } from '../../../src/format/view/agenda.ts';
import { formatDay } from '../../../src/format/view/day.ts';
import { agendaJson } from '../../../src/format/view/json.ts';
import { formatMonthGrid } from '../../../src/format/view/month.ts';
import { formatTimetable } from '../../../src/format/view/week.ts';
import { formatYear } from '../../../src/format/view/year.ts';
import { planSetOption } from '../../../src/model/admin/set-options.ts';
import { readFreeTime } from '../../../src/model/agenda/free-time.ts';
import { readPeriodView } from '../../../src/model/agenda/views.ts';
import { DATA_VERSION, holidayNames, readHolidays } from '../../../src/model/calendar/holidays.ts';
import { findMeetingTimes } from '../../../src/model/scheduling/finder/find-times.ts';
import { isoInstant } from '../../../src/model/time/zone.ts';
import { browsing, contextIn } from '../../support/browsing.ts';
import { date, model } from '../../support/model.ts';
import { office } from '../../support/office.ts';

const living = (regions) => ({ ownOptions: ({ id }) => ({ holidays: regions[id] }) });

it('names the version of the data that is installed, so that older memos are made again', () => {
  const path = new URL('../../../node_modules/date-holidays/package.json', import.meta.url);
  expect(DATA_VERSION).toBe(JSON.parse(readFileSync(path, 'utf8')).version);
});

it.each([
  ['DE-BX', /Did you mean "DE-B.*DE-BY/],
  ['Bayern', /"DE-BY"/],
  ['germny', /"DE" \(Germany\)/],
  ['uk', /"GB"/],
  ['US-California', /"US-CA"/],
  ['en_GB', /"GB"/],
])('refuses the region %s with a suggestion', async (typed, hint) => {
  const cal = await model();
  await expect(cal.apply((ws) => planSetOption(ws, 'user', 'holidays', typed))).rejects.toThrow(hint);
});

it.each([
  ['DE-BY', '2027-01-06', ['Epiphany']],
  ['DE-BE', '2027-01-06', []],
  ['DE-BY-A', '2027-08-08', [expect.stringContaining('Augsburg')]],
  ['US', '2027-02-14', []],
  ['US', '2027-12-31', ['New Year’s Day (substitute day)']],
  ['RU', '2027-01-06', ['New Year Holiday']],
  ['TR', '2027-03-08', []],
  ['TR', '2027-03-11', ['End of Ramadan (Eid al-Fitr)']],
  ['TR', '2027-03-12', []],
  ['IS', '2027-12-24', ['Christmas Eve (from 13:00)']],
  ['IR', '9999-03-21', []],
])('gives %s on %s the holidays %j', async (region, iso, names) => {
  const day = date(iso);
  const holidays = await readHolidays(await (await model()).workspace(), region, { from: day, to: day });
  expect(holidayNames(holidays, day)).toEqual(names);
});

it('mends a damaged memo, and says when a stored region is unknown', async () => {
  const cal = await model();
  const range = { from: date('2027-05-01'), to: date('2027-05-01') };
  await cal.store.setMemo('ann', 'holidays-DE-en-2027', '{"vers');
  expect((await readHolidays(await cal.workspace(), 'DE', range)).size).toBe(1);
  expect((await readHolidays(await cal.workspace(), 'DE-XX', range)).size).toBe(0);
  expect(cal.notices).toEqual([expect.stringContaining('"DE-XX"')]);
});

it.each([
  ['day', formatDay],
  ['week', formatTimetable],
  ['week', formatWeekLists],
  ['week', formatAgenda],
  ['month', formatMonthGrid],
  ['year', formatYear],
])('names a holiday in the view, the JSON and the page of a %s', async (period, format) => {
  const workspace = await (await model()).workspace(living({ ann: 'DE-BY' }));
  const view = await readPeriodView(workspace, { period, date: workspace.today, input: {} }, 0, { date: '2027-05-06' });
  const display = await displayOf(workspace, { width: 80, isTerminal: true, paint: new Chalk({ level: 0 }) });
  const text = format(view, '', display);
  expect(text).toContain('Ascension Day');
  expect(text.split('\n').filter((line) => line.length > 80)).toEqual([]);
  expect(formatPage(view, { period, lists: false, caption: '' }, display)).toContain('Ascension Day');
  const days = agendaJson(period, view, workspace.zone).days.filter((day) => /05-0[67]$/.test(day.date));
  expect(days.map(({ holidays }) => holidays)).toEqual(
    period === 'day' ? [['Ascension Day']] : [['Ascension Day'], []],
  );
});

it('names the holiday of the selected day in browse', async () => {
  const context = contextIn(undefined, { env: { CALTOOL_HOLIDAYS: 'DE-BY' }, now: '2027-05-06T08:00' });
  const screen = await (await browsing(context)).press();
  expect(screen).toContain('Ascension Day');
  expect(screen).toContain('27 Corp');
});

it('leaves each person’s holidays out of free time and of the finder', async () => {
  const cal = await office();
  await cal.ann.plan(planSetOption, 'admin', 'holidays', 'DE-BY');
  const workspace = await cal.workspace(living({ bob: 'US', mei: 'none', zoe: 'IS' }));
  const range = { from: '2027-05-27', to: '2027-05-31' };
  const daysOf = (spans) =>
    [...new Set(spans.map(({ start }) => isoInstant(start, workspace.zone).slice(8, 10)))].join();
  const free = async (input) => (await readFreeTime(workspace, { ...range, ...input })).spans;
  expect(daysOf(await free({}))).toBe('28,31');
  expect(cal.notices.at(-1)).toContain('Corpus Christi on 2027-05-27');
  expect(daysOf(await free({ to: range.from }))).toBe('');
  expect(daysOf(await free({ everyDay: true }))).toBe('27,28,29,30,31');
  expect(daysOf(await free({ of: ['mei'] }))).toBe('27,28,31');
  expect(daysOf(await free({ of: ['bob'] }))).toBe('27,28');
  expect(daysOf(await free({ of: ['bob'], earliest: '10:00' }))).toBe('27,28');
  const [morning] = await free({ of: ['zoe'], from: '2027-12-24', to: '2027-12-24' });
  expect(isoInstant(morning.end, workspace.zone)).toContain('T13:00');
  const found = await findMeetingTimes(workspace, { ...range, title: 'Sync', attendees: 'bob', limit: '100' });
  expect(daysOf(found.times)).toBe('28');
});
