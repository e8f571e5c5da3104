import { describe, expect, test } from 'vitest';
import { lacksServer, realServer } from '../../support/dav/servers.ts';
import { program } from '../../support/program.ts';

/** The built program, connected to a new account with the calendars "work" and "club". */
async function connected(server) {
  const [cal, account] = [program(), await server.account()];
  for (const name of ['work', 'club']) await account.makeCalendar(name);
  await cal.text('admin', 'user', 'change', 'ann', '--email', 'ann@home.test');
  const words = ['server', 'connect', account.origin, '--username', account.username, '--password-stdin', '--yes'];
  await cal.run(words, { input: `${account.password}\n`, reject: true });
  await cal.text('sync');
  const when = ['--date', '2027-03-04', '--time', '10:00'];
  const { id } = await cal.json(
    'schedule',
    'meeting',
    'Budget',
    '--attendees',
    'olga@outside.test',
    ...when,
    '-c',
    'work',
  );
  return { cal, account, id };
}

describe.skipIf(lacksServer('davical'))('on a server that cannot reach an attendee', () => {
  const server = realServer('davical');

  test('the sync names them once for each change, and the status for as long as it is so', async () => {
    const { cal, id } = await connected(server);
    const told = /"Budget" \(\w+\) did not reach olga@outside.test: the server does not know that address \(3.7\)\./;
    expect(await cal.text('sync')).toMatch(told);
    expect(await cal.text('sync')).not.toMatch(told);
    expect(await cal.text('server', 'status')).toMatch(told);
    await cal.text('edit', 'change', id, '--time', '11:00');
    const unreached = [{ id, title: 'Budget', email: 'olga@outside.test', status: '3.7' }];
    const unreachedIn = ({ calendars }) => calendars.flatMap((one) => one.unreached);
    expect(unreachedIn(await cal.json('sync'))).toMatchObject(unreached);
    expect(unreachedIn((await cal.json('server', 'status')).accounts[0])).toMatchObject(unreached);
    await cal.text('edit', 'delete', id, '--yes');
    await cal.text('sync');
    expect(await cal.text('server', 'status')).not.toMatch(told);
  });
});

describe.skipIf(lacksServer('cyrus'))('on a server that mails', () => {
  const server = realServer('cyrus');

  test('one invitation goes out, from the account’s address, however the meeting is moved and copied', async () => {
    const { cal, account, id } = await connected(server);
    expect((await cal.run(['sync'])).stderr).toContain(`"Budget" is sent from ${account.email}`);
    await cal.text('edit', 'change', id, '--move-to', 'club');
    expect((await cal.run(['sync'])).stderr).toContain('Moved "Budget" between calendars on the server');

    const second = await server.account();
    const other = await second.makeCalendar('other');
    const words = ['server', 'connect', second.origin, '--username', second.username, '--password-stdin', '--yes'];
    await cal.run(words, { input: `${second.password}\n`, reject: true });
    await cal.text('sync');
    await cal.text('edit', 'change', id, '--move-to', 'other');
    expect(await cal.text('sync')).toContain('went to the server without any invitation or answer');
    expect([await account.calendar(`${account.home}club/`).titles(), await other.titles()]).toEqual([[], ['Budget']]);
    expect(server.mails).toEqual([{ to: ['olga@outside.test'], raw: expect.stringContaining(account.email) }]);
  });

  test('a meeting that leaves the account before its invitation went out is mailed by caltool', async () => {
    const { cal, id } = await connected(server);
    const { stderr } = await cal.run(['edit', 'change', id, '--move-to', 'personal']);
    expect(stderr).toMatch(/olga@outside.test the invitation to "Budget"/);
  });
});
