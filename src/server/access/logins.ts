import { createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import { isIPv6 } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { verifyPassword } from '../../model/access/password.ts';
import { type Turns, takingTurns } from '../../model/grouping.ts';

const MINUTE_MS = 60_000;
const MOST_KEYS = 200_000;

/** So many uses a minute for each key. They come back evenly, and up to a minute's worth may be spent at once. */
export class Allowance {
  private readonly stepMs: number;
  private readonly now: () => number;
  /** When each key will have its whole allowance again; the one used longest ago first. */
  private readonly fullAt = new Map<string, number>();

  constructor(perMinute: number, now: () => number) {
    this.stepMs = MINUTE_MS / perMinute;
    this.now = now;
  }

  /** How long until the key may be used again; 0 if at once. */
  waitMs(key: string): number {
    return Math.max(0, Math.floor((this.fullAt.get(key) ?? 0) + this.stepMs - MINUTE_MS - this.now()));
  }

  spend(key: string): void {
    const now = this.now();
    const fullAt = Math.max(now, this.fullAt.get(key) ?? 0) + this.stepMs;
    this.fullAt.delete(key);
    for (const [other, at] of this.fullAt) {
      if (at > now && this.fullAt.size < MOST_KEYS) break;
      this.fullAt.delete(other);
    }
    this.fullAt.set(key, fullAt);
  }
}

/** What limits are counted by. One IPv6 subscriber has all the addresses that begin with the same 64 bits. */
export function networkOf(address: string): string {
  if (!isIPv6(address) || address.includes('.')) return address;
  const [head = [], tail = []] = address.split('::').map((part) => part.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(Math.max(0, 8 - head.length - tail.length)).fill('0'), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16).toString(16))
    .join(':');
}

export interface Attempt {
  readonly address: string;
  /** The user's id, or whatever was given for one. */
  readonly name: string;
  readonly password: string;
  /** As it is stored now; null for a user without a password, and for a name that is no user's. */
  readonly hash: string | null;
}

export type Verdict = 'right' | 'wrong' | 'too-many';

interface LoginTools {
  now(): number;
  readonly pause?: (ms: number) => Promise<unknown>;
  readonly verify?: typeof verifyPassword;
}

const FIRST_PAUSE_MS = 250;
const LONGEST_PAUSE_MS = 8000;
const FORGET_AFTER_MS = 15 * 60_000;
const GUESSES_A_MINUTE = 30;
const MOST_WAITING = 50;
const MOST_REMEMBERED = 200_000;

function remember<T>(map: Map<string, T>, key: string, value: T): void {
  map.delete(key);
  if (map.size >= MOST_REMEMBERED) map.delete(map.keys().next().value ?? '');
  map.set(key, value);
}

/**
 * Checks passwords. Guesses for one name from one address take turns, and each wrong one holds its turn for longer.
 * A right password waits in the same line, or its quick answer would tell it from the wrong ones. Nobody is locked out.
 */
export class Logins {
  private readonly tools: Required<LoginTools>;
  private readonly pepper = randomBytes(32);
  /** By name, a quick digest of the password that was last found right, together with the hash that it fitted. */
  private readonly accepted = new Map<string, Buffer>();
  private readonly failures = new Map<string, { count: number; at: number; digest: Buffer }>();
  private readonly lines = new Map<string, { inTurn: Turns; waiting: number }>();
  /** By address, since each guess costs the server an scrypt. */
  private readonly guesses: Allowance;

  constructor(tools: LoginTools) {
    this.tools = { pause: sleep, verify: verifyPassword, ...tools };
    this.guesses = new Allowance(GUESSES_A_MINUTE, tools.now);
  }

  async check(attempt: Attempt): Promise<Verdict> {
    const { address, name, password, hash } = attempt;
    const digest = createHmac('sha256', this.pepper).update(`${hash}\n${password}`).digest();
    const key = `${address} ${name}`;
    const line = this.lines.get(key) ?? { inTurn: takingTurns(), waiting: 0 };
    if (line.waiting === 0 && this.isAccepted(name, digest)) return 'right';
    // A phone that keeps trying an old password is not guessing, and need not hold up its owner's other devices.
    const failed = this.failures.get(name);
    if (failed && timingSafeEqual(failed.digest, digest)) return this.tools.pause(FIRST_PAUSE_MS).then(() => 'wrong');
    if (line.waiting >= MOST_WAITING) return 'too-many';
    const turn = line.inTurn(() => this.judge(attempt, digest));
    line.waiting++;
    this.lines.set(key, line);
    return turn.finally(() => --line.waiting === 0 && this.lines.delete(key));
  }

  private isAccepted(name: string, digest: Buffer): boolean {
    const known = this.accepted.get(name);
    return known !== undefined && timingSafeEqual(known, digest);
  }

  private async judge({ address, name, password, hash }: Attempt, digest: Buffer): Promise<Verdict> {
    const { now, pause, verify } = this.tools;
    if (this.isAccepted(name, digest)) return 'right';
    if (this.guesses.waitMs(address) > 0) return pause(LONGEST_PAUSE_MS).then(() => 'too-many');
    if (await verify(password, hash)) {
      remember(this.accepted, name, digest);
      return 'right';
    }
    this.guesses.spend(address);
    const earlier = this.failures.get(name);
    const count = earlier && now() - earlier.at < FORGET_AFTER_MS ? earlier.count : 0;
    const isRepeat = earlier !== undefined && timingSafeEqual(earlier.digest, digest);
    remember(this.failures, name, { count: isRepeat ? count : count + 1, at: now(), digest });
    if (!isRepeat) await pause(Math.min(FIRST_PAUSE_MS * 2 ** count, LONGEST_PAUSE_MS));
    return 'wrong';
  }
}
