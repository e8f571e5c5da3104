import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { planDeleteUser } from '../../src/model/admin/change-user.ts';
import { component, vcalendar } from '../support/ics.ts';
import { event, eventIcs, inviting, personal, served, xml } from '../support/server.ts';

const BOBS = personal('bob');
const HIDDEN = [
  'LOCATION:hush',
  'DESCRIPTION:hush',
  'X-NOTE:hush',
  'CATEGORIES:hush',
  component('VALARM', 'ACTION:DISPLAY', 'DESCRIPTION:hush', 'TRIGGER:-PT5M'),
];
const titles = async (one, path = BOBS) =>
  (await one.items(path)).flatMap(({ text }) => text.match(/(?<=^SUMMARY:).*/gm)).sort();

test('another user gets of each item what its level allows, by every way in', async () => {
  const { ann, bob } = await served();
  await bob.put(
    `${BOBS}open.ics`,
    vcalendar(event('open', 'SUMMARY:Open'), event('open', 'SUMMARY:Open', 'SEQUENCE:1')),
  );
  await bob.put(
    `${BOBS}hush-1.ics`,
    vcalendar(
      'X-WR-CALNAME:hush',
      event('hush-1', 'SUMMARY:Titled', 'CLASS:CONFIDENTIAL', 'X-CALTOOL-SECURITY:title-only', ...HIDDEN),
    ),
  );
  await bob.put(`${BOBS}hush-2.ics`, eventIcs('hush-2', 'CLASS:CONFIDENTIAL', ...HIDDEN));
  await bob.put(`${BOBS}hush-3.ics`, eventIcs('hush-3', 'CLASS:PRIVATE', ...HIDDEN));
  await bob.multi(
    'PROPPATCH',
    BOBS,
    xml('propertyupdate', '<set><prop><C:calendar-description>hush</C:calendar-description></prop></set>'),
  );
  expect(await titles(ann)).toEqual(['Busy', 'Open', 'Titled']);

  const items = await ann.items(BOBS);
  const data =
    '<prop><C:calendar-data><C:expand start="20270101T000000Z" end="20280101T000000Z"/></C:calendar-data></prop>';
  const answers = await Promise.all([
    ann.get(BOBS),
    ann.send('PROPFIND', BOBS),
    ann.send('REPORT', BOBS, xml('sync-collection', `<sync-token/>${data}`)),
    ann.send(
      'REPORT',
      BOBS,
      xml('C:calendar-multiget', data + items.map(({ href }) => `<href>${href}</href>`).join('')),
    ),
    ...items.map(({ href }) => ann.get(href)),
    ann.get(`${BOBS}hush-2.ics`),
  ]);
  expect(answers.map(({ status }) => status)).toEqual([200, 207, 207, 207, 200, 200, 200, 200]);
  expect(answers.map(({ text }) => text).join()).not.toContain('hush');
  expect(answers.slice(4, 7).map(({ headers }) => headers.etag)).toEqual(items.map(({ etag }) => etag));
});

test('a filter matches nothing that is hidden', async () => {
  const { bob, cy } = await served();
  await bob.put(`${BOBS}a.ics`, eventIcs('hush', 'CLASS:CONFIDENTIAL', ...HIDDEN));
  const text = (name: string) => `<C:prop-filter name="${name}"><C:text-match>hush</C:text-match></C:prop-filter>`;
  for (const inner of [...['UID', 'SUMMARY', 'LOCATION', 'X-NOTE'].map(text), '<C:comp-filter name="VALARM"/>']) {
    const filter = `<C:comp-filter name="VEVENT">${inner}</C:comp-filter>`;
    expect([(await bob.query(BOBS, filter)).length, (await cy.query(BOBS, filter)).length], inner).toEqual([1, 0]);
  }
});

test('one private occurrence of a public series is hidden, in a time range too', async () => {
  const { bob, cy } = await served();
  const hidden = event(
    's',
    'RECURRENCE-ID:20270305T090000Z',
    'DTSTART:20270305T090000Z',
    'SUMMARY:hush',
    'CLASS:PRIVATE',
  );
  await bob.put(`${BOBS}s.ics`, vcalendar(event('s', 'RRULE:FREQ=DAILY'), hidden));
  const on = (day: number) =>
    `<C:comp-filter name="VEVENT"><C:time-range start="2027030${day}T000000Z" end="2027030${day + 1}T000000Z"/></C:comp-filter>`;
  expect(await titles(cy)).toEqual(['s']);
  expect([(await cy.query(BOBS, on(5))).length, (await cy.query(BOBS, on(6))).length]).toEqual([0, 1]);
});

test('those who are invited see a confidential meeting', async () => {
  const { ann, bob, cy } = await served();
  await bob.put(`${BOBS}m.ics`, eventIcs('m', 'SUMMARY:Salaries', 'CLASS:CONFIDENTIAL', ...inviting('bob', 'cy')));
  expect([await titles(cy), await titles(ann)]).toEqual([['Salaries'], ['Busy']]);
});

test('an item that becomes private is gone from another user’s sync', async () => {
  const { bob, cy } = await served();
  await bob.put(`${BOBS}a.ics`, eventIcs('a'));
  const first = await cy.sync(BOBS);
  await bob.put(`${BOBS}a.ics`, eventIcs('a', 'CLASS:PRIVATE'));
  expect((await cy.sync(BOBS, first.token)).responses).toMatchObject([{ href: first.responses[0].href, status: 404 }]);
});

test('a deleted user’s calendars are served to nobody', async () => {
  const { ann, bob, apply, home } = await served();
  await bob.put(`${BOBS}a.ics`, eventIcs('a'));
  await apply((workspace) => planDeleteUser(workspace, 'bob'));
  expect(readdirSync(join(home, 'calendars', 'bob~archived', 'personal'))).toContain('a.ics');
  for (const path of [
    BOBS,
    '/dav/calendars/bob~archived/',
    personal('bob~archived'),
    personal('bob~archived', 'a.ics'),
  ])
    expect((await ann.send('PROPFIND', path)).status, path).toBe(404);
});
