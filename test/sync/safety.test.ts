import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { createCalendar, moveCalendar, removeCalendar } from '../../src/model/calendar/calendar-changes.ts';
import { planStep } from '../../src/model/history/plan-step.ts';
import { Draft } from '../../src/model/storage/draft.ts';
import { check } from '../../src/store/upkeep/check.ts';
import { publish } from '../../src/sync/accounts/publish.ts';
import { planDisconnect } from '../../src/sync/accounts/status.ts';
import { changesOf, event, inStep, manyUids } from '../support/dav/device.ts';
import { isWrite } from '../support/dav/proxy.ts';
import { realServer } from '../support/dav/servers.ts';
import { lacksProgram } from '../support/outside.ts';
import { scratchDir } from '../support/scratch.ts';

const undo = (here) => here.apply((workspace) => planStep(workspace, 'undo'));
const withCalendar = (here, change) =>
  here.apply(async (workspace) => {
    const draft = await Draft.begin(workspace);
    await change(
      draft,
      (await workspace.store.calendars('ann')).find(({ name }) => name === 'work'),
    );
    return draft.plan('Test', null);
  });

describe.skipIf(lacksProgram('radicale'))('nothing is lost', () => {
  const server = realServer('radicale');

  describe.each(['here', 'server'])('when most items would be deleted %s', (side) => {
    async function mostDeleted(count, total) {
      const pair = await inStep(server, manyUids(total));
      for (const uid of manyUids(count)) {
        if (side === 'server') pair.here.remove(uid);
        else await pair.account.ask('DELETE', `${pair.remote.path}${uid}.ics`);
      }
      return {
        ...pair,
        sizes: async () => [pair.here.titles().length, (await pair.account.members(pair.remote.path)).length],
      };
    }

    test('the sync stops and asks, and deletes them once that is agreed', async () => {
      const { here, sizes } = await mostDeleted(10, 12);
      expect((await here.sync()).held).toEqual({ side, count: 10, total: 12 });
      expect(await sizes()).toEqual(side === 'here' ? [12, 2] : [2, 12]);
      await here.sync({ judge: async () => 'delete' });
      expect(await sizes()).toEqual([2, 2]);
    });

    test('they can be copied back to the side that lacks them', async () => {
      const { here, sizes } = await mostDeleted(10, 12);
      await here.sync({ judge: async () => 'keep' });
      expect(await sizes()).toEqual([12, 12]);
    });

    test.each([
      [9, 10],
      [10, 20],
    ])('%i of %i need no question', async (count, total) => {
      const { here, sizes } = await mostDeleted(count, total);
      await here.sync();
      expect(await sizes()).toEqual([total - count, total - count]);
    });
  });

  test('one undo takes back what a sync changed, and the next sync sends that as an edit', async () => {
    const { here, remote } = await inStep(server, ['a', 'b']);
    await remote.edit('a', 'SUMMARY:a', 'SUMMARY:A');
    await remote.remove('b');
    await here.sync();
    await undo(here);
    expect(here.titles()).toEqual(['a', 'b']);
    expect(changesOf(await here.sync())).toEqual(['server added b', 'server updated a']);
  });

  test('undoing a first sync deletes nothing on the server', async () => {
    const { here, remote } = await inStep(server, ['a', 'b']);
    await undo(here);
    expect(here.titles()).toEqual([]);
    expect(changesOf(await here.sync())).toEqual(['here added a', 'here added b']);
    here.remove('a');
    await here.sync();
    expect(await remote.titles()).toEqual(['b']);
  });

  test('a file that cannot be read is fetched again', async () => {
    const { here, proxy } = await inStep(server, ['a']);
    writeFileSync(here.pathOf('a'), 'BEGIN:VCALENDAR\r\nBEGIN:VEV');
    await here.sync();
    expect([here.titles(), proxy.requests.filter(isWrite)]).toEqual([['a'], []]);
  });

  test('a damaged file that a repair moved aside is fetched again', async () => {
    const { here, proxy } = await inStep(server, ['a', 'b']);
    writeFileSync(here.pathOf('a'), '');
    rmSync(join(here.home, 'history'), { recursive: true });
    await check(here.store, { home: here.home, usesFiles: true, repairAs: { user: 'ann', at: 0 } });
    expect(here.titles()).toEqual(['b']);
    await here.sync();
    expect([here.titles(), proxy.requests.filter(isWrite)]).toEqual([['a', 'b'], []]);
  });

  test('a renamed file is the same item', async () => {
    const { here } = await inStep(server, ['a']);
    renameSync(here.pathOf('a'), join(here.folder(), 'other.ics'));
    expect((await here.sync()).changes).toEqual([]);
  });

  test('with its sync state lost, a calendar is paired again without duplicates', async () => {
    const { here, remote } = await inStep(server, ['a', 'b']);
    rmSync(join(here.home, 'users/ann/calendars/work/sync-items'), { recursive: true });
    here.put('c.ics', event('c'));
    expect(changesOf(await here.sync())).toEqual(['server added c']);
    expect(await remote.titles()).toEqual(['a', 'b', 'c']);
  });

  test('a calendar that is deleted here, and made again, stays whole on the server', async () => {
    const { here, remote } = await inStep(server, ['a']);
    await withCalendar(here, (draft, calendar) => removeCalendar(draft, calendar));
    await withCalendar(here, (draft) => createCalendar(draft, { owner: 'ann', name: 'work' }, {}, 'open'));
    expect([await here.syncAll(), await remote.titles()]).toEqual([[], ['a']]);
  });

  test('a renamed calendar goes on syncing', async () => {
    const { here, remote } = await inStep(server, ['a']);
    await withCalendar(here, (draft, calendar) => moveCalendar(draft, calendar, { owner: 'ann', name: 'job' }));
    await remote.put('b.ics', event('b'));
    expect((await here.syncAll()).map(changesOf)).toEqual([['here added b']]);
  });

  test('a calendar that is deleted on the server stays whole here', async () => {
    const { here, remote, account } = await inStep(server, ['a']);
    await account.ask('DELETE', remote.path);
    expect([(await here.sync()).error.code, here.titles()]).toEqual(['calendar-gone', ['a']]);
  });

  test('a folder that is used in place and is not there empties nothing', async () => {
    const { here } = await inStep(server);
    const folder = join(scratchDir(), 'drive');
    mkdirSync(folder);
    writeFileSync(join(folder, 'a.ics'), event('a'));
    await withCalendar(here, (draft) => createCalendar(draft, { owner: 'ann', name: 'usb' }, { folder }, 'open'));
    await publish(here.session, { calendar: 'usb' });
    await here.syncAll();
    rmSync(folder, { recursive: true });
    expect((await here.syncAll())[0]).toMatchObject({ changes: [], held: { side: 'server', count: 1 } });
  });

  test('connecting again takes up where it left off, and sends no deletion made in between', async () => {
    const { here, remote, proxy, account } = await inStep(server, ['a', 'b']);
    await here.apply((workspace) => planDisconnect(workspace, undefined, []));
    here.edit('a', 'SUMMARY:a', 'SUMMARY:A');
    here.remove('b');
    await here.connect(proxy.origin, account.username);
    expect((await here.syncAll()).map(changesOf)).toEqual([['here added b', 'server updated A']]);
    expect(await remote.titles()).toEqual(['A', 'b']);
  });
});
