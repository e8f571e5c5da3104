import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Application } from '../../src/app/application.ts';
import { eventFile } from '../support/changes.ts';
import { model } from '../support/model.ts';
import { scratchDir } from '../support/scratch.ts';

/** An application with a backup, and one item that is newer than it. */
async function backedUp() {
  const { home, store, settings } = await model();
  const runtime = { env: {}, cwd: scratchDir(), version: 'test', now: Date.now };
  const app = new Application({ settings, store: async () => store, computer: { home, runtime } });
  const { path } = await app.call('storage/backup', { path: 'old.tar.gz' });
  await app.call('transfer/import', { content: eventFile('Choir') });
  const items = async () => (await app.call('calendars/list', {}))[0].items;
  return { app, path, items, cwd: runtime.cwd };
}

it('refuses a restore that loses something while there is nobody to ask, until the input says yes', async () => {
  const { app, path, items } = await backedUp();
  await expect(app.call('storage/restore', { path })).rejects.toMatchObject({
    violations: [{ code: 'confirmation-needed', field: 'yes' }],
  });
  expect(await items()).toBe(1);
  expect(await app.call('storage/restore', { path, yes: true })).toMatchObject({ deleted: 1 });
  expect(await items()).toBe(0);
});

it('asks the person midway, and changes nothing if they refuse', async () => {
  const { app, path, items } = await backedUp();
  const confirm = (question: string) => Promise.reject(new Error(`No to: ${question}`));
  await expect(app.with({ person: async () => ({ confirm }) }).call('storage/restore', { path })).rejects.toThrow(
    'No to: Replace or remove what changed since the backup: 1 item?',
  );
  expect(await items()).toBe(1);
});

it('gives a page as its result if no file is named, and replaces no other file unasked', async () => {
  const { app, cwd } = await backedUp();
  expect(await app.call('transfer/print', { period: 'month' })).toMatchObject({
    path: null,
    html: expect.stringContaining('Choir'),
  });
  writeFileSync(join(cwd, 'notes.html'), 'mine');
  await expect(app.call('transfer/print', { period: 'month', output: 'notes.html' })).rejects.toThrow('Replace');
  expect(readFileSync(join(cwd, 'notes.html'), 'utf8')).toBe('mine');
});
