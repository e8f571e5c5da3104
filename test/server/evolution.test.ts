import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { execa, execaSync } from 'execa';
import { describe, expect, onTestFinished, test } from 'vitest';
import { planSetOption } from '../../src/model/admin/set-options.ts';
import { planSchedule } from '../../src/model/scheduling/schedule-item.ts';
import { vtodo } from '../support/ics.ts';
import { instant } from '../support/model.ts';
import { lacks, lacksProgram } from '../support/outside.ts';
import { scratchDir } from '../support/scratch.ts';
import { event, inviting, passwordOf, personal, served } from '../support/server.ts';

const PYTHON = '/usr/bin/python3';
const [REGISTRY, FACTORY] = ['/usr/libexec/evolution-source-registry', '/usr/libexec/evolution-calendar-factory'];
const isInstalled =
  existsSync(FACTORY) &&
  !execaSync(PYTHON, ['-c', 'import gi; gi.require_version("ECal", "2.0")'], { reject: false }).failed;
const PATIENTLY = { timeout: 30_000, interval: 250 };

/** Evolution's services on a bus and in folders of their own, until the test ends. Gives how to call evolution.py. */
async function evolution() {
  const home = scratchDir();
  const address = `unix:path=${join(home, 'bus')}`;
  // This bus knows of no services, so it starts none that would outlive the test.
  const policy =
    '<policy context="default"><allow send_destination="*"/><allow eavesdrop="true"/><allow own="*"/></policy>';
  writeFileSync(join(home, 'bus.conf'), `<busconfig><listen>${address}</listen>${policy}</busconfig>`);
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    ...Object.fromEntries(['CONFIG', 'DATA', 'CACHE'].map((kind) => [`XDG_${kind}_HOME`, join(home, kind)])),
    XDG_RUNTIME_DIR: home,
    DBUS_SESSION_BUS_ADDRESS: address,
    DBUS_SYSTEM_BUS_ADDRESS: address,
    GSETTINGS_BACKEND: 'memory',
    GIO_USE_NETWORK_MONITOR: 'base',
    GIO_USE_PROXY_RESOLVER: 'dummy',
    GIO_USE_VFS: 'local',
    LC_ALL: 'C.UTF-8',
  };
  const start = (file: string, ...words: string[]) => {
    const child = execa(file, words, { env, extendEnv: false, reject: false });
    onTestFinished(async () => {
      child.kill('SIGKILL');
      await child;
    });
    return child;
  };
  await once(start('dbus-daemon', `--config-file=${join(home, 'bus.conf')}`, '--print-address').stdout, 'data');
  start(REGISTRY);
  const script = start(PYTHON, join(import.meta.dirname, '../fixtures/clients/evolution.py'));
  const lines = createInterface(script.stdout)[Symbol.asyncIterator]();
  const answer = async () => {
    const { value, done } = await lines.next();
    const { result, error } = done ? { error: (await script).stderr } : JSON.parse(value);
    if (error !== undefined) throw new Error(error);
    return result;
  };
  await answer();
  start(FACTORY, '--keep-running');
  const call = (...words: unknown[]) => {
    script.stdin.write(`${JSON.stringify(words)}\n`);
    return answer();
  };
  await call('wait_for_service', 'org.gnome.evolution.dataserver.Calendar8');
  return call;
}

async function connected(...accounts: [name: string, kind: string, user: string][]) {
  const [world, call] = [await served(), await evolution()];
  for (const [name, kind, user] of accounts)
    await call('connect', name, kind, world.url + personal(user), user, passwordOf(user));
  /** The lines that begin so, of all that the server has in the user's calendar. */
  const stored = async (user: string, start: string) =>
    (await world[user].items(personal(user))).flatMap(({ text }) => text.match(new RegExp(`^${start}.*`, 'gm')) ?? []);
  /** The entry with this text, once Evolution has it. */
  const shown = async (name: string, text: string | RegExp) => {
    let found: string | undefined;
    const display = async () => {
      found = (await call('refreshed', name)).find((entry) => entry.match(text));
      return found;
    };
    await expect.poll(display, PATIENTLY).toBeDefined();
    return found;
  };
  return { ...world, call, stored, shown };
}

describe.skipIf(lacks('evolution-data-server', isInstalled) || lacksProgram('dbus-daemon'))('Evolution', () => {
  test('finds a calendar, keeps events, a series and tasks in it, and sees what the host changes', async () => {
    const { url, call, stored, shown, apply, bob } = await connected(
      ['cal', 'events', 'bob'],
      ['todo', 'tasks', 'bob'],
    );
    expect(await call('discover', url, 'bob', passwordOf('bob'))).toEqual({
      calendars: [url + personal('bob')],
      addresses: ['bob@example.org'],
    });

    await call('create', 'cal', event('one', 'SUMMARY:Café'));
    expect(await stored('bob', 'SUMMARY')).toEqual(['SUMMARY:Café']);
    await call('modify', 'cal', (await shown('cal', 'Café')).replace('Café', 'Lunch'), 'all');
    expect(await stored('bob', 'SUMMARY')).toEqual(['SUMMARY:Lunch']);
    await call('remove', 'cal', 'one');
    expect(await stored('bob', 'SUMMARY')).toEqual([]);

    const berlin = (name: string, time: string) => `${name};TZID=Europe/Berlin:202703${time}00`;
    await call('create', 'cal', event('s', berlin('DTSTART', '26T1000'), 'DURATION:PT1H', 'RRULE:FREQ=DAILY;COUNT=4'));
    await call('modify', 'cal', event('s', berlin('RECURRENCE-ID', '29T1000'), berlin('DTSTART', '29T1500')), 'this');
    await call('remove', 'cal', 's', '20270327T100000');
    const [series] = await bob.query(
      personal('bob'),
      '',
      '<C:expand start="20270301T000000Z" end="20270401T000000Z"/>',
    );
    expect(series.props['calendar-data'].match(/(?<=^DTSTART:).*/gm)).toEqual([
      '20270326T090000Z',
      '20270328T080000Z',
      '20270329T130000Z',
    ]);

    await call('create', 'todo', vtodo('UID:t', 'SUMMARY:Report', 'STATUS:NEEDS-ACTION', 'DUE;VALUE=DATE:20270305'));
    await call('modify', 'todo', (await shown('todo', 'Report')).replace('NEEDS-ACTION', 'COMPLETED'), 'all');
    expect(await stored('bob', 'STATUS')).toEqual(['STATUS:COMPLETED']);

    await apply((ws) => planSchedule(ws, 'appointment', { title: 'Dentist', date: 'fri', time: '9:30' }), {
      user: 'bob',
    });
    await bob.send('DELETE', series.href);
    expect(await shown('cal', 'Dentist')).toMatch(/DTSTART;TZID=.*Berlin:20270305T093000/);
    await expect.poll(() => call('refreshed', 'cal'), PATIENTLY).toHaveLength(1);
  }, 120_000);

  test('invites a colleague and a room under the default level, answers, asks who is busy, and cancels', async () => {
    const { call, stored, shown, apply, cy } = await connected(['ann', 'events', 'ann'], ['bob', 'events', 'bob']);
    await apply((ws) => planSetOption(ws, 'admin', 'default-security', 'confidential'));
    await call('create', 'ann', event('m', 'SUMMARY:Plans', ...inviting('ann', 'bob', 'oak')));
    await shown('ann', /PARTSTAT=ACCEPTED.*oak@/);
    expect((await cy.items(personal('ann')))[0].text).toContain('SUMMARY:Busy');

    const invitation = await shown('bob', 'Plans');
    await call('modify', 'bob', invitation.replace(/NEEDS-ACTION(?=.*bob@)/, 'ACCEPTED'), 'all');
    const answered = await shown('ann', /PARTSTAT=ACCEPTED.*bob@/);
    const day = ['2027-03-04T00:00:00Z', '2027-03-05T00:00:00Z'].map(instant);
    expect((await call('busy', 'ann', ...day, 'bob@example.org')).join()).toContain(
      '20270304T090000Z/20270304T100000Z',
    );

    await call('modify', 'ann', answered.replace('Plans', 'Budget'), 'all');
    expect(await shown('bob', 'Budget')).toMatch(/PARTSTAT=ACCEPTED.*bob@/);
    await call('remove', 'ann', 'm');
    expect(await stored('bob', 'STATUS')).toEqual(['STATUS:CANCELLED']);
  }, 120_000);
});
