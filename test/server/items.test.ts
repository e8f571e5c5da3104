import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { planChangeCalendar } from '../../src/model/calendar/keep-calendars.ts';
import { filesFor, newFileFor, resourceName } from '../../src/server/dav/resources/members.ts';
import { isItemFile } from '../../src/store/names.ts';
import { component, vcalendar, vtodo } from '../support/ics.ts';
import { event, eventIcs, personal, served, xml } from '../support/server.ts';

const A = personal('bob', 'a.ics');
const folderIn = (home: string) => join(home, 'calendars', 'bob', 'personal');

test('an item is kept byte for byte, under the ETag that the PUT gave', async () => {
  const { bob, home } = await served();
  const text = eventIcs('a', 'x-odd;y=1:kept').replaceAll('\r\n', '\n');
  const put = await bob.put(A, text, { 'if-none-match': '*' });
  expect(put.status).toBe(201);
  expect(await bob.get(A)).toMatchObject({ text, headers: { etag: put.headers.etag } });
  expect(await bob.items(personal('bob'))).toEqual([{ href: A, etag: put.headers.etag, text }]);
  expect(readFileSync(join(folderIn(home), 'a.ics'), 'utf8')).toBe(text);
  expect((await bob.send('GET', A, undefined, { 'if-none-match': put.headers.etag })).status).toBe(304);
});

test('a write that names another version changes nothing', async () => {
  const { bob } = await served();
  expect((await bob.put(A, eventIcs('a'), { 'if-match': '*' })).status).toBe(412);
  const first = (await bob.put(A, eventIcs('a'))).headers.etag;
  expect((await bob.put(A, eventIcs('a', 'SUMMARY:2'), { 'if-none-match': '*' })).status).toBe(412);
  const second = await bob.put(A, eventIcs('a', 'SUMMARY:3'), { 'if-match': `"other", W/${first}` });
  expect(second.status).toBe(204);
  expect((await bob.put(A, eventIcs('a', 'SUMMARY:4'), { 'if-match': first })).status).toBe(412);
  expect((await bob.send('DELETE', A, undefined, { 'if-match': first })).status).toBe(412);
  expect((await bob.get(A)).text).toContain('SUMMARY:3');
  expect((await bob.send('DELETE', A, undefined, { 'if-match': second.headers.etag })).status).toBe(204);
  expect((await bob.get(A)).status).toBe(404);
});

test('of twenty writes over one version, one wins', async () => {
  const { bob } = await served();
  const { etag } = (await bob.put(A, eventIcs('a'))).headers;
  const puts = await Promise.all(
    Array.from({ length: 20 }, (_, n) => bob.put(A, eventIcs('a', `SUMMARY:${n}`), { 'if-match': etag })),
  );
  expect(puts.map(({ status }) => status).sort()).toEqual([204, ...Array(19).fill(412)]);
});

test('an item that had to be changed comes back without an ETag', async () => {
  const { bob } = await served();
  const put = await bob.put(A, vcalendar('METHOD:PUBLISH', event('a')));
  expect([put.status, put.headers.etag]).toEqual([201, undefined]);
  expect((await bob.get(A)).text).not.toContain('METHOD');
});

test.each([
  ['text that is no iCalendar', 'hello', 403, 'valid-calendar-data'],
  ['nothing', '', 403, 'valid-calendar-data'],
  ['an event without a start', vcalendar(component('VEVENT', 'UID:x')), 403, 'valid-calendar-data'],
  ['two items', vcalendar(event('x'), event('y')), 403, 'valid-calendar-object-resource'],
  ['an item without a UID', eventIcs('x').replace('UID:x\r\n', ''), 403, 'valid-calendar-object-resource'],
  ['a journal entry', vcalendar(component('VJOURNAL', 'UID:x')), 403, 'supported-calendar-component'],
  ['a UID that another resource has', eventIcs('a'), 409, `no-uid-conflict><d:href>${A}`],
])('%s is refused by name', async (_, body, status, condition) => {
  const { bob } = await served();
  await bob.put(A, eventIcs('a'));
  expect(await bob.put(personal('bob', 'new.ics'), body)).toMatchObject({
    status,
    text: expect.stringContaining(condition),
  });
  expect(await bob.items(personal('bob'))).toHaveLength(1);
});

test('a lone occurrence is taken, and found by its time', async () => {
  const { bob } = await served();
  expect((await bob.put(A, eventIcs('a', 'RECURRENCE-ID:20270303T090000Z'))).status).toBe(201);
  const march =
    '<C:comp-filter name="VEVENT"><C:time-range start="20270304T000000Z" end="20270305T000000Z"/></C:comp-filter>';
  expect(await bob.query(personal('bob'), march)).toHaveLength(1);
});

test('a resource may have any name, in any spelling', async () => {
  const { bob, home } = await served();
  const names = [
    'plain',
    'a@b.ics',
    '../up.ics',
    '.hidden.ics',
    'a:b\n.ics',
    '~plain.ics',
    '100%',
    '会議.ICS',
    `${'x'.repeat(251)}.ics`,
  ];
  for (const [n, name] of names.entries()) {
    expect((await bob.put(personal('bob', encodeURIComponent(name)), eventIcs(`u${n}`))).status, name).toBe(201);
  }
  const listed = await bob.propfind(personal('bob'), '<getetag/>', '1');
  expect(
    listed
      .slice(1)
      .map(({ name }) => name)
      .sort(),
  ).toEqual(names.toSorted());
  expect(readdirSync(folderIn(home)).filter(isItemFile)).toHaveLength(names.length);
  expect((await bob.get(personal('bob', 'a@b.ics'))).text).toContain('UID:u1');
  const hrefs = [personal('bob', 'a@b.ics'), personal('bob', 'none.ics'), personal('ann', 'plain')];
  const got = await bob.multi(
    'REPORT',
    personal('bob'),
    xml('C:calendar-multiget', `<prop><getetag/></prop>${hrefs.map((href) => `<href>${href}</href>`).join('')}`),
  );
  expect(got.map(({ href, status, codes }) => [href, codes.getetag ?? status])).toEqual([
    [hrefs[0], 200],
    [hrefs[1], 404],
    [hrefs[2], 404],
  ]);
  expect((await bob.put(personal('bob', 'x'.repeat(300)), eventIcs('long'))).status).toBe(414);
});

test('names and files map to each other without loss', () => {
  const text = fc
    .array(fc.constantFrom('~', '%', '25', '2F', '.ics', '.', '/', ':', '*', 'a', 'é', '\n'), {
      minLength: 1,
      maxLength: 8,
    })
    .map((parts) => parts.join(''));
  const mapsBack = fc.property(text, (name) => {
    expect(isItemFile(newFileFor(name))).toBe(true);
    expect(resourceName(newFileFor(name))).toBe(name);
    if (isItemFile(name)) expect(filesFor(resourceName(name))).toContain(name);
  });
  fc.assert(mapsBack, { seed: 7, numRuns: 2000 });
});

test('a control character, Latin-1 text or a damaged file costs no other item', async () => {
  const { bob, home } = await served();
  await bob.put(A, eventIcs('a', 'DESCRIPTION:one\x0Btwo ]]> <b>'));
  writeFileSync(join(folderIn(home), 'latin.ics'), Buffer.from(eventIcs('latin', 'SUMMARY:Café'), 'latin1'));
  writeFileSync(join(folderIn(home), 'damaged.ics'), 'BEGIN:VCAL');
  const texts = (await bob.items(personal('bob'))).map(({ text }) => text);
  expect(texts).toEqual([expect.stringContaining('one two ]]> <b>'), expect.stringContaining('Café')]);
  expect((await bob.put(personal('bob', 'damaged.ics'), eventIcs('new'))).status).toBe(409);
  expect(readFileSync(join(folderIn(home), 'damaged.ics'), 'utf8')).toBe('BEGIN:VCAL');
});

test('privileges say just what will succeed', async () => {
  const { ann, bob, apply } = await served();
  const mayWrite = async (one) =>
    (
      await one.send('PROPFIND', personal('bob'), xml('propfind', '<prop><current-user-privilege-set/></prop>'))
    ).text.includes('write-content');
  await bob.put(A, eventIcs('a'));
  expect([await mayWrite(bob), await mayWrite(ann)]).toEqual([true, false]);
  await apply((workspace) => planChangeCalendar(workspace, 'personal', { readOnly: true }), { user: 'bob' });
  expect(await mayWrite(bob)).toBe(false);
  expect([
    (await bob.put(A, eventIcs('a', 'X-MOZ-LASTACK:20270301T000000Z'))).status,
    (await bob.send('DELETE', A)).status,
  ]).toEqual([403, 403]);
});

test('an item moves to another calendar that takes its kind', async () => {
  const { bob, url } = await served();
  const kinds =
    '<set><prop><C:supported-calendar-component-set><C:comp name="VEVENT"/></C:supported-calendar-component-set></prop></set>';
  await bob.send('MKCALENDAR', '/dav/calendars/bob/work/', xml('C:mkcalendar', kinds));
  await bob.put(A, eventIcs('a'));
  await bob.put(personal('bob', 't.ics'), vcalendar(vtodo('UID:t')));
  const move = async (from: string, to: string) =>
    (await bob.send('MOVE', from, undefined, { destination: url + to })).status;
  expect(await move(A, personal('bob', 't.ics'))).toBe(409);
  expect(await move(A, personal('ann', 'a.ics'))).toBe(403);
  expect(await move(personal('bob', 't.ics'), '/dav/calendars/bob/work/t.ics')).toBe(403);
  expect(await move(A, '/dav/calendars/bob/work/b.ics')).toBe(201);
  expect([(await bob.get(A)).status, (await bob.get('/dav/calendars/bob/work/b.ics')).text]).toEqual([
    404,
    eventIcs('a'),
  ]);
});

test('a sync token gives what changed since, whoever changed it', async () => {
  const { bob, home } = await served();
  for (const uid of ['a', 'b', 'c']) await bob.put(personal('bob', `${uid}.ics`), eventIcs(uid));
  const first = await bob.sync(personal('bob'));
  expect(first.responses.map(({ name }) => name)).toEqual(['a.ics', 'b.ics', 'c.ics']);
  await bob.send('DELETE', A);
  writeFileSync(join(folderIn(home), 'b.ics'), eventIcs('b', 'SUMMARY:edited in place'));
  const second = await bob.sync(personal('bob'), first.token);
  expect(second.responses.map(({ name, status, codes }) => [name, codes.getetag ?? status])).toEqual([
    ['b.ics', 200],
    ['a.ics', 404],
  ]);
  expect((await bob.sync(personal('bob'), second.token)).responses).toEqual([]);
  expect((await bob.propfind(personal('bob'), '<sync-token/>'))[0].props['sync-token']).toBe(second.token);
  expect(await bob.sync(personal('bob'), 'urn:caltool:sync:old-1')).toMatchObject({
    status: 403,
    text: expect.stringContaining('valid-sync-token'),
  });
});
