import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Trust } from '../../model/sync/account.ts';
import { violation } from '../../model/violation.ts';
import { quoted } from '../../model/wording.ts';
import type { Network } from '../../sync/http/client.ts';
import { type FlagValues, switchFlag, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';

const USUAL_TIMEOUT = 30;
const LONGEST_TIMEOUT = 3600;

export const TIMEOUT_FLAG = {
  timeout: valueFlag('SECONDS', `give up on a server that is silent for so long (default: ${USUAL_TIMEOUT})`),
};

export const TRUST_FLAGS = {
  allowHttp: switchFlag('allow plain HTTP beyond this computer, which anyone on the way can read'),
  caCert: valueFlag('FILE', 'also trust this certificate or authority, in PEM form', { complete: 'path' }),
};

export function networkOf({ host }: Context, { timeout }: FlagValues<typeof TIMEOUT_FLAG>): Network {
  const seconds = Number(timeout?.replace(/s$/, '') ?? USUAL_TIMEOUT);
  if (!(seconds > 0 && seconds <= LONGEST_TIMEOUT)) {
    throw violation(
      'timeout-invalid',
      'timeout',
      `${quoted(timeout ?? '')} is not a time-out: give seconds, up to 3600.`,
    );
  }
  return { userAgent: `caltool/${host.version}`, timeoutMs: seconds * 1000, now: host.now };
}

/** Only the certificates of the file are kept, never a key that lies beside them. */
export function trustOf({ host }: Context, { allowHttp, caCert }: FlagValues<typeof TRUST_FLAGS>): Trust {
  if (caCert === undefined) return { allowHttp, certificate: null };
  const invalid = (why: string): Error => violation('ca-cert-invalid', 'ca-cert', `${quoted(caCert)} ${why}.`);
  let text: string;
  try {
    text = readFileSync(resolve(host.cwd, caCert), 'latin1');
  } catch {
    throw invalid('is no file that can be read');
  }
  const certificates = text.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g);
  if (!certificates) throw invalid('holds no certificate in PEM form');
  return { allowHttp, certificate: certificates.join('\n') };
}
