import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { Loop } from '../../src/browse/session/loop.ts';
import { openSession } from '../../src/browse/session/session.ts';
import { createContext } from '../../src/commands/runtime/create-context.ts';
import { Output } from '../../src/commands/runtime/output.ts';
import { unpainted } from '../../src/format/text/cells.ts';
import { scratchDir } from './scratch.ts';

/** A command's context in this process, as ann, in Berlin on Monday 1 March 2027 at 08:00. */
export function contextIn(home = join(scratchDir(), 'home'), { env = {}, ...moreFlags } = {}) {
  const host = {
    env: { LOGNAME: 'ann', ...env },
    cwd: home,
    version: '0',
    isTerminal: () => false,
    write: () => {},
    now: () => 0,
    setLocalZone: (name: string) => {
      process.env.TZ = name;
    },
  };
  const flags = { home, calendar: [], tz: 'Europe/Berlin', now: '2027-03-01T08:00', ...moreFlags };
  const context = createContext(host, flags, new Output(host, flags));
  onTestFinished(() => context.close());
  const schedule = (kind: string, title: string, input = {}) =>
    context.app.call('items/schedule', { title, ...input, kind });
  return Object.assign(context, { schedule });
}

/** The full-screen view with its real loop, and a display that keeps the last frame. */
export async function browsing(context, { words = [], beside = undefined, columns = 120, rows = 36 } = {}) {
  const session = await openSession(context, { words, filter: {}, beside });
  const size = { columns, rows };
  let drawn: (frame) => void = () => {};
  const loop = new Loop(session, { size: () => size, show: (frame) => drawn(frame) });
  context.divertNotices((text: string) => session.notice(text));
  const running = loop.run();
  const stop = () => {
    loop.stop();
    return running;
  };
  onTestFinished(stop);

  /** The frame after these keys, each a name or a character. */
  const frameAfter = (...names: string[]) => {
    const next = new Promise((resolve) => {
      drawn = resolve;
    });
    for (const name of names) loop.press([...name].length === 1 ? { name, text: name } : { name });
    loop.redraw();
    return Promise.race([next, running]);
  };
  const press = async (...names: string[]) => unpainted((await frameAfter(...names)).lines.join('\n'));
  /** The items of March, as "03-01 09:00 Title" in UTC. */
  const stored = async () => {
    const found = await session.snapshot.own.occurrences({
      from: session.display.today,
      to: session.display.today + 30,
    });
    return found.map(
      ({ when, title }) => `${new Date(when.start * 1000).toISOString().slice(5, 16).replace('T', ' ')} ${title}`,
    );
  };
  return { session, size, frameAfter, press, stored, stop };
}
