import { expect, test } from 'vitest';
import { planSetOption } from '../../src/model/admin/set-options.ts';
import { vcalendar, vtodo } from '../support/ics.ts';
import { event, eventIcs, inviting, personal, served } from '../support/server.ts';

const A = personal('bob', 'a.ics');
const SERIES = ['SUMMARY:Lawyer', 'RRULE:FREQ=DAILY'];
const moved = (...lines: string[]) =>
  event('a', 'SUMMARY:Notary', 'RECURRENCE-ID:20270305T090000Z', 'DTSTART:20270305T120000Z', ...lines);

async function office(level = 'confidential') {
  const world = await served();
  const setDefault = (to: string) => world.apply((ws) => planSetOption(ws, 'admin', 'default-security', to));
  await setDefault(level);
  /** The titles that a colleague reads in bob's calendar. */
  const seen = async () =>
    (await world.cy.items(personal('bob'))).flatMap(({ text }) => text.match(/(?<=^SUMMARY:).*/gm));
  return { ...world, setDefault, seen };
}

test('an item that states no level gets the default, and its client is made to fetch it again', async () => {
  const { bob, seen } = await office();
  const { status, headers } = await bob.put(A, vcalendar(event('a', ...SERIES), moved()));
  expect([status, headers.etag]).toEqual([201, undefined]);
  await bob.put(personal('bob', 't.ics'), vcalendar(vtodo('UID:t', 'SUMMARY:Task')));
  await bob.put(personal('bob', 'd.ics'), eventIcs('day', 'DTSTART;VALUE=DATE:20270304', 'CLASS:'));
  expect(await seen()).toEqual(['Busy', 'Busy']);
  expect((await bob.get(A)).text.match(/^CLASS.*/gm)).toEqual(['CLASS:CONFIDENTIAL', 'CLASS:CONFIDENTIAL']);
});

test('a stated level beats the default, and reaches the occurrences that state none', async () => {
  const { bob, seen } = await office();
  expect((await bob.put(A, vcalendar(event('a', ...SERIES, 'CLASS:PUBLIC'), moved()))).headers.etag).toBeDefined();
  expect(await seen()).toEqual(['Lawyer', 'Notary']);
});

test('what is stored stays as visible as it was, whatever the default becomes', async () => {
  const { bob, seen, setDefault } = await office('public');
  await bob.put(A, eventIcs('a', 'SUMMARY:Open'));
  await setDefault('confidential');
  await bob.put(personal('bob', 'b.ics'), eventIcs('b'));
  await bob.put(A, eventIcs('a', 'SUMMARY:Still open'));
  await setDefault('public');
  await bob.put(personal('bob', 'b.ics'), eventIcs('b', 'SUMMARY:Still hidden'));
  expect((await seen()).sort()).toEqual(['Busy', 'Still open']);
});

test('a client that drops CLASS reveals neither a series nor an occurrence', async () => {
  const { bob, seen } = await office('public');
  await bob.put(A, vcalendar(event('a', ...SERIES), moved('CLASS:CONFIDENTIAL')));
  await bob.put(A, vcalendar(event('a', ...SERIES), moved()));
  expect(await seen()).toEqual(['Lawyer', 'Busy']);
  await bob.put(A, vcalendar(event('a', ...SERIES, 'CLASS:PUBLIC'), moved('CLASS:PUBLIC')));
  expect(await seen()).toEqual(['Lawyer', 'Notary']);
  await bob.put(A, vcalendar(event('a', ...SERIES, 'CLASS:CONFIDENTIAL'), moved()));
  expect(await seen()).toEqual(['Busy', 'Busy']);
});

test('title-only survives a client that drops our property, and another caltool can still hide the title', async () => {
  const { bob, cy, seen } = await office('title-only');
  const lines = ['SUMMARY:Lawyer', 'LOCATION:Court'];
  await bob.put(A, eventIcs('a', ...lines));
  await bob.put(A, eventIcs('a', ...lines, 'CLASS:CONFIDENTIAL'));
  expect(await seen()).toEqual(['Lawyer']);
  expect((await cy.get(A)).text).not.toContain('Court');
  await bob.put(A, eventIcs('a', ...lines, 'CLASS:CONFIDENTIAL'), { 'user-agent': 'caltool/1.0.0' });
  await bob.put(personal('bob', 'b.ics'), eventIcs('b', 'CLASS:CONFIDENTIAL'));
  expect(await seen()).toEqual(['Busy', 'Busy']);
});

test('a meeting is hidden in its attendees’ calendars too, who can answer from a client that drops CLASS', async () => {
  const { ann, bob, seen } = await office();
  const meeting = eventIcs('m', ...inviting('ann', 'bob'));
  await ann.put(personal('ann', 'm.ics'), meeting);
  const [{ href }] = await bob.items(personal('bob'));
  expect((await bob.put(href, meeting.replace('NEEDS-ACTION', 'ACCEPTED'))).status).toBe(204);
  expect((await ann.items(personal('ann')))[0].text).toContain('PARTSTAT=ACCEPTED');
  expect(await seen()).toEqual(['Busy']);
});
