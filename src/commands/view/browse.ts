import { Loop } from '../../browse/session/loop.ts';
import { openSession } from '../../browse/session/session.ts';
import { Screen } from '../../browse/terminal/screen.ts';
import { PERIODS } from '../../model/agenda/period.ts';
import { defineCommand, UsageError, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { FILTER_FLAGS } from './show.ts';

const { of: _, ...NARROWING_FLAGS } = FILTER_FLAGS;

function obstacleOf({ runtime, flags }: Context): string | null {
  if (flags.json) return 'has no JSON';
  if (flags.noInput) return 'cannot work with --no-input';
  if (!runtime.isTerminal(0) || !runtime.isTerminal(1)) return 'needs a terminal for both its input and its output';
  return runtime.env.TERM === 'dumb' ? 'needs a terminal that can move its cursor, and TERM is "dumb"' : null;
}

export const browseCommand = defineCommand({
  description:
    'Shows a day, week, month or year beside the agenda of the selected day, the details of the selected item, and ' +
    'your tasks. It follows changes made elsewhere. Press ? for the keys, and q to quit.',
  operands: [{ syntax: '[when...]', help: 'day, week, month or year, a date, or both', complete: PERIODS }],
  flags: {
    beside: valueFlag('WHO', 'show the calendar of a user, group or room beside yours', { complete: 'attendee' }),
    ...NARROWING_FLAGS,
  },
  examples: ['caltool browse', 'caltool browse week next monday -c work', 'caltool browse day --beside bob'],
  async run(context, words, { beside, ...filter }) {
    const { runtime } = context;
    const obstacle = obstacleOf(context);
    if (obstacle)
      throw new UsageError(`The full-screen calendar ${obstacle}. "caltool view month" prints one instead.`);
    const session = await openSession(context, { words, filter, beside });
    const { browse } = await import('../../browse/main.tsx');

    const screen = new Screen(context.draw);
    const loop = new Loop(session, {
      size: () => ({ columns: runtime.stdout.columns || 80, rows: runtime.stdout.rows || 24 }),
      show: (frame) => screen.show(frame),
    });
    runtime.stopSignal().addEventListener('abort', () => loop.stop());
    context.divertNotices((text) => {
      session.notice(text);
      loop.redraw();
    });
    try {
      await browse(runtime, loop, screen);
    } finally {
      context.divertNotices(null);
    }
  },
});
