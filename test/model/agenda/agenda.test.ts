import fc from 'fast-check';
import { expect, test } from 'vitest';
import { agendaJson } from '../../../src/format/view/json.ts';
import { readPresent } from '../../../src/model/agenda/agenda.ts';
import { taskTree } from '../../../src/model/agenda/list-shape.ts';
import { isoDate } from '../../../src/model/time/plain-date.ts';
import { vevent } from '../../support/ics.ts';
import { date } from '../../support/model.ts';
import { calendarOf, FULL_WEEK, happening, titles, todo } from '../../support/views.ts';

const byDay = ({ days }) => days.map(({ items }) => titles(items));

test('an item that a conversion carries over midnight is on both days', async () => {
  const london = vevent('UID:a', 'SUMMARY:Match', 'DTSTART;TZID=Europe/London:20260706T140000', 'DURATION:PT5H');
  const cal = await calendarOf([london], { zone: 'Australia/Sydney' });
  expect(byDay(await cal.agenda('2026-07-05', '2026-07-08'))).toEqual([[], ['Match'], ['Match'], []]);
});

test('an event of several days shows in a view that begins after it does', async () => {
  const cal = await calendarOf([happening('Fair', '20260706', '20260709')]);
  expect(byDay(await cal.agenda('2026-07-07', '2026-07-09'))).toEqual([['Fair'], ['Fair'], []]);
});

test('what ends at midnight is not on the next day', async () => {
  const cal = await calendarOf([happening('Late', '20270304T2300', '20270305T0000')]);
  expect(byDay(await cal.agenda('2027-03-04', '2027-03-05'))).toEqual([['Late'], []]);
});

test('open tasks outside the range stay in sight', async () => {
  const cal = await calendarOf([...FULL_WEEK, todo('Early', '20270301T0700'), todo('Today', '20270301')]);
  const { overdue, undated, later } = await cal.agenda('2027-03-01', '2027-03-07');
  expect([overdue, undated, later].map(titles)).toEqual([['Taxes', 'Early'], ['Receipts'], ['Passport']]);
});

test('the present is what has begun, what begins next however far off, and today’s all-day items', async () => {
  const items = [
    happening('Over', '20270301T0700', '20270301T0800'),
    happening('On', '20270301T0800', '20270301T0900'),
    happening('Off', '20270301T1000', '20270301T1100', 'STATUS:CANCELLED'),
    happening('Holiday', '20270301', '20270302'),
    happening('Far', '20270901T0800', '20270901T0900'),
  ];
  const cal = await calendarOf(items);
  const { current, next, allDay } = await readPresent(await cal.workspace(), await cal.source());
  expect([current, [next], allDay].map(titles)).toEqual([['On'], ['Far'], ['Holiday']]);
});

test('a tree holds each task once, even where parents go round in a circle', () => {
  const parents = fc.array(fc.option(fc.nat(8)), { maxLength: 8 });
  fc.assert(
    fc.property(parents, (list) => {
      const rows = taskTree(list.map((parent, id) => ({ id, parent })));
      expect(rows.map(({ occurrence }) => occurrence.id).sort()).toEqual([...list.keys()]);
      for (const [index, { occurrence, path }] of rows.entries()) {
        const above = rows.slice(0, index).findLast((row) => row.path.length < path.length);
        if (path.length > 0) expect(above.occurrence.id).toBe(occurrence.parent);
      }
    }),
  );
});

const START = date('2027-03-20');
const RULES = ['FREQ=DAILY', 'FREQ=WEEKLY;BYDAY=SU,TU', 'FREQ=HOURLY;INTERVAL=17;COUNT=9', null];
const anyItem = fc
  .record({
    day: fc.nat(20),
    hour: fc.constantFrom('00', '02', '12', '23'),
    hours: fc.constantFrom(0, 1, 24, 25, 80),
    form: fc.constantFrom('date', 'floating', 'America/Sao_Paulo', 'Pacific/Chatham', 'Europe/Berlin'),
    rule: fc.constantFrom(...RULES),
  })
  .map(({ day, hour, hours, form, rule }) => {
    const digits = isoDate(START + day).replaceAll('-', '');
    const times =
      form === 'date'
        ? [`DTSTART;VALUE=DATE:${digits}`, `DURATION:P${1 + (hours % 3)}D`]
        : [`DTSTART${form === 'floating' ? '' : `;TZID=${form}`}:${digits}T${hour}0000`, `DURATION:PT${hours}H`];
    return [...times, ...(rule ? [`RRULE:${rule}`] : [])];
  });

test('views of adjacent ranges add up to the view of both', async () => {
  const zone = fc.constantFrom('Europe/Berlin', 'Pacific/Apia', 'Australia/Lord_Howe', 'Asia/Kolkata');
  const items = fc.array(anyItem, { minLength: 3, maxLength: 8 });
  await fc.assert(
    fc.asyncProperty(items, zone, fc.nat(10), fc.nat(10), fc.nat(10), async (lines, name, skip, left, right) => {
      const cal = await calendarOf(
        lines.map((own, index) => vevent(`UID:${index}`, ...own)),
        { zone: name },
      );
      const { zone } = await cal.workspace();
      const [from, middle] = [START + skip, START + skip + left];
      const ranges = [
        [from, middle],
        [middle + 1, middle + 1 + right],
        [from, middle + 1 + right],
      ];
      const agendas = [];
      for (const range of ranges) agendas.push(await cal.agenda(...range.map(isoDate)));
      const printed = agendas.map((agenda) => JSON.stringify(agendaJson('agenda', agenda, zone)));
      const [first, second, both] = printed.map((text) => JSON.parse(text).days);
      expect([...first, ...second]).toEqual(both);
      const [a, b, all] = agendas.map(({ occurrences }) => occurrences.map((one) => JSON.stringify(one)));
      expect([...new Set([...a, ...b])].sort()).toEqual(all.sort());
    }),
    { numRuns: 30 },
  );
});
