import { existsSync, mkdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { create } from 'tar';
import { expect, it } from 'vitest';
import { program } from '../../support/program.ts';
import { snapshot } from '../../support/scratch.ts';

async function backedUp() {
  const cal = program();
  await cal.text('options', 'set', 'clock', '12');
  await cal.text('file', 'new', 'work', '--color', 'red');
  await cal.text('schedule', 'event', 'Fair', '--date', 'tue', '--category', 'trade');
  writeFileSync(join(cal.home, 'calendars/ann/work/notes.txt'), 'mine');
  const saved = snapshot(cal.home);
  mkdirSync(join(cal.home, 'credentials'));
  writeFileSync(join(cal.home, 'credentials', 'account'), 'hunter2');
  const { path, items } = await cal.json('file', 'backup', '.');
  expect([path, items]).toEqual([join(cal.dir, 'caltool-2027-03-01.tar.gz'), 1]);
  return { ...cal, saved, path };
}

it('brings back every file but the credentials, with the history, in a new config dir', async () => {
  const cal = await backedUp();
  expect(gunzipSync(readFileSync(cal.path)).includes('hunter2')).toBe(false);
  expect(statSync(cal.path).mode & 0o777).toBe(0o600);
  const other = program();
  await other.text('file', 'restore', cal.path);
  expect(snapshot(other.home)).toEqual(cal.saved);
  expect(await other.text('history')).toContain('Fair');
});

it('asks before it replaces later work, and can be undone', async () => {
  const cal = await backedUp();
  await cal.text('schedule', 'event', 'Later', '--date', 'wed');
  const later = snapshot(cal.home);
  expect(await cal.codes('file', 'restore', cal.path)).toEqual(['confirmation-needed']);
  expect(await cal.codes('file', 'backup', cal.path)).toEqual(['confirmation-needed']);
  expect(await cal.json('file', 'restore', cal.path, '--dry-run')).toMatchObject({ deleted: 1 });
  expect(snapshot(cal.home)).toEqual(later);
  await cal.text('file', 'restore', cal.path, '--yes');
  expect(snapshot(cal.home)).toEqual({ ...cal.saved, 'credentials/account': 'hunter2' });
  await cal.text('undo');
  expect(snapshot(cal.home)).toEqual(later);
});

it('refuses a backup that is cut short, no backup, or of a newer format, and changes nothing', async () => {
  const cal = await backedUp();
  const before = snapshot(cal.home);
  const whole = readFileSync(cal.path);
  for (const content of [whole.subarray(0, whole.length >> 1), whole.subarray(0, -9), 'rubbish', '']) {
    writeFileSync(cal.path, content);
    expect(await cal.codes('file', 'restore', cal.path, '--yes')).toEqual(['backup-invalid']);
  }
  writeFileSync(join(cal.home, 'format-version'), '2\n');
  create({ file: cal.path, cwd: cal.home, gzip: true, sync: true }, ['.']);
  writeFileSync(join(cal.home, 'format-version'), '1\n');
  expect((await cal.run(['file', 'restore', cal.path, '--yes'])).stderr).toContain('format version "2"');
  expect(snapshot(cal.home)).toEqual(before);
});

it('takes no link out of a backup, and no path that leads out of it', async () => {
  const cal = await backedUp();
  const other = program();
  symlinkSync(cal.dir, join(cal.home, 'link'));
  create({ file: cal.path, cwd: cal.home, gzip: true, sync: true }, ['.']);
  await other.text('file', 'restore', cal.path);
  expect([existsSync(join(other.home, 'link')), existsSync(join(other.home, 'credentials'))]).toEqual([false, false]);
  writeFileSync(join(cal.dir, 'outside'), '');
  create({ file: cal.path, cwd: cal.home, gzip: true, sync: true, preservePaths: true }, ['.', '../outside']);
  expect(await other.codes('file', 'restore', cal.path)).toEqual(['backup-invalid']);
});
