import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { event, manyUids } from '../../support/dav/device.ts';
import { loopbackServer, proxyTo } from '../../support/dav/proxy.ts';
import { PASSWORD, realServer } from '../../support/dav/servers.ts';
import { lacksProgram } from '../../support/outside.ts';
import { program } from '../../support/program.ts';
import { scratchDir } from '../../support/scratch.ts';
import { terminal } from '../../support/terminal.ts';

const failure = ({ exitCode, stderr }) => [exitCode, ...JSON.parse(stderr).errors.map(({ code }) => code)];
const titles = async (cal) => (await cal.json('view', 'list')).map(({ title }) => title).sort();

/** Where this text is in the config dir, with the file's mode; and whether it is in a backup. */
async function holding(cal, text: string) {
  const backup = join(scratchDir(), 'backup.tar.gz');
  await cal.text('file', 'backup', backup);
  const places = readdirSync(cal.home, { recursive: true })
    .map((name) => join(cal.home, name))
    .filter((path) => statSync(path).isFile() && readFileSync(path).includes(text))
    .map((path) => `${relative(cal.home, path).split('/')[0]} ${(statSync(path).mode & 0o777).toString(8)}`);
  return gunzipSync(readFileSync(backup)).includes(text) ? [...places, 'backup'] : places;
}

test('connect names every fault of its input at once', async () => {
  const cal = program();
  expect(await cal.codes('server', 'connect', 'ftp://127.0.0.1/')).toEqual([
    'url-invalid',
    'username-missing',
    'password-missing',
  ]);
  // Without a password nothing could be sent, even if the check failed.
  expect(await cal.codes('server', 'connect', 'http://dav.example.test/', '--username', 'ann')).toEqual([
    'url-insecure',
    'password-missing',
  ]);
  const { stderr } = await cal.run(['server', 'connect', 'http://ann:hunter2@127.0.0.1/', '--username', 'ann']);
  expect([stderr.includes('holds a user name or password'), stderr.includes('hunter2')]).toEqual([true, false]);
});

test('a subscription is read-only, and its address is kept like a password', async () => {
  const cal = program();
  const { origin } = await loopbackServer(() => ({ body: event('a', 'Spring fair') }));
  const made = await cal.run(['file', 'subscribe', 'fairs', '-', '--json'], { input: `${origin}/private-0123.ics\n` });
  expect(JSON.parse(made.stdout)).toMatchObject({ calendar: 'fairs', items: 1 });
  expect(await titles(cal)).toEqual(['Spring fair']);
  expect(await cal.codes('schedule', 'task', 'Go', '-c', 'fairs')).toEqual(['calendar-read-only']);
  expect(JSON.stringify([made.stdout, await cal.json('sync'), await cal.json('server', 'status')])).not.toContain(
    'private',
  );
  expect(await holding(cal, 'private-0123')).toEqual(['credentials 600']);
});

describe.skipIf(lacksProgram('radicale'))('with an account', () => {
  const server = realServer('radicale');

  async function setUp(uids = ['a']) {
    const [cal, account] = [program(), await server.account()];
    const remote = await account.makeCalendar('work');
    for (const uid of uids) await remote.put(`${uid}.ics`, event(uid));
    const proxy = await proxyTo(account.origin);
    const words = ['server', 'connect', proxy.origin, '--username', account.username];
    const connect = (more = ['--yes'], password = PASSWORD) =>
      cal.run([...words, '--password-stdin', '--json', ...more], { input: `${password}\n` });
    return { cal, account, remote, proxy, words, connect };
  }

  test('the password is in one private file, until the account is disconnected', async () => {
    const { cal, connect } = await setUp();
    const outputs = [
      (await connect()).stdout,
      await cal.text('sync', '--json'),
      await cal.text('server', 'status', '--json'),
    ];
    expect(outputs.join()).not.toContain(PASSWORD);
    expect(await holding(cal, PASSWORD)).toEqual(['credentials 600']);
    expect(await cal.json('server', 'disconnect')).toEqual({ account: '127.0.0.1', calendars: ['work'], waiting: 0 });
    expect([await holding(cal, PASSWORD), await titles(cal)]).toEqual([[], ['a']]);
  });

  test('a calendar that was disconnected still takes meetings with people outside', async () => {
    const { cal, connect } = await setUp();
    await connect();
    await cal.text('server', 'disconnect');
    const meeting = ['Call', '--date', 'fri', '--time', '9:00', '--email', 'ann@example.org', '-c', 'work'];
    await cal.text('schedule', 'meeting', ...meeting, '--attendees', 'olga@example.org');
    expect(await cal.json('server', 'outbox')).toMatchObject([{ to: ['olga@example.org'] }]);
  });

  test('a password command is run for each sync, and no password is stored', async () => {
    const { cal, words } = await setUp();
    writeFileSync(join(cal.dir, 'vault'), `${PASSWORD}\nnotes\n`);
    await cal.text(...words, '--password-command', 'cat vault', '--yes');
    expect((await cal.json('sync')).calendars[0].received.added).toBe(1);
    expect(await holding(cal, PASSWORD)).toEqual([]);
    rmSync(join(cal.dir, 'vault'));
    expect(failure(await cal.run(['sync', '--json']))).toEqual([3, 'password-command-failed']);
  });

  test('a wrong password, no choice of calendars and a dry run each leave nothing behind', async () => {
    const { cal, connect } = await setUp();
    expect(failure(await connect(['--yes'], 'wrong'))).toEqual([3, 'password-wrong']);
    expect(failure(await connect([]))).toEqual([1, 'calendar-missing']);
    expect((await connect(['--dry-run'])).exitCode).toBe(0);
    expect([(await cal.json('server', 'status')).accounts, await holding(cal, PASSWORD)]).toEqual([[], []]);
  });

  test('a calendar of the same name is used only while it is empty', async () => {
    const { cal, account, connect } = await setUp();
    await account.makeCalendar('p', { title: 'Personal' });
    await cal.text('file', 'new', 'work');
    await cal.text('schedule', 'task', 'Mine');
    const names = JSON.parse((await connect()).stdout).calendars.map(({ calendar }) => calendar);
    expect(names.sort()).toEqual(['personal', 'work-2']);
  });

  test('while one account is down its changes wait, and the other is synced', async () => {
    const { cal, proxy, connect, remote } = await setUp();
    await connect();
    const other = await server.account();
    await (await other.makeCalendar('club')).put('b.ics', event('b'));
    await cal.run(['server', 'connect', other.origin, '--username', other.username, '--password-stdin', '-c', 'club'], {
      input: PASSWORD,
    });
    await cal.text('schedule', 'task', 'Offline', '-c', 'work');
    proxy.quirk = () => ({ status: 500 });
    expect(failure(await cal.run(['sync', '--json']))).toEqual([3, 'server-failed']);
    expect(await titles(cal)).toEqual(['b']);
    expect(await cal.text('server', 'status')).toMatch(/1 change waiting[\s\S]*added.*Offline/);
    proxy.quirk = null;
    await cal.text('sync');
    expect(await remote.titles()).toEqual(['Offline', 'a']);
  });

  test('deleting most of a calendar needs --yes', async () => {
    const { cal, connect, remote } = await setUp(manyUids(10));
    await connect();
    await cal.text('sync');
    await cal.text('edit', 'delete', '--yes', ...manyUids(10));
    expect(failure(await cal.run(['sync', '--json']))).toEqual([1, 'confirmation-needed']);
    expect((await cal.json('sync', '--yes')).calendars[0].sent.deleted).toBe(10);
    expect(await remote.titles()).toEqual([]);
  });

  test('publishing beside a calendar of the same name needs --into, and then merges the two', async () => {
    const { cal, account, connect, remote } = await setUp();
    await account.makeCalendar('club');
    await connect(['-c', 'club']);
    mkdirSync(join(cal.home, 'calendars/ann/work'));
    for (const uid of ['a', 'b']) writeFileSync(join(cal.home, `calendars/ann/work/${uid}.ics`), event(uid));
    expect(await cal.codes('server', 'publish', 'work')).toEqual(['name-taken']);
    expect((await cal.json('server', 'publish', 'work', '--into', 'work')).calendars[0].sent.added).toBe(1);
    expect(await remote.titles()).toEqual(['a', 'b']);
  });

  test('--watch sends an edit without waiting for its interval, and ends quietly', async () => {
    const { cal, connect, remote } = await setUp();
    await connect();
    const watching = cal.run(['sync', '--watch', '--interval', '1h', '--json']);
    onTestFinished(() => void watching.kill());
    let printed = '';
    watching.stdout.on('data', (chunk) => {
      printed += chunk;
    });
    const patience = { timeout: 60_000, interval: 100 };
    await vi.waitFor(() => expect(printed).toContain('\n'), patience);
    await cal.text('schedule', 'task', 'Soon', '-c', 'work');
    await vi.waitFor(() => expect(printed).toContain('Soon'), patience);
    watching.kill('SIGINT');
    expect([(await watching).exitCode, await remote.titles()]).toEqual([0, ['Soon', 'a']]);
    expect(
      printed
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).calendars[0].sent.added),
    ).toEqual([0, 1]);
  });

  test.skipIf(lacksProgram('tmux'))(
    'on a terminal the password is hidden, and calendars are ticked in a list',
    async () => {
      const { cal, account, words } = await setUp();
      await account.makeCalendar('club');
      const screen = await terminal(cal, words);
      await screen.waitFor('Password');
      await screen.type(PASSWORD);
      await screen.press('Enter');
      await screen.waitFor('Calendars to sync');
      await screen.press('Space', 'Enter');
      expect(await screen.waitFor('[exit 0]')).not.toContain(PASSWORD);
      expect((await cal.json('server', 'status')).accounts[0].calendars).toHaveLength(1);
    },
  );
});
