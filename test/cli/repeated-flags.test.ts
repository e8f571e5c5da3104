import { describe, expect, it } from 'vitest';
import { listings } from '../../scripts/reference/outline.mjs';
import { CALTOOL } from '../../src/commands/command-list.ts';
import { parseInvocation } from '../../src/commands/runtime/parse.ts';
import { fieldName } from '../../src/model/wording.ts';
import { program } from '../support/program.ts';

const CALL = ['schedule', 'appointment', 'Call', '--date', 'fri'];

describe('a flag that is given twice', () => {
  it('counts twice, is refused or is named in a notice, on every command', async () => {
    let tried = 0;
    for (const [path, { load }] of listings().filter(([, { load }]) => load)) {
      const { flags } = await load();
      for (const [key, flag] of Object.entries(flags).filter(([, { value }]) => value !== null)) {
        const name = `--${fieldName(key)}`;
        const words = [...path.split(' ').filter(Boolean), name, 'a', `${name}=b`];
        const { flags: values, notices, error } = await parseInvocation(CALTOOL, words);
        tried++;
        if (flag.twice === 'refused') expect(error.message).toContain(`${name} is given more than once`);
        else if (values[key] === 'b') expect(notices).toEqual([expect.stringContaining(name)]);
        else expect([String(values[key]), notices, error]).toEqual(['a,b', [], undefined]);
      }
    }
    expect(tried).toBeGreaterThan(300);
  });

  it.each([
    ['edit', 'delete', 'abcd', '--occurrence', 'mon', '--occurrence', 'tue'],
    [...CALL, '--category', 'x', '--category', 'y'],
    [...CALL, '--room', 'Blue', '--room', 'Red'],
  ])('is wrong usage where only one can count: %s %s', async (...words) => {
    const { exitCode, stderr } = await program().run([...words, '--json']);
    expect([exitCode, JSON.parse(stderr).errors[0].message]).toEqual([2, expect.stringContaining(words.at(-2))]);
  });

  it('keeps the last value and says so, on either side of the command’s name', async () => {
    const words = ['--tz', 'UTC', ...CALL, '--time', '10:00', '--time', '11:00', '--tz', 'Asia/Tokyo', '--json'];
    const { stdout, stderr } = await program().run(words);
    expect(JSON.parse(stdout).start).toBe('2027-03-05T11:00:00+09:00');
    expect(stderr.split('\n').sort()).toEqual([
      '--time is given more than once: only the last one counts.',
      '--tz is given more than once: only the last one counts.',
    ]);
  });

  it('joins lists, and passes over the same value in silence', async () => {
    const weekly = ['--repeat', 'weekly', '--on', 'mon', '--on', 'wed', '--category', 'x', '--category', 'x'];
    const { stdout, stderr } = await program().run([...CALL, '--time', '10:00', ...weekly, '--json', '--json']);
    expect([JSON.parse(stdout).rrule, /more than once/.test(stderr)]).toEqual(['FREQ=WEEKLY;BYDAY=MO,WE', false]);
  });
});

describe('a flag that would have no effect', () => {
  it.each([
    ['view list --json --template {title}', '--template has no effect with --json.'],
    ['view list --template {title} --columns id', '--columns has no effect with --template.'],
    ['file print month --layout lists', '--layout has no effect on a month.'],
    ['admin user list -c personal', '--calendar has no effect here.'],
    ['file close personal -c other', '--calendar has no effect here.'],
    ['sync --keep --yes', '--yes has no effect with --keep.'],
    ['view list -c personal --columns id', ''],
  ])('is named: %s', async (line, notice) => {
    const { exitCode, stderr } = await program().run(line.split(' '));
    expect([exitCode, stderr.split('\n').find((one) => one.includes('no effect')) ?? '']).toEqual([0, notice]);
  });

  it('is refused where another contradicts it', async () => {
    const { json, codes } = program();
    const { id } = await json('schedule', 'event', 'Trip', '--date', 'fri');
    expect(await codes('edit', 'change', id, '--end-date', 'sun', '--duration', '5d')).toEqual(['duration-invalid']);
    expect(await codes('edit', 'change', id, '--remind', '1h', '--remind', 'none')).toEqual(['reminder-invalid']);
    expect(await codes('admin', 'user', 'change', 'ann', '--zone', 'UTC', '--clear', 'zone')).toEqual([
      'field-invalid',
    ]);
  });
});
