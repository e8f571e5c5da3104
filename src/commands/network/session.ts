import { type Hold, holdMessage } from '../../model/sync/report.ts';
import { passwordsOf } from '../../sync/accounts/password.ts';
import type { Verdict } from '../../sync/decide/guard.ts';
import type { Network } from '../../sync/http/client.ts';
import type { Session } from '../../sync/session.ts';
import { noEffect } from '../command.ts';
import type { Context } from '../context.ts';
import { askChoice } from '../prompt/ask.ts';

function askVerdict(context: Context, calendar: string, hold: Hold): Promise<Verdict | null> {
  context.notice(holdMessage(calendar, hold));
  return askChoice<Verdict | null>(context, 'What now?', [
    { name: 'Leave this calendar unsynced for now', value: null },
    {
      name: hold.side === 'here' ? 'Keep them, and put them back on the server' : 'Keep them, and fetch them again',
      value: 'keep',
    },
    { name: hold.restored ? 'Go back to the backup here too' : 'Delete them', value: 'delete' },
  ]);
}

/** The account that is named as an operand, or else with --account. */
export function accountFrom({ flags, notice }: Context, operand: string | undefined): string | undefined {
  if (operand !== undefined && flags.account !== undefined && operand !== flags.account)
    notice(noEffect('account', 'when the command names another account'));
  return operand ?? flags.account;
}

export async function sessionOf(context: Context, network: Network, { keep = false } = {}): Promise<Session> {
  const { flags, settings, host } = context;
  const store = await context.store();
  return {
    store,
    settings,
    network,
    dryRun: flags.dryRun,
    password: passwordsOf(store, host),
    progress: context.progress,
    async judge(calendar, hold) {
      if (keep || flags.yes) return keep ? 'keep' : 'delete';
      return context.interactive && !flags.dryRun ? askVerdict(context, calendar, hold) : null;
    },
  };
}
