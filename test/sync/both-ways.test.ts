import { describe, expect, test } from 'vitest';
import { planChangeCalendar } from '../../src/model/calendar/keep-calendars.ts';
import { publish } from '../../src/sync/accounts/publish.ts';
import { changesOf, device, event, inStep, task } from '../support/dav/device.ts';
import { isReport, isWrite } from '../support/dav/proxy.ts';
import { lacksServer, realServer } from '../support/dav/servers.ts';
import { snapshot } from '../support/scratch.ts';

for (const name of ['radicale', 'xandikos', 'cyrus', 'davical']) {
  describe.skipIf(lacksServer(name))(`against ${name}`, () => {
    const server = realServer(name);

    test('connecting finds the calendars with their names and colours', async () => {
      const account = await server.account();
      await account.makeCalendar('a1', { title: 'Choir &amp; band', color: '#aabbccff' });
      const here = await device();
      const { calendars, schedules } = await here.connect(account.origin, account.username);
      expect(calendars).toMatchObject([{ calendar: 'Choir & band', color: '#AABBCC', readOnly: false }]);
      expect(schedules).toBe(name === 'cyrus' || name === 'davical');
    });

    test('a name and a colour that the user changes are sent once, and a colour that was handed out is not', async () => {
      const { account, here, proxy } = await inStep(server);
      const onServer = async () => (await (await device()).connect(account.origin, account.username)).calendars[0];
      const patches = () => proxy.requests.filter(({ method }) => method === 'PROPPATCH').length;
      await here.sync();
      expect(patches()).toBe(0);
      await here.apply((workspace) => planChangeCalendar(workspace, 'work', { displayName: 'R&D', color: '#123456' }));
      await here.sync({ dryRun: true });
      expect(patches()).toBe(0);
      await here.sync();
      await here.sync();
      expect(patches()).toBe(1);
      expect(await onServer()).toMatchObject({ displayName: 'R&D', color: '#123456' });
    });

    test('a calendar without a name is called as its address ends', async () => {
      const account = await server.account();
      await account.ask('MKCALENDAR', `${account.home}plain/`);
      const { calendars } = await (await device()).connect(account.origin, account.username);
      expect(calendars).toMatchObject([{ calendar: 'plain' }]);
    });

    test('events and tasks that are added, changed and deleted on either side reach the other', async () => {
      const { here, remote, first } = await inStep(server, ['a', 'b', 'c', 'd']);
      expect(first.changes).toHaveLength(4);
      here.put('ours.ics', task('ours', 'Task 会議🎉'));
      here.edit('a', 'SUMMARY:a', 'SUMMARY:A');
      here.remove('b');
      await remote.put('theirs.ics', task('theirs'));
      await remote.edit('c', 'SUMMARY:c', 'SUMMARY:C');
      await remote.remove('d');
      expect(changesOf(await here.sync())).toEqual([
        'here added theirs',
        'here deleted d',
        'here updated C',
        'server added Task 会議🎉',
        'server deleted b',
        'server updated A',
      ]);
      expect(here.titles()).toEqual(['A', 'C', 'Task 会議🎉', 'theirs']);
      expect(await remote.titles()).toEqual(here.titles());
      expect((await here.sync()).changes).toEqual([]);
    });

    test('a sync with nothing to do makes one request and writes nothing', async () => {
      const { here, proxy } = await inStep(server, ['a']);
      const [before, history] = [snapshot(here.home), await here.store.history()];
      await here.sync();
      expect(proxy.requests.map(({ method }) => method)).toEqual(['PROPFIND']);
      expect(snapshot(here.home)).toEqual(before);
      expect(await here.store.history()).toEqual(history);
    });

    test('changes are listed by token, fetched in one batch and written conditionally', async () => {
      const { here, remote, proxy } = await inStep(server, ['a', 'b']);
      for (const uid of ['x', 'y', 'z']) await remote.put(`${uid}.ics`, event(uid));
      here.edit('a', 'SUMMARY:a', 'SUMMARY:A');
      here.remove('b');
      here.put('new.ics', event('new'));
      await here.sync();
      expect(proxy.requests.find((one) => isReport(one, 'sync-collection')).body).toMatch(/<d:sync-token>[^<]/);
      expect(proxy.requests.filter((one) => isReport(one, 'calendar-multiget') || one.method === 'GET')).toHaveLength(
        1,
      );
      const conditions = proxy.requests
        .filter(isWrite)
        .map(({ headers }) => headers['if-match'] ?? headers['if-none-match']);
      expect(conditions.sort()).toEqual([expect.stringMatching(/^".+"$/), expect.stringMatching(/^".+"$/), '*']);
    });

    test('edits to different fields merge', async () => {
      const { here, remote } = await inStep(server, ['a']);
      here.edit('a', 'SUMMARY:a', 'SUMMARY:Ours');
      await remote.edit('a', 'SUMMARY:a', 'SUMMARY:a\r\nLOCATION:Theirs');
      expect(changesOf(await here.sync())).toEqual(['here merged Ours', 'server updated Ours']);
      for (const text of [here.text('a'), ...Object.values(await remote.files())]) {
        expect(text).toContain('SUMMARY:Ours');
        expect(text).toContain('LOCATION:Theirs');
      }
    });

    test('of two edits to one field the server’s stays, and ours is kept as a marked copy', async () => {
      const { here, remote } = await inStep(server, ['a']);
      here.edit('a', 'SUMMARY:a', 'SUMMARY:Ours');
      await remote.edit('a', 'SUMMARY:a', 'SUMMARY:Theirs');
      expect((await here.sync()).conflicts).toMatchObject([{ title: 'Theirs', fields: ['title'] }]);
      expect(here.text('a')).toContain('SUMMARY:Theirs');
      expect(here.titles()).toEqual(['Ours (conflict copy)', 'Theirs']);
      expect(await remote.titles()).toEqual(here.titles());
      expect((await here.status())[0].conflicts).toMatchObject([{ title: 'Ours (conflict copy)' }]);
    });

    test('an edit beats a deletion, on either side', async () => {
      const { here, remote } = await inStep(server, ['a', 'b']);
      here.edit('a', 'SUMMARY:a', 'SUMMARY:A');
      await remote.remove('a');
      here.remove('b');
      await remote.edit('b', 'SUMMARY:b', 'SUMMARY:B');
      const { revived } = await here.sync();
      expect(revived.map(({ title, deletedOn }) => `${title} ${deletedOn}`).sort()).toEqual(['A server', 'B here']);
      expect([here.titles(), await remote.titles()]).toEqual([
        ['A', 'B'],
        ['A', 'B'],
      ]);
    });

    test('an item that we sent and another device deleted at once is deleted here', async () => {
      const { here, remote } = await inStep(server, ['a']);
      here.put('b.ics', event('b'));
      await here.sync();
      await remote.remove('b');
      expect(changesOf(await here.sync())).toEqual(['here deleted b']);
    });

    test('an edit on the server between our fetch and our write is merged, not overwritten', async () => {
      const { here, remote, proxy } = await inStep(server, ['a']);
      here.edit('a', 'SUMMARY:a', 'SUMMARY:Ours');
      proxy.quirk = async (request, pass) => {
        if (!isWrite(request)) return pass();
        proxy.quirk = null;
        await remote.edit('a', 'SUMMARY:a', 'SUMMARY:a\r\nLOCATION:Theirs');
        return pass();
      };
      expect(await here.sync()).toMatchObject({ rejected: [], conflicts: [], error: null });
      expect(Object.values(await remote.files())).toEqual([
        expect.stringMatching(/(?=.*SUMMARY:Ours).*LOCATION:Theirs/s),
      ]);
    });

    test('a dry run tells what a sync would do, and changes neither side', async () => {
      const { here, remote, proxy } = await inStep(server, ['a']);
      here.put('ours.ics', event('ours'));
      await remote.remove('a');
      const before = snapshot(here.home);
      const told = changesOf(await here.sync({ dryRun: true }));
      expect([snapshot(here.home), proxy.requests.filter(isWrite)]).toEqual([before, []]);
      expect(told).toEqual(['here deleted a', 'server added ours']);
      expect(changesOf(await here.sync())).toEqual(told);
    });

    test('a published calendar appears on the server with its items', async () => {
      const { here, account } = await inStep(server);
      here.put('a.ics', event('a'), 'personal');
      await publish(here.session, { calendar: 'personal' });
      await here.syncAll();
      const path = (await account.members(account.home)).find((one) => one.includes('personal'));
      expect(await account.calendar(path).titles()).toEqual(['a']);
    });
  });
}
