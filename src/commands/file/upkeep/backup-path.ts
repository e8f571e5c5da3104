import { violation } from '../../../model/violation.ts';
import { UsageError } from '../../command.ts';
import type { Context } from '../../context.ts';
import { askText } from '../../prompt/ask.ts';

/** The path that was given, or else one that is asked for. Throws `path-missing`; -c, which would not narrow it, is wrong usage. */
export async function backupPath(
  context: Context,
  given: string | undefined,
  purpose: 'write' | 'restore',
): Promise<string> {
  if (context.flags.calendar.length > 0)
    throw new UsageError('A backup is of every calendar: leave out -c. "file export" and "file import" take one.');
  const typed = given ?? (context.interactive ? await askText(context, `Backup to ${purpose}`) : '');
  if (typed === '') throw violation('path-missing', 'path', `Name the backup to ${purpose}.`);
  return typed;
}
