// The one file that loads Ink, which the build makes a module of its own. Keep the model out of it.
import { PassThrough } from 'node:stream';
import { render, useInput } from 'ink';
import { useEffect, useRef } from 'react';
import type { Runtime } from '../commands/context.ts';
import type { Loop } from './session/loop.ts';
import { type Key, KeyReader } from './terminal/keys.ts';
import { type Hold, holdTerminal, type Screen } from './terminal/screen.ts';

interface Props {
  readonly runtime: Runtime;
  readonly loop: Loop;
  readonly screen: Screen;
}

/** Holds the terminal for as long as it is mounted. Ink unmounts it however the process ends. */
function Terminal({ runtime, loop, screen }: Props): null {
  const { current } = useRef({ keys: new KeyReader(), raw: '', hold: null as Hold | null });

  const press = (key: Key): void => {
    if (key.name === 'ctrl-c') loop.stop();
    else if (key.name === 'ctrl-z') current.hold?.suspend();
    else if (key.name === 'ctrl-l') current.hold?.repaint();
    else loop.press(key);
  };
  useInput((input, key) => current.keys.read(input, key, current.raw).forEach(press));

  useEffect(() => {
    const remember = (chunk: string): void => {
      current.raw = chunk;
    };
    runtime.stdin.on('data', remember);
    current.hold = holdTerminal(runtime, screen, () => loop.redraw());
    return () => {
      runtime.stdin.off('data', remember);
      current.hold?.release();
    };
  }, [runtime, loop, screen, current]);
  return null;
}

/**
 * Runs the loop with the terminal in hand. Ink's own painting is left out: at full height it clears the screen and
 * the scrollback for every frame, and takes longer than a key press may.
 */
export async function browse(runtime: Runtime, loop: Loop, screen: Screen): Promise<void> {
  const stdout = Object.assign(new PassThrough().resume(), { columns: 80 }) as unknown as NodeJS.WriteStream;
  const options = { stdin: runtime.stdin, stdout, exitOnCtrlC: false, patchConsole: false };
  const app = render(<Terminal runtime={runtime} loop={loop} screen={screen} />, options);
  try {
    await Promise.race([loop.run(), app.waitUntilExit()]);
  } finally {
    loop.stop();
    app.unmount();
    screen.leave();
  }
}
