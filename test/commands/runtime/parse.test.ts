import fc from 'fast-check';
import { expect, it } from 'vitest';
import { listFlag, switchFlag, UsageError, valueFlag } from '../../../src/commands/command.ts';
import { parseInvocation } from '../../../src/commands/runtime/parse.ts';

const command = {
  operands: [{ syntax: '[title]', help: '' }],
  flags: { endDate: valueFlag('DATE', ''), remind: listFlag('WHEN', ''), anyRoom: switchFlag('') },
};
const unloadable = { summary: '', load: () => Promise.reject(new Error('loaded in vain')) };
const tree = {
  ...unloadable,
  shortcuts: { event: 'schedule event', ev: 'schedule event', trip: 'schedule event Trip --any-room' },
  commands: {
    schedule: { summary: '', commands: { event: { summary: '', load: async () => command }, task: unloadable } },
  },
};
const read = (line: string) => parseInvocation(tree, line.split(' '));
const parsed = (line: string) => read(`schedule event ${line}`);

it('gives a command its own flags alone, each with a value', async () => {
  const { operands, flags, globals } = await parsed(
    'Trip --database postgres://secret --end-date=-3d --remind 1h --remind 2h -yc work',
  );
  expect(operands).toEqual(['Trip']);
  expect(flags).toStrictEqual({ endDate: '-3d', remind: ['1h', '2h'], anyRoom: false });
  expect(globals).toMatchObject({ database: 'postgres://secret', yes: true, calendar: ['work'], json: false });
});

it('reads a line alike whether all flags are defined or only those that it names', async () => {
  const word = fc.constantFrom(
    ...'--end-date --end-date=1 --remind --any-room --any-room=1 --json --tz --endDate --end-dat --no-color --help -- - -3d x'.split(
      ' ',
    ),
  );
  const outcome = async (words: string[]) => {
    const { operands, flags, globals, wants, notices, error } = await parseInvocation(tree, ['event', ...words]);
    return { operands, flags, globals: { ...globals, yes: false }, wants, notices, error: error?.message };
  };
  // A short flag has the whole table defined.
  const isAlike = async (words: string[]) => {
    expect(await outcome(words)).toEqual(await outcome(['-y', ...words]));
  };
  await fc.assert(fc.asyncProperty(fc.array(word, { maxLength: 6 }), isAlike), { seed: 1, numRuns: 300 });
});

it('suggests a flag that was not typed', async () => {
  expect((await parsed('--end-dat 4')).error.message).toBe("Unknown option '--end-dat'. Did you mean --end-date?");
});

it.each(['schedule event one two --help', 'help schedule event', 'schedule help event', '-h ev --wrong'])(
  'shows the help of the command for "%s", although another word may be wrong',
  async (line) => {
    const { wants, error, subcommand } = await read(line);
    expect([wants, error, subcommand.path]).toEqual(['help', undefined, 'schedule event']);
  },
);

it('takes global flags at every level, and loads only the command that is named', async () => {
  const { globals, error } = await read('-c a schedule -c b --json event -c c');
  expect([globals.calendar, globals.json, error]).toEqual([['a', 'b', 'c'], true, undefined]);
});

it.each(['-category', '--json', '--help', '-3d'])('takes %s after a flag as its value', async (value) => {
  expect(await parsed(`--end-date ${value}`)).toMatchObject({
    flags: { endDate: value },
    globals: { calendar: [], json: false },
    wants: undefined,
  });
});

it.each([
  ['-3d --any-room', '-3d'],
  ['--any-room -- --json', '--json'],
])('takes the operand of "%s" for no flag', async (line, operand) => {
  expect(await parsed(line)).toMatchObject({ operands: [operand], flags: { anyRoom: true }, error: undefined });
});

it.each(['shedule event --json', 'schedule evnt --json', 'schedule event --wrong --json', 'schedule --wrong --json'])(
  'knows that the error of "%s" is to be printed as JSON',
  async (line) => {
    expect(await read(line)).toMatchObject({ error: expect.any(UsageError), globals: { json: true } });
  },
);

it.each(['event Trip --any-room -y', '-y ev Trip --any-room', 'trip -y', '-y trip'])(
  'reads the shortcut in "%s" as the words that it stands for',
  async (line) => {
    const { subcommand, operands, flags, globals, error } = await read(line);
    expect([subcommand.path, operands, flags.anyRoom, globals.yes, error]).toEqual([
      'schedule event',
      ['Trip'],
      true,
      true,
      undefined,
    ]);
  },
);
