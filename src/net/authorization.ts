import { createHash, randomBytes } from 'node:crypto';

export interface UserPassword {
  readonly username: string;
  readonly password: string;
}

/** The parameters of a Digest challenge, by name in lower case. */
export type Challenge = Readonly<Record<string, string>>;

const HASHES: Readonly<Record<string, string>> = { MD5: 'md5', 'SHA-256': 'sha256', 'SHA-512-256': 'sha512-256' };
const SESSION = /-sess$/i;
const hashOf = ({ algorithm = 'MD5' }: Challenge): string | undefined =>
  HASHES[algorithm.replace(SESSION, '').toUpperCase()];

/** A parameter with its value, or else a word that begins a challenge. */
const PART = /([\w-]+)\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^\s,]*))|(?:^|,)\s*([\w-]+)(?=\s*(?:,|$)|\s+[^\s=])/g;

/** The challenges of a WWW-Authenticate header (RFC 9110, 11.6.1). A scheme is in lower case. */
export function challengesIn(header: string): { scheme: string; parameters: Challenge }[] {
  const challenges: { scheme: string; parameters: Record<string, string> }[] = [];
  for (const [, name = '', inQuotes, bare = '', scheme] of header.matchAll(PART)) {
    const last = challenges.at(-1);
    if (scheme) challenges.push({ scheme: scheme.toLowerCase(), parameters: {} });
    else if (last) last.parameters[name.toLowerCase()] ??= inQuotes?.replace(/\\(.)/g, '$1') ?? bare;
  }
  return challenges;
}

/** The first Digest challenge of a WWW-Authenticate header that we can answer. */
export function digestChallenge(header: string): Challenge | null {
  const found = challengesIn(header).find(
    ({ scheme, parameters: one }) =>
      scheme === 'digest' && one.nonce && hashOf(one) && (!one.qop || /\bauth(?!-)/i.test(one.qop)),
  );
  return found?.parameters ?? null;
}

export function basicAuthorization({ username, password }: UserPassword): string {
  return `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
}

/** RFC 7616. `count` is how many requests have used this challenge, this one included. */
export function digestAuthorization(
  { username, password }: UserPassword,
  challenge: Challenge,
  { method, uri, count }: { readonly method: string; readonly uri: string; readonly count: number },
  cnonce: string = randomBytes(12).toString('hex'),
): string {
  const { realm = '', nonce = '', opaque, qop, algorithm } = challenge;
  const hash = (...parts: string[]): string =>
    createHash(hashOf(challenge) ?? 'md5')
      .update(parts.join(':'))
      .digest('hex');
  const nc = count.toString(16).padStart(8, '0');
  const secret = hash(username, realm, password);
  const response = hash(
    SESSION.test(algorithm ?? '') ? hash(secret, nonce, cnonce) : secret,
    nonce,
    ...(qop ? [nc, cnonce, 'auth'] : []),
    hash(method, uri),
  );
  const inQuotes = { username, realm, nonce, uri, response, opaque, cnonce: qop && cnonce };
  const parts = Object.entries(inQuotes).flatMap(([name, value]) =>
    value === undefined ? [] : `${name}="${Buffer.from(value.replace(/["\\]/g, '\\$&')).toString('latin1')}"`,
  );
  if (algorithm) parts.push(`algorithm=${algorithm}`);
  if (qop) parts.push('qop=auth', `nc=${nc}`);
  return `Digest ${parts.join(', ')}`;
}
