import { chmodSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { findVdirs } from '../../../src/app/disk/find-vdirs.ts';
import * as plans from '../../../src/model/calendar/keep-calendars.ts';
import { listCalendars } from '../../../src/model/calendar/list-calendars.ts';
import { planOpenFolders } from '../../../src/model/calendar/open-folders.ts';
import { codesOf } from '../../support/diary.ts';
import { eventText, undoable } from '../../support/history.ts';
import { vcalendar } from '../../support/ics.ts';
import { scratchDir, snapshot } from '../../support/scratch.ts';
import { AS_BOB, addBobAndRoom } from '../../support/second-user.ts';

const ITEM = vcalendar(eventText('Theirs'));

/** A tree of files; null makes an empty folder. */
async function beside(tree) {
  const root = scratchDir();
  for (const [path, content] of Object.entries(tree)) {
    mkdirSync(content === null ? join(root, path) : dirname(join(root, path)), { recursive: true });
    if (content !== null) writeFileSync(join(root, path), content);
  }
  const cal = await undoable();
  const open = (path, input = {}, settings = {}) =>
    cal.apply(async (now) => planOpenFolders(now, findVdirs(join(root, path), '/', cal.home), input), settings);
  return { ...cal, root, open, list: async () => listCalendars(await cal.workspace()) };
}

describe('a folder that is opened', () => {
  it('is never written to by opening, recolouring, renaming or deleting it', async () => {
    const cal = await beside({ 'work/a.ics': ITEM, 'work/color': '#112233', 'work/displayname': 'Job' });
    const before = snapshot(cal.root);
    await cal.open('work');
    await cal.apply((now) => plans.planChangeCalendar(now, 'work', { color: 'red' }));
    await cal.apply((now) => plans.planRenameCalendar(now, 'work', 'office'));
    expect(await cal.lines()).toEqual(['03-04 10:00 Theirs']);
    await cal.apply((now) => plans.planDeleteCalendar(now, 'office'));
    expect(await cal.lines()).toEqual([]);
    expect(snapshot(cal.root)).toEqual(before);
  });

  it('follows its own colour, and can still be let go of by an undo', async () => {
    const cal = await beside({ 'work/a.ics': ITEM, 'work/color': '#112233' });
    await cal.open('work');
    writeFileSync(join(cal.root, 'work/color'), '#445566');
    expect((await cal.list())[0].color).toBe('#445566');
    await cal.undo();
    expect(await cal.list()).toHaveLength(1);
  });

  it('shows its own colour again once ours is taken off, which can be undone', async () => {
    const cal = await beside({ 'work/a.ics': ITEM, 'work/color': '#112233' });
    await cal.open('work', { color: '#f00' });
    await cal.apply((now) => plans.planChangeCalendar(now, 'work', { color: 'none' }));
    expect((await cal.list())[0].color).toBe('#112233');
    await cal.undo();
    expect((await cal.list())[0].color).toBe('#FF0000');
  });

  it('is one calendar, by whichever path, and one user’s', async () => {
    const cal = await beside({ 'work/a.ics': ITEM });
    await addBobAndRoom(cal);
    symlinkSync(join(cal.root, 'work'), join(cal.root, 'zlink'));
    for (const path of ['work', 'zlink', '.']) await cal.open(path);
    expect((await cal.list()).map(({ name }) => name)).toEqual(['work', 'personal']);
    expect(await codesOf(cal.open('work', { name: 'again' }))).toEqual(['folder-taken']);
    expect(await codesOf(cal.open('work', {}, AS_BOB))).toEqual(['folder-taken']);
  });

  it('is marked read-only if it is, and takes no item', async () => {
    const cal = await beside({ 'work/a.ics': ITEM });
    chmodSync(join(cal.root, 'work'), 0o555);
    onTestFinished(() => chmodSync(join(cal.root, 'work'), 0o755));
    expect(await cal.open('work')).toMatchObject([{ readOnly: true }]);
    expect(await codesOf(cal.appoint('Mine'))).toEqual(['calendar-read-only']);
  });

  it('may be empty', async () => {
    const cal = await beside({ fresh: null });
    await cal.open('fresh');
    await cal.appoint('Mine');
    expect(Object.keys(snapshot(cal.root))).toEqual([expect.stringMatching(/^fresh\/.*\.ics$/)]);
  });
});

describe('a folder of folders', () => {
  it('gives each calendar below it a readable, free name, and leaves out address books', async () => {
    const cal = await beside({
      'cloud/0f8fad5b-d9cb-469f-a165-70867728950e/a.ics': ITEM,
      'cloud/0f8fad5b-d9cb-469f-a165-70867728950e/displayname': 'Family',
      'cloud/contacts/a.vcf': '',
      'cloud/contacts/displayname': 'Contacts',
      'cloud/empty': null,
      'personal/a.ics': ITEM,
      'status/cloud.items': '',
    });
    expect((await cal.open('.')).map(({ name }) => name)).toEqual(['Family', 'empty', 'personal-2']);
    expect(await codesOf(cal.open('.', { name: 'all' }))).toContain('name-invalid');
  });
});

it.each([
  ['missing', 'folder-missing'],
  ['one.ics', 'folder-invalid'],
  ['documents', 'folder-invalid'],
])('refuses %s', async (path, code) => {
  const cal = await beside({ 'one.ics': ITEM, 'documents/letter.txt': '', 'documents/drafts': null });
  expect(await codesOf(cal.open(path))).toEqual([code]);
});

it('refuses a folder of the config dir', async () => {
  const cal = await undoable();
  expect(() => findVdirs(cal.folder(), '/', cal.home)).toThrow('config dir');
});
