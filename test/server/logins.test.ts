import { expect, test, vi } from 'vitest';
import { hashPassword, setPassword, verifyPassword } from '../../src/model/access/password.ts';
import { planAddUser } from '../../src/model/admin/add-users.ts';
import { planChangeUser, planDeleteUser } from '../../src/model/admin/change-user.ts';
import { Allowance, Logins, networkOf } from '../../src/server/access/logins.ts';
import { basic, passwordOf, served } from '../support/server.ts';

async function withLogin() {
  const world = await served();
  const logIn = async (name: string, password?: string) =>
    (await world.nobody.send('OPTIONS', '/dav/', undefined, { authorization: basic(name, password) })).status;
  return { ...world, logIn };
}

/** The password is right if it equals the hash. */
function logins() {
  const clock = { ms: 0 };
  const pauses: number[] = [];
  const verify = vi.fn(async (password, hash) => password === hash);
  const checker = new Logins({ now: () => clock.ms, pause: async (ms) => pauses.push(ms), verify });
  const check = (password: string, more = {}) =>
    checker.check({ address: 'here', name: 'bob', hash: 'right', password, ...more });
  return { clock, pauses, verify, check };
}

test('a hash is salted scrypt, and fits its password alone', async () => {
  const [one, other] = await Promise.all([hashPassword('caf\u00e9'), hashPassword('caf\u00e9')]);
  expect(one).toMatch(/^\$scrypt\$ln=15,r=8,p=3\$/);
  expect(other).not.toBe(one);
  const tries = [
    ['cafe\u0301', one],
    ['cafe', one],
    ['', null],
    ['damaged', 'damaged'],
  ];
  expect(await Promise.all(tries.map(([password, hash]) => verifyPassword(password, hash)))).toEqual([
    true,
    false,
    false,
    false,
  ]);
});

test('a user logs in by id or address, in any letter case', async () => {
  const { logIn, nobody } = await withLogin();
  expect([await logIn('Bob', passwordOf('bob')), await logIn('bob@example.org', passwordOf('bob'))]).toEqual([
    200, 200,
  ]);
  expect([await logIn('bob', passwordOf('cy')), await logIn('zed')]).toEqual([401, 401]);
  expect((await nobody.get('/dav/')).headers['www-authenticate']).toMatch(/^Basic /);
});

test('a changed or removed password counts at once', async () => {
  const { logIn, workspace } = await withLogin();
  expect(await logIn('bob')).toBe(200);
  await setPassword(await workspace(), 'bob', 'a:new:passwörd');
  expect([await logIn('bob'), await logIn('bob', 'a:new:passwörd')]).toEqual([401, 200]);
  await setPassword(await workspace(), 'bob', null);
  expect([await logIn('bob', 'a:new:passwörd'), await logIn('bob', '')]).toEqual([401, 401]);
});

test('a password follows a new id, goes with a deleted user, and is not inherited', async () => {
  const { logIn, apply } = await withLogin();
  expect([await logIn('bob'), await logIn('cy')]).toEqual([200, 200]);
  await apply((workspace) => planChangeUser(workspace, 'cy', { id: 'cyril' }));
  await apply((workspace) => planDeleteUser(workspace, 'bob'));
  expect([await logIn('cyril', passwordOf('cy')), await logIn('cy'), await logIn('bob')]).toEqual([200, 401, 401]);
  await apply((workspace) => planAddUser(workspace, { id: 'bob', name: 'Another', email: 'another@example.org' }));
  expect(await logIn('bob')).toBe(401);
});

test('a right password is hashed once, however many requests bring it', async () => {
  const { check, verify, pauses } = logins();
  expect(await Promise.all(Array.from({ length: 20 }, () => check('right')))).toEqual(Array(20).fill('right'));
  await check('right');
  expect([verify.mock.calls.length, pauses]).toEqual([1, []]);
});

test('each wrong guess waits longer, from wherever it comes, until a quiet spell', async () => {
  const { check, pauses, clock } = logins();
  for (let guess = 0; guess < 7; guess++)
    expect(await check(`guess ${guess}`, { address: `place ${guess}` })).toBe('wrong');
  expect(await check('right')).toBe('right');
  clock.ms += 16 * 60_000;
  await check('later');
  expect(pauses).toEqual([250, 500, 1000, 2000, 4000, 8000, 8000, 250]);
});

test('guesses made at once take turns, and a right one among them is answered no sooner', async () => {
  const { check } = logins();
  await check('right');
  const order: string[] = [];
  await Promise.all(['a', 'b', 'right', 'c'].map((password) => check(password).then(() => order.push(password))));
  expect(order).toEqual(['a', 'b', 'right', 'c']);
  expect((await Promise.all(Array.from({ length: 60 }, (_, n) => check(`guess ${n}`)))).slice(50)).toEqual(
    Array(10).fill('too-many'),
  );
});

test('a device that repeats an old password costs one hash, and makes nobody wait longer', async () => {
  const { check, verify, pauses } = logins();
  for (let time = 0; time < 4; time++) await check('old');
  expect([verify.mock.calls.length, pauses]).toEqual([1, [250, 250, 250, 250]]);
});

test('an address that tries many names gets only so many hashes a minute', async () => {
  const { check, verify, clock } = logins();
  for (let n = 0; n < 30; n++) await check('guess', { name: `user${n}` });
  expect([await check('guess'), await check('guess', { address: 'there' })]).toEqual(['too-many', 'wrong']);
  expect(verify).toHaveBeenCalledTimes(31);
  clock.ms += 2000;
  expect(await check('right')).toBe('right');
});

test('an allowance comes back evenly', () => {
  let now = 1_000_000;
  const allowance = new Allowance(2, () => now);
  allowance.spend('a');
  allowance.spend('a');
  expect([allowance.waitMs('a'), allowance.waitMs('b')]).toEqual([30_000, 0]);
  now += 30_000;
  expect(allowance.waitMs('a')).toBe(0);
});

test('the addresses of one IPv6 network count as one', () => {
  const addresses = ['2001:db8::1', '2001:0DB8:0:0:1:2:3:4', '2001:db8::1:2:3:4:5', '::ffff:192.0.2.1', '192.0.2.1'];
  expect(addresses.map(networkOf)).toEqual(['2001:db8:0:0', '2001:db8:0:0', '2001:db8:0:1', ...addresses.slice(3)]);
});
