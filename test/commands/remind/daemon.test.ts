import { expect, onTestFinished, test, vi } from 'vitest';
import { runDaemon } from '../../../src/commands/remind/daemon.ts';
import { createContext } from '../../../src/commands/runtime/create-context.ts';
import { Output } from '../../../src/commands/runtime/output.ts';
import { instant } from '../../support/model.ts';
import { reminding, winter } from '../../support/reminders.ts';
import { standIn } from '../../support/stand-in.ts';

/** The real daemon on a real store, with a wall clock and timers that the test moves, together or apart. */
function startDaemon(home: string, start: number) {
  const desktop = standIn('notify-send');
  const stopping = new AbortController();
  const delivered = [];
  const errors = [];
  let now = start;
  let napping = null;
  const host = {
    env: { PATH: `${desktop.folder}:${process.env.PATH}`, LOGNAME: 'ann', DISPLAY: 'stand-in' },
    cwd: home,
    platform: 'linux',
    now: () => now * 1000,
    isTerminal: () => false,
    setLocalZone: () => {},
    stopSignal: () => stopping.signal,
    write(descriptor, line) {
      const value = JSON.parse(line);
      if (descriptor === 2) errors.push(value.errors[0].code);
      else delivered.push(`${new Date(now * 1000).toISOString().slice(8, 19)} ${value.title}`);
    },
  };
  const globals = { calendar: [], json: true, dryRun: false, local: false, home, tz: 'UTC' };
  const context = createContext(host, globals, new Output(host, globals));
  const nap = (seconds, signal) =>
    new Promise((resolve) => {
      const end = () => {
        signal.removeEventListener('abort', end);
        napping = null;
        resolve();
      };
      signal.addEventListener('abort', end);
      napping = { seconds, end };
    });
  const running = runDaemon(context, nap).finally(() => context.close());
  const stop = () => {
    stopping.abort();
    return running;
  };
  onTestFinished(stop);
  const resting = async () => {
    await new Promise(setImmediate);
    while (!napping) await vi.waitUntil(() => napping, { interval: 2, timeout: 20_000 });
  };
  /** Lets the current timer run out. Meanwhile the wall clock moves as far, or jumps to `jumpTo`. */
  const tick = async (jumpTo = null) => {
    await resting();
    now = (jumpTo ?? now) + napping.seconds;
    napping.end();
    await resting();
  };
  const runUntil = async (time: number) => {
    await resting();
    while (now < time) await tick();
  };
  return { delivered, errors, desktop, stop, resting, runUntil, jump: tick };
}

/** Times that the daemon prints are in UTC, an hour before these. */
async function calendar(...items) {
  const cal = await reminding();
  const ids = [];
  for (const [title, time, more] of items) {
    ids.push(await cal.schedule('appointment', { title, date: '2027-03-01', time, remind: ['15m'], ...more }));
  }
  return { ...cal, ids };
}

test('a reminder comes to the second, and once', async () => {
  const { home } = await calendar(['Dentist', '9:30']);
  const daemon = startDaemon(home, winter('03-01T09:07:07'));
  await daemon.runUntil(winter('03-01T09:40'));
  expect(daemon.delivered).toEqual(['01T08:15:00 Dentist']);
  expect(daemon.desktop.calls()).toHaveLength(1);
});

test('after a sleep, what came due meanwhile comes within seconds', async () => {
  const { home } = await calendar(['Under way', '9:30'], ['To come', '10:10'], ['Later', '15:00']);
  const daemon = startDaemon(home, winter('03-01T08:00'));
  await daemon.jump(winter('03-01T10:00'));
  expect(daemon.delivered).toEqual(['01T09:00:15 Under way', '01T09:00:15 To come']);
});

test('after a long sleep, what is long over is printed and interrupts nobody', async () => {
  const { home } = await calendar(['Stand-up', '9:30', { repeat: 'daily' }]);
  const daemon = startDaemon(home, winter('03-01T08:00'));
  await daemon.jump(winter('03-05T09:20'));
  expect([daemon.delivered.length, daemon.desktop.calls().length]).toEqual([5, 1]);
});

test('a restart repeats nothing and drops nothing', async () => {
  const { home } = await calendar(['First', '9:30'], ['Second', '9:50']);
  const before = startDaemon(home, winter('03-01T09:14'));
  await before.runUntil(winter('03-01T09:16'));
  await before.stop();
  const after = startDaemon(home, winter('03-01T09:40'));
  await after.runUntil(winter('03-01T09:50'));
  expect([before.delivered, after.delivered]).toEqual([['01T08:15:00 First'], ['01T08:40:00 Second']]);
});

test('a clock that is set back repeats nothing, and what follows is on time', async () => {
  const { home } = await calendar(['First', '9:30'], ['Second', '9:40']);
  const daemon = startDaemon(home, winter('03-01T09:14'));
  await daemon.runUntil(winter('03-01T09:20'));
  await daemon.jump(winter('03-01T09:00'));
  await daemon.runUntil(winter('03-01T09:30'));
  expect(daemon.delivered).toEqual(['01T08:15:00 First', '01T08:25:00 Second']);
});

test('in the hour that happens twice, a reminder comes once; the next day it follows the new time', async () => {
  const { home } = await calendar(['Pills', '2:30', { date: '2027-10-31', repeat: 'daily' }]);
  const daemon = startDaemon(home, instant('2027-10-31T00:10Z'));
  await daemon.runUntil(instant('2027-10-31T01:40Z'));
  await daemon.jump(instant('2027-11-01T01:10Z'));
  await daemon.runUntil(instant('2027-11-01T01:20Z'));
  expect(daemon.delivered).toEqual(['31T00:15:00 Pills', '01T01:15:00 Pills']);
});

test('an item that is edited while its reminder is awaited reminds as it is now', async () => {
  const { home, ids, change, remove } = await calendar(['Moved', '9:30'], ['Renamed', '9:30'], ['Deleted', '9:30']);
  const daemon = startDaemon(home, winter('03-01T09:13'));
  await daemon.runUntil(winter('03-01T09:14:45'));
  await change(ids[0], { time: '9:45' });
  await change(ids[1], { title: 'New name' });
  await remove(ids[2]);
  await daemon.runUntil(winter('03-01T09:35'));
  expect(daemon.delivered).toEqual(['01T08:15:00 New name', '01T08:30:00 Moved']);
});

test('a change to the calendar wakes it, with no timer running out', async () => {
  const { home, schedule } = await calendar();
  const daemon = startDaemon(home, winter('03-01T09:20'));
  await daemon.resting();
  await schedule('appointment', { title: 'Soon', date: '2027-03-01', time: '9:30', remind: ['15m'] });
  await expect.poll(() => daemon.delivered, { timeout: 20_000 }).toEqual(['01T08:20:00 Soon']);
});

test('a failed notification is tried again, ever less often, until it works', async () => {
  const { home } = await calendar(['Dentist', '9:30']);
  const daemon = startDaemon(home, winter('03-01T09:14'));
  daemon.desktop.failWith('no notification service yet');
  await daemon.runUntil(winter('03-01T09:17'));
  daemon.desktop.failWith('');
  await daemon.runUntil(winter('03-01T09:25'));
  expect(daemon.errors).toEqual(Array(3).fill('notification-failed'));
  expect(daemon.delivered).toEqual(['01T08:18:30 Dentist']);
});
