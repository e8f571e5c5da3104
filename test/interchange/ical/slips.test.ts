import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ICAL from 'ical.js';
import { describe, expect, it } from 'vitest';
import { planChange } from '../../../src/model/scheduling/edit/change-item.ts';
import { planDelete } from '../../../src/model/scheduling/edit/delete-items.ts';
import { component, vcalendar } from '../../support/ics.ts';
import { event, eventIcs, personal, served } from '../../support/server.ts';
import { calendar, imported } from '../support/transfer.ts';

const days = async (cal) => (await cal.list()).map(({ start }) => Number(start.slice(8, 10)));
const lines = async (cal) => (await cal.list()).map(({ start, title }) => `${start.slice(5, 10)} ${title}`);

/** Imports the text, and checks that a second import changes nothing and that an export says the same. */
async function importedForGood(text: string) {
  const cal = await imported(text);
  const told = cal.notices.join('\n');
  const exported = (await cal.exported()).text;
  expect(cal.result.skipped).toEqual([]);
  expect(await cal.load(text)).toMatchObject({ added: 0, updated: 0 });
  expect(await (await imported(exported.replace(/^X-WR-.*\r\n/m, ''))).list()).toEqual(await cal.list());
  return { ...cal, told, text: exported };
}

/** A calendar in whose folder another program has put this file. */
async function inFolder(text: string) {
  const cal = await calendar({ zone: 'UTC' });
  writeFileSync(join(cal.home, 'calendars/ann/personal/x.ics'), text);
  return cal;
}

describe('the days of an all-day series, written as times', () => {
  const START = 'DTSTART;VALUE=DATE:20270301';
  const THIRD_OF_MARCH = [
    ':20270302T230000Z',
    ':20270302T183000Z',
    ':20270302T110000Z',
    ':20270303T000000Z',
    ':20270303T050000Z',
    ':20270303T100000Z',
    ':20270303T225959Z',
    ':20270303T235959Z',
    ':20270304T045959Z',
    ':20270304T075900Z',
    ':20270303T000000',
  ];

  it.each(THIRD_OF_MARCH)('UNTIL%s is 3 March', async (value) => {
    const cal = await importedForGood(eventIcs('a', START, `RRULE:FREQ=DAILY;UNTIL=${value.slice(1)}`));
    expect(await days(cal)).toEqual([1, 2, 3]);
  });

  it.each([...THIRD_OF_MARCH, ';TZID=Asia/Tokyo:20270303T000000', ';TZID=America/Denver:20270303T000000'])(
    'EXDATE, RDATE and RECURRENCE-ID%s are 3 March',
    async (value) => {
      const rule = 'RRULE:FREQ=DAILY;COUNT=4';
      const cal = await importedForGood(
        vcalendar(
          event('except', START, rule, `EXDATE${value}`),
          event('extra', START, `RDATE${value}`),
          event('moved', START, rule),
          event('moved', 'DTSTART;VALUE=DATE:20270309', `RECURRENCE-ID${value}`),
        ),
      );
      const of = (title: string) => days({ list: async () => (await cal.list()).filter((row) => row.title === title) });
      expect([await of('except'), await of('extra'), await of('moved')]).toEqual([
        [1, 2, 4],
        [1, 3],
        [1, 2, 4, 9],
      ]);
    },
  );

  it.each([
    ['Pacific/Pago_Pago', '20270303T110000Z', '20270305T110000Z'],
    ['Pacific/Kiritimati', '20270302T100000Z', '20270304T100000Z'],
  ])('follows the calendar’s zone %s near the date line', async (zone, except, until) => {
    const series = event('a', START, `RRULE:FREQ=DAILY;UNTIL=${until}`, `EXDATE:${except}`);
    expect(await days(await importedForGood(vcalendar(`X-WR-TIMEZONE:${zone}`, series)))).toEqual([1, 2, 4, 5]);
  });

  it('takes a time of day for the day that the series has', async () => {
    const cal = await importedForGood(eventIcs('a', START, 'RRULE:FREQ=WEEKLY;COUNT=3', 'EXDATE:20270308T140000Z'));
    expect(await days(cal)).toEqual([1, 15]);
  });
});

it('a definition of GMT beats the name, for its own items alone', async () => {
  const part = (name: string, month: number, from: string, to: string) =>
    component(
      name,
      'DTSTART:19700101T010000',
      `RRULE:FREQ=YEARLY;BYDAY=-1SU;BYMONTH=${month}`,
      `TZOFFSETFROM:${from}`,
      `TZOFFSETTO:${to}`,
    );
  const zone = component(
    'VTIMEZONE',
    'TZID:GMT',
    part('STANDARD', 10, '+0100', '+0000'),
    part('DAYLIGHT', 3, '+0000', '+0100'),
  );
  const start = 'DTSTART;TZID=GMT:20270706T100000';
  const cal = await imported(vcalendar(zone, event('defined', start)));
  await cal.load(eventIcs('named', start));
  const starts = ['2027-07-06T09:00:00+00:00', '2027-07-06T10:00:00+00:00'];
  expect(await cal.starts()).toEqual(starts);
  expect(await (await imported((await cal.exported()).text)).starts()).toEqual(starts);
});

describe('an override that names no occurrence', () => {
  const stray = event('a', 'SUMMARY:Stray', 'RECURRENCE-ID:20270310T090000Z', 'DTSTART:20270310T090000Z');
  const text = vcalendar(event('a', 'DTSTART:20270301T090000Z', 'RRULE:FREQ=WEEKLY;COUNT=3'), stray);
  const occurrence = '2027-03-10';

  it.each([
    [planChange, { occurrence, fields: { title: 'New' } }, '03-01 a,03-08 a,03-10 New,03-15 a'],
    [planChange, { occurrence, following: true, fields: { title: 'New' } }, '03-01 a,03-08 a,03-10 New,03-15 New'],
    [planChange, { fields: { count: '4' } }, '03-01 a,03-08 a,03-10 Stray,03-15 a,03-22 a'],
    [planDelete, { occurrence }, '03-01 a,03-08 a,03-15 a'],
    [planDelete, { occurrence, following: true }, '03-01 a,03-08 a'],
  ])('is shown, and is edited as any other (%#)', async (plan, input, left) => {
    const cal = await importedForGood(text);
    expect(await days(cal)).toEqual([1, 8, 10, 15]);
    const [{ id }] = await cal.list();
    await cal.apply((workspace) => plan(workspace, { id, ids: [id], ...input }));
    expect((await lines(cal)).join()).toBe(left);
  });

  it('is shown beside an item without a rule, which outlasts its deletion', async () => {
    const cal = await importedForGood(vcalendar(event('a'), stray));
    expect(await days(cal)).toEqual([4, 10]);
    const [{ id }] = await cal.list();
    await cal.apply((workspace) => planDelete(workspace, { ids: [id], occurrence }));
    expect(await days(cal)).toEqual([4]);
  });

  it('stays hidden, with a notice, where the series excepts its date', async () => {
    const cal = await importedForGood(text.replace('RRULE', 'EXDATE:20270310T090000Z\r\nRRULE'));
    expect(await days(cal)).toEqual([1, 8, 15]);
    expect(cal.told).toMatch(/Stray.*not shown/);
  });
});

describe('several events with one UID', () => {
  const events = [3, 1, 2].map((day) =>
    event('a', `SUMMARY:n${day}`, `DTSTART:2027030${day}T090000Z`).replace('T000000Z', `T00000${day}Z`),
  );
  const all = ['03-01 n1', '03-02 n2', '03-03 n3'];

  it('are all imported, once, in whatever order', async () => {
    const cal = await importedForGood(vcalendar(...events));
    expect(await lines(cal)).toEqual(all);
    expect(cal.told).toContain('3 items have the same UID');
    expect(await cal.load(vcalendar(...events.toReversed()))).toMatchObject({ added: 0, updated: 0 });
  });

  it('are all shown from a folder, and survive an edit of one', async () => {
    const cal = await inFolder(vcalendar(...events));
    const [{ id }] = await cal.list();
    expect(cal.notices.join()).toContain('3 items have the same UID');
    await cal.apply((workspace) => planChange(workspace, { id, occurrence: '2027-03-02', fields: { title: 'New' } }));
    expect(await lines(cal)).toEqual(all.with(1, '03-02 New'));
  });

  it('are versions of one where a higher SEQUENCE moves it', async () => {
    const cal = await imported(vcalendar(event('a'), event('a', 'SEQUENCE:1', 'DTSTART:20270309T090000Z')));
    expect(await days(cal)).toEqual([9]);
  });
});

describe('a slip in one property', () => {
  const START = 'DTSTART:20270301T090000Z';

  it.each([
    ['DURATION:PT1D', [1], 1440],
    ['DURATION:PT1.5H', [1], 90],
    ['DURATION:PT1H30', [1], 90],
    ['DURATION:2 hours', [1], 120],
    ['DURATION:P0Y0M0DT0H45M0S', [1], 45],
    ['DURATION:01:30', [1], 90],
    ['DURATION:long', [1], 0],
    ['DTEND:soon', [1], 0],
    ['DTEND:2027-03-01T11:00:00+01:00', [1], 60],
    ['DTEND:20270301T080000Z', [1], 0],
    ['RRULE:FREQ=FORTNIGHTLY', [1], 0],
    ['RRULE:FREQ=WEEKLY,BYDAY=MON,TUESDAY,COUNT=3', [1, 2, 8], 0],
    ['RRULE:FREQ=DAILY;COUNT=0;INTERVAL=0;UNTIL=20270302T090000Z', [1, 2], 0],
    ['RRULE:FREQ=DAILY;COUNT=2;BYDYA=MO', [1, 2], 0],
    ['RRULE:FREQ=DAILY;COUNT=3\r\nEXDATE:never,20270302T090000Z', [1, 3], 0],
    ['RDATE:20270305T090000Z,20270230T090000Z', [1, 5], 0],
    ['RECURRENCE-ID:first', [1], 0],
    ['DTSTART:20270302T090000Z', [1], 0],
    ['STATUS:MAYBE', [1], 0],
    ['no property', [1], 0],
    [component('VALARM', 'ACTION:DISPLAY', 'TRIGGER:early'), [1], 0],
    [component('VALARM', 'ACTION:DISPLAY', 'TRIGGER:-PT1D'), [1], 0],
  ])('%j leaves the item, with a notice', async (slip, expected, minutes) => {
    const text = eventIcs('a', START, slip);
    const [cal, folder] = [await importedForGood(text), await inFolder(text)];
    expect(await days(cal)).toEqual(expected);
    expect((await cal.list())[0].durationMinutes).toBe(minutes);
    expect(cal.told).toMatch(/^.a. on line 4: .*, so .*\.$/);
    expect(ICAL.parse(cal.text)[0]).toBe('vcalendar');
    expect(await folder.list()).toEqual(await cal.list());
    expect(folder.notices.join()).toContain(cal.told);
  });

  it('is refused by the server only where it leaves the times in doubt', async () => {
    const { bob } = await served();
    const put = async (line: string) => (await bob.put(personal('bob', 'a.ics'), eventIcs('a', START, line))).status;
    expect([await put('DURATION:long'), await put('DURATION:PT1D')]).toEqual([403, 201]);
  });
});
