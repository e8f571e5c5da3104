import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { isWrite, proxyTo } from '../../support/dav/proxy.ts';
import { lacksPostgres, query, usePostgres } from '../../support/postgres.ts';
import { registerTeam, startProgram } from '../../support/server.ts';
import { standIn } from '../../support/stand-in.ts';
import { connect, machine } from '../../support/team.ts';

const titles = async (cal) =>
  [...(await cal.say('file export')).matchAll(/^SUMMARY:(.*?)\r?$/gm)].map(([, title]) => title).sort();
const idOf = async (cal, title: string) =>
  /"id": ?"(\w+)"/.exec(await cal.say(`view list --match ${title} --json`))?.[1];

/** A host with a backup that holds "Old", and a laptop in step with it. */
async function backedUp(env = {}, sendmail = null) {
  const host = machine(env);
  await registerTeam(host, 'bob');
  if (sendmail) await host.say(`options set sendmail-path ${sendmail}`);
  await host.say('schedule event Old --date tue');
  const proxy = await proxyTo((await startProgram(host)).url);
  const laptop = machine({ CALTOOL_NOW: '2027-03-01T09:00' });
  await connect(laptop, proxy.origin, 'ann');
  await laptop.say('sync');
  const { path } = await host.get('file backup .');
  return { host, laptop, proxy, path };
}

/** The laptop has since added "New" and renamed "Old". */
async function withNewerWork(env = {}) {
  const world = await backedUp(env);
  const { laptop } = world;
  await laptop.say('schedule event New --date wed');
  await laptop.say(`edit change ${await idOf(laptop, 'Old')} --title Renamed`);
  await laptop.say('sync');
  return world;
}

async function asksAndKeeps(host, laptop) {
  const asked = await laptop.attempt('sync');
  expect([asked.exitCode, asked.stderr]).toEqual([1, expect.stringContaining('restored from a backup')]);
  expect(await titles(laptop)).toEqual(['New', 'Renamed']);
  await laptop.say('sync --keep');
  expect(await titles(host)).toEqual(['New', 'Renamed']);
  await host.say(`edit delete ${await idOf(host, 'New')} --yes`);
  await laptop.say('sync');
  expect(await titles(laptop)).toEqual(['Renamed']);
}

describe('after a restore on the host', () => {
  test('a laptop asks, can keep its newer items and edits, and then follows deletions again', async () => {
    const { host, laptop, path } = await withNewerWork();
    await host.say(`file restore ${path} --yes`);
    await asksAndKeeps(host, laptop);
  });

  test('a laptop can go back to the backup too', async () => {
    const { host, laptop, path } = await withNewerWork();
    await host.say(`file restore ${path} --yes`);
    await laptop.say('sync --yes');
    expect([await titles(laptop), await titles(host)]).toEqual([['Old'], ['Old']]);
  });

  test('a laptop asks about a single item in a calendar that the backup has empty', async () => {
    const { host, laptop } = await backedUp();
    await host.say(`edit delete ${await idOf(host, 'Old')} --yes`);
    const { path } = await host.get('file backup empty.tar.gz');
    await laptop.say('schedule event New --date wed');
    await laptop.say('sync');
    await host.say(`file restore ${path} --yes`);
    expect((await laptop.attempt('sync')).exitCode).toBe(1);
    await laptop.say('sync --keep');
    expect(await titles(host)).toEqual(['New']);
  });

  test('the meetings that a laptop keeps are not mailed again', async () => {
    const sendmail = standIn('sendmail');
    const { host, laptop } = await backedUp({}, sendmail.path);
    const meet = (title: string, day: string) =>
      laptop.say(`schedule meeting ${title} --date ${day} --time 10:00 --duration 1h --attendees olga@example.com,bob`);
    await meet('Budget', 'tue');
    await laptop.say('sync');
    const { path } = await host.get('file backup later.tar.gz');
    await meet('Review', 'wed');
    await laptop.say('sync');
    await laptop.say(`edit change ${await idOf(laptop, 'Budget')} --time 12:00`);
    await laptop.say('sync');
    await host.say(`edit accept ${await idOf(host, 'Review')} --user bob`);
    await laptop.say('sync');
    await expect.poll(() => sendmail.calls().length, { timeout: 30_000 }).toBe(3);
    await host.say(`file restore ${path} --yes`);
    await laptop.say('sync --keep');
    // The host mails in order, so anything that the sync caused comes before this.
    await meet('Last', 'thu');
    await laptop.say('sync');
    await expect.poll(() => sendmail.calls().at(-1).input, { timeout: 30_000 }).toContain('Last');
    expect(await host.say('view list --user bob')).toMatch(/12:00.*Budget.*Review\s*\n.*Last/s);
    await host.say(`edit decline ${await idOf(host, 'Budget')} --user bob`);
    expect(await host.say('file export --match Budget')).toContain('DECLINED');
    expect(
      sendmail
        .calls()
        .map(({ input }) => /^Subject: (.*)/m.exec(input)[1])
        .slice(3, -1),
    ).toEqual([]);
  });

  test('a laptop with nothing to lose is not asked', async () => {
    const { host, laptop, path } = await backedUp();
    await host.say('schedule event Mistake --date wed');
    await host.say(`file restore ${path} --yes`);
    expect(await laptop.say('sync')).toContain('up to date');
  });

  test('on a new machine, an edit of the restored version is kept beside the laptop’s', async () => {
    const { host, laptop, proxy, path } = await withNewerWork();
    const spare = machine({ CALTOOL_NOW: '2027-03-01T10:00' });
    await spare.say(`file restore ${path}`);
    cpSync(join(host.home, 'credentials'), join(spare.home, 'credentials'), { recursive: true });
    await spare.say(`edit change ${await idOf(spare, 'Old')} --title Other`);
    const moved = await proxyTo((await startProgram(spare)).url);
    proxy.quirk = async ({ method, path, headers: { host: _, ...headers }, body }) => {
      const answer = await fetch(moved.origin + path, { method, headers, body: body || undefined });
      return { status: answer.status, headers: Object.fromEntries(answer.headers), body: await answer.text() };
    };
    expect((await laptop.attempt('sync')).exitCode).toBe(1);
    await laptop.say('sync --keep');
    expect(await titles(spare)).toEqual(['New', 'Other', 'Renamed (conflict copy)']);
  });
});

describe.skipIf(lacksPostgres())('on PostgreSQL, a laptop asks and keeps its newer work', () => {
  const newDatabase = usePostgres();

  test('after a restore', async () => {
    const { host, laptop, path } = await withNewerWork({ CALTOOL_DATABASE_URL: await newDatabase() });
    await host.say(`file restore ${path} --yes`);
    await asksAndKeeps(host, laptop);
  });

  test('after the statements that the manual gives for going back to a dump', async () => {
    const url = await newDatabase();
    const { host, laptop } = await withNewerWork({ CALTOOL_DATABASE_URL: url });
    await host.say(`edit delete ${await idOf(host, 'New')} --yes`);
    const manual = readFileSync(new URL('../../../docs/postgresql.md', import.meta.url), 'utf8');
    await query(url, /UPDATE caltool_calendars SET epoch[^`]+/.exec(manual)[0]);
    await asksAndKeeps(host, laptop);
  });

  test('after older files are copied over the database', async () => {
    const url = await newDatabase();
    const { host, laptop, path } = await withNewerWork({ CALTOOL_DATABASE_URL: url });
    const files = machine();
    await files.say(`file restore ${path}`);
    await files.say(`server to-database --database ${url} --yes`);
    await asksAndKeeps(host, laptop);
  });
});

describe('a restore', () => {
  test('on a laptop does not repeat a deletion that was taken back', async () => {
    const { host, laptop, proxy } = await backedUp();
    await laptop.say(`edit delete ${await idOf(laptop, 'Old')} --yes`);
    const { path } = await laptop.get('file backup .');
    await laptop.say('undo');
    await laptop.say(`file restore ${path} --yes`);
    await laptop.say('sync');
    expect([await titles(laptop), await titles(host), proxy.requests.filter(isWrite)]).toEqual([['Old'], ['Old'], []]);
  });

  test('sends no mail again, and later mail outranks what was sent before it', async () => {
    const [cal, sendmail] = [machine(), standIn('sendmail')];
    await cal.say('admin user change ann --email ann@example.org');
    await cal.say('schedule meeting Budget --date tue --time 10:00 --duration 1h --attendees olga@example.com');
    await cal.say(`options set sendmail-path ${sendmail.path}`);
    const { path } = await cal.get('file backup .');
    const id = await idOf(cal, 'Budget');
    for (const time of ['11:00', '12:00']) await cal.say(`edit change ${id} --time ${time}`);
    expect((await cal.attempt(`file restore ${path} --yes`)).stderr).toContain('outbox held 1 message');
    expect(readdirSync(join(cal.home, 'set-aside/outbox'))).toHaveLength(1);
    await cal.say(`edit change ${id} --time 13:00`);
    const sequences = sendmail.calls().map(({ input }) => /^SEQUENCE:(\d+)/m.exec(input)?.[1]);
    expect(sequences).toEqual(['0', '1', '2', '3']);
  });

  test('asks before it removes a newer user or calendar, although no item is lost', async () => {
    const cal = machine();
    await cal.say('schedule event Old --date tue');
    const { path } = await cal.get('file backup .');
    await cal.say('file new work');
    await cal.say('admin user add bob --name Bob --email bob@example.org');
    const { exitCode, stderr } = await cal.attempt(`file restore ${path}`);
    expect([exitCode, stderr]).toEqual([1, expect.stringMatching(/the calendar "work".*the directory/s)]);
    expect(existsSync(join(cal.home, 'calendars/ann/work'))).toBe(true);
  });
});
