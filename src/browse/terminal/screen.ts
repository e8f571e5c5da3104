import type { Runtime } from '../../commands/context.ts';
import type { Frame } from '../panes/frame.ts';

/** The alternate screen, no cursor, no wrapping at the right edge, and pastes marked as such. */
const ENTER = '\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?2004h';
const LEAVE = '\x1b[0m\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l';
/** A terminal that knows these shows what lies between them all at once. */
const [HOLD, RELEASE] = ['\x1b[?2026h', '\x1b[?2026l'];

/** Writes only the rows that differ from the last frame, and never clears the screen, so that nothing flickers. */
export class Screen {
  private readonly write: (text: string) => void;
  private isEntered = false;
  private shown: readonly string[] = [];
  private cursor = '';

  constructor(write: (text: string) => void) {
    this.write = write;
  }

  enter(): void {
    if (!this.isEntered) this.write(ENTER);
    this.isEntered = true;
    this.forget();
  }

  leave(): void {
    if (!this.isEntered) return;
    this.isEntered = false;
    this.write(LEAVE);
  }

  /** Makes the next frame a whole one. */
  forget(): void {
    this.shown = [];
  }

  show({ lines, cursor }: Frame): void {
    if (!this.isEntered) return;
    const rows = lines.map((line, row) => (line === this.shown[row] ? '' : `\x1b[${row + 1};1H\x1b[K${line}`)).join('');
    const placed = cursor ? `\x1b[${cursor.row + 1};${cursor.column + 1}H\x1b[?25h` : '';
    if (rows !== '' || placed !== this.cursor) this.write(`${HOLD}\x1b[?25l${rows}${placed}${RELEASE}`);
    [this.shown, this.cursor] = [lines, placed];
  }
}

export interface Hold {
  /** Gives the terminal to the shell, and takes it back when the job goes on. */
  suspend(): void;
  repaint(): void;
  release(): void;
}

/** Takes over the screen, and keeps it right through resizes and job control. Input must be raw already. */
export function holdTerminal(runtime: Runtime, screen: Screen, redraw: () => void): Hold {
  const repaint = (): void => {
    screen.forget();
    redraw();
  };
  const takeBack = (): void => {
    // The shell may have reset the terminal's modes, though Node takes them to be as it left them.
    runtime.stdin.setRawMode(false).setRawMode(true);
    screen.enter();
    redraw();
  };
  const suspend = (): void => {
    screen.leave();
    runtime.stdin.setRawMode(false);
    // While anyone listens for it, the signal stops nothing.
    unlistenToStop();
    runtime.suspend();
    unlistenToStop = runtime.onSignal('SIGTSTP', suspend);
    takeBack();
  };
  let unlistenToStop = runtime.onSignal('SIGTSTP', suspend);
  const unlistenToResume = runtime.onSignal('SIGCONT', takeBack);
  runtime.stdout.on('resize', repaint);
  screen.enter();
  redraw();
  return {
    suspend,
    repaint,
    release() {
      unlistenToStop();
      unlistenToResume();
      runtime.stdout.off('resize', repaint);
      screen.leave();
    },
  };
}
