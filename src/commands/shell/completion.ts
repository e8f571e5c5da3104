import { basename } from 'node:path';
import { printableJson } from '../../format/text/printable.ts';
import { violation } from '../../model/violation.ts';
import { listed, quoted } from '../../model/wording.ts';
import { defineCommand, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import type { Candidate } from './complete/position.ts';
import { SCRIPTS, SHELLS, type Shell } from './complete/scripts.ts';
import { suggest } from './complete/suggest.ts';
import { quotedForBash, splitLine } from './complete/words.ts';

/** Not through `context.print`, which opens the config dir: a package's build asks for the script, and has none. */
function write({ host, flags }: Context, json: unknown, text: string): void {
  host.write(1, `${flags.json ? printableJson(json, false) : text}\n`);
}

async function answer(context: Context, shell: Shell, line: string): Promise<void> {
  const { words, quote } = splitLine(line);
  const suggestions = await suggest(context, words);
  const fields = ({ value, help }: Candidate): string[] => {
    if (shell !== 'bash') return help ? [value, help] : [value];
    // bash also breaks words at = and :, so it is told only what to add.
    return [quotedForBash(value.slice(words.at(-1)?.length), quote), help ? `${value}  (${help})` : value];
  };
  const lines = suggestions.candidates.map((candidate) => fields(candidate).join('\t'));
  write(context, suggestions, [suggestions.paths ? 'paths' : 'words', ...lines].join('\n'));
}

export const command = defineCommand({
  description:
    'It completes commands and flags, and from your own data ids, calendars, categories, filters, users, groups and rooms.',
  operands: [{ syntax: '[shell]', help: `${listed(SHELLS, 'or')} (default: by $SHELL)`, complete: SHELLS }],
  flags: { suggest: valueFlag('LINE', 'print what could end this command line; the scripts call this') },
  examples: [
    'source <(caltool completion bash)  # in ~/.bashrc',
    'source <(caltool completion zsh)  # in ~/.zshrc, after compinit',
    'caltool completion fish > ~/.config/fish/completions/caltool.fish',
  ],
  async run(context, [name = basename(context.host.env.SHELL ?? '')], { suggest: line }) {
    const shell = SHELLS.find((known) => known === name);
    if (!shell)
      throw violation(
        'shell-unknown',
        'shell',
        `There is no completion for ${quoted(name)}: name ${listed(SHELLS, 'or')}.`,
      );
    if (line === undefined) write(context, { shell, script: SCRIPTS[shell] }, SCRIPTS[shell]);
    else await answer(context, shell, line);
  },
});
