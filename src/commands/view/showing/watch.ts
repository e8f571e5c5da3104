import type { Look } from '../../../format/look.ts';
import { truncate } from '../../../format/text/cells.ts';
import { printable } from '../../../format/text/printable.ts';
import type { Context } from '../../context.ts';
import type { View } from './show.ts';

const MINUTE_MS = 60_000;
/** The alternate screen, without a cursor: what was on the terminal comes back afterwards. */
const ENTER = '\x1b[?1049h\x1b[?25l';
const LEAVE = '\x1b[?25h\x1b[?1049l';

/** Draws over the last picture instead of clearing it first, which would flicker. */
function frame(text: string, notices: readonly string[], rows: number, { width, paint }: Look): string {
  const lines = [...notices.map((notice) => paint.yellow(printable(notice))), ...text.split('\n')];
  const cut = paint.dim(`… ${lines.length - rows + 1} more lines`);
  const shown = lines.length > rows ? [...lines.slice(0, rows - 1), cut] : lines;
  const below = shown.length < rows ? '\r\n\x1b[J' : '';
  return `\x1b[H${shown.map((line) => `\x1b[K${truncate(line, width)}`).join('\r\n')}${below}`;
}

/**
 * Shows the view again whenever the store changes, the terminal is resized or a minute turns, and sleeps in between.
 * A terminal is redrawn in place. A pipe gets the view again only if it differs.
 */
export async function watchView(context: Context, view: View): Promise<void> {
  const { host } = context;
  const stop = host.stopSignal();
  const inPlace = context.surface().isTerminal && !context.flags.json && host.env.TERM !== 'dumb';
  let last: string | undefined;
  let entered = false;

  const draw = async (): Promise<void> => {
    const notices = new Set<string>();
    const workspace = await context.workspace();
    const picture = await view({ ...workspace, notify: (notice) => notices.add(notice) });
    const look = await context.look(workspace);
    const value = context.flags.json ? picture.json() : null;
    const text = context.flags.json ? JSON.stringify(value) : await picture.text(look);
    if (inPlace) {
      host.write(1, (entered ? '' : ENTER) + frame(text, [...notices], host.stdout.rows || 24, look));
      entered = true;
    } else if (text !== last) {
      for (const notice of notices) context.notice(notice);
      // An empty line tells a status bar that there is nothing to show any more.
      if (text === '') host.write(1, '\n');
      await context.printEvent(
        () => value,
        () => text,
      );
    }
    last = text;
  };

  let isStale = false;
  let wake = (): void => {};
  const refresh = (): void => {
    isStale = true;
    wake();
  };
  const unwatch = await (await context.store()).watch(refresh);
  stop.addEventListener('abort', refresh);
  if (inPlace) host.stdout.on('resize', refresh);
  try {
    while (!stop.aborted) {
      isStale = false;
      await draw();
      if (isStale) continue;
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, MINUTE_MS - (host.now() % MINUTE_MS));
        wake = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    }
  } finally {
    unwatch();
    if (inPlace) host.stdout.off('resize', refresh);
    if (entered) host.write(1, LEAVE);
  }
}
