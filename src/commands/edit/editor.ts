import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Failure } from '../../model/failure.ts';
import type { Changed } from '../../model/scheduling/edit/change-item.ts';
import type { TargetInput } from '../../model/scheduling/edit/target.ts';
import { PreconditionViolation, violationsOf } from '../../model/violation.ts';
import { quoted } from '../../model/wording.ts';
import { Cancelled, UsageError } from '../command.ts';
import type { Context } from '../context.ts';
import { askYesNo } from '../prompt/ask.ts';

/** What a shell exits with when it cannot run a command. */
const NOT_RUN = [126, 127];

function openEditor({ runtime, interactive }: Context, path: string): void {
  const isWindows = runtime.platform === 'win32';
  const editor = runtime.env.VISUAL || runtime.env.EDITOR || (interactive ? (isWindows ? 'notepad' : 'vi') : null);
  if (editor === null) throw new UsageError('--editor needs a terminal, or a program in EDITOR.');
  // The setting may have arguments of its own, so a shell reads it. Stdout is kept for the result.
  const options = { stdio: [0, 2, 2], env: runtime.env, cwd: runtime.cwd };
  const { status, error } = isWindows
    ? spawnSync(`${editor} "${path}"`, { ...options, shell: true })
    : spawnSync('/bin/sh', ['-c', `${editor} "$@"`, 'caltool', path], options);
  if (error || NOT_RUN.includes(status ?? 0))
    throw new Failure('editor-failed', `The editor ${quoted(editor)} cannot be run. Set EDITOR.`);
  if (status !== 0) throw new Cancelled();
}

/** Lets the user edit the item as iCalendar until it is valid. Text that cannot be saved is left in its file. */
export async function changeInEditor(context: Context, target: TargetInput): Promise<Changed> {
  const { text: original, version } = await context.app.call('items/text', target);
  const folder = mkdtempSync(join(tmpdir(), 'caltool-'));
  const path = join(folder, 'item.ics');
  let isKept = false;
  try {
    writeFileSync(path, original, { mode: 0o600 });
    for (;;) {
      openEditor(context, path);
      const edited = { ...target, text: readFileSync(path, 'utf8'), version };
      const faults = await violationsOf(context.app.call('items/rewrite', edited, { rehearsal: true }));
      if (faults.length === 0) return await context.app.call('items/rewrite', edited);
      const canMend = context.interactive && !faults.some(({ code }) => code === 'changed-meanwhile');
      if (
        canMend &&
        (await askYesNo(context, `${faults.map(({ message }) => message).join(' ')} Edit it again?`, true))
      )
        continue;
      isKept = true;
      const last = faults.length - 1;
      const told = faults.map((fault, index) =>
        index < last ? fault : { ...fault, message: `${fault.message} Your text is in ${path}` },
      );
      throw new PreconditionViolation(told, 'change the item');
    }
  } finally {
    if (!isKept) rmSync(folder, { recursive: true, force: true });
  }
}
