import { readDestination, spelledDestination } from '../../model/scheduling/edit/read-move.ts';
import type { Workspace } from '../../model/workspace.ts';
import { defineCommand, switchFlag } from '../command.ts';
import { IDS_OPERAND, printChanges, SCOPE_FLAGS, targetsFrom } from './scope-flags.ts';

/** The destination is the longest run of last words that spells one and leaves a ref, so "fri 3pm" needs no quotes. */
function split(words: readonly string[], workspace: Workspace): { refs: readonly string[]; when?: string } {
  const [only = ''] = words;
  if (words.length < 2) return spelledDestination(only, workspace) ? { refs: [], when: only } : { refs: words };
  const run = words.findIndex((_, at) => at > 0 && spelledDestination(words.slice(at).join(' '), workspace));
  // The error for "fri 25:00" is to name all of that, and not take "fri" for an item. Failing all, the last word is it.
  const cut = run > 0 ? run : words.findIndex((word, at) => at > 0 && spelledDestination(word, workspace));
  return { refs: words.slice(0, cut), when: words.slice(cut).join(' ') };
}

export const moveCommand = defineCommand({
  description:
    'The last words say where to. An offset, such as +30m, -1d, +1w or +1mo, counts from the item’s own start. A day or ' +
    'a time, such as fri, 3pm or fri 3pm, keeps what it does not name. The length stays, and any new overlap is named.\n\n' +
    'Of a series, the next occurrence moves, unless you name another or give --following or --all.',
  operands: [{ ...IDS_OPERAND, help: `${IDS_OPERAND.help}; and last, where to move them` }],
  flags: { ...SCOPE_FLAGS, all: switchFlag('the whole series') },
  examples: [
    'caltool move dentist fri 3pm',
    'caltool move standup +30m --following',
    'caltool move k3f9@2027-03-05 -1d',
    'caltool ls --category trip | caltool move - +1d',
  ],
  async run(context, words, flags) {
    const workspace = await context.workspace();
    const { refs, when: given } = split(words, workspace);
    const input = await targetsFrom(context, refs, flags, 'any', 'occurrence');
    const asks = given === undefined && context.interactive;
    const when = asks
      ? await (await import('../prompt/ask.ts')).askText(context, 'Move to (+30m, -1d, fri 3pm)', {
          check: (text, report) => readDestination(text, workspace, report),
        })
      : (given ?? '');
    const moved = await context.app.call('items/move', { ...input, all: flags.all, when });
    await printChanges(context, 'Moved', moved);
  },
});
