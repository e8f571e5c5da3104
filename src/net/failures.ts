import { STATUS_CODES } from 'node:http';
import { plainBytes } from '../interchange/decode.ts';
import { Failure } from '../model/failure.ts';
import { counted } from '../model/wording.ts';
import type { Response } from './exchange.ts';

// A message names the host and never the path, since a feed's path can be its password.

const UNREACHABLE: Readonly<Record<string, string>> = {
  ENOTFOUND: 'there is no host of that name',
  EAI_AGAIN: 'its name cannot be looked up',
  ECONNREFUSED: 'nothing answers on that port',
  EHOSTUNREACH: 'there is no route to it',
  ENETUNREACH: 'the network is down',
};

const CERTIFICATE_FAULTS: Readonly<Record<string, string>> = {
  CERT_HAS_EXPIRED: 'has expired',
  CERT_NOT_YET_VALID: 'is not valid yet. Check this computer’s clock',
  ERR_TLS_CERT_ALTNAME_INVALID: 'was made for another host name',
};

const UNKNOWN_SIGNER = 'is not signed by an authority that is trusted here. If it is your own, name it with --ca-cert';

/** Of several addresses that failed, one that this computer has no network for, as is common with IPv6, says least. */
export function codeOf(error: unknown): string {
  const codes = error instanceof AggregateError ? error.errors.map(codeOf) : [];
  const telling = codes.find((code) => !['ENETUNREACH', 'EADDRNOTAVAIL', 'EAFNOSUPPORT'].includes(code));
  return telling ?? (error as NodeJS.ErrnoException).code ?? '';
}

/** What an error of the connection means to the user. */
export function connectionFailure(cause: unknown, { host }: URL, timeoutMs: number): Failure {
  const code = codeOf(cause);
  const failure = (name: string, message: string): Failure => new Failure(name, message, { cause });
  if (/CERT|UNABLE_TO_VERIFY|INVALID_CA|INVALID_PURPOSE/.test(code)) {
    return failure('certificate-invalid', `The certificate of ${host} ${CERTIFICATE_FAULTS[code] ?? UNKNOWN_SIGNER}.`);
  }
  if (code === 'EPROTO' || code.startsWith('ERR_SSL')) {
    return failure('tls-failed', `No TLS connection to ${host} can be made. Check the port, and that it serves https.`);
  }
  if (code === 'ETIMEDOUT') {
    return failure(
      'timed-out',
      `${host} timed out: it did not answer within ${counted(timeoutMs / 1000, 'second')}. --timeout waits longer.`,
    );
  }
  if (code === 'ERR_BUFFER_TOO_LARGE') return failure('answer-invalid', `The answer of ${host} is too large.`);
  if (/^(HPE|Z)_/.test(code))
    return failure('answer-invalid', `The answer of ${host} is damaged or cut off (${code}).`);
  const reason = UNREACHABLE[code];
  if (reason) return failure('host-unreachable', `Cannot reach ${host}: ${reason}. Check the address and the network.`);
  return failure('connection-lost', `The connection to ${host} broke off (${code || 'no reason given'}).`);
}

/** "403 Forbidden". */
export function statusText(status: number): string {
  return `${status} ${STATUS_CODES[status] ?? ''}`.trim();
}

export const LOGIN_HINT = 'A proxy or the network may want you to log in first.';

const LONGEST_REASON = 300;
/** No more of an error's body is searched for its reason. */
const MOST_READ = 8192;
const ENTITIES: Readonly<Record<string, string>> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

/** Some servers call whatever they send text/html, so the body has the last word. */
export function isWebPage({ headers, body }: Response): boolean {
  const start = body.subarray(0, 1024).toString();
  if (/^\s*BEGIN:VCALENDAR/i.test(start)) return false;
  if (/<(!doctype html|html|head|body|form|script|meta)[\s>]/i.test(start)) return true;
  return /html/i.test(headers['content-type'] ?? '') && start.trim() !== '' && !start.includes('DAV:');
}

/** An answer that ends with its connection can be cut off unnoticed, except by its last lines. */
export function isWholeCalendar(body: Uint8Array): boolean {
  const marks = plainBytes(body)
    .subarray(-4096)
    .toString('latin1')
    .match(/END:VCALENDAR|^BEGIN:/gim);
  return /^END/i.test(marks?.at(-1) ?? '');
}

/** sabre has its reason in `s:message`, and RFC 4918 in `responsedescription`. Others write it anywhere. */
function reasonInXml(xml: string): string {
  const stated = /<([\w-]+:)?(message|responsedescription)(\s[^<>]*)?>(.*?)<\/\1\2>/s.exec(xml)?.[4];
  return (stated ?? xml).replace(
    /<!\[CDATA\[(.*?)\]\]>|<[^<>]*>|&(#?)(\w+);/gs,
    (whole, literal?: string, hash?: string, name = '') => {
      if (!name) return literal ?? ' ';
      const point = hash ? Number(`0${name}`) : Number.NaN;
      return point <= 0x10ffff ? String.fromCodePoint(point) : (ENTITIES[name] ?? whole);
    },
  );
}

function reasonInJson(json: string): string {
  try {
    return JSON.parse(/"(?:message|detail|error_description|error)"\s*:\s*("(?:\\.|[^"\\])*")/.exec(json)?.[1] ?? '""');
  } catch {
    return '';
  }
}

/** Why the server refused, in its own words: one harmless line, without a full stop. Null if it only gives a status. */
export function explanationIn(response: Response): string | null {
  const { status, body } = response;
  if ((status < 400 && status !== 207) || isWebPage(response)) return null;
  const text = body.subarray(0, MOST_READ).toString().trim();
  if (status === 207 && !text.includes('responsedescription')) return null;
  const reason = text.startsWith('<') ? reasonInXml(text) : /^[{[]/.test(text) ? reasonInJson(text) : text;
  const line = reason
    .replace(/[\s\p{Cc}\p{Bidi_Control}]+/gu, ' ')
    .trim()
    .slice(0, LONGEST_REASON)
    .replace(/\.$/, '');
  return statusText(status).toLowerCase().includes(line.toLowerCase()) ? null : line;
}

/** A clause on why one item was refused. */
export function refusalIn(response: Response): string {
  return explanationIn(response) ?? `the server answers ${statusText(response.status)}`;
}

/** A sentence to add to a message, with a space before it; or nothing. */
export function remarkOn(response: Response): string {
  const explanation = explanationIn(response);
  return explanation ? ` It says: ${explanation}.` : '';
}

/** For any answer that is not the one asked for. `attempt` follows "when asked to": "list its calendars". */
export function statusFailure(response: Response, attempt: string): Failure {
  const { url, status } = response;
  const failure = (what: string, more: string): Failure =>
    new Failure('server-failed', `${url.host} ${what} when asked to ${attempt}.${more}`);
  if (status < 300 && isWebPage(response)) return failure('answered with a web page', ` ${LOGIN_HINT}`);
  const doubt = status < 300 ? ' That answer is incomplete, or does not show that it was done.' : '';
  return failure(`answered ${statusText(status)}`, remarkOn(response) || doubt);
}
