import { expect, test } from 'vitest';
import { planChangeUser } from '../../src/model/admin/change-user.ts';
import { component, vcalendar, vtodo } from '../support/ics.ts';
import { event, eventIcs, personal, served, xml } from '../support/server.ts';

const task = (uid: string, ...lines: string[]) => vcalendar(vtodo(`UID:${uid}`, ...lines));
const range = (start?: string, end?: string) =>
  `<C:time-range ${start ? `start="${start}00Z"` : ''} ${end ? `end="${end}00Z"` : ''}/>`;
const comp = (name: string, inner = '') => `<C:comp-filter name="${name}">${inner}</C:comp-filter>`;
const prop = (name: string, inner = '') => `<C:prop-filter name="${name}">${inner}</C:prop-filter>`;

async function holding(...items: string[]) {
  const world = await served();
  for (const text of items)
    expect((await world.bob.put(personal('bob', /UID:(\w+)/.exec(text)[1]), text)).status).toBe(201);
  const find = async (filter: string, more = '') =>
    (await world.bob.query(personal('bob'), filter, '', more))
      .map(({ name }) => name)
      .sort()
      .join(' ');
  return { ...world, find };
}

test('a time range finds events by their occurrences, with or without an end', async () => {
  const { find } = await holding(
    eventIcs('once'),
    eventIcs('endless', 'DTSTART:20200106T120000Z', 'RRULE:FREQ=WEEKLY', 'EXDATE:20270308T120000Z'),
    eventIcs('ended', 'DTSTART:20200106T120000Z', 'RRULE:FREQ=WEEKLY;COUNT=3'),
    eventIcs('often', 'DTSTART:20280101T000000Z', 'RRULE:FREQ=MINUTELY'),
    task('task', 'DUE:20270304T093000Z'),
  );
  const during = (start?: string, end?: string) => find(comp('VEVENT', range(start, end)));
  expect(await during('20270301T0000', '20270401T0000')).toBe('endless once');
  expect(await during('20270304T0959', '20270309T0000')).toBe('once');
  expect(await during('20270304T1000', '20270309T0000')).toBe('');
  expect(await during('20270301T0000')).toBe('endless often once');
  expect(await during('90000101T0000')).toBe('endless often');
  expect(await during(undefined, '20270304T0900')).toBe('ended endless');
  expect(await during('20280601T0000', '20280701T0000')).toBe('endless often');
});

test('dates and floating times are in their owner’s zone, or in the one that the query names', async () => {
  const { find, apply } = await holding(
    eventIcs('floating', 'DTSTART:20270304T090000'),
    eventIcs('day', 'DTSTART;VALUE=DATE:20270304'),
  );
  await apply((workspace) => planChangeUser(workspace, 'bob', { zone: 'Asia/Tokyo' }));
  const midnight = comp('VEVENT', range('20270303T2330', '20270304T0030'));
  expect(await find(midnight)).toBe('day floating');
  const denver = `<C:timezone>${vcalendar(component('VTIMEZONE', 'TZID:America/Denver'))}</C:timezone>`;
  expect(await find(midnight, denver)).toBe('');
  expect(await find(comp('VEVENT', range('20270304T1530', '20270304T1630')), denver)).toBe('day floating');
});

test('a task lies in a range from its start until it is due, and an undated one in all', async () => {
  const { find } = await holding(
    task('due', 'DUE:20270310T120000Z'),
    task('long', 'DTSTART:20270201T000000Z', 'DUE:20270401T000000Z'),
    task('started', 'DTSTART:20270305T000000Z'),
    task('monthly', 'DTSTART:20260101T000000Z', 'DUE:20260106T000000Z', 'RRULE:FREQ=MONTHLY'),
    task('undated'),
    task('done', 'COMPLETED:20270101T000000Z'),
    eventIcs('event'),
  );
  expect(await find(comp('VTODO', range('20270304T0000', '20270305T1200')))).toBe('long monthly started undated');
  expect(await find(comp('VTODO', range('20270310T0000', '20270311T0000')))).toBe('due long undated');
  expect(await find(comp('VTODO', prop('COMPLETED', range('20261231T0000', '20270102T0000'))))).toBe('done');
  expect(await find(comp('VTODO', prop('COMPLETED', '<C:is-not-defined/>') + prop('DUE', '<C:is-not-defined/>')))).toBe(
    'started undated',
  );
});

test('properties, parameters and alarms are filtered on', async () => {
  const alarm = component('VALARM', 'ACTION:DISPLAY', 'TRIGGER:-PT15M');
  const { find } = await holding(
    eventIcs('lunch', 'SUMMARY:Lunch\\, then CAFÉ', 'LOCATION;LANGUAGE=fr:Gare'),
    eventIcs('daily', 'RRULE:FREQ=DAILY', alarm),
  );
  const title = (text: string, attributes = '') =>
    find(comp('VEVENT', prop('summary', `<C:text-match ${attributes}>${text}</C:text-match>`)));
  expect([
    await title('lunch, THEN'),
    await title('lunch', 'collation="i;octet"'),
    await title('lunch', 'negate-condition="yes"'),
  ]).toEqual(['lunch', '', 'daily']);
  expect([await title('café'), await title('café', 'collation="i;unicode-casemap"')]).toEqual(['', 'lunch']);
  expect(
    await find(
      comp(
        'VEVENT',
        prop('LOCATION', '<C:param-filter name="LANGUAGE"><C:text-match>fr</C:text-match></C:param-filter>'),
      ),
    ),
  ).toBe('lunch');
  expect(await find(comp('VEVENT', comp('VALARM', range('20270310T0845', '20270310T0846'))))).toBe('daily');
  expect(await find(comp('VEVENT', comp('VALARM', range('20270310T0846', '20270311T0845'))))).toBe('');
  await expect(title('x', 'collation="i;odd"')).rejects.toThrow('supported-collation');
  await expect(find(comp('VEVENT', '<C:time-range start="soon"/>'))).rejects.toThrow('valid-filter');
});

test('a series is expanded to its occurrences in UTC, across a clock change', async () => {
  const berlin = (name: string, time: string) => `${name};TZID=Europe/Berlin:2027${time}00`;
  const main = event('s', berlin('DTSTART', '0327T1000'), 'DURATION:PT1H', 'RRULE:FREQ=DAILY');
  const { bob } = await holding(
    vcalendar(main, event('s', berlin('RECURRENCE-ID', '0329T1000'), berlin('DTSTART', '0329T1500'))),
  );
  const text = async (data: string) => (await bob.query(personal('bob'), '', data))[0].props['calendar-data'];
  const expanded = await text('<C:expand start="20270327T000000Z" end="20270330T000000Z"/>');
  expect(expanded.match(/^(DTSTART|RRULE|BEGIN:VTIMEZONE).*/gm)).toEqual([
    'DTSTART:20270327T090000Z',
    'DTSTART:20270328T080000Z',
    'DTSTART:20270329T130000Z',
  ]);
  expect(expanded).toContain('RECURRENCE-ID:20270329T080000Z');
  expect(await text('<C:limit-recurrence-set start="20270401T000000Z" end="20270402T000000Z"/>')).not.toContain(
    'RECURRENCE-ID',
  );
  expect(await text('<C:limit-recurrence-set start="20270329T000000Z" end="20270329T090000Z"/>')).toContain(
    'RECURRENCE-ID',
  );
  expect(await text('<C:comp name="VCALENDAR"><C:comp name="VEVENT"><C:prop name="UID"/></C:comp></C:comp>')).toBe(
    `BEGIN:VCALENDAR\r\n${'BEGIN:VEVENT\r\nUID:s\r\nEND:VEVENT\r\n'.repeat(2)}END:VCALENDAR\r\n`,
  );
  await expect(text('<C:expand start="20270327T000000Z"/>')).rejects.toThrow('507');
});

test('free-busy gives the taken time, merged and cut to the range, without another’s private items', async () => {
  const at = (uid: string, hour: string, ...lines: string[]) =>
    eventIcs(uid, `DTSTART:20270304T${hour}0000Z`, 'DURATION:PT2H', ...lines);
  const { bob, cy } = await holding(
    at('a', '07'),
    at('b', '08'),
    at('c', '11', 'STATUS:TENTATIVE'),
    at('d', '14', 'TRANSP:TRANSPARENT'),
    at('e', '17', 'CLASS:PRIVATE', 'X-CALTOOL-SECURITY:private'),
  );
  const busy = async (one) =>
    (
      await one.send('REPORT', personal('bob'), xml('C:free-busy-query', range('20270304T0800', '20270305T0000')))
    ).text.match(/^FREEBUSY.*/gm);
  const shown = [
    'FREEBUSY;FBTYPE=BUSY:20270304T080000Z/20270304T100000Z',
    'FREEBUSY;FBTYPE=BUSY-TENTATIVE:20270304T110000Z/20270304T130000Z',
  ];
  expect(await busy(cy)).toEqual(shown);
  expect(await busy(bob)).toEqual([shown[0], 'FREEBUSY;FBTYPE=BUSY:20270304T170000Z/20270304T190000Z', shown[1]]);
});
