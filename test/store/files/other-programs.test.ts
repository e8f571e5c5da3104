import {
  chmodSync,
  existsSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { SMALL_CALENDAR } from '../../../src/store/files/index/freshness.ts';
import { changeSet, eventFile, fileChange, newCalendar, recordChange, titles, WORK } from '../../support/changes.ts';
import { fileStore, filledStore } from '../../support/file-store.ts';
import { scratchDir } from '../../support/scratch.ts';

describe.each([
  ['a small calendar', 0],
  ['a large calendar', SMALL_CALENDAR + 10],
])('what another program does to %s', (_, others) => {
  it('shows at once, even within the same tick as our own write', async () => {
    const { store, folder } = await filledStore(others);
    for (let round = 0; round < 20; round++) {
      await store.commit(changeSet([fileChange(`ours-${round}.ics`, null, eventFile(`ours-${round}`))]));
      writeFileSync(join(folder, `theirs-${round}.ics`), eventFile(`theirs-${round}`));
      expect(await titles(store)).toHaveLength(2 * round + 3);
    }
  });

  it('is not hidden by a write of ours that follows it', async () => {
    const { store, folder } = await filledStore(others);
    writeFileSync(join(folder, 'theirs.ics'), eventFile('theirs'));
    await store.commit(changeSet([fileChange('ours.ics', null, eventFile('ours'))]));
    expect(await titles(store)).toEqual(['a', 'ours', 'theirs']);
  });

  it('is not hidden by a bulk change of ours that follows it', async () => {
    const { store, folder } = await filledStore(others);
    writeFileSync(join(folder, 'theirs.ics'), eventFile('theirs'));
    rmSync(join(folder, 'a.ics'));
    const ours = Array.from({ length: 100 }, (_, index) => `ours-${index}`);
    await store.commit(changeSet(ours.map((uid) => fileChange(`${uid}.ics`, null, eventFile(uid)))));
    expect(await titles(store)).toEqual([...ours, 'theirs'].sort());
  });

  it('changes nothing by touching a file, which is then trusted again', async () => {
    const { store, folder, home } = await filledStore(others);
    const token = await store.token(WORK);
    utimesSync(join(folder, 'a.ics'), 1e9, 1e9);
    expect([await titles(store), await store.token(WORK)]).toEqual([['a'], token]);
    // Only a rescan takes the lock.
    rmSync(join(home, 'lock'));
    expect([await titles(store), existsSync(join(home, 'lock'))]).toEqual([['a'], false]);
  });

  it('shows an edit in place, a replacement and a removal', async () => {
    const { store, folder } = await filledStore(others);
    expect(await titles(store)).toEqual(['a']);
    for (const title of ['b', 'c']) {
      writeFileSync(join(folder, 'a.ics'), eventFile('a', title));
      expect(await titles(store)).toEqual([title]);
    }
    writeFileSync(join(folder, 'new.tmp'), eventFile('a', 'd'));
    renameSync(join(folder, 'new.tmp'), join(folder, 'a.ics'));
    expect(await titles(store)).toEqual(['d']);
    rmSync(join(folder, 'a.ics'));
    expect(await titles(store)).toEqual([]);
  });

  it('is a notice if it is unreadable, until it is mended', async () => {
    const { store, folder, notices } = await filledStore(others);
    writeFileSync(join(folder, 'bad.ics'), eventFile('bad', 'bad', 'DTSTART:soon'));
    mkdirSync(join(folder, 'folder.ics'));
    expect(await titles(store)).toEqual(['a']);
    expect(notices.join()).toMatch(/bad\.ics is not shown: .*DTSTART "soon"/);
    notices.length = 0;
    writeFileSync(join(folder, 'bad.ics'), eventFile('bad'));
    expect([await titles(store), notices]).toEqual([['a', 'bad'], []]);
  });
});

it.each([
  ['alone', 0],
  ['beside a far larger one', 5400],
])('finds each replaced file of a large calendar that stands %s', async (_, beside) => {
  const { store, folder } = await filledStore(SMALL_CALENDAR + 10);
  const large = { owner: 'ann', name: 'large' };
  const filling = Array.from({ length: beside }, (_, at) => fileChange(`${at}.ics`, null, eventFile(`${at}`), large));
  await store.commit(changeSet([newCalendar(large), ...filling]));
  const names = readdirSync(folder).filter((name) => name.endsWith('.ics'));
  for (const name of names) {
    writeFileSync(join(folder, 'new.tmp'), eventFile(name, 'new'));
    renameSync(join(folder, 'new.tmp'), join(folder, name));
  }
  expect(await titles(store)).toEqual(names.map(() => 'new'));
});

it('takes a folder that another program made for a calendar', async () => {
  const { store, folder } = await fileStore();
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'displayname'), 'Theirs\n');
  expect(await store.calendars()).toMatchObject([{ ...WORK, settings: { displayName: 'Theirs' } }]);
});

it('writes only items to a folder that is used in place, keeps their modes, and leaves it when the calendar goes', async () => {
  const { store } = await fileStore();
  const folder = scratchDir();
  writeFileSync(join(folder, 'a.ics'), eventFile('a'));
  chmodSync(join(folder, 'a.ics'), 0o640);
  const made = newCalendar(WORK, { folder, color: '#010203' });
  await store.commit(changeSet([made, fileChange('a.ics', eventFile('a'), eventFile('a', 'new'))]));
  expect(await titles(store)).toEqual(['new']);
  await store.commit(changeSet([{ ...made, before: made.after, after: null }]));
  expect([await store.calendars(), readdirSync(folder)]).toEqual([[], ['a.ics']]);
  expect(statSync(join(folder, 'a.ics')).mode & 0o777).toBe(0o640);
});

it('takes a linked folder for one that is used in place, and keeps a linked record linked', async () => {
  const { store, home } = await filledStore();
  const folder = scratchDir();
  writeFileSync(join(folder, 'b.ics'), eventFile('b'));
  symlinkSync(folder, join(home, 'calendars/ann/linked'));
  symlinkSync(join(folder, 'dotfile'), join(home, 'config.json'));
  const [linked] = await store.calendars();
  expect(linked.settings.folder).toBe(realpathSync(folder));
  await store.commit(
    changeSet([
      { type: 'calendar', calendar: linked, before: linked.settings, after: null },
      recordChange('config', null, '{}'),
    ]),
  );
  expect([await store.calendars(), readdirSync(folder).sort()]).toMatchObject([[WORK], ['b.ics', 'dotfile']]);
});

it('sets aside the other files of a calendar that is removed', async () => {
  const { store, folder, home } = await filledStore();
  writeFileSync(join(folder, 'notes.txt'), 'mine');
  await store.commit(
    changeSet([
      { ...newCalendar(), before: newCalendar().after, after: null },
      fileChange('a.ics', eventFile('a'), null),
    ]),
  );
  expect(await store.calendars()).toEqual([]);
  expect(readdirSync(join(home, 'set-aside'), { recursive: true }).join()).toContain('notes.txt');
});

it('keeps every file and folder private to its owner', async () => {
  const { home, store } = await filledStore();
  await titles(store);
  await store.setSecret('passwords/ann', 'x');
  await store.setMemo('ann', 'view', 'x');
  const open = readdirSync(home, { recursive: true }).filter((name) => statSync(join(home, name)).mode & 0o077);
  expect(open).toEqual([]);
});

it('refuses a config dir of a newer format by name', async () => {
  const { home } = await filledStore();
  writeFileSync(join(home, 'format-version'), '2\n');
  await expect(fileStore(home)).rejects.toThrow(/format version "2"/);
});
