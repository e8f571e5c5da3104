import { basename } from 'node:path';
import { printableJson } from '../../format/text/printable.ts';
import { violation } from '../../model/violation.ts';
import { listed, quoted } from '../../model/wording.ts';
import { type Command, defineCommand, type Listing, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { type Candidate, quotedForBash, splitLine } from './position.ts';
import { suggest } from './suggest.ts';

// Each script hands the line to "caltool completion SHELL --suggest", and reads back "paths" or "words" and then a
// candidate a line, with tabs between its fields. A candidate is only ever held in a variable: nothing evaluates it.

const SHELLS = ['bash', 'zsh', 'fish'] as const;
type Shell = (typeof SHELLS)[number];

const BASH = `# caltool completion for bash. In ~/.bashrc: source <(caltool completion bash)
_caltool() {
  local kind line shown=()
  COMPREPLY=()
  {
    IFS= read -r kind
    while IFS= read -r line; do
      COMPREPLY+=("$2\${line%%$'\\t'*}")
      shown+=("\${line#*$'\\t'}")
    done
  } < <(command caltool completion bash --suggest="\${COMP_LINE:0:COMP_POINT}" 2>/dev/null)
  if [[ $kind == paths ]]; then
    compopt -o default 2>/dev/null
  elif [[ $COMP_TYPE == 63 && \${#shown[@]} -gt 1 ]]; then
    # A second Tab only lists, so each can say what it is.
    COMPREPLY=("\${shown[@]}")
  fi
}
complete -F _caltool caltool`;

const ZSH = `#compdef caltool
# caltool completion for zsh. In ~/.zshrc, after compinit: source <(caltool completion zsh)
_caltool() {
  local line value
  local -a lines entries
  lines=("\${(@f)$(command caltool completion zsh --suggest="\${words[1,CURRENT-1]} $QIPREFIX$IPREFIX$PREFIX" 2>/dev/null)}")
  if [[ $lines[1] == paths ]]; then
    compset -P 1 '--*='
    _files
    return
  fi
  for line in "\${(@)lines[2,-1]}"; do
    value=\${line%%$'\\t'*}
    value=\${\${value//\\\\/\\\\\\\\}//:/\\\\:}
    [[ $line == *$'\\t'?* ]] && value+=":\${line#*$'\\t'}"
    entries+=("$value")
  done
  _describe -V caltool entries
}
if [[ $funcstack[1] == _caltool ]]; then
  _caltool "$@"
else
  compdef _caltool caltool
fi`;

const FISH = `# caltool completion for fish: caltool completion fish > ~/.config/fish/completions/caltool.fish
function __caltool_complete
    set -l line (commandline --current-process --cut-at-cursor | string collect)
    set -l lines (command caltool completion fish --suggest="$line" 2>/dev/null)
    if test "$lines[1]" = paths
        __fish_complete_path (commandline --current-token --cut-at-cursor | string replace --regex -- '^--[^=]*=' '')
    else if set -q lines[2]
        printf '%s\\n' $lines[2..-1]
    end
end
complete --command caltool --erase
complete --command caltool --no-files --keep-order --arguments '(__caltool_complete)'`;

const SCRIPTS: Readonly<Record<Shell, string>> = { bash: BASH, zsh: ZSH, fish: FISH };

/** Not through `context.print`, which opens the config dir: a package's build asks for the script, and has none. */
function write({ runtime, flags }: Context, json: unknown, text: string): void {
  runtime.write(1, `${flags.json ? printableJson(json, false) : text}\n`);
}

async function answer(context: Context, tree: Listing, shell: Shell, line: string): Promise<void> {
  const { words, quote } = splitLine(line);
  const suggestions = await suggest(context, tree, words);
  const fields = ({ value, help }: Candidate): string[] => {
    if (shell !== 'bash') return help ? [value, help] : [value];
    // bash also breaks words at = and :, so it is told only what to add.
    return [quotedForBash(value.slice(words.at(-1)?.length), quote), help ? `${value}  (${help})` : value];
  };
  const lines = suggestions.candidates.map((candidate) => fields(candidate).join('\t'));
  write(context, suggestions, [suggestions.paths ? 'paths' : 'words', ...lines].join('\n'));
}

/** It is handed the tree of commands, since it is in that tree itself. */
export const completionCommand = (tree: Listing): Command =>
  defineCommand({
    description:
      'It completes commands and flags, and from your own data ids, calendars, categories, filters, users, groups and rooms.',
    operands: [{ syntax: '[shell]', help: `${listed(SHELLS, 'or')} (default: by $SHELL)`, complete: SHELLS }],
    flags: { suggest: valueFlag('LINE', 'print what could end this command line; the scripts call this') },
    examples: [
      'source <(caltool completion bash)  # in ~/.bashrc',
      'source <(caltool completion zsh)  # in ~/.zshrc, after compinit',
      'caltool completion fish > ~/.config/fish/completions/caltool.fish',
    ],
    async run(context, [name = basename(context.runtime.env.SHELL ?? '')], { suggest: line }) {
      const shell = SHELLS.find((known) => known === name);
      if (!shell)
        throw violation(
          'shell-unknown',
          'shell',
          `There is no completion for ${quoted(name)}: name ${listed(SHELLS, 'or')}.`,
        );
      if (line === undefined) write(context, { shell, script: SCRIPTS[shell] }, SCRIPTS[shell]);
      else await answer(context, tree, shell, line);
    },
  });
