import { expect, test } from 'vitest';
import { basic, client, eventIcs, personal, registerTeam, startProgram, xml } from '../support/server.ts';
import { machine } from '../support/team.ts';
import { expectKept, shapeFacts } from './pins.ts';

async function host() {
  const cal = machine();
  await registerTeam(cal, 'bob');
  return { cal, url: (await startProgram(cal)).url };
}

const nulls = (names: string) => Object.fromEntries(names.split(' ').map((name) => [name, null]));
/** Each input has every field that the release took, since the server refuses one that it does not know. */
const USER = { ...nulls('id name email aliases phone zone hours days'), admin: false };
const GROUP = nulls('name members leaders addMembers removeMembers');
const ROOM = nulls('name number capacity remarks email');
const ITEM = {
  ...nulls('title date time duration endTime endDate zone repeat every on until count rrule location room'),
  ...nulls('attendees category priority security status showAs details parent remind'),
  anyRoom: false,
};
const SEARCH = { from: '2027-03-02', to: '2027-03-03', earliest: '09:00', latest: '17:00', step: '30m', gap: '0m' };
const MEETING = { ...SEARCH, title: 'Kickoff', attendees: 'bob', overOptional: false, limit: '3' };
const MARCH = { from: 20_878, to: 20_908 };
const VIEWER = {
  zone: 'Europe/Berlin',
  conventions: { locale: 'en-GB', twelveHours: false, firstDay: 1, dateOrder: 'dmy' },
  options: { 'meeting-limit': 5 },
};

test('every route of the API takes what it took, and its answer keeps its keys and types', async () => {
  const { url } = await host();
  const facts: string[] = [];
  const post = (name: string, body: object, user = 'ann') =>
    fetch(`${url}/api/v1/${name}`, {
      method: 'POST',
      headers: { authorization: basic(user), 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });
  const call = async (name: string, input: object, user?: string) => {
    const response = await post(name, { input, viewer: VIEWER, dryRun: false, requestId: crypto.randomUUID() }, user);
    const answer = await response.json();
    expect(response.status, `${name} ${JSON.stringify(answer)}`).toBe(200);
    facts.push(...shapeFacts(name, answer));
    return answer.result;
  };
  await call('users/add', { ...USER, id: 'cy', name: 'Cy', email: 'cy@example.org', zone: 'Asia/Tokyo' });
  await call('users/change', { name: 'cy', fields: { aliases: 'c@example.org', hours: '10:00-19:00' } });
  const rows = [
    { ...USER, line: 2, id: 'dee', name: 'Dee', email: 'dee@example.org' },
    { line: 3, file: 'staff.csv', reason: 'Unread.', title: 'x' },
  ];
  await call('users/import', { rows, strict: false });
  await call('users/password', { name: 'cy', password: 'a-long-password' });
  await call('users/list', { text: 'cy' });
  await call('users/delete', { name: 'dee' });
  await call('groups/add', { ...GROUP, name: 'design', members: 'ann,bob', leaders: 'ann' });
  await call('groups/change', { name: 'design', fields: { addMembers: 'cy' } });
  await call('groups/list', { text: 'design' });
  await call('rooms/add', { ...ROOM, name: 'Oak', number: '1', capacity: '8', remarks: 'Bright' });
  await call('rooms/change', { name: 'Oak', fields: { email: 'oak@example.org' } });
  await call('rooms/list', { text: 'oak' });
  await call('options/set', { key: 'default-duration', value: '30m' });
  await call('directory/read', { known: 'none' });
  await call('options/reset', { keys: ['default-duration'] });
  await call('meetings/check', { ...ITEM, title: 'Call', attendees: 'bob', date: 'fri', time: '9:00', duration: '1h' });
  await call('meetings/find', { ...MEETING, anyRoom: true, email: 'ann@example.org' });
  const meeting = await call('meetings/schedule', { ...MEETING, room: 'Oak', pick: '1', calendar: 'personal' });
  await call('meetings/answer', { id: meeting.occurrence.id, answer: 'accepted', following: false }, 'bob');
  const gym = { title: 'Gym', date: '2027-03-02', time: '18:00', repeat: 'weekly', location: 'Hall', remind: ['10m'] };
  const { occurrence } = await call('items/schedule', { ...gym, kind: 'appointment', calendar: 'personal' });
  await call('items/schedule', { kind: 'task', title: 'Tax', date: '2027-03-05', priority: '1' });
  const target = { id: occurrence.id, occurrence: '2027-03-09', following: false, calendars: ['personal'] };
  await call('items/change', { ...target, fields: { title: 'Swim' }, clear: ['location'] });
  await call('rooms/find', { text: 'oak', from: '2027-03-01', to: '2027-03-05' });
  await call('calendars/open', { of: ['ann'] }, 'bob');
  await call('calendars/occurrences', { of: ['ann'], range: MARCH }, 'bob');
  await call('calendars/tasks', { of: ['ann'] }, 'bob');
  await call('calendars/search', { of: ['ann'], words: ['gym'] }, 'bob');
  await call('calendars/taken', { of: ['ann'], range: MARCH }, 'bob');
  await call('groups/delete', { name: 'design' });
  await call('rooms/add', { name: 'Elm', number: '2' });
  await call('rooms/delete', { name: 'Elm' });
  for (const [what, response] of Object.entries({
    'a malformed request': await post('items/change', { input: { moveTo: 1 } }),
    'a broken rule': await post('items/change', { input: { id: 'zzzz', moveTo: 'personal' } }),
    'a forbidden request': await post('users/delete', { input: { name: 'cy' } }, 'bob'),
    'an unknown user': await post('users/list', { input: {} }, 'zed'),
  })) {
    const answer = await response.json();
    facts.push(`${what}: ${response.status} ${answer.errors[0].code}`, ...shapeFacts(what, answer));
  }
  expectKept('api', facts);
});

test('every CalDAV route keeps its status, and every resource its properties and reports', async () => {
  const ann = client((await host()).url, 'ann');
  const facts: string[] = [];
  const [CALENDAR, ITEM_PATH, WORK] = [personal('ann'), personal('ann', 'a.ics'), '/dav/calendars/ann/work/'];
  const data = '<prop><getetag/><C:calendar-data/></prop>';
  const send = async (method: string, path: string, body?: string, headers = {}) => {
    const { status, text } = await ann.send(method, path, body, headers);
    facts.push(`${method} ${path} ${/<\?xml.*?><([\w:-]+)/.exec(body)?.[1] ?? '-'} ${status}`);
    return text;
  };
  await send('PUT', ITEM_PATH, eventIcs('a'), { 'content-type': 'text/calendar' });
  for (const path of ['/health', '/.well-known/caldav', '/', CALENDAR, ITEM_PATH]) await send('GET', path);
  for (const method of ['HEAD', 'OPTIONS']) await send(method, ITEM_PATH);
  const collections = ['principals', 'calendars', 'inbox', 'outbox'].map((name) => `/dav/${name}/ann/`);
  for (const path of ['/', '/dav/', '/dav/principals/', ...collections, CALENDAR, ITEM_PATH]) {
    const [{ codes }] = await ann.multi('PROPFIND', path, xml('propfind', '<propname/>'), { depth: '0' });
    facts.push(...Object.keys(codes).map((name) => `${path} has ${name}`));
  }
  await send(
    'REPORT',
    CALENDAR,
    xml('C:calendar-query', `${data}<C:filter><C:comp-filter name="VCALENDAR"/></C:filter>`),
  );
  await send('REPORT', CALENDAR, xml('C:calendar-multiget', `${data}<href>${ITEM_PATH}</href>`));
  await send('REPORT', CALENDAR, xml('sync-collection', `<sync-token/><sync-level>1</sync-level>${data}`));
  const march = '<C:time-range start="20270301T000000Z" end="20270401T000000Z"/>';
  await send('REPORT', CALENDAR, xml('C:free-busy-query', march));
  for (const report of ['principal-property-search', 'principal-search-property-set'])
    await send('REPORT', '/dav/principals/', xml(report, ''));
  await send('REPORT', '/dav/principals/ann/', xml('expand-property', ''));
  await send('PROPPATCH', CALENDAR, xml('propertyupdate', '<set><prop><displayname>Own</displayname></prop></set>'));
  await send('MKCALENDAR', WORK);
  const calendarType = '<set><prop><resourcetype><collection/><C:calendar/></resourcetype></prop></set>';
  await send('MKCOL', '/dav/calendars/ann/home/', xml('mkcol', calendarType));
  await send('MOVE', ITEM_PATH, undefined, { destination: `${WORK}a.ics` });
  for (const path of [`${WORK}a.ics`, WORK]) await send('DELETE', path);
  const whoIsBusy = eventIcs('q', 'DTSTART:20270301T000000Z', 'DTEND:20270302T000000Z')
    .replace('BEGIN:VEVENT', 'METHOD:REQUEST\r\nBEGIN:VEVENT')
    .replace('END:VEVENT', 'ORGANIZER:mailto:ann@example.org\r\nATTENDEE:mailto:bob@example.org\r\nEND:VEVENT')
    .replaceAll('VEVENT', 'VFREEBUSY');
  await send('POST', '/dav/outbox/ann/', whoIsBusy, { 'content-type': 'text/calendar' });
  expectKept('caldav', facts);
});
