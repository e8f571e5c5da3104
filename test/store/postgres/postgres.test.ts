import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Database } from '../../../src/store/postgres/connection.ts';
import { MIGRATIONS, migrate } from '../../../src/store/postgres/migrations.ts';
import { openPostgresStore } from '../../../src/store/postgres/postgres-store.ts';
import { changeSet, eventFile, fileChange, newCalendar, recordChange, titles, WORK } from '../../support/changes.ts';
import { lacksPostgres, query, usePostgres } from '../../support/postgres.ts';
import { program } from '../../support/program.ts';
import { snapshot } from '../../support/scratch.ts';
import { readingContract } from '../contract/reading.ts';
import { writingContract } from '../contract/writing.ts';

describe.skipIf(lacksPostgres())('the PostgreSQL store', () => {
  const newDatabase = usePostgres();
  const open = async (url?: string) => {
    const store = await openPostgresStore(url ?? (await newDatabase()));
    onTestFinished(() => store.close());
    return store;
  };
  const filled = async () => {
    const url = await newDatabase();
    const store = await open(url);
    await store.commit(changeSet([newCalendar(), fileChange('a.ics', null, eventFile('a'))]));
    return { url, store };
  };

  describe('reading', () => readingContract(open));
  describe('writing', () => writingContract(open));

  it('is set up once by several processes at once, which then take turns', async () => {
    const url = await newDatabase();
    const stores = await Promise.all([1, 2, 3, 4].map(() => open(url)));
    const count = (store) =>
      store.exclusive('everything', async (held) => {
        const before = (await held.record('directory'))?.toString() ?? null;
        await held.commit(changeSet([recordChange('directory', before, String(Number(before) + 1))]));
      });
    await Promise.all([...stores, ...stores, ...stores].map(count));
    for (const store of stores) expect((await store.record('directory')).toString()).toBe('12');
  });

  it('applies a later migration once, keeps the data, and is then refused by this release', async () => {
    const { url, store } = await filled();
    const database = new Database(url);
    onTestFinished(() => database.close());
    for (const _ of [1, 2]) await migrate(database, [...MIGRATIONS, 'CREATE TABLE later (id integer)']);
    expect(await titles(store)).toEqual(['a']);
    await expect(open(url)).rejects.toThrow(`schema version ${MIGRATIONS.length + 1}`);
  });

  it('derives its columns again after older zone data, and keeps its tokens', async () => {
    const { url, store } = await filled();
    const token = await store.token(WORK);
    await query(
      url,
      `UPDATE caltool_facts SET derivation = '0001 1999a'; UPDATE caltool_files SET first = 0, last = 0`,
    );
    expect(await titles(await open(url))).toEqual(['a']);
    expect(await store.changesSince(WORK, token)).toMatchObject({ changed: [] });
  });

  it('goes on reading, writing and watching after its connections were cut', async () => {
    const { url, store } = await filled();
    const onChange = vi.fn();
    onTestFinished(await store.watch(onChange));
    await query(url, `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = 'caltool'`);
    await vi.waitFor(() => expect(onChange).toHaveBeenCalled(), 30_000);
    await store.commit(changeSet([fileChange('b.ics', null, eventFile('b'))]));
    expect(await titles(store)).toEqual(['a', 'b']);
  });

  it('takes a config dir in, serves the commands, and gives it back byte for byte', async () => {
    const cal = program();
    const database = ['--database', await newDatabase()];
    await cal.text(
      'schedule',
      'appointment',
      'Choir',
      '--date',
      'tue',
      '--time',
      '19:00',
      '--repeat',
      'weekly',
      '--category',
      'music',
    );
    expect(await cal.json('server', 'to-database', ...database)).toEqual({ calendars: 1, items: 1 });
    expect(await cal.json('view', 'month', ...database)).toEqual(await cal.json('view', 'month'));

    const back = join(cal.dir, 'back');
    await cal.text('server', 'from-database', ...database, '--home', back);
    expect(snapshot(back)).toEqual(snapshot(cal.home));

    await cal.text('schedule', 'task', 'Only in the database', ...database);
    expect(await cal.json('view', 'list', 'tasks')).toEqual([]);
    expect(await cal.codes('server', 'to-database', ...database)).toEqual(['confirmation-needed']);
    expect(await cal.json('view', 'list', 'tasks', ...database)).toHaveLength(1);
  });
});

it('says that a database cannot be reached without showing its password', async () => {
  const cal = program();
  const { exitCode, stderr } = await cal.run([
    'view',
    'day',
    '--database',
    `postgres://ann:hunter2@localhost/x?host=${cal.dir}`,
  ]);
  expect([exitCode, stderr]).toEqual([3, expect.stringMatching(/^The database .* cannot be reached/)]);
  expect(stderr).not.toContain('hunter2');
});
