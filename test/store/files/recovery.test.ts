import { readdirSync, readFileSync, renameSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { FolderWatch } from '../../../src/store/files/journal/apply.ts';
import { commit, prepare } from '../../../src/store/files/journal/commit.ts';
import { Layout } from '../../../src/store/files/layout.ts';
import { changeSet, eventFile, fileChange, titles, windowOfDays } from '../../support/changes.ts';
import { fileStore, filledStore } from '../../support/file-store.ts';

const THREE = ['x', 'y', 'z'].map((uid) => fileChange(`${uid}.ics`, null, eventFile(uid)));

/** Commits, and stops once so many files are in place. */
function cutOff(home: string, changes, inPlace: number) {
  const layout = new Layout(home);
  let ticks = 0;
  const tick = () => {
    if (++ticks === changes.length + inPlace) throw new Error('cut off');
  };
  const writing = {
    layout,
    entry: prepare(layout, changeSet(changes)),
    watch: new FolderWatch(),
    notify: () => {},
    tick,
  };
  expect(() => commit(writing)).toThrow('cut off');
}

describe('a change that was cut off after its commit', () => {
  it('is completed by the next read', async () => {
    const { home, store, folder } = await filledStore();
    cutOff(home, THREE, 1);
    expect(await titles(store)).toEqual(['a', 'x', 'y', 'z']);
    expect(readdirSync(folder).sort()).toEqual(['a.ics', 'x.ics', 'y.ics', 'z.ics']);
    expect(await store.history()).toHaveLength(2);
  });

  it('does not bring back what another program has deleted since', async () => {
    const { home, store, folder } = await filledStore();
    cutOff(home, THREE, 1);
    rmSync(join(folder, 'x.ics'));
    expect(await titles(store)).toEqual(['a', 'y', 'z']);
  });

  it.each([eventFile('a', 'ours'), null])(
    'does not replace or remove what another program has edited since (%#)',
    async (ours) => {
      const { home, store, folder, notices } = await filledStore();
      const changes = [fileChange('a.ics', eventFile('a'), ours)];
      cutOff(home, changes, 1);
      writeFileSync(join(folder, 'a.ics'), eventFile('a', 'theirs'));
      expect(await titles(store)).toEqual(['theirs']);
      cutOff(home, [...THREE, fileChange('a.ics', eventFile('a', 'theirs'), eventFile('a', 'late'))], 1);
      writeFileSync(join(folder, 'a.ics'), eventFile('a', 'theirs again'));
      expect(await titles(store)).toEqual(['theirs again', 'x', 'y', 'z']);
      expect(notices.join()).toContain('its version was kept');
    },
  );
});

it('after a power cut, writes again the files of a bulk change that did not reach the disk', async () => {
  const { home, folder } = await filledStore(100);
  const [entry] = readdirSync(join(home, 'history')).filter((name) => name.includes('unflushed'));
  renameSync(join(home, 'history', entry), join(home, 'history', entry.replace(/-\w+$/, '-earlier')));
  const whole = readFileSync(join(folder, 'old-2.ics'));
  truncateSync(join(folder, 'a.ics'));
  writeFileSync(join(folder, 'old-2.ics'), Buffer.alloc(whole.length));
  rmSync(join(folder, 'old-0.ics'));
  writeFileSync(join(folder, 'old-1.ics'), eventFile('old-1', 'edited'));

  const { store } = await fileStore(home);
  expect(await titles(store)).toEqual(['a', 'edited']);
  expect(readFileSync(join(folder, 'old-2.ics'))).toEqual(whole);
  expect(await titles(store, windowOfDays('2020-01-01', '2020-01-01'))).toHaveLength(98);
});

const DAMAGE = {
  deleted: (path) => rmSync(path),
  emptied: (path) => truncateSync(path),
  truncated: (path) => truncateSync(path, Math.floor(readFileSync(path).length / 2)),
  overwritten: (path) => writeFileSync(path, 'rubbish '.repeat(2000)),
  'overwritten past its head': (path) =>
    writeFileSync(path, readFileSync(path).fill(0x55, Math.min(4096, readFileSync(path).length >> 1))),
};

describe.each(Object.entries(DAMAGE))('when it is %s', (_, damage) => {
  it.each(['index.sqlite', 'lock', 'history/done/0000000001.done'])(
    '%s costs no item, and writing goes on',
    async (name) => {
      const first = await filledStore(40);
      await first.store.close();
      damage(join(first.home, name));
      const { store } = await fileStore(first.home);
      expect(await titles(store)).toEqual(['a']);
      await store.commit(changeSet(THREE));
      expect(await titles(store)).toEqual(['a', 'x', 'y', 'z']);
      expect((await store.history()).at(-1)?.items).toBe(3);
    },
  );

  it('the index is replaced under a store that has it open', async () => {
    const { home, store } = await filledStore(40);
    damage(join(home, 'index.sqlite'));
    await store.commit(changeSet(THREE));
    expect(await titles(store)).toEqual(['a', 'x', 'y', 'z']);
  });
});

it('makes the index again when another version of the zone data made it', async () => {
  const { home, store } = await filledStore();
  const token = await store.token({ owner: 'ann', name: 'work' });
  await store.close();
  const index = readFileSync(join(home, 'index.sqlite'));
  index.writeUInt32BE(12_345, 60);
  writeFileSync(join(home, 'index.sqlite'), index);
  const reopened = (await fileStore(home)).store;
  expect(await titles(reopened)).toEqual(['a']);
  expect(await reopened.changesSince({ owner: 'ann', name: 'work' }, token)).toBeNull();
});
