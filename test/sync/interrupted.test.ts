import { describe, expect, test } from 'vitest';
import { changesOf, device, event, inStep, manyUids, quickNetwork } from '../support/dav/device.ts';
import { isReport, isWrite } from '../support/dav/proxy.ts';
import { lacksServer, realServer } from '../support/dav/servers.ts';
import { snapshot } from '../support/scratch.ts';

describe.each(['radicale', 'cyrus', 'davical'])(
  'a sync with %s that is refused, cut off or overtaken loses nothing',
  (name) => {
    if (lacksServer(name)) return void test.skip('the server is not installed');
    const server = realServer(name);

    test.each([400, 403, 409, 500, 503])(
      'an item that is refused with %i stops no other, and goes later',
      async (status) => {
        const { here, remote, proxy } = await inStep(server);
        for (const uid of ['a', 'bad', 'c', 'd', 'e', 'f']) here.put(`${uid}.ics`, event(uid));
        proxy.quirk = (request, pass) => (request.body.includes('UID:bad') ? { status } : pass());
        const { rejected, error } = await here.sync();
        expect(rejected[0]?.reason ?? error.message).toContain(String(status));
        expect(await remote.titles()).toEqual(['a', 'c', 'd', 'e', 'f']);
        expect((await here.status())[0].waiting).toMatchObject([{ title: 'bad', change: 'added' }]);
        proxy.quirk = null;
        expect(changesOf(await here.sync())).toEqual(['server added bad']);
      },
    );

    test('an item that is refused again writes nothing to the journal', async () => {
      const { here, proxy } = await inStep(server);
      here.put('a.ics', event('a'));
      proxy.quirk = (request, pass) => (isWrite(request) ? { status: 403 } : pass());
      await here.sync();
      const before = snapshot(here.home);
      expect((await here.sync()).rejected).toHaveLength(1);
      expect(snapshot(here.home)).toEqual(before);
    });

    test('an edit that was refused and taken back is accepted when another device makes it', async () => {
      const { here, remote, proxy } = await inStep(server, ['a']);
      here.edit('a', 'SUMMARY:a', 'SUMMARY:A');
      proxy.quirk = (request, pass) => (isWrite(request) ? { status: 403 } : pass());
      await here.sync();
      here.edit('a', 'SUMMARY:A', 'SUMMARY:a');
      await remote.edit('a', 'SUMMARY:a', 'SUMMARY:A');
      expect(changesOf(await here.sync())).toEqual(['here updated A']);
    });

    describe('when a write arrives and its answer does not', () => {
      async function cutOff(here, proxy) {
        let isDown = false;
        proxy.quirk = async (request, pass) => {
          const response = isDown ? null : await pass();
          isDown ||= isWrite(request);
          return isDown ? null : response;
        };
        expect((await here.sync()).error.code).toBe('connection-lost');
        proxy.quirk = null;
      }

      test('a new item that is edited meanwhile is neither doubled nor a conflict', async () => {
        const { here, remote, proxy } = await inStep(server);
        here.put('a.ics', event('a'));
        await cutOff(here, proxy);
        here.edit('a', 'SUMMARY:a', 'SUMMARY:A');
        await here.sync();
        expect([here.titles(), await remote.titles()]).toEqual([['A'], ['A']]);
      });

      test('a new item that is deleted meanwhile does not come back', async () => {
        const { here, remote, proxy } = await inStep(server);
        here.put('a.ics', event('a'));
        await cutOff(here, proxy);
        here.remove('a');
        await here.sync();
        expect([here.titles(), await remote.titles()]).toEqual([[], []]);
      });

      test('an edit that is taken back meanwhile stays taken back', async () => {
        const { here, remote, proxy } = await inStep(server, ['a']);
        here.edit('a', 'SUMMARY:a', 'SUMMARY:A');
        await cutOff(here, proxy);
        here.edit('a', 'SUMMARY:A', 'SUMMARY:a');
        await here.sync();
        expect([here.titles(), await remote.titles()]).toEqual([['a'], ['a']]);
      });
    });

    test('what arrived before a fetch broke off is kept, and not fetched again', async () => {
      const { here, remote, proxy } = await inStep(server);
      for (const uid of ['a', 'b']) await remote.put(`${uid}.ics`, event(uid));
      proxy.quirk = async (request, pass) => {
        if (isReport(request, 'calendar-multiget')) return { status: 500 };
        return request.method === 'GET' && proxy.requests.filter(({ method }) => method === 'GET').length > 1
          ? null
          : pass();
      };
      expect((await here.sync()).changes).toHaveLength(1);
      proxy.quirk = null;
      expect((await here.sync()).changes).toHaveLength(1);
      expect(proxy.requests.findLast((one) => isReport(one, 'calendar-multiget')).body.match(/<d:href>/g)).toHaveLength(
        1,
      );
    });

    test('an edit here while the server is being asked is merged', async () => {
      const { here, remote, proxy } = await inStep(server, ['a']);
      await remote.edit('a', 'SUMMARY:a', '$&\r\nLOCATION:Hall');
      proxy.quirk = (request, pass) => {
        if (isReport(request, 'calendar-multiget')) here.edit('a', 'SUMMARY:a', 'SUMMARY:A');
        return pass();
      };
      expect(changesOf(await here.sync())).toEqual(['here merged A', 'server updated A']);
    });

    test('two syncs at once make one copy of everything', async () => {
      const { here, remote } = await inStep(server, ['a', 'b']);
      const twin = await device(quickNetwork(), here.home);
      for (const uid of manyUids(6)) here.put(`${uid}.ics`, event(uid));
      here.edit('a', 'SUMMARY:a', 'SUMMARY:A');
      await remote.put('c.ics', event('c'));
      const reports = await Promise.all([here.sync(), twin.sync()]);
      expect(reports).toMatchObject(Array(2).fill({ error: null, conflicts: [], rejected: [] }));
      expect(here.titles()).toEqual(['A', 'b', 'c', ...manyUids(6)]);
      expect(await remote.titles()).toEqual(here.titles());
      expect((await here.status())[0].waiting).toEqual([]);
    });
  },
);
