import { DRY_RUN_NOTICE } from '../../../format/reports/dry-run.ts';
import { type Clipboard, keepClipboard, pickUp } from '../../../model/edit/clipboard.ts';
import type { FlagValues } from '../../command.ts';
import type { Context } from '../../context.ts';
import { printChanges, type SCOPE_FLAGS, targetsFrom } from './scope-flags.ts';

export async function runPickUp(
  context: Context,
  mode: Clipboard['mode'],
  ids: readonly string[],
  flags: FlagValues<typeof SCOPE_FLAGS>,
): Promise<void> {
  const input = await targetsFrom(context, ids, flags);
  const workspace = await context.workspace();
  const { clipboard, items } = await pickUp(workspace, mode, input);
  if (context.flags.dryRun) context.notice(DRY_RUN_NOTICE);
  else await keepClipboard(workspace, clipboard);
  await printChanges(context, mode === 'cut' ? 'Cut' : 'Copied', items);
}
