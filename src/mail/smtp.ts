import { getDefaultAutoSelectFamilyAttemptTimeout, setDefaultAutoSelectFamilyAttemptTimeout } from 'node:net';
import { unescape as percentDecoded } from 'node:querystring';
import { createTransport } from 'nodemailer';
import { Failure } from '../model/failure.ts';
import { listed } from '../model/wording.ts';
import { ADDRESS_MS } from '../net/exchange.ts';
import { isLoopback } from '../net/trust.ts';

const CONNECT_MS = 15_000;
const SILENCE_MS = 30_000;

/** Where and how to connect. */
export interface SmtpServer {
  readonly host: string;
  readonly port: number;
  readonly user: string | null;
  /** `implicit` from the first byte; else STARTTLS, which is `required`, used if `offered`, or `unused`. */
  readonly tls: 'implicit' | 'required' | 'offered' | 'unused';
}

export type Envelope = { from: string; to: string[] };

/** The recipients whom the server refused while it took others, and a sentence on why; empty if there are none. */
export interface Refusal {
  readonly refused: readonly string[];
  readonly why: string;
}

export const NO_REFUSAL: Refusal = { refused: [], why: '' };

/** A password leaves this machine only under TLS. A relay on loopback seldom has a certificate that would pass. */
export function smtpServer(text: string): SmtpServer {
  const url = URL.canParse(text) ? new URL(text) : null;
  if (!url?.hostname || !/^smtps?:$/.test(url.protocol) || url.password !== '') {
    const fix = 'Write it as smtp://user@host:587, and give the password by smtp-password-command.';
    throw new Failure('mail-misconfigured', `The option smtp-url does not name a mail server. ${fix}`);
  }
  const host = url.hostname.replace(/^\[|\]$/g, '').toLowerCase();
  const user = percentDecoded(url.username) || null;
  const starttls = isLoopback(url) ? 'unused' : user === null ? 'offered' : 'required';
  const tls = url.protocol === 'smtps:' ? 'implicit' : starttls;
  return { host, port: Number(url.port) || (tls === 'implicit' ? 465 : user === null ? 25 : 587), user, tls };
}

const answerIn = ({ response, message }: { response?: string; message: string }): string =>
  (response ?? message).trim().replace(/\.$/, '');

function failureOf(error: unknown, { host, port, user }: SmtpServer): Failure {
  const { code, response, message } = error as { code?: string; response?: string; message: string };
  const why = answerIn({ response, message });
  const fail = (name: string, text: string): Failure =>
    new Failure(name, `The mail server ${host}:${port} ${text}`, { cause: error });
  if (code === 'EAUTH') return fail('mail-login-failed', `refused ${user}: ${why}. Check smtp-password-command.`);
  if (code === 'EENVELOPE' || code === 'EMESSAGE') return fail('mail-refused', `refused the message: ${why}.`);
  if (code === 'ETLS' || /certificate|SSL|TLS/.test(message)) {
    return fail('mail-insecure', `gave no secure connection, so nothing was sent: ${why}.`);
  }
  const what = code === 'ETIMEDOUT' ? 'did not answer in time' : `cannot be reached: ${why}`;
  return fail('mail-unreachable', `${what}. Check the option smtp-url.`);
}

export async function submit(
  server: SmtpServer,
  password: string | null,
  envelope: Envelope,
  raw: Buffer,
): Promise<Refusal> {
  const { host, port, user, tls } = server;
  // For a host with both IPv4 and IPv6, nodemailer has no option for this and leaves it to Node's default.
  setDefaultAutoSelectFamilyAttemptTimeout(Math.max(ADDRESS_MS, getDefaultAutoSelectFamilyAttemptTimeout()));
  const transport = createTransport({
    host,
    port,
    secure: tls === 'implicit',
    requireTLS: tls === 'required',
    ignoreTLS: tls === 'unused',
    auth: user !== null && password !== null ? { user, pass: password } : undefined,
    dnsTimeout: CONNECT_MS,
    connectionTimeout: CONNECT_MS,
    greetingTimeout: CONNECT_MS,
    socketTimeout: SILENCE_MS,
  });
  try {
    const { rejected = [], rejectedErrors = [] } = await transport.sendMail({ envelope, raw });
    if (rejected.length === 0) return NO_REFUSAL;
    const refused = rejected.map(String);
    const answers = [...new Set(rejectedErrors.map(answerIn))].join('; ');
    return { refused, why: `The mail server ${host}:${port} refused ${listed(refused)}: ${answers}.` };
  } catch (error) {
    throw failureOf(error, server);
  } finally {
    transport.close();
  }
}
