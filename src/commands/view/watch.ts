import type { Display } from '../../format/display.ts';
import { truncate } from '../../format/text/cells.ts';
import { printable } from '../../format/text/printable.ts';
import { asFlag, worded } from '../../model/wording.ts';
import type { Context } from '../context.ts';
import type { View } from './show.ts';

const MINUTE_MS = 60_000;
/** The alternate screen, without a cursor: what was on the terminal comes back afterwards. */
const ENTER = '\x1b[?1049h\x1b[?25l';
const LEAVE = '\x1b[?25h\x1b[?1049l';

/** Draws over the last picture instead of clearing it first, which would flicker. */
function frame(text: string, notices: readonly string[], rows: number, { width, paint }: Display): string {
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
  const { runtime } = context;
  const stop = runtime.stopSignal();
  const inPlace = context.surface().isTerminal && !context.flags.json && runtime.env.TERM !== 'dumb';
  let last: string | undefined;
  let entered = false;

  const draw = async (): Promise<void> => {
    const notices = new Set<string>();
    const notify = (notice: string) => notices.add(worded(notice, asFlag));
    const rendering = await view(context.app.with({ adapt: (opened) => ({ ...opened, notify }) }));
    const workspace = await context.app.lastWorkspace();
    const display = await context.display(workspace);
    const value = context.flags.json ? rendering.json(workspace.zone) : null;
    const text = context.flags.json ? JSON.stringify(value) : await rendering.text(display);
    if (inPlace) {
      context.draw((entered ? '' : ENTER) + frame(text, [...notices], runtime.stdout.rows || 24, display));
      entered = true;
    } else if (text !== last) {
      for (const notice of notices) context.notice(notice);
      // An empty line tells a status bar that there is nothing to show any more.
      if (text === '') runtime.write(1, '\n');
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
  const unwatch = await context.app.watch(refresh);
  stop.addEventListener('abort', refresh);
  if (inPlace) runtime.stdout.on('resize', refresh);
  try {
    while (!stop.aborted) {
      isStale = false;
      await draw();
      if (isStale) continue;
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, MINUTE_MS - (runtime.now() % MINUTE_MS));
        wake = () => {
          clearTimeout(timer);
          resolve();
        };
      });
    }
  } finally {
    unwatch();
    if (inPlace) runtime.stdout.off('resize', refresh);
    if (entered) runtime.write(1, LEAVE);
  }
}
