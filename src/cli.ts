import { fstatSync, statSync, writeSync } from 'node:fs';
import type { Runtime } from './commands/context.ts';
import { run } from './commands/runtime/run.ts';
import { storageFailure } from './store/files/disk.ts';

declare const CALTOOL_VERSION: string;

const terminals: boolean[] = [];

/** Node's streams take milliseconds to load, so they are asked only about a device that could be a terminal. */
function isTerminal(descriptor: 0 | 1 | 2): boolean {
  if (terminals[descriptor] === undefined) {
    const stats = fstatSync(descriptor);
    const couldBe = stats.isCharacterDevice() && stats.rdev !== statSync('/dev/null', { throwIfNoEntry: false })?.rdev;
    terminals[descriptor] = couldBe && process[(['stdin', 'stdout', 'stderr'] as const)[descriptor]].isTTY === true;
  }
  return terminals[descriptor];
}

/** A closed pipe ends the program quietly: whoever read it has all that they wanted. */
function write(descriptor: 1 | 2, data: string | Uint8Array): void {
  if (process.platform === 'win32' && isTerminal(descriptor)) {
    (descriptor === 1 ? process.stdout : process.stderr).write(data);
    return;
  }
  for (let rest = data; rest.length > 0; ) {
    try {
      // Text becomes a buffer only if the descriptor takes just a part of it.
      const done = typeof rest === 'string' ? writeSync(descriptor, rest) : writeSync(descriptor, rest);
      if (done === Buffer.byteLength(rest)) return;
      rest = (typeof rest === 'string' ? Buffer.from(rest) : rest).subarray(done);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EAGAIN') Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      else if (descriptor === 2) return;
      else if (code === 'EPIPE') process.exit(0);
      else throw storageFailure(error, 'the output', 'What was printed is incomplete.');
    }
  }
}

let stopping: AbortController | undefined;

function stopSignal(): AbortSignal {
  if (!stopping) {
    stopping = new AbortController();
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => stopping?.abort());
  }
  return stopping.signal;
}

const runtime: Runtime = {
  env: { ...process.env },
  cwd: process.cwd(),
  platform: process.platform,
  version: CALTOOL_VERSION,
  executable: [process.execPath, process.argv[1] ?? 'caltool'],
  get stdin() {
    return process.stdin;
  },
  get stdout() {
    return process.stdout;
  },
  get stderr() {
    return process.stderr;
  },
  write,
  isTerminal,
  now: Date.now,
  setLocalZone(name) {
    process.env.TZ = name;
  },
  stopSignal,
  onSignal(signal, listener) {
    process.on(signal, listener);
    return () => process.off(signal, listener);
  },
  suspend() {
    if (process.platform !== 'win32') process.kill(0, 'SIGTSTP');
  },
};

let isPrintedOnce = false;

/** The launcher has V8 spare memory in a view or a search that is printed once. False until the line is parsed. */
export const isSingleView = (): boolean => isPrintedOnce;

/** Gives the name of the command that ran, by which the launcher knows whether its code is in the cache yet. */
export const finished: Promise<string> = run(runtime, process.argv.slice(2), ({ subcommand, flags }) => {
  isPrintedOnce = /^(view |edit find$|$)/.test(subcommand.path) && !flags.watch;
}).then(({ status, command }) => {
  process.exitCode = status;
  return command;
});
