import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { passwordKey, type User } from '../directory/directory.ts';
import { findUser } from '../directory/look-up.ts';
import { Violations } from '../violation.ts';
import { counted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { checkAdmin } from './administer.ts';

/** scrypt's parameters, with N as a power of two. A hash states its own, so these can rise later. */
export interface Cost {
  readonly ln: number;
  readonly r: number;
  readonly p: number;
}

const COST: Cost = { ln: 15, r: 8, p: 3 };
const KEY_BYTES = 32;
const MOST_MEMORY = 256 * 1024 * 1024;
const LONGEST = 1024;
const ADVISED_LENGTH = 10;
const HASH = /^\$scrypt\$ln=(\d+),r=(\d+),p=(\d+)\$([\w+/]+)\$([\w+/]{43})$/;

const base64 = (bytes: Buffer): string => bytes.toString('base64').replace(/=+$/, '');

function derive(password: string, salt: Buffer, { ln, r, p }: Cost): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    // Keyboards differ in how they compose an accented letter.
    scrypt(password.normalize(), salt, KEY_BYTES, { N: 2 ** ln, r, p, maxmem: MOST_MEMORY }, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}

/** A salted hash in the PHC string format. */
export async function hashPassword(password: string, cost: Cost = COST): Promise<string> {
  const salt = randomBytes(16);
  const key = await derive(password, salt, cost);
  return `$scrypt$ln=${cost.ln},r=${cost.r},p=${cost.p}$${base64(salt)}$${base64(key)}`;
}

/** Without a hash it takes as long to say no, so that the time does not tell who has a password. */
export async function verifyPassword(password: string, hash: string | null): Promise<boolean> {
  const [, ln, r, p, salt = '', key] = HASH.exec(hash?.trim() ?? '') ?? [];
  const cost = key ? { ln: Number(ln), r: Number(r), p: Number(p) } : COST;
  const derived = await derive(password, Buffer.from(salt, 'base64'), cost);
  return key !== undefined && timingSafeEqual(derived, Buffer.from(key, 'base64'));
}

/** Precondition: the user exists (`user-unknown`), and is the one who acts, or an administrator acts (`not-allowed`). */
export function passwordHolder(workspace: Workspace, id: string, violations: Violations): User | null {
  const user = findUser(workspace.directory, id, violations.at('id'));
  if (user && user.id !== workspace.actor.id) checkAdmin(workspace, violations, 'set another user’s password');
  return user;
}

/**
 * Precondition: as for `passwordHolder`; the password is one line of at most 1,024 characters (`password-empty`,
 * `password-invalid`).
 * Effect: the user logs in to the server with it from now on; with null, not at all. No history keeps this.
 */
export async function setPassword(
  workspace: Workspace,
  id: string,
  password: string | null,
  { dryRun = false } = {},
): Promise<User> {
  const violations = new Violations();
  const holder = passwordHolder(workspace, id, violations);
  const report = violations.at('password');
  if (password === '') report('password-empty', 'The password is empty.');
  if (password && (password.length > LONGEST || /\p{Cc}/u.test(password)))
    report('password-invalid', `A password is one line of at most ${counted(LONGEST, 'character')}.`);
  const user = violations.require(holder, 'set the password');
  if (password && password.length < ADVISED_LENGTH)
    workspace.notify(`A password of fewer than ${ADVISED_LENGTH} characters is easy to guess.`);
  if (!dryRun) await workspace.store.setSecret(passwordKey(user), password && (await hashPassword(password)));
  return user;
}
