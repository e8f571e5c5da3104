import { Agent, type RequestOptions } from 'node:http';
import { unescape as percentDecoded } from 'node:querystring';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Trust } from '../model/calendar/account.ts';
import { Failure } from '../model/failure.ts';
import { counted, listed, quoted } from '../model/wording.ts';
import {
  basicAuthorization,
  type Challenge,
  challengesIn,
  digestAuthorization,
  digestChallenge,
  type UserPassword,
} from './authorization.ts';
import { exchange, headerText, type Request, type Response } from './exchange.ts';
import { codeOf, connectionFailure, LOGIN_HINT, remarkOn, statusText } from './failures.ts';
import { isSafeTransport, maySendCredentials } from './trust.ts';

const MOST_ATTEMPTS = 4;
/** A server that asks for a longer pause is left alone until the next sync. */
const LONGEST_PAUSE_MS = 60_000;
const FIRST_PAUSE_MS = 250;

/** Locked, too many requests, and a gateway or server that is down for the moment. */
const isPassing = (status: number): boolean => [423, 429, 502, 503, 504].includes(status);

const isBrokenOff = (code: string): boolean => code === 'ECONNRESET' || code === 'EPIPE';

/** What Retry-After asks for, in milliseconds. A date is measured against the server's own clock where it gives it. */
function requestedPause({ headers }: Pick<Response, 'headers'>, now: number): number | null {
  const text = headers['retry-after']?.trim() ?? '';
  if (/^\d+$/.test(text)) return Number(text) * 1000;
  const pause = Date.parse(text) - (Date.parse(headers.date ?? '') || now);
  return Number.isNaN(pause) ? null : Math.max(0, pause);
}

/** After the first, second or third attempt. */
const usualPause = (attempt: number): number => FIRST_PAUSE_MS * 3 ** (attempt - 1);

/** What every connection takes from the program around it. */
export interface Network extends Pick<RequestOptions, 'lookup' | 'signal'> {
  readonly userAgent: string;
  /** The longest silence. */
  readonly timeoutMs: number;
  /** The real time, in milliseconds since 1970. */
  now(): number;
  pause?(milliseconds: number): Promise<void>;
}

export interface Destination extends Trust {
  /** The address that the user gave. */
  readonly url: string;
  readonly credentials: UserPassword | null;
  /** A sentence on what to do if the password is refused. */
  readonly passwordFix?: string | undefined;
  /** The server has asked for Basic credentials before, so they go with the first request (RFC 7617, 2.2). */
  readonly wantsBasic?: boolean;
  /** The address is as good as a password. The text of an error may repeat it, and so is not read. */
  readonly isSecret?: boolean;
}

/** How many times the usual time-out a patient client waits for a listing. */
const PATIENCE = 10;
const MOST_REDIRECTS = 8;
const REDIRECTS = [301, 302, 303, 307, 308];
const READING = ['GET', 'OPTIONS', 'PROPFIND', 'REPORT'];
/** A proxy's own demand for a login, and a network's (RFC 6585). */
const GATED = [407, 511];
/** The failures that a server may cause by turning a stranger away, where it should have asked who is there. */
const TURNED_AWAY = ['server-failed', 'caldav-missing', 'redirect-refused', 'feed-invalid'];

/** How credentials are sent. */
type Login = 'basic' | { readonly challenge: Challenge; count: number };

/** Whether a redirect leads to the same thing in another place. One to a login page does not. */
export function keepsName(from: URL, to: URL): boolean {
  const [before, after] = [from, to].map(({ pathname }) => percentDecoded(/([^/]*)\/*$/.exec(pathname)?.[1] ?? ''));
  return before === after;
}

/**
 * Requests to one server, with its credentials, redirects and retries. Every request must be safe to repeat. Whatever
 * goes wrong on the way is a `Failure`; so is a refused password, and a server that stays busy.
 */
export class HttpClient {
  private readonly destination: Destination;
  private readonly network: Network;
  private readonly home: URL;
  private readonly plainAgent = new Agent({ keepAlive: true });
  private isPatient = false;
  private secureAgent: Promise<Agent> | undefined;
  /** Null until the server has asked. */
  private login: Login | null;

  constructor(destination: Destination, network: Network) {
    this.destination = destination;
    this.network = network;
    this.home = new URL(destination.url);
    this.login = destination.wantsBasic ? 'basic' : null;
  }

  get wantsBasic(): boolean {
    return this.login === 'basic';
  }

  async send(request: Request): Promise<Response> {
    let url = new URL(request.url);
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      await this.checkTarget(url);
      const response = await this.authorized(url, request);
      if (GATED.includes(response.status))
        throw new Failure('server-failed', `${url.host} answered ${statusText(response.status)}. ${LOGIN_HINT}`);
      const location = headerText(response.headers.location);
      if (!REDIRECTS.includes(response.status) || !location || !URL.canParse(location, url.href)) return response;
      const next = new URL(location, url);
      // A 303 points to a page about the request, and never to where it should be repeated (RFC 9110, 15.4.4).
      if (!READING.includes(request.method) && (response.status === 303 || !keepsName(url, next))) {
        const what = `answered a change with a redirect to another page (${statusText(response.status)})`;
        throw new Failure('redirect-refused', `${url.host} ${what}, so it does not count as made. ${LOGIN_HINT}`);
      }
      url = next;
    }
    throw new Failure('redirect-refused', `${this.home.host} redirects in a circle.`);
  }

  /**
   * For a server that takes us for a guest and never asks who we are. False if that cannot be the trouble,
   * or if others on the way could read the password.
   */
  volunteerPassword(): boolean {
    if (this.login || !this.destination.credentials || !isSafeTransport(this.home, false)) return false;
    this.login = 'basic';
    return true;
  }

  /** Does the work, and once more with the password if it failed although the server never asked for one. */
  async evenUnasked<T>(work: () => Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      if (error instanceof Failure && TURNED_AWAY.includes(error.code) && this.volunteerPassword()) return work();
      throw error;
    }
  }

  /** Makes sure that the server is there, and then waits longer for listings: it may have a whole calendar to index. */
  async bePatient(url: string): Promise<void> {
    await this.send({ method: 'OPTIONS', url });
    this.isPatient = true;
  }

  async close(): Promise<void> {
    this.plainAgent.destroy();
    (await this.secureAgent)?.destroy();
  }

  private async checkTarget(url: URL): Promise<void> {
    const { allowHttp, credentials } = this.destination;
    const where = `${this.home.host} points to ${url.protocol}//${url.host}`;
    const isDowngrade = this.home.protocol === 'https:' && url.protocol !== 'https:' && !allowHttp;
    if (isDowngrade || !isSafeTransport(url, allowHttp)) {
      throw new Failure('redirect-refused', `${where}, which is not encrypted, so caltool did not follow.`);
    }
    if (credentials && !(await maySendCredentials(this.home, url))) {
      const fix = 'If you trust that server, connect to it by its own address.';
      throw new Failure('redirect-refused', `${where}, where your password does not belong. ${fix}`);
    }
  }

  /** Answers the server's challenges: Digest first, since it keeps the password off the wire, and each kind once. */
  private async authorized(url: URL, request: Request): Promise<Response> {
    const { credentials, passwordFix } = this.destination;
    let { login } = this;
    let [triedBasic, triedDigest] = [false, false];
    for (;;) {
      const response = await this.persistently(url, request, login);
      if (response.status !== 401 || !credentials) return response;
      triedBasic ||= login === 'basic';
      const header = headerText(response.headers['www-authenticate']);
      const schemes = challengesIn(header).map(({ scheme }) => scheme);
      const challenge = digestChallenge(header);
      const takesBasic = schemes.length === 0 || schemes.includes('basic');
      if (challenge && !triedDigest) [login, triedDigest] = [{ challenge, count: 0 }, true];
      else if (takesBasic && !triedBasic && !(triedDigest && schemes.length === 0)) login = 'basic';
      else if (login) {
        const hint = passwordFix ?? 'Many services want an app password, not the one for their website.';
        const refused = `${url.host} refused the password of ${quoted(credentials.username)}.`;
        throw new Failure('password-wrong', `${refused}${remarkOn(response)} ${hint}`);
      } else {
        const kinds = listed([...new Set(schemes)].map(quoted), 'or');
        throw new Failure('login-unsupported', `${url.host} wants a kind of login that caltool lacks: ${kinds}.`);
      }
      this.login = login;
    }
  }

  private async persistently(url: URL, request: Request, login: Login | null): Promise<Response> {
    const { network } = this;
    const pause =
      network.pause ?? ((milliseconds: number) => sleep(milliseconds, undefined, { signal: network.signal }));
    for (let attempt = 1; ; attempt++) {
      const isLast = attempt === MOST_ATTEMPTS;
      const response = await this.once(url, request, login).catch((error: unknown) => {
        network.signal?.throwIfAborted();
        if (isLast || !isBrokenOff(codeOf(error))) throw connectionFailure(error, url, this.timeoutFor(request));
      });
      if (response && !isPassing(response.status)) return response;
      const asked = response ? requestedPause(response, network.now()) : null;
      if (response && (isLast || (asked ?? 0) > LONGEST_PAUSE_MS)) {
        const when = asked ? `in ${counted(Math.ceil(asked / 60_000), 'minute')}` : 'later';
        const busy = `${url.host} is busy (${statusText(response.status)}).`;
        throw new Failure('server-busy', `${busy}${remarkOn(response)} Try again ${when}.`);
      }
      await pause(asked ?? usualPause(attempt));
    }
  }

  private timeoutFor({ method }: Request): number {
    return this.network.timeoutMs * (this.isPatient && (method === 'PROPFIND' || method === 'REPORT') ? PATIENCE : 1);
  }

  private async once(url: URL, request: Request, login: Login | null): Promise<Response> {
    const { userAgent, lookup, signal } = this.network;
    const timeoutMs = this.timeoutFor(request);
    const headers = {
      'user-agent': userAgent,
      'accept-encoding': 'gzip',
      ...this.authorization(url, request.method, login),
      ...request.headers,
    };
    const line = { agent: await this.agentFor(url), timeoutMs, lookup, signal };
    const response = await exchange(url, { ...request, headers }, line);
    return this.destination.isSecret && response.status >= 400 ? { ...response, body: Buffer.alloc(0) } : response;
  }

  private authorization(url: URL, method: string, login: Login | null): { authorization?: string } {
    const { credentials } = this.destination;
    if (!credentials || !login) return {};
    if (login === 'basic') return { authorization: basicAuthorization(credentials) };
    const use = { method, uri: url.pathname + url.search, count: ++login.count };
    return { authorization: digestAuthorization(credentials, login.challenge, use) };
  }

  private async agentFor(url: URL): Promise<Agent> {
    if (url.protocol !== 'https:') return this.plainAgent;
    const { certificate } = this.destination;
    this.secureAgent ??= Promise.all([import('node:https'), import('node:tls')]).then(
      ([https, tls]) =>
        new https.Agent({ keepAlive: true, ...(certificate ? { ca: [...tls.rootCertificates, certificate] } : {}) }),
    );
    return this.secureAgent;
  }
}
