import type { Runtime } from '../../commands/context.ts';
import type { Screen } from './screen.ts';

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
