import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Caltool } from '../../../src/library.ts';
import { lacksPostgres, usePostgres } from '../../support/postgres.ts';
import { snapshot } from '../../support/scratch.ts';
import { machine, runningHost, words } from '../../support/team.ts';

const ADD_BOB = 'admin user add bob --name Bob --email bob@example.org';

describe.skipIf(lacksPostgres())('after the data has moved', () => {
  const newDatabase = usePostgres();
  async function moved() {
    const cal = machine();
    const database = `--database ${(await newDatabase()).replace('caltool@', 'caltool:hunter2@')}`;
    await cal.say('schedule event Fair --date tue');
    await cal.say(`server to-database ${database} --dry-run`);
    expect(existsSync(join(cal.home, 'history/moved-to-database'))).toBe(false);
    await cal.say(`server to-database ${database}`);
    return { cal, database };
  }

  it('to a database, a command without it says where the data went, and changes nothing', async () => {
    const { cal, database } = await moved();
    const before = snapshot(cal.home);
    for (const line of [ADD_BOB, 'schedule task Late', 'undo', 'server start --port 0'])
      expect(await cal.codes(...words(line))).toEqual(['moved-to-database']);
    const password = await cal.attempt('admin user password ann --password-stdin', { input: 'a long password\n' });
    const view = await cal.attempt('admin user list');
    expect([password.exitCode, view.exitCode]).toEqual([1, 0]);
    for (const { stderr } of [password, view]) expect(stderr).toMatch(/moved to the database \S+\/test\d/);
    const library = await Caltool.open({ home: cal.home });
    await expect(library.schedule('task', { title: 'Late' })).rejects.toThrow('has moved to the database');
    await library.close();
    expect(snapshot(cal.home)).toEqual(before);
    expect(
      JSON.stringify([readFileSync(join(cal.home, 'history/moved-to-database'), 'utf8'), password, view]),
    ).not.toContain('hunter2');
    expect(await cal.attempt(`${ADD_BOB} ${database}`)).toMatchObject({ exitCode: 0, stderr: '' });
  });

  it('to a database, a server that was running on the files accepts no more changes', async () => {
    const { host, join: connect } = await runningHost();
    const laptop = await connect('ann', 'ann');
    await host.say(`server to-database --database ${await newDatabase()}`);
    expect(await laptop.codes(...words(ADD_BOB))).toEqual(['moved-to-database']);
  });

  it('back to the files, those work again, and a command with the database says so', async () => {
    const { cal, database } = await moved();
    await cal.say(`server from-database ${database} --yes`);
    expect(await cal.attempt(ADD_BOB)).toMatchObject({ exitCode: 0, stderr: '' });
    expect((await cal.attempt(`admin user list ${database}`)).stderr).toContain(`moved to the files in ${cal.home}`);
    await cal.say(`server to-database ${database} --yes`);
    expect(await cal.attempt(`admin user list ${database}`)).toMatchObject({
      stdout: expect.stringContaining('bob'),
      stderr: '',
    });
  });
});
