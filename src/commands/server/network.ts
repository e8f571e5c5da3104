import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { sessionOf as plainSessionOf, USUAL_TIMEOUT_SECONDS } from '../../app/session.ts';
import type { Trust } from '../../model/calendar/account.ts';
import { type Hold, holdMessage } from '../../model/calendar/sync-report.ts';
import { violation } from '../../model/violation.ts';
import { quoted } from '../../model/wording.ts';
import type { Network } from '../../net/client.ts';
import type { Verdict } from '../../sync/decide/outgoing.ts';
import type { Session } from '../../sync/session.ts';
import { type FlagValues, noEffect, switchFlag, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { askChoice } from '../prompt/ask.ts';

const LONGEST_TIMEOUT = 3600;

export const TIMEOUT_FLAG = {
  timeout: valueFlag('SECONDS', `give up on a server that is silent for so long (default: ${USUAL_TIMEOUT_SECONDS})`),
};

export const TRUST_FLAGS = {
  allowHttp: switchFlag('allow plain HTTP beyond this computer, which anyone on the way can read'),
  caCert: valueFlag('FILE', 'also trust this certificate or authority, in PEM form', { complete: 'path' }),
};

export function networkOf({ runtime }: Context, { timeout }: FlagValues<typeof TIMEOUT_FLAG>): Network {
  const seconds = Number(timeout?.replace(/s$/, '') ?? USUAL_TIMEOUT_SECONDS);
  if (!(seconds > 0 && seconds <= LONGEST_TIMEOUT)) {
    throw violation(
      'timeout-invalid',
      'timeout',
      `${quoted(timeout ?? '')} is not a time-out: give seconds, up to 3600.`,
    );
  }
  return { userAgent: `caltool/${runtime.version}`, timeoutMs: seconds * 1000, now: runtime.now };
}

/** Only the certificates of the file are kept, never a key that lies beside them. */
export function trustOf({ runtime }: Context, { allowHttp, caCert }: FlagValues<typeof TRUST_FLAGS>): Trust {
  if (caCert === undefined) return { allowHttp, certificate: null };
  const invalid = (why: string): Error => violation('ca-cert-invalid', 'ca-cert', `${quoted(caCert)} ${why}.`);
  let text: string;
  try {
    text = readFileSync(resolve(runtime.cwd, caCert), 'latin1');
  } catch {
    throw invalid('is no file that can be read');
  }
  const certificates = text.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g);
  if (!certificates) throw invalid('holds no certificate in PEM form');
  return { allowHttp, certificate: certificates.join('\n') };
}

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
  const { flags } = context;
  return {
    ...(await plainSessionOf(context.app)),
    network,
    async judge(calendar, hold) {
      if (keep || flags.yes) return keep ? 'keep' : 'delete';
      return context.interactive && !flags.dryRun ? askVerdict(context, calendar, hold) : null;
    },
  };
}
