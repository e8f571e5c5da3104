import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { program } from '../support/program.ts';

async function failureOf(cal, line: string) {
  const { exitCode, stderr } = await cal.run([...line.split(' '), '--json']);
  return { exitCode, ...JSON.parse(stderr).errors[0] };
}

describe('sibling commands fail alike', () => {
  it.each(['file import gone', 'file restore gone', 'admin user import gone'])('%s: no such file', async (line) => {
    expect(await failureOf(program(), line)).toMatchObject({ exitCode: 1, code: 'file-missing', field: 'path' });
  });

  it.each(['edit change', 'admin user change', 'admin room change'])('%s: --clear of no field', async (command) => {
    const cal = program();
    const name = command === 'edit change' ? (await cal.json('add', 'Tidy')).id : 'ann';
    const failure = await failureOf(cal, `${command} ${name} --clear hue`);
    expect(failure).toMatchObject({ exitCode: 1, code: 'field-invalid', field: 'clear' });
  });

  describe.each([
    ['admin user', 'user', 'id'],
    ['admin group', 'group', 'name'],
    ['admin room', 'room', 'name'],
    ['schedule category', 'category', 'name'],
    ['view filter', 'filter', 'name'],
  ])('%s delete', (menu, what, field) => {
    it.each([
      ['', `Name a ${what}.`],
      [' zzz', `There is no ${what} "zzz".`],
    ])('with "%s" says what is wrong, and where the names are', async (operand, said) => {
      const failure = await failureOf(program(), `${menu} delete${operand}`);
      expect(failure).toMatchObject({ exitCode: 1, code: `${what}-unknown`, field });
      expect(failure.message).toContain(`${said} "caltool ${menu} list" shows`);
    });
  });

  it.each(['sync', 'server disconnect', 'server publish'])('%s: --account that names none', async (command) => {
    const cal = program();
    expect(await cal.codes(...command.split(' '), '-c', 'personal', '--account', 'zzz')).toContain('account-unknown');
  });
});

describe.each([
  ['file export', 'out.ics'],
  ['file backup', 'out.tar.gz'],
  ['file print day --output', 'out.html'],
])('%s', (command, name) => {
  it('gives the absolute path of what it wrote', async () => {
    const cal = program();
    expect((await cal.json(...command.split(' '), name)).path).toBe(join(cal.dir, name));
  });

  it('makes no file of a folder that is not there', async () => {
    const cal = program();
    expect((await failureOf(cal, `${command} out/`)).message).toBe('"out/" is a folder that does not exist.');
    expect(existsSync(join(cal.dir, 'out'))).toBe(false);
  });
});

it('a backup or a restore refuses -c, since it takes every calendar', async () => {
  const cal = program();
  await cal.text('file', 'backup', 'all.tar.gz');
  await cal.text('add', 'Fair fri');
  for (const line of ['file backup one.tar.gz', 'file restore all.tar.gz --yes'])
    expect(await failureOf(cal, `${line} -c personal`)).toMatchObject({ exitCode: 2, code: 'usage' });
  expect(await cal.json('view', 'list')).toHaveLength(1);
});

it('a config dir from a later release has a code of its own', async () => {
  const cal = program();
  await cal.text('add', 'Tidy');
  writeFileSync(join(cal.home, 'format-version'), '2\n');
  expect(await failureOf(cal, 'view list')).toMatchObject({ exitCode: 3, code: 'storage-too-new' });
});
