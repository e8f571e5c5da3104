import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { manPage } from '../../../scripts/reference/man.mjs';
import { markdownPage } from '../../../scripts/reference/markdown.mjs';
import { listings, outline } from '../../../scripts/reference/outline.mjs';
import { CALTOOL } from '../../../src/commands/command-list.ts';
import { helpText } from '../../../src/commands/runtime/help.ts';
import { parseInvocation } from '../../../src/commands/runtime/parse.ts';
import { splitLine } from '../../../src/commands/shell/position.ts';
import { lacksProgram } from '../../support/outside.ts';
import { program } from '../../support/program.ts';

/** One call of the program, up to the shell's next operator or remark. */
const CALL = /(?<=^|[ (])caltool(?= |$)((?:"[^"]*"|'[^']*'|\\.|[^|;&<>)#])*)/g;
const PLAIN = { width: 200, isTerminal: false, paint: { bold: String, cyan: String, dim: String } };

/** The commands that an example calls. Throws if one of its calls does not parse. */
async function commandsOf(example: string) {
  const paths = [];
  for (const [, call] of example.split('  # ')[0].matchAll(CALL)) {
    const { subcommand, error } = await parseInvocation(
      CALTOOL,
      call.trim() === '' ? [] : splitLine(call.trim()).words,
    );
    if (error) throw error;
    paths.push(subcommand.path);
  }
  return paths;
}

describe('examples', () => {
  it.each(listings().filter(([path, { load }]) => path !== '' && load))(
    'are in the help of %s, call it, and parse',
    async (path) => {
      const { subcommand } = await parseInvocation(CALTOOL, path.split(' '));
      const command = subcommand.definition;
      const called = await Promise.all(command.examples.map(commandsOf));
      expect(called.flat()).toContain(path);
      expect(helpText(subcommand, PLAIN)).toContain(command.examples[0].split('  # ')[0].trim());
    },
  );

  it.each(listings().filter(([, { examples }]) => examples))('of the menu %j parse', async (_path, { examples }) => {
    expect((await Promise.all(examples.map(commandsOf))).flat()).toHaveLength(examples.length);
  });

  it('would be caught with a flag that does not exist', async () => {
    await expect(commandsOf('caltool file list --wide | cat')).rejects.toThrow('--wide');
  });
});

it.each([
  ['veiw week', 'Did you mean "view"?'],
  ['file rnename a b', 'Did you mean "rename"?'],
  ['schedule app', 'Did you mean "appointment"?'],
  ['udno', 'Did you mean "undo"?'],
  ['year', 'Did you mean "caltool view year"?'],
  ['tomorow', 'Did you mean "tomorrow"?'],
  ['mvoe', '"move"'],
  ['shwo', 'Did you mean "show"?'],
  ['file new x --colour red', '--color'],
])('answers "%s" with what was meant', async (line, hint) => {
  expect(await program().run(line.split(' '))).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(hint) });
});

describe('the reference', () => {
  const command = {
    description: '.Begins like a request, with a \\backslash, <angles> and Zoë’s --flag.',
    flags: { dryClean: { value: 'WHAT', help: 'clean it' } },
    examples: [`caltool file list 'a' "b" ~/c  # a remark`],
  };
  const blocks = outline([['file list', command]]);

  it.skipIf(lacksProgram('man'))('reads in man as it was written, without a warning', async () => {
    const env = { LC_ALL: 'C.UTF-8', MANWIDTH: '200' };
    const { stdout, stderr } = await execa('man', ['--warnings', '-l', '-'], { input: manPage(blocks), env });
    expect(stderr).toBe('');
    for (const text of [command.description, '--dry-clean WHAT', `caltool file list 'a' "b" ~/c`, 'max-id-length']) {
      expect(stdout).toContain(text);
    }
  });

  it('keeps text from being taken for Markdown', () => {
    expect(markdownPage(blocks)).toContain('with a \\\\backslash, \\<angles\\> and Zoë’s `--flag`.');
  });
});
