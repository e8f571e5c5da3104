import { isUtf8 } from 'node:buffer';
import {
  type Agent,
  type IncomingHttpHeaders,
  type IncomingMessage,
  request as plainRequest,
  type RequestOptions,
} from 'node:http';
import { gunzipSync } from 'node:zlib';

export interface Request {
  readonly method: string;
  readonly url: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string | Uint8Array;
}

export interface Response {
  /** Where the answer came from, after redirects. */
  readonly url: URL;
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  readonly body: Buffer;
}

export interface Line extends Pick<RequestOptions, 'lookup' | 'signal'> {
  readonly agent: Agent;
  /** The longest silence. */
  readonly timeoutMs: number;
}

const MOST_BYTES = 256 * 1024 * 1024;
/** An answer that trickles in gets this many time-outs in all. */
const TRICKLE = 20;

/**
 * Node tries a name's addresses in turn, and by default abandons each but the last after 250 ms, which is less than a
 * distant server needs. This is long enough for one lost packet too.
 */
export const ADDRESS_MS = 2500;

/** Node reads a header as Latin-1, where servers write UTF-8. */
export function headerText(value = ''): string {
  const bytes = Buffer.from(value, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : value;
}

const coded = (code: string): Error => Object.assign(new Error(code), { code });

async function bodyOf(incoming: IncomingMessage): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of incoming as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MOST_BYTES) throw coded('ERR_BUFFER_TOO_LARGE');
    chunks.push(chunk);
  }
  const body = Buffer.concat(chunks);
  const isPacked = size > 0 && /gzip/i.test(incoming.headers['content-encoding'] ?? '');
  return isPacked ? gunzipSync(body, { maxOutputLength: MOST_BYTES }) : body;
}

/** One request and its whole answer. Rejects with Node's own errors. */
export async function exchange(url: URL, { method, headers, body }: Request, line: Line): Promise<Response> {
  const { timeoutMs, ...given } = line;
  const options = { ...given, autoSelectFamilyAttemptTimeout: Math.ceil(Math.min(ADDRESS_MS, timeoutMs / 2)) };
  const send = url.protocol === 'https:' ? (await import('node:https')).request : plainRequest;
  const length = body === undefined ? {} : { 'content-length': Buffer.byteLength(body) };
  let deadline: NodeJS.Timeout | undefined;
  return new Promise<Response>((resolve, reject) => {
    const outgoing = send(url, { ...options, method, timeout: timeoutMs, headers: { ...headers, ...length } });
    const giveUp = (): void => {
      reject(coded('ETIMEDOUT'));
      outgoing.destroy();
    };
    deadline = setTimeout(giveUp, timeoutMs * TRICKLE);
    outgoing.on('timeout', giveUp).on('error', reject);
    outgoing.on('response', (incoming) => {
      const answer = { url, status: incoming.statusCode ?? 0, headers: incoming.headers };
      bodyOf(incoming).then((content) => resolve({ ...answer, body: content }), reject);
    });
    outgoing.end(body);
  }).finally(() => clearTimeout(deadline));
}
