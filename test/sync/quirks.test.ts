import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { serverSchedules } from '../../src/model/calendar/link.ts';
import { changesOf, device, event, inStep, task } from '../support/dav/device.ts';
import { isReport, isWrite, proxyTo, rewriting } from '../support/dav/proxy.ts';
import { realServer } from '../support/dav/servers.ts';
import { lacksProgram } from '../support/outside.ts';

const withoutTokens = (request, pass) => (isReport(request, 'sync-collection') ? { status: 501 } : pass());
const readOnly = rewriting((body) => body.replace(/<privilege><(all|write[\w-]*) \/><\/privilege>/g, ''));

/** Edits an item twice, syncing each time, and gives the last report. */
async function editTwice(here) {
  here.edit('a', 'SUMMARY:a', 'SUMMARY:one');
  await here.sync();
  here.edit('a', 'SUMMARY:one', 'SUMMARY:two');
  return here.sync();
}

describe.skipIf(lacksProgram('radicale'))('behind a proxy that imitates another server', () => {
  const server = realServer('radicale');

  test('the well-known address leads to the calendars when the front page is a web site', async () => {
    const site = (request, pass) => {
      if (request.path === '/.well-known/caldav') return { status: 301, headers: { location: '/dav/' } };
      if (request.path === '/') return { status: 405, body: '<html>Welcome</html>' };
      return pass({ ...request, path: request.path.replace(/^\/dav/, '') });
    };
    expect((await inStep(server, ['a'], site)).here.titles()).toEqual(['a']);
  });

  test.each([
    ['with a slash', '/'],
    ['without one', ''],
  ])('a listing that has the collection itself in it, %s, gives no item for it', async (_, end) => {
    const itself = (body, request) => {
      const found = '<propstat><prop><getetag>"c"</getetag></prop><status>HTTP/1.1 200 OK</status></propstat>';
      const entry = `<response><href>${request.path.slice(0, -1)}${end}</href>${found}</response>`;
      return isReport(request, 'sync-collection') ? body.replace('</multistatus>', `${entry}$&`) : body;
    };
    const { first } = await inStep(server, ['a'], rewriting(itself));
    expect([changesOf(first), first.skipped]).toEqual([['here added a'], []]);
  });

  test('without sync tokens, events and tasks are asked for apart and compared by ETag', async () => {
    const { here, remote, proxy } = await inStep(server, ['a', 'b', 'c'], withoutTokens);
    await remote.put('t.ics', task('t'));
    await remote.remove('b');
    expect(changesOf(await here.sync())).toEqual(['here added t', 'here deleted b']);
    const asked = proxy.requests
      .filter((one) => isReport(one, 'calendar-query'))
      .map(({ body }) => body.match(/VEVENT|VTODO/g));
    expect(asked).toEqual([['VEVENT'], ['VTODO']]);
    expect(proxy.requests.find((one) => isReport(one, 'calendar-multiget')).body).not.toContain('a.ics');
  });

  test('a server with no reports and no ctag at all is synced by PROPFIND and GET', async () => {
    const plain = (request, pass) =>
      request.method === 'REPORT'
        ? { status: 405 }
        : pass({ ...request, body: request.body.replace('<cs:getctag/>', '') });
    const { here, remote } = await inStep(server, ['a', 'b'], plain);
    await remote.edit('a', 'SUMMARY:a', 'SUMMARY:A');
    await remote.remove('b');
    expect(changesOf(await here.sync())).toEqual(['here deleted b', 'here updated A']);
  });

  test('a task is not sent to a calendar that takes none, and the events still are', async () => {
    const account = await server.account();
    const remote = await account.makeCalendar('work', { only: 'VEVENT' });
    const here = await device();
    await here.connect(account.origin, account.username);
    here.put('t.ics', task('t'));
    here.put('e.ics', event('e'));
    expect((await here.sync()).rejected).toMatchObject([
      { title: 't', reason: expect.stringContaining('takes no tasks') },
    ]);
    expect([here.titles(), await remote.titles()]).toEqual([['e', 't'], ['e']]);
  });

  test('an href need not end in .ics, nor say anything of the UID', async () => {
    const { here, remote } = await inStep(server);
    await remote.put('b', event('a'));
    await here.sync();
    await editTwice(here);
    expect(await remote.files()).toEqual({ b: expect.stringContaining('SUMMARY:two') });
  });

  test('an item that moves to another href, and an href that comes to hold another item, are followed', async () => {
    const { here, remote } = await inStep(server, ['a']);
    await remote.remove('a');
    await remote.put('moved.ics', event('a'));
    await remote.put('a.ics', event('other'));
    await here.sync();
    await editTwice(here);
    expect(here.titles()).toEqual(['other', 'two']);
    expect((await remote.files())['moved.ics']).toContain('SUMMARY:two');
  });

  test('two spellings of one URL are one item, and later syncs change nothing', async () => {
    const { here, remote, proxy } = await inStep(server);
    await remote.put('ann@example.org.ics', event('a'));
    let turn = 0;
    proxy.quirk = async (request, pass) => {
      const response = await withoutTokens(request, pass);
      const body = response.body?.replace(/getctag>"/, `$&${turn}`) ?? '';
      return {
        ...response,
        body: isReport(request, 'calendar-query') && turn % 2 ? body.replaceAll('%40', '@') : body,
      };
    };
    const reports = [];
    for (; turn < 3; turn++) reports.push(changesOf(await here.sync()));
    expect(reports).toEqual([['here added a'], [], []]);
    expect([here.titles(), await remote.titles()]).toEqual([['a'], ['a']]);
  });

  test('where a UID may exist only once in the account, an item can move between calendars', async () => {
    const account = await server.account();
    const [archive, work] = [await account.makeCalendar('archive'), await account.makeCalendar('work')];
    await work.put('a.ics', event('a'));
    const proxy = await proxyTo(account.origin);
    const here = await device();
    await here.connect(proxy.origin, account.username);
    await here.sync();
    const refusal = {
      status: 403,
      body: '<error xmlns="DAV:"><no-uid-conflict xmlns="urn:ietf:params:xml:ns:caldav"/></error>',
    };
    proxy.quirk = async (request, pass) =>
      request.method === 'PUT' && (await work.titles()).length > 0 ? refusal : pass();
    here.put('a.ics', here.text('a'), 'archive');
    expect((await here.syncAll())[0].rejected).toMatchObject([{ reason: expect.stringContaining('another calendar') }]);
    here.remove('a');
    await here.syncAll();
    expect([await archive.titles(), await work.titles()]).toEqual([['a'], []]);
  });

  test('a PUT that returns no ETag is followed by a fetch, and the next write is still conditional', async () => {
    const silent = async (_, pass) => {
      const { headers, ...response } = await pass();
      const { etag: __, ...others } = headers;
      return { ...response, headers: others };
    };
    const { here, remote, proxy } = await inStep(server, ['a'], silent);
    expect(changesOf(await editTwice(here))).toEqual(['server updated two']);
    expect(await remote.titles()).toEqual(['two']);
    for (const { headers } of proxy.requests.filter(isWrite)) expect(headers['if-match']).toMatch(/^".+"$/);
  });

  test('answers that a proxy compresses, weakening their ETags, cause no conflict and no second fetch', async () => {
    const weakening = async (_, pass) => {
      const { status, headers, body } = await pass();
      const etag = headers.etag ? { etag: `W/${headers.etag}` } : {};
      const packed = gzipSync(body.replaceAll('<getetag>"', '<getetag>W/"'));
      return { status, headers: { ...headers, ...etag, 'content-encoding': 'gzip' }, body: packed };
    };
    const { here, remote, proxy } = await inStep(server, ['a', 'b'], weakening);
    expect(await editTwice(here)).toMatchObject({ conflicts: [], rejected: [] });
    expect(await remote.titles()).toEqual(['b', 'two']);
    expect(proxy.requests.filter(({ body }) => body.includes('b.ics'))).toEqual([]);
  });

  test('a conflict that comes as 409 is merged like one that comes as 412', async () => {
    const { here, remote, proxy } = await inStep(server, ['a']);
    here.edit('a', 'SUMMARY:a', 'SUMMARY:Ours');
    proxy.quirk = async (request, pass) => {
      if (isWrite(request) && proxy.requests.filter(isWrite).length === 1)
        await remote.edit('a', 'SUMMARY:a', '$&\r\nLOCATION:Hall');
      const response = await pass();
      return response.status === 412 ? { status: 409 } : response;
    };
    expect(changesOf(await here.sync())).toEqual(['here merged Ours', 'server updated Ours']);
  });

  test('line separators and markup in a title arrive as they are', async () => {
    const quirk = rewriting((body) => body.replace('SUMMARY:a', 'SUMMARY:a\u2028&lt;b&gt;\u0085&amp;'));
    expect((await inStep(server, ['a'], quirk)).here.text('a')).toContain('SUMMARY:a\u2028<b>\u0085&\r\n');
  });

  test('an item that cannot be read is skipped and left on the server, and told once', async () => {
    const quirk = rewriting((body) => body.replace(/(UID:b\s+DTSTART:)\w+/, '$1soon'));
    const { here, remote, first } = await inStep(server, ['a', 'b'], quirk);
    expect(first.skipped).toMatchObject([{ name: 'b.ics' }]);
    expect((await editTwice(here)).skipped).toEqual([]);
    expect(await remote.titles()).toEqual(['b', 'two']);
  });

  test('a read-only calendar opens as one, and a change to its files waits', async () => {
    const { here, proxy } = await inStep(server, ['a'], readOnly);
    expect((await here.store.calendars('ann')).find(({ name }) => name === 'work').settings.readOnly).toBe(true);
    here.edit('a', 'SUMMARY:a', 'SUMMARY:A');
    expect((await here.sync()).rejected).toMatchObject([{ reason: expect.stringContaining('read-only') }]);
    expect([here.titles(), proxy.requests.filter(isWrite)]).toEqual([['A'], []]);
  });

  test('what is deleted from a read-only calendar is fetched again', async () => {
    const { here } = await inStep(server, ['a'], readOnly);
    here.remove('a');
    expect(changesOf(await here.sync())).toEqual(['here added a']);
  });

  test('a server that schedules by itself is known as one', async () => {
    const scheduling = async (_, pass) => {
      const response = await pass();
      return { ...response, headers: { ...response.headers, dav: '1, 3, calendar-access, calendar-auto-schedule' } };
    };
    const { here } = await inStep(server, [], scheduling);
    expect(await serverSchedules(here.store, { owner: 'ann', name: 'work' })).toBe(true);
    expect(await serverSchedules(here.store, { owner: 'ann', name: 'personal' })).toBe(false);
  });
});
