import { describe, expect, test } from 'vitest';
import { component, vcalendar, vtodo } from '../support/ics.ts';
import { event, eventIcs, inviting, personal, served, xml } from '../support/server.ts';

const BOBS = personal('bob');
const A = personal('bob', 'a.ics');
const range = (start: string, end: string) => `<C:time-range start="202703${start}00Z" end="202703${end}00Z"/>`;
const comp = (name: string, inner = '') => `<C:comp-filter name="${name}">${inner}</C:comp-filter>`;
const prop = (name: string, inner = '') => `<C:prop-filter name="${name}">${inner}</C:prop-filter>`;
const zone = (...names: string[]) => vcalendar(...names.map((name) => component('VTIMEZONE', `TZID:${name}`)));
const set = (props: string) => `<set><prop>${props}</prop></set>`;
const refused = (condition: string, status = 403) => ({ status, text: expect.stringContaining(`:${condition}/>`) });

async function holding(text?: string) {
  const world = await served();
  const { bob } = world;
  if (text) expect((await bob.put(A, text)).status).toBe(201);
  const finds = async (filter: string, more = '') => (await bob.query(BOBS, filter, '', more)).length === 1;
  const patch = (props: string) => bob.send('PROPPATCH', BOBS, xml('propertyupdate', set(props)));
  return { ...world, finds, patch };
}

describe('a calendar’s time zone', () => {
  const floating = eventIcs('a', 'DTSTART:20270304T100000', 'DURATION:PT1H', 'RRULE:FREQ=DAILY');
  const tokyo = `<C:calendar-timezone><![CDATA[${zone('Asia/Tokyo')}]]></C:calendar-timezone>`;

  test('places floating times in a query, unless that names its own', async () => {
    const { bob, finds, patch } = await holding(floating);
    await patch(tokyo);
    const at = (hour: string) => comp('VEVENT', range(`04T${hour}00`, `04T${hour}30`));
    expect([await finds(at('01')), await finds(at('09')), await finds(at('10'))]).toEqual([true, false, false]);
    const denver = `<C:timezone>${zone('America/Denver')}</C:timezone>`;
    expect([await finds(at('01'), denver), await finds(at('17'), denver)]).toEqual([false, true]);
    const expand = '<C:expand start="20270305T010000Z" end="20270305T013000Z"/>';
    const body = xml(
      'C:calendar-multiget',
      `<prop><C:calendar-data>${expand}</C:calendar-data></prop><href>${A}</href>`,
    );
    expect((await bob.send('REPORT', BOBS, body)).text).toContain('DTSTART:20270305T100000');
  });

  test('places them in free/busy, of the calendar and of its owner', async () => {
    const { ann, patch } = await holding(floating);
    await patch(tokyo);
    const day = ['DTSTART:20270304T000000Z', 'DTEND:20270305T000000Z'];
    const request = vcalendar('METHOD:REQUEST', component('VFREEBUSY', ...day, ...inviting('ann', 'bob')));
    const answers = [
      await ann.send('REPORT', BOBS, xml('C:free-busy-query', range('04T0000', '05T0000'))),
      await ann.send('POST', '/dav/outbox/ann/', request),
    ];
    for (const { text } of answers)
      expect(text.match(/(?<=FBTYPE=BUSY:)[\w/]+/g)).toEqual(['20270304T010000Z/20270304T020000Z']);
  });

  test('may be defined by its offsets alone, in indented XML', async () => {
    const { finds, patch } = await holding(floating);
    const offsets = component('STANDARD', 'DTSTART:19700101T000000', 'TZOFFSETFROM:+0500', 'TZOFFSETTO:+0500');
    const text = vcalendar(component('VTIMEZONE', 'TZID:Ours', offsets)).replaceAll('\n', '\n   ');
    await patch(`<C:calendar-timezone>${text}</C:calendar-timezone>`);
    expect(await finds(comp('VEVENT', range('04T0500', '04T0530')))).toBe(true);
  });

  test.each(['nonsense', zone(), zone('Nowhere'), zone('Asia/Tokyo', 'Europe/Rome'), eventIcs('x')])(
    'is refused unless it is one VTIMEZONE that can be read (%#)',
    async (text) => {
      const { bob, finds, patch } = await holding();
      const property = `<C:calendar-timezone>${text}</C:calendar-timezone>`;
      expect(await patch(property)).toMatchObject(refused('valid-calendar-data', 207));
      expect((await bob.propfind(BOBS, '<C:calendar-timezone/>'))[0].codes).toEqual({ 'calendar-timezone': 404 });
      const made = await bob.send('MKCALENDAR', '/dav/calendars/bob/new/', xml('C:mkcalendar', set(property)));
      expect(made).toMatchObject(refused('valid-calendar-data'));
      await expect(finds('', `<C:timezone>${text}</C:timezone>`)).rejects.toThrow('valid-calendar-data');
    },
  );
});

test('a description keeps its language, and is given only when it is asked for', async () => {
  const { bob, patch } = await holding();
  const ask = async () =>
    (await bob.send('PROPFIND', BOBS, xml('propfind', '<prop><C:calendar-description/></prop>'))).text;
  await patch('<C:calendar-description xml:lang="fr-CA">Rendez-vous</C:calendar-description>');
  expect(await ask()).toContain('xml:lang="fr-CA">Rendez-vous<');
  expect((await bob.send('PROPFIND', BOBS)).text).not.toContain('Rendez-vous');
  await patch('<C:calendar-description>Dates</C:calendar-description>');
  expect(await ask()).toContain('<c:calendar-description>Dates<');
});

test('the access list lets the owner write and everyone read, and an item names its collations', async () => {
  const { cy, patch } = await holding(eventIcs('a'));
  const { text } = await cy.send('PROPFIND', BOBS, xml('propfind', '<prop><acl/></prop>'), { depth: '0' });
  const entries = text.match(/<d:ace>.*?<\/d:ace>/g);
  expect(
    entries.map((entry) => [/principals\/bob|authenticated/.exec(entry)[0], entry.includes('<d:write/>')]),
  ).toEqual([
    ['principals/bob', true],
    ['authenticated', false],
  ]);
  const [{ props }] = await cy.propfind(A, '<C:supported-collation-set/>');
  expect(props['supported-collation-set']).toContain('i;octet');
  expect(await patch('<C:max-instances>1</C:max-instances>')).toMatchObject(
    refused('cannot-modify-protected-property', 207),
  );
});

describe('a PUT', () => {
  const latin = Buffer.from(eventIcs('a', 'SUMMARY:Café'), 'latin1');

  test.each([
    ['Latin-1 that claims UTF-8', latin, 'text/calendar; charset=utf-8', 'valid-calendar-data'],
    ['Latin-1 that claims nothing', latin, 'text/calendar', 'valid-calendar-data'],
    ['an unknown character set', latin, 'text/calendar; charset=odd', 'valid-calendar-data'],
    ['JSON', '["vcalendar"]', 'application/calendar+json', 'supported-calendar-data'],
    ['vCalendar', eventIcs('a').replace('VERSION:2.0', 'VERSION:1.0'), 'text/calendar', 'supported-calendar-data'],
  ])('of %s is refused', async (_, body, type, condition) => {
    const { bob } = await holding();
    expect(await bob.put(A, body, { 'content-type': type })).toMatchObject(refused(condition));
    expect(await bob.items(BOBS)).toEqual([]);
  });

  test('in a character set that it names is stored as UTF-8', async () => {
    const { bob } = await holding();
    const { status, headers } = await bob.put(A, latin, { 'content-type': 'text/calendar; charset="ISO-8859-1"' });
    expect([status, headers.etag]).toEqual([201, undefined]);
    expect((await bob.get(A)).text).toContain('SUMMARY:Café');
  });

  test('may fold a line inside a character, and another caltool may send an old file as it is', async () => {
    const { bob } = await holding();
    const folded = Buffer.from(eventIcs('a', 'SUMMARY:Caf\xc3\r\n \xa9'), 'latin1');
    expect((await bob.put(A, folded)).status).toBe(201);
    expect((await bob.put(A, latin, { 'user-agent': 'caltool/1.0.0' })).status).toBe(204);
  });

  test('that is too large names the limit that it breaks', async () => {
    const { bob } = await served({ maxBody: '1' });
    const large = eventIcs('a', `DESCRIPTION:${'x'.repeat(1_100_000)}`);
    expect(await bob.put(A, large)).toMatchObject(refused('max-resource-size', 413));
  });
});

describe('a query', () => {
  test('is refused if a clause of its filter means nothing where it stands', async () => {
    const { bob, finds } = await holding(eventIcs('a'));
    const day = range('04T0000', '05T0000');
    const faults = [
      comp('VEVENT', prop('SUMMARY', day)),
      comp('VEVENT', prop('DTSTART', `<C:param-filter name="TZID">${day}</C:param-filter>`)),
      comp('VTODO', comp('VEVENT')),
      comp('VALARM'),
      comp('VCALENDAR'),
      comp('VTIMEZONE', day),
      comp('VEVENT', '<C:time-range/>'),
      comp('VEVENT', day + day),
      comp('VEVENT', `<C:is-not-defined/>${day}`),
      comp('VEVENT', '<C:text-match>a</C:text-match>'),
      day,
    ];
    for (const filter of faults) await expect(finds(filter), filter).rejects.toThrow(/403.*valid-filter/s);
    for (const filter of [comp('VEVENT'), prop('UID'), comp('VCALENDAR') + comp('VCALENDAR')]) {
      const body = xml('C:calendar-query', `<C:filter>${filter}</C:filter>`);
      expect(await bob.send('REPORT', BOBS, body)).toMatchObject(refused('valid-filter'));
    }
  });

  test('knows the default collation, and one version of iCalendar', async () => {
    const { bob, finds } = await holding(eventIcs('a', 'SUMMARY:Lunch'));
    expect(await finds(comp('VEVENT', prop('SUMMARY', '<C:text-match collation="default">LUNCH</C:text-match>')))).toBe(
      true,
    );
    const body = xml('C:calendar-query', '<prop><C:calendar-data version="1.0"/></prop>');
    expect(await bob.send('REPORT', BOBS, body)).toMatchObject(refused('supported-calendar-data'));
  });

  test('of depth 0 is about the resource that it is sent to, and not its members', async () => {
    const { bob } = await holding(eventIcs('a'));
    const body = xml('C:calendar-query', `<prop><getetag/></prop><C:filter>${comp('VCALENDAR')}</C:filter>`);
    const found = async (path: string, depth: string) => (await bob.multi('REPORT', path, body, { depth })).length;
    expect([await found(BOBS, '0'), await found(BOBS, '1'), await found(A, '0')]).toEqual([0, 1, 1]);
  });

  test('tests the start and the end of every occurrence, and an end that is given as a duration', async () => {
    const { finds } = await holding(eventIcs('a', 'RRULE:FREQ=DAILY'));
    const has = (name: string, from: string, to: string) => finds(comp('VEVENT', prop(name, range(from, to))));
    expect([await has('DTSTART', '09T0900', '09T0901'), await has('DTSTART', '09T0901', '10T0900')]).toEqual([
      true,
      false,
    ]);
    expect([await has('DTEND', '09T1000', '09T1001'), await has('DTEND', '09T0900', '09T1000')]).toEqual([true, false]);
  });

  test('matches a title and a time in one occurrence', async () => {
    const moved = event('a', 'SUMMARY:Special', 'RECURRENCE-ID:20270305T090000Z', 'DTSTART:20270305T120000Z');
    const { finds } = await holding(vcalendar(event('a', 'RRULE:FREQ=DAILY'), moved));
    const special = (from: string, to: string) =>
      finds(comp('VEVENT', range(from, to) + prop('SUMMARY', '<C:text-match>Special</C:text-match>')));
    expect([await special('05T0000', '06T0000'), await special('06T0000', '07T0000')]).toEqual([true, false]);
  });

  test('finds an alarm by its repetitions, and tells one alarm from another', async () => {
    const alarms = [
      component('VALARM', 'ACTION:DISPLAY', 'TRIGGER:-PT30M', 'REPEAT:2', 'DURATION:PT10M'),
      component('VALARM', 'ACTION:AUDIO', 'TRIGGER:-PT2H'),
    ];
    const { finds } = await holding(eventIcs('a', ...alarms));
    const rings = (from: string, to: string, more = '') =>
      finds(comp('VEVENT', comp('VALARM', range(from, to) + more)));
    expect([await rings('04T0850', '04T0851'), await rings('04T0851', '04T1000')]).toEqual([true, false]);
    const audio = prop('ACTION', '<C:text-match>AUDIO</C:text-match>');
    expect([await rings('04T0700', '04T0701', audio), await rings('04T0830', '04T0831', audio)]).toEqual([true, false]);
  });

  test.each([[[]], [['RRULE:FREQ=MONTHLY']]])(
    'expands a task that is due after the range to UTC (%j)',
    async (rule) => {
      const times = ['DTSTART;TZID=Europe/Berlin:20270301T100000', 'DUE;TZID=Europe/Berlin:20270320T100000'];
      const { bob } = await holding(vcalendar(vtodo('UID:a', ...times, ...rule)));
      const [{ props }] = await bob.query(BOBS, '', '<C:expand start="20270304T000000Z" end="20270305T000000Z"/>');
      expect(props['calendar-data'].match(/^(DTSTART|DUE|RRULE|TZID).*/gm)).toEqual([
        'DTSTART:20270301T090000Z',
        'DUE:20270320T090000Z',
      ]);
    },
  );
});

describe('a sync token', () => {
  test('gives what came and went since as removed, and what went and came back as changed', async () => {
    const { bob } = await holding(eventIcs('a'));
    const { token } = await bob.sync(BOBS);
    await bob.put(`${BOBS}b.ics`, eventIcs('b'));
    for (const path of [A, `${BOBS}b.ics`]) await bob.send('DELETE', path);
    await bob.put(A, eventIcs('a'));
    const { responses } = await bob.sync(BOBS, token);
    expect(responses.map(({ name, status }) => `${name} ${status || 'changed'}`)).toEqual([
      'a.ics changed',
      'b.ics 404',
    ]);
    expect((await bob.sync(BOBS)).responses.map(({ name }) => name)).toEqual(['a.ics']);
  });

  test('is a URI that holds for one calendar, and not for its successor of the same name', async () => {
    const { bob } = await holding(eventIcs('a'));
    const other = '/dav/calendars/bob/other/';
    await bob.send('MKCALENDAR', other);
    await bob.put(`${other}b.ics`, eventIcs('b'));
    const { token } = await bob.sync(other);
    expect(token).toMatch(/^urn:[\w:.-]+$/);
    expect(await bob.sync(BOBS, token)).toMatchObject(refused('valid-sync-token'));
    await bob.send('DELETE', other);
    await bob.send('MKCALENDAR', other);
    expect(await bob.sync(other, token)).toMatchObject(refused('valid-sync-token'));
  });

  test('in an If header lets a write through only while the calendar is unchanged', async () => {
    const { bob } = await holding();
    const { token } = await bob.sync(BOBS);
    const put = async (uid: string, condition: string) =>
      (await bob.put(`${BOBS}${uid}.ics`, eventIcs(uid), { if: condition })).status;
    const raced = await Promise.all(['a', 'b', 'c'].map((uid) => put(uid, `<${BOBS}> (<${token}>)`)));
    expect(raced.sort()).toEqual([201, 412, 412]);
    expect(await put('d', `<${BOBS}> (<${token}>) (Not <${token}>)`)).toBe(201);
    const { etag } = (await bob.get(`${BOBS}d.ics`)).headers;
    expect([await put('d', '(["old"])'), await put('d', `([${etag}])`), await put('d', 'soon')]).toEqual([
      412, 204, 400,
    ]);
  });

  test.each([
    ['<sync-level>infinite</sync-level>', 207],
    ['<sync-level>2</sync-level>', 400],
    ['<limit><nresults>1</nresults></limit>', 207],
    ['<limit><nresults>0</nresults></limit>', 507],
    ['<limit><nresults>few</nresults></limit>', 400],
  ])('asked for with %s gets %i', async (more, status) => {
    const { bob } = await holding(eventIcs('a'));
    const body = xml('sync-collection', `<sync-token/>${more}<prop><getetag/></prop>`);
    expect((await bob.send('REPORT', BOBS, body)).status).toBe(status);
  });
});
