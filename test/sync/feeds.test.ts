import { expect, test } from 'vitest';
import { subscribe } from '../../src/sync/accounts/subscribe.ts';
import { changesOf, device, manyUids } from '../support/dav/device.ts';
import { loopbackServer } from '../support/dav/proxy.ts';
import { vcalendar, vevent } from '../support/ics.ts';
import { snapshot } from '../support/scratch.ts';

const feedOf = (titles: string[], stamp = '20270101T000000Z') =>
  vcalendar(
    ...titles.map((title) =>
      vevent(`UID:${title.toLowerCase()}`, `DTSTAMP:${stamp}`, `SUMMARY:${title}`, 'DTSTART;VALUE=DATE:20270304'),
    ),
  );

/** A device with the subscription "work". Set `feed.answer` to what the feed gives next. */
async function subscribed(answer, address = (origin: string) => `${origin}/private-0123/basic.ics`) {
  const feed = { answer };
  const { origin, requests } = await loopbackServer((request) =>
    typeof feed.answer === 'function' ? feed.answer(request) : feed.answer,
  );
  const here = await device();
  await subscribe(here.session, { name: 'work', address: address(origin), allowHttp: false, certificate: null });
  return { here, feed, requests };
}

test('a sync brings what the feed added, changed and dropped', async () => {
  const { here, feed } = await subscribed({ body: feedOf(['a', 'b', 'c']) });
  feed.answer = { body: feedOf(['A', 'c', 'd']) };
  expect(changesOf(await here.sync())).toEqual(['here added d', 'here deleted b', 'here updated A']);
  expect(here.titles()).toEqual(['A', 'c', 'd']);
});

test('a refresh is a conditional request, unless the copy has been changed', async () => {
  const headers = { etag: '"1"', 'last-modified': 'Mon, 01 Feb 2027 08:00:00 GMT' };
  const { here, feed, requests } = await subscribed({ body: feedOf(['a']), headers });
  feed.answer = { status: 304 };
  expect(await here.sync()).toMatchObject({ changes: [], error: null });
  expect(requests[1].headers).toMatchObject({ 'if-none-match': '"1"', 'if-modified-since': headers['last-modified'] });
  here.remove('a');
  feed.answer = { body: feedOf(['a']), headers };
  await here.sync();
  expect([requests[2].headers['if-none-match'], here.titles()]).toEqual([undefined, ['a']]);
});

test('a feed that has a new DTSTAMP and ETag on every fetch changes nothing', async () => {
  const { here, feed } = await subscribed({ body: feedOf(['a', 'b']), headers: { etag: '"1"' } });
  const before = snapshot(here.home);
  feed.answer = { body: feedOf(['b', 'a'], '20270301T080000Z'), headers: { etag: '"2"' } };
  expect((await here.sync()).changes).toEqual([]);
  expect(snapshot(here.home)).toEqual(before);
});

test.each([
  ['server-failed', { status: 404 }],
  ['connection-lost', null],
  ['feed-invalid', { body: '' }],
  ['feed-invalid', { body: '<html>Log in</html>' }],
  ['feed-invalid', { body: feedOf(['a', 'b']).slice(0, 190) }],
  ['feed-empty', { body: feedOf([]) }],
])('a fetch that ends in %s keeps the last good copy, and does not tell the address', async (code, answer) => {
  const { here, feed } = await subscribed({ body: feedOf(['a', 'b']) });
  feed.answer = answer;
  const { error } = await here.sync();
  expect([error.code, here.titles()]).toEqual([code, ['a', 'b']]);
  expect(error.message).not.toContain('private');
});

test('a feed that loses most of its items stops and asks', async () => {
  const { here, feed } = await subscribed({ body: feedOf(manyUids(12)) });
  feed.answer = { body: feedOf(manyUids(2)) };
  expect((await here.sync()).held).toEqual({ side: 'here', count: 10, total: 12 });
  await here.sync({ judge: async () => 'delete' });
  expect(here.titles()).toHaveLength(2);
});

test('a webcal address is tried over TLS, and on loopback then without', async () => {
  const { here } = await subscribed({ body: feedOf(['a']) }, (origin) => `${origin.replace('http', 'webcal')}/a.ics`);
  expect([here.titles(), (await here.sync()).error]).toEqual([['a'], null]);
});

test.each([401, 404])('a user and password in the address are sent once a guest gets %i', async (status) => {
  const answer = ({ headers }) => (headers.authorization ? { body: feedOf(['a']) } : { status });
  const { requests } = await subscribed(answer, (origin) => origin.replace('//', '//ann:p%40ss@'));
  expect(requests.map(({ headers }) => headers.authorization)).toEqual([undefined, `Basic ${btoa('ann:p@ss')}`]);
});

test('a feed that wants a login says where to put it', async () => {
  const { here, feed } = await subscribed({ body: feedOf(['a']) });
  feed.answer = { status: 401 };
  const { error } = await here.sync();
  expect(error).toEqual({ code: 'password-missing', message: expect.stringContaining('https://USER:PASSWORD@HOST') });
});
