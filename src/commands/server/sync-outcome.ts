import { DRY_RUN_NOTICE } from '../../format/reports/dry-run.ts';
import { formatSync, syncJson } from '../../format/reports/sync.ts';
import { printableJson } from '../../format/text/printable.ts';
import { type CalendarReport, type Hold, holdMessage } from '../../model/calendar/sync-report.ts';
import { Failure } from '../../model/failure.ts';
import { PreconditionViolation } from '../../model/violation.ts';
import type { Context } from '../context.ts';

/** Prints what was done. If a failure is to follow, no notice goes with the JSON: the failure stands alone on stderr. */
export async function printOutcome(
  context: Context,
  isFailing: boolean,
  ...[json, text]: Parameters<Context['print']>
): Promise<void> {
  if (isFailing && context.flags.json) context.runtime.write(1, `${printableJson(json(), false)}\n`);
  else await context.print(json, text);
}

/** What went wrong, each thing once. */
export function troublesOf(reports: readonly CalendarReport[]): { failures: string[]; holds: string[] } {
  const ways = ({ restored }: Hold): string =>
    restored
      ? 'Sync with --keep to keep yours and send them to the host, or with --yes to go back to the backup here too.'
      : 'Sync with --yes to delete them, or with --keep to keep them on both sides.';
  return {
    failures: [...new Set(reports.flatMap(({ error }) => error?.message ?? []))],
    holds: reports.flatMap(({ calendar, held }) => (held ? `${holdMessage(calendar, held)} ${ways(held)}` : [])),
  };
}

/** Prints what was done, and then throws for what was not. */
export async function conclude(context: Context, reports: readonly CalendarReport[], heading = ''): Promise<void> {
  const { dryRun, json } = context.flags;
  const { failures, holds } = troublesOf(reports);
  const error = reports.find((report) => report.error)?.error;
  const isTroubled = failures.length + holds.length > 0;
  if (dryRun && !(json && isTroubled)) context.notice(DRY_RUN_NOTICE);
  await printOutcome(
    context,
    isTroubled,
    () => syncJson(reports),
    (display) => heading + formatSync(reports, display, dryRun),
  );
  if (error) throw new Failure(error.code, [...failures, ...holds].join('\n'));
  if (isTroubled)
    throw new PreconditionViolation(holds.map((message) => ({ code: 'confirmation-needed', field: 'yes', message })));
}
