import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { eventFile } from '../../support/changes.ts';
import { lacksPostgres, usePostgres } from '../../support/postgres.ts';
import { snapshot } from '../../support/scratch.ts';
import { machine, runningHost } from '../../support/team.ts';

const SYNCTHING = 'x.sync-conflict-20270228-101500-ABCDEF1.ics';
const NEWER_COPY = eventFile('one', 'Copy', 'SEQUENCE:5');
const titles = async (cal, more = '') => (await cal.get(`view list ${more}`)).map(({ title }) => title);
const itemFiles = (folder: string) => readdirSync(folder).filter((name) => name.endsWith('.ics'));

/** An opened folder that holds x.ics and a newer version of it under another name. */
async function withCopy(name = SYNCTHING) {
  const cal = machine();
  const folder = join(cal.dir, 'shared');
  mkdirSync(folder);
  writeFileSync(join(folder, 'x.ics'), eventFile('one', 'Plain'));
  writeFileSync(join(folder, name), NEWER_COPY);
  await cal.say(`file open ${folder}`);
  return { ...cal, folder };
}

describe('two files with one UID', () => {
  it.each([
    [SYNCTHING, 'Plain'],
    ["x (Ann's conflicted copy 2027-02-28).ics", 'Plain'],
    ['y.ics', 'Copy'],
  ])('x.ics and %s show %s, with a notice, and are deleted and brought back together', async (name, title) => {
    const cal = await withCopy(name);
    const before = snapshot(cal.folder);
    const { stdout, stderr } = await cal.attempt('view list --json');
    expect(JSON.parse(stdout).map((one) => one.title)).toEqual([title]);
    for (const file of ['x.ics', name]) expect(stderr).toContain(file);
    expect((await cal.attempt('edit delete one --dry-run')).stderr).toContain('so it is deleted');
    expect(snapshot(cal.folder)).toEqual(before);
    await cal.say('edit delete one');
    expect([itemFiles(cal.folder), await titles(cal)]).toEqual([[], []]);
    await cal.say('undo');
    expect(snapshot(cal.folder)).toEqual(before);
  });

  it('both stay in an edit, and both move', async () => {
    const cal = await withCopy();
    expect((await cal.attempt('edit change one --title Edited')).stderr).toContain(SYNCTHING);
    expect(readFileSync(join(cal.folder, 'x.ics'), 'utf8')).toContain('SUMMARY:Edited');
    const before = snapshot(cal.folder);
    await cal.say('edit change one --move-to personal');
    expect([itemFiles(cal.folder), await titles(cal)]).toEqual([[], ['Edited']]);
    expect(readFileSync(join(cal.home, 'calendars/ann/personal', SYNCTHING), 'utf8')).toBe(NEWER_COPY);
    await cal.say('undo');
    expect(snapshot(cal.folder)).toEqual(before);
  });

  it('a repair keeps the plain name, and sets the conflict copy aside', async () => {
    const cal = await withCopy('x (conflicted copy).ics');
    await cal.say('file check --repair');
    expect([itemFiles(cal.folder), await titles(cal)]).toEqual([['x.ics'], ['Plain']]);
    expect(Object.values(snapshot(join(cal.home, 'set-aside')))).toEqual([NEWER_COPY]);
  });

  it('a conflict copy whose original another program deleted is shown with a notice', async () => {
    const cal = await withCopy();
    rmSync(join(cal.folder, 'x.ics'));
    const { stdout, stderr } = await cal.attempt('view list');
    expect(stdout).toContain('Copy');
    expect(stderr).toContain('its original is gone');
  });

  it('a sync names both, sends the one that is shown, and follows a change and a deletion on the server', async () => {
    const { host, join: connect } = await runningHost();
    const laptop = await connect('ann', 'ann');
    const [{ calendar }] = (await laptop.get('sync')).calendars;
    const folder = join(laptop.home, 'calendars/ann', calendar);
    writeFileSync(join(folder, 'x.ics'), eventFile('one', 'Plain', 'SEQUENCE:3'));
    writeFileSync(join(folder, 'y.ics'), eventFile('one', 'Older', 'SEQUENCE:2'));
    writeFileSync(join(folder, SYNCTHING), NEWER_COPY);
    await laptop.say('sync');
    expect(await titles(host)).toEqual(['Plain']);
    await laptop.say('sync');
    expect((await laptop.attempt('sync')).stderr).toContain(`${SYNCTHING} has the same UID as x.ics`);

    // Not every client raises SEQUENCE, so the server's version may rank below a file that was not shown.
    const there = join(host.home, 'calendars/ann/personal');
    writeFileSync(join(there, itemFiles(there)[0]), eventFile('one', 'From a phone'));
    await laptop.say('sync');
    expect(await titles(laptop)).toEqual(['From a phone']);

    await host.say('edit delete one');
    await laptop.say('sync');
    await laptop.say('sync');
    expect([itemFiles(folder), await titles(host)]).toEqual([[], []]);
  });
});

describe.skipIf(lacksPostgres())('two files with one UID in a database', () => {
  const newDatabase = usePostgres();

  it('show the plain name with a notice, and are deleted together', async () => {
    const cal = await withCopy();
    const database = `--database ${await newDatabase()}`;
    await cal.say(`server to-database ${database}`);
    const { stdout, stderr } = await cal.attempt(`view list ${database}`);
    expect(stdout).toContain('Plain');
    expect(stderr).toContain(`${SYNCTHING} in "shared" has the same UID as x.ics`);
    await cal.say(`edit delete one ${database}`);
    expect(await titles(cal, database)).toEqual([]);
  });
});
