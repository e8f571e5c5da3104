import { counted } from '../../model/wording.ts';
import type { Display } from '../display.ts';
import { wrapped } from '../text/cells.ts';
import { printable } from '../text/printable.ts';
import { recordTable } from '../text/table.ts';

interface Message {
  readonly path: string;
  readonly from: string;
  readonly to: readonly string[];
  readonly subject: string;
  /** Absent unless sending it was tried. */
  readonly problem?: string | null;
}

export function outboxJson(messages: readonly Message[]): unknown {
  return messages.map(({ path, from, to, subject, problem }) => ({
    path,
    from,
    to,
    subject,
    sent: problem === null,
    problem: problem ?? null,
  }));
}

export function formatOutbox(waiting: readonly Message[], display: Display): string {
  if (!display.isTerminal)
    return recordTable(
      [],
      waiting.map(({ to, subject, path }) => [to.join(), subject, path]),
      display,
    );
  if (waiting.length === 0) return 'No mail waits to be sent.';
  const table = recordTable(
    ['To', 'Subject'],
    waiting.map(({ to, subject }) => [to.join(', '), subject]),
    display,
  );
  const hint = `${counted(waiting.length, 'message waits', 'messages wait')}: caltool server outbox --send`;
  return `${table}\n${display.paint.dim(hint)}`;
}

export function formatResent(attempts: readonly Message[], dryRun: boolean, display: Display): string {
  if (attempts.length === 0) return 'No mail waits to be sent.';
  return attempts
    .map(({ to, subject, path, problem }) =>
      problem ? `Kept "${subject}" as ${path}.` : `${dryRun ? 'Would send' : 'Sent'} "${subject}" to ${to.join(', ')}.`,
    )
    .map(printable)
    .flatMap((line) => wrapped(line, display))
    .join('\n');
}
