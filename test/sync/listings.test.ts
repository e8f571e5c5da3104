import { describe, expect, test } from 'vitest';
import { changesOf, event, inStep, manyUids } from '../support/dav/device.ts';
import { isReport, isWrite, multistatus, rewriting } from '../support/dav/proxy.ts';
import { realServer } from '../support/dav/servers.ts';
import { lacksProgram } from '../support/outside.ts';

describe.skipIf(lacksProgram('radicale'))('with a server whose listings cannot be trusted', () => {
  const server = realServer('radicale');

  test.each([403, 409, 410, 500])('a sync token that has expired with %i means a full listing', async (status) => {
    const { here, remote, proxy } = await inStep(server, ['a', 'b', 'c']);
    await remote.remove('a');
    await remote.edit('b', 'SUMMARY:b', 'SUMMARY:B');
    const body = '<error xmlns="DAV:"><valid-sync-token/></error>';
    proxy.quirk = (request, pass) => (/<d:sync-token>[^<]/.test(request.body) ? { status, body } : pass());
    expect(changesOf(await here.sync())).toEqual(['here deleted a', 'here updated B']);
  });

  test('a list of changes that comes in pages is read to its end', async () => {
    const { here, remote, proxy } = await inStep(server);
    await remote.put('a.ics', event('a'));
    proxy.quirk = async (request, pass) => {
      if (!isReport(request, 'sync-collection')) return pass();
      const response = await pass();
      proxy.quirk = null;
      await remote.put('b.ics', event('b'));
      const more = `<response><href>${request.path}</href><status>HTTP/1.1 507 Insufficient Storage</status></response>`;
      return { ...response, body: response.body.replace('</multistatus>', `${more}$&`) };
    };
    expect(changesOf(await here.sync())).toEqual(['here added a', 'here added b']);
  });

  test.each([1, 3, 12])('a listing that is suddenly empty deletes none of %i items', async (count) => {
    const { here, remote, proxy } = await inStep(server, manyUids(count));
    proxy.quirk = (request, pass) => (request.method === 'REPORT' ? multistatus() : pass());
    await remote.edit('item-10', 'SUMMARY:item-10', 'SUMMARY:edited');
    await here.sync({ judge: async () => 'delete' });
    expect(here.titles()).toHaveLength(count);
    expect(proxy.requests.filter(isWrite)).toEqual([]);
  });

  test('what a faulty listing left out arrives once the server is well again', async () => {
    const { here, remote, proxy } = await inStep(server, ['a']);
    await remote.put('b.ics', event('b'));
    proxy.quirk = (request, pass) => (request.method === 'REPORT' ? multistatus() : pass());
    await here.sync();
    proxy.quirk = null;
    expect(changesOf(await here.sync())).toEqual(['here added b']);
  });

  test.each([
    ['a control character', (body) => body.replace('SUMMARY:b', 'SUMMARY:b\r\nDESCRIPTION:x\vy')],
    ['broken XML', (body) => body.replace('SUMMARY:b', 'SUMMARY:b<&')],
  ])('%s in a batch does not keep any item from arriving', async (_, spoil) => {
    const quirk = rewriting((body, request) => (isReport(request, 'calendar-multiget') ? spoil(body) : body));
    expect((await inStep(server, ['a', 'b', 'c'], quirk)).here.titles()).toEqual(['a', 'b', 'c']);
  });
});
