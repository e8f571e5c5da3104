import { DRY_RUN_NOTICE } from '../../app/operation.ts';
import { watchSync } from '../../app/operations/accounts.ts';
import { USUAL_TIMEOUT_SECONDS } from '../../app/session.ts';
import { formatSync, syncJson } from '../../format/reports/sync.ts';
import { printableJson } from '../../format/text/printable.ts';
import { formatInstant } from '../../format/words/time-words.ts';
import { type CalendarReport, type Hold, holdMessage } from '../../model/calendar/sync-report.ts';
import { Failure } from '../../model/failure.ts';
import { PreconditionViolation } from '../../model/violation.ts';
import { defineCommand, noEffect, switchFlag, UsageError, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';

export const TIMEOUT_FLAG = {
  timeout: valueFlag('SECONDS', `give up on a server that is silent for so long (default: ${USUAL_TIMEOUT_SECONDS})`),
};

export const TRUST_FLAGS = {
  allowHttp: switchFlag('allow plain HTTP beyond this computer, which anyone on the way can read'),
  caCert: valueFlag('FILE', 'also trust this certificate or authority, in PEM form', { complete: 'path' }),
};

/** The account that is named as an operand, or else with --account. */
export function accountFrom({ flags, notice }: Context, operand: string | undefined): string | undefined {
  if (operand !== undefined && flags.account !== undefined && operand !== flags.account)
    notice(noEffect('account', 'when the command names another account'));
  return operand ?? flags.account;
}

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
function troublesOf(reports: readonly CalendarReport[]): { failures: string[]; holds: string[] } {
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

/** Tells of the first sync, and of each later one that did something or ended otherwise than the one before. */
async function watch(context: Context, input: Parameters<typeof watchSync>[1]): Promise<void> {
  let lastTroubles: string | undefined;
  await watchSync(
    context.app,
    input,
    () => context.runtime.stopSignal(),
    async (reports) => {
      const { failures, holds } = troublesOf(reports);
      const troubles = JSON.stringify([failures, holds, reports.flatMap(({ rejected }) => rejected)]);
      const isSame = troubles === lastTroubles;
      lastTroubles = troubles;
      const shown = isSame ? reports.filter((one) => one.changes.length + one.skipped.length > 0) : reports;
      if (isSame && shown.length === 0) return;
      await context.workspace();
      await context.printEvent(
        () => syncJson(reports),
        (display) => `${display.paint.dim(formatInstant(display.now, display))}\n${formatSync(shown, display, false)}`,
      );
      if (!context.flags.json) for (const message of [...failures, ...holds]) context.notice(message);
    },
  );
}

export const syncCommand = defineCommand({
  description:
    'Edits to different fields of an item merge. Where both sides changed the same field, the server’s version stays and ' +
    'yours is kept beside it as a marked copy. An edit beats a deletion. "caltool undo" takes back what a sync changed here.\n\n' +
    'A sync that would delete over half of a calendar, and at least ten items, stops and asks: --yes deletes them, and ' +
    '--keep keeps them. With -c, only the named calendars are synced.',
  operands: [{ syntax: '[account]', help: 'sync only this account' }],
  flags: {
    watch: switchFlag('keep going: sync after each change here, and at intervals'),
    interval: valueFlag('LENGTH', 'how often --watch asks the servers (option sync-interval)'),
    keep: switchFlag('instead of deleting most of a calendar, copy the items back to the side that lacks them'),
    ...TIMEOUT_FLAG,
  },
  examples: [
    'caltool sync',
    'caltool sync --dry-run  # list what would change',
    'caltool sync -c work',
    'caltool sync --watch --interval 2m',
  ],
  async run(context, [name], flags) {
    if (flags.watch && context.flags.dryRun) throw new UsageError('--watch and --dry-run do not go together.');
    if (flags.interval !== undefined && !flags.watch) throw new UsageError('--interval goes with --watch.');
    if (flags.keep && context.flags.yes) context.notice(noEffect('yes', 'with --keep'));
    const { calendar: calendars, yes } = context.flags;
    const input = { ...flags, account: accountFrom(context, name), calendars, yes };
    await (flags.watch ? watch(context, input) : conclude(context, await context.app.call('accounts/sync', input)));
  },
});
