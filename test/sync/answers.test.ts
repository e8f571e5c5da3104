import { describe, expect, test } from 'vitest';
import { changesOf, event, inStep } from '../support/dav/device.ts';
import { isReport, isWrite, multistatus } from '../support/dav/proxy.ts';
import { realServer } from '../support/dav/servers.ts';
import { lacksProgram } from '../support/outside.ts';

const PAGE = { headers: { 'content-type': 'text/html', etag: '"page"' }, body: '<html><form>Log in</form></html>' };
const redirect = (status: number) => ({ status, headers: { location: '/login' } });
const inner = (path: string, status: number) =>
  multistatus(`<response><href>${path}</href><status>HTTP/1.1 ${status} No</status></response>`);

/** A proxy that keeps some requests from the server, and has a login page. */
const intercepting = (applies, answer) => (request, pass) => {
  if (request.path === '/login') return PAGE;
  return applies(request) ? (typeof answer === 'function' ? answer(request) : answer) : pass();
};

describe.skipIf(lacksProgram('radicale'))('an answer that does not come from the calendar', () => {
  const server = realServer('radicale');

  test.each([
    ...[301, 302, 303, 307, 308].map((status) => [`${status} to a login page`, redirect(status)]),
    ['a login page', PAGE],
    ['an empty 200', {}],
    ['a 200 with JSON', { body: '{"login": true}' }],
    ['202', { status: 202 }],
    ['302 to nowhere', { status: 302 }],
    ['404', { status: 404 }],
    ['511', { ...PAGE, status: 511 }],
    ['a 207 with a failure in it', ({ path }) => inner(path, 403)],
  ])('%s counts for no write, and each is made later', async (_, answer) => {
    const { here, remote, proxy } = await inStep(server, ['a', 'b']);
    proxy.quirk = intercepting(isWrite, answer);
    here.put('c.ics', event('c'));
    for (const change of [() => {}, () => here.edit('a', 'SUMMARY:a', 'SUMMARY:A'), () => here.remove('b')]) {
      change();
      const report = await here.sync();
      expect(report.changes).toEqual([]);
      expect(report.error ?? report.rejected[0]).toBeTruthy();
    }
    expect((await here.status())[0].waiting).toHaveLength(3);
    expect(proxy.requests.filter(({ path }) => path === '/login')).toEqual([]);
    proxy.quirk = null;
    await remote.put('d.ics', event('d'));
    await here.sync();
    expect(here.titles()).toEqual(['A', 'c', 'd']);
    expect(await remote.titles()).toEqual(['A', 'c', 'd']);
  });

  test.each([200, 202])('writes that were made count, although the answer is a bare %i', async (status) => {
    const { here, proxy } = await inStep(server, ['a', 'b']);
    proxy.quirk = async (request, pass) => {
      const response = await pass();
      return isWrite(request) ? { status } : response;
    };
    here.put('c.ics', event('c'));
    here.edit('a', 'SUMMARY:a', 'SUMMARY:A');
    here.remove('b');
    expect(changesOf(await here.sync())).toEqual(['server added c', 'server deleted b', 'server updated A']);
  });

  test('a write follows a redirect to the same item in another place', async () => {
    const { here, remote, proxy } = await inStep(server);
    proxy.quirk = (request, pass) =>
      isWrite(request) && !request.path.startsWith('/new/')
        ? { status: 308, headers: { location: `/new${request.path}` } }
        : pass({ ...request, path: request.path.replace(/^\/new/, '') });
    here.put('c.ics', event('c'));
    expect([changesOf(await here.sync()), await remote.titles()]).toEqual([['server added c'], ['c']]);
  });

  test('an item that the server claims to have stored and never shows is kept, and sent again', async () => {
    const { here, remote, proxy } = await inStep(server, ['a']);
    proxy.quirk = intercepting(isWrite, { status: 201, headers: { etag: '"1"' } });
    here.put('c.ics', event('c'));
    expect(await here.sync()).toMatchObject({
      changes: [],
      rejected: [{ reason: expect.stringContaining('not show') }],
    });
    proxy.quirk = null;
    await remote.put('d.ics', event('d'));
    expect(changesOf(await here.sync())).toEqual(['here added d', 'server added c']);
  });

  test('a new item that another device deletes right after the sync is deleted here', async () => {
    const { here, remote } = await inStep(server, ['a']);
    here.put('c.ics', event('c'));
    await here.sync();
    await remote.remove('c');
    expect(changesOf(await here.sync())).toEqual(['here deleted c']);
  });

  test.each([
    ['404', { status: 404 }],
    ['410', { status: 410 }],
    ['a login page', PAGE],
    ['a redirect to a login page', redirect(302)],
    ['an empty 200', {}],
    ['half an item', { body: event('b').slice(0, -30) }],
  ])('%s in place of reports and items deletes nothing, and hides nothing for good', async (_, answer) => {
    const { here, remote, proxy } = await inStep(server, ['a']);
    await remote.put('b.ics', event('b'));
    proxy.quirk = intercepting(
      ({ method }) => method === 'GET' || method === 'REPORT',
      (request) => (isReport(request, 'calendar-query') ? multistatus() : answer),
    );
    expect((await here.sync()).changes).toEqual([]);
    proxy.quirk = intercepting(({ method }) => method === 'GET' || method === 'REPORT', answer);
    expect((await here.sync()).changes).toEqual([]);
    proxy.quirk = null;
    expect(changesOf(await here.sync())).toEqual(['here added b']);
  });

  test.each([403, 500, 507])('a listing in which the calendar itself has %i is an error', async (status) => {
    const { here, remote, proxy } = await inStep(server);
    await remote.put('b.ics', event('b'));
    proxy.quirk = intercepting(
      ({ path }) => path === remote.path,
      ({ path }) => inner(path, status),
    );
    expect((await here.sync()).error).toMatchObject({ code: 'server-failed' });
    proxy.quirk = null;
    expect(changesOf(await here.sync())).toEqual(['here added b']);
  });

  test('a new colour that met a login page is sent later', async () => {
    const { here, proxy } = await inStep(server);
    here.put('color', '#FF0000');
    proxy.quirk = intercepting(({ method }) => method === 'PROPPATCH', PAGE);
    expect((await here.sync()).error.message).toContain('web page');
    proxy.quirk = null;
    proxy.requests.length = 0;
    await here.sync();
    expect(proxy.requests.find(({ method }) => method === 'PROPPATCH').body).toContain('#FF0000');
  });

  test('a refused item is named with the reason that sabre gives', async () => {
    const { here, proxy } = await inStep(server);
    const body = `<d:error xmlns:d="DAV:" xmlns:s="http://sabredav.org/ns"><s:exception>Sabre\\DAV\\Exception</s:exception>
      <s:message>DTEND &lt; DTSTART.</s:message></d:error>`;
    proxy.quirk = intercepting(isWrite, { status: 415, body });
    here.put('c.ics', event('c'));
    expect((await here.sync()).rejected).toMatchObject([{ reason: 'DTEND < DTSTART' }]);
  });

  test('a server that turns a guest away without asking for a password is given it', async () => {
    const silent = (request, pass) => (request.headers.authorization ? pass() : { status: 403 });
    const { here, proxy } = await inStep(server, ['a'], silent);
    await here.sync();
    expect([here.titles(), proxy.requests.length]).toEqual([['a'], 1]);
  });

  test('a server that shows a guest its public calendars is given the password', async () => {
    const props = '<prop><current-user-principal><unauthenticated/></current-user-principal></prop>';
    const open = (request, pass) =>
      request.headers.authorization
        ? pass()
        : multistatus(`<response><href>${request.path}</href><propstat>${props}</propstat></response>`);
    const { here, proxy } = await inStep(server, ['a'], open);
    await here.sync();
    expect([here.titles(), proxy.requests.length]).toEqual([['a'], 1]);
  });
});
