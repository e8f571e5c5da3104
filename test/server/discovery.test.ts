import { expect, test } from 'vitest';
import { personal, served, xml } from '../support/server.ts';

test('a client finds its calendars from the bare address', async () => {
  const { bob, nobody } = await served();
  const redirect = await nobody.send('PROPFIND', '/.well-known/caldav', '<propfind xmlns="DAV:"/>', {
    'content-type': 'text/xml',
  });
  expect([redirect.status, redirect.headers.location]).toEqual([301, '/dav/']);
  for (const start of ['/', '/dav', '/dav/']) {
    const [root] = await bob.propfind(start, '<current-user-principal/>');
    expect(root.props['current-user-principal']).toBe('/dav/principals/bob/');
  }
  const [principal] = await bob.propfind(
    '/dav/principals/bob/',
    '<C:calendar-home-set/><C:calendar-user-address-set/><C:schedule-outbox-URL/>',
  );
  expect(principal.props).toEqual({
    'calendar-home-set': '/dav/calendars/bob/',
    'calendar-user-address-set': 'mailto:bob@example.org',
    'schedule-outbox-URL': '/dav/outbox/bob/',
  });
  expect((await bob.propfind('/dav/calendars/bob/', '<displayname/>', '1')).map(({ href }) => href)).toEqual([
    '/dav/calendars/bob/',
    personal('bob'),
  ]);
});

test('the DAV header tells that this is a caltool host which schedules, before any login', async () => {
  const { bob, nobody } = await served();
  for (const one of [bob, nobody]) {
    const words = (await one.send('OPTIONS', '/dav/')).headers.dav.split(', ');
    expect(words).toEqual(expect.arrayContaining(['calendar-access', 'calendar-auto-schedule', 'caltool']));
  }
});

test('each property that we lack gets a 404 inside the 207', async () => {
  const { bob } = await served();
  const [calendar] = await bob.propfind(
    personal('bob'),
    '<CS:getctag/><CS:pushkey/><odd xmlns="urn:x&quot;y"/><bare xmlns=""/><constructor/>',
  );
  expect(calendar.codes).toEqual({ getctag: 200, pushkey: 404, odd: 404, bare: 404, constructor: 404 });
});

test('a calendar is made with its name, colour and kinds, changed, and deleted', async () => {
  const { bob, store } = await served();
  const path = '/dav/calendars/bob/my%20chores/';
  const set = (props: string) => `<set><prop>${props}</prop></set>`;
  const kinds = '<C:supported-calendar-component-set><C:comp name="VTODO"/></C:supported-calendar-component-set>';
  const props = `<displayname>Chores &amp; co</displayname><A:calendar-color>#FF2968FF</A:calendar-color>${kinds}`;
  expect((await bob.send('MKCALENDAR', path, xml('C:mkcalendar', set(props)))).status).toBe(201);
  expect((await bob.send('MKCALENDAR', path)).status).toBe(405);
  expect((await store.calendars('bob'))[0]).toMatchObject({
    name: 'my chores',
    settings: { displayName: 'Chores & co' },
  });

  const extra = '<A:calendar-order>3</A:calendar-order><x:note xmlns:x="urn:x"><x:b>1 &lt; 2</x:b></x:note>';
  await bob.multi(
    'PROPPATCH',
    path,
    xml('propertyupdate', `${set(extra)}<remove><prop><displayname/></prop></remove>`),
  );
  const [calendar] = await bob.multi('PROPFIND', path, undefined, { depth: '0' });
  expect(calendar.props).toMatchObject({
    displayname: 'my chores',
    'calendar-color': '#FF2968FF',
    'calendar-order': '3',
    note: '1 < 2',
  });

  expect((await bob.send('DELETE', path)).status).toBe(204);
  expect((await store.calendars('bob')).map(({ name }) => name)).toEqual(['personal']);
});

test('a line separator in a request is text, and no line break', async () => {
  const { bob, store } = await served();
  const update = xml('propertyupdate', '<set><prop><displayname>a\u2028b\u2029c\r\nd</displayname></prop></set>');
  await bob.multi('PROPPATCH', personal('bob'), update);
  expect((await store.calendars('bob'))[0].settings.displayName).toBe('a\u2028b\u2029c d');
});

test('a PROPPATCH of which one part fails changes nothing', async () => {
  const { bob } = await served();
  const update = xml(
    'propertyupdate',
    '<set><prop><displayname>New</displayname><CS:getctag>1</CS:getctag><A:calendar-color>nice</A:calendar-color></prop></set>',
  );
  const [result] = await bob.multi('PROPPATCH', personal('bob'), update);
  expect(result.codes).toEqual({ displayname: 424, getctag: 403, 'calendar-color': 409 });
  expect((await bob.propfind(personal('bob'), '<displayname/>'))[0].props.displayname).toBe('personal');
});

test.each(['..%2F..%2Fann', '.hidden', 'PERSONAL', '%20padded', 'a%00b'])(
  'no calendar can be named %s',
  async (name) => {
    const { bob, store } = await served();
    expect((await bob.send('MKCALENDAR', `/dav/calendars/bob/${name}/`)).status).toBe(403);
    expect(await store.calendars()).toHaveLength(3);
  },
);

test('people and rooms are found by part of a name or an address', async () => {
  const { bob } = await served();
  const search = async (prop: string, match: string) => {
    const body = xml(
      'principal-property-search',
      `<property-search><prop>${prop}</prop><match>${match}</match></property-search><prop><C:calendar-user-type/></prop>`,
    );
    return (await bob.multi('REPORT', '/dav/principals/', body)).map(({ href, props }) => [
      href,
      props['calendar-user-type'],
    ]);
  };
  expect(await search('<displayname/>', 'berg')).toEqual([['/dav/principals/ann/', 'INDIVIDUAL']]);
  expect(await search('<C:calendar-user-address-set/>', 'oak@')).toEqual([['/dav/rooms/Oak/1/', 'ROOM']]);
});

test('expand-property follows an address to its properties', async () => {
  const { bob } = await served();
  const body = xml('expand-property', '<property name="owner"><property name="displayname"/></property>');
  expect((await bob.multi('REPORT', personal('ann'), body))[0].props.owner).toContain('Ann Berg');
});
