import { expect, it } from 'vitest';
import { listFlag, switchFlag, valueFlag } from '../../../src/commands/command.ts';
import { parseInvocation } from '../../../src/commands/runtime/parse.ts';

const command = {
  operands: [{ syntax: '[title]', help: '' }],
  flags: { endDate: valueFlag('DATE', ''), remind: listFlag('WHEN', ''), anyRoom: switchFlag('') },
};
const parsed = (line: string) => parseInvocation('schedule event', command, line.split(' '));

it('gives a command its own flags alone, each with a value', () => {
  const { operands, flags, globals } = parsed(
    'Trip --database postgres://secret --end-date=-3d --remind 1h --remind 2h -yc work',
  );
  expect(operands).toEqual(['Trip']);
  expect(flags).toStrictEqual({ endDate: '-3d', remind: ['1h', '2h'], anyRoom: false });
  expect(globals).toMatchObject({ database: 'postgres://secret', yes: true, calendar: ['work'], json: false });
});

it('suggests a flag that was not typed', () => {
  expect(() => parsed('--end-dat 4')).toThrow("Unknown option '--end-dat'. Did you mean --end-date?");
});

it('shows the help although another word is wrong', () => {
  expect(parsed('one two --help').wantsHelp).toBe(true);
});
