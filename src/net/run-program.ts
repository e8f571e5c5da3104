import { spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { Failure } from '../model/failure.ts';

/** What a program inherits. A `Runtime` will do. */
export interface Surroundings {
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly cwd: string;
}

/** A file with its arguments, which no shell sees; or a line that the user wrote for their shell. */
type Program = readonly [file: string, ...words: string[]] | { readonly shell: string };

export interface Run {
  readonly output: string;
  /** Null on success; otherwise a clause to follow the program's name: "ended with status 1: no such key". */
  readonly problem: string | null;
}

export const NOT_FOUND = 'was not found';

const KEPT_OUTPUT = 65_536;
/** Something that the program left running may hold its pipes open for ever. */
const DRAIN_MS = 200;

export function startProblem({ code, message }: NodeJS.ErrnoException): string {
  if (code === 'ENOENT') return NOT_FOUND;
  return code === 'EACCES' ? 'is not a program that you may run' : `could not be started: ${message}`;
}

/** Runs a program to its end, or ends it after so many seconds. Never rejects for what the program does. */
export function runProgram(
  program: Program,
  { env, cwd }: Surroundings,
  { input = '', seconds }: { readonly input?: string | Uint8Array; readonly seconds: number },
): Promise<Run> {
  const [file, ...words] = 'shell' in program ? ([program.shell] as const) : program;
  return new Promise((resolve) => {
    const child = spawn(file, words, { env, cwd, shell: 'shell' in program, windowsHide: true });
    const heard = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'] as const) {
      child[name].setEncoding('utf8').on('data', (text: string) => {
        if (heard[name].length < KEPT_OUTPUT) heard[name] += text;
      });
    }
    const finish = (problem: string | null): void => {
      clearTimeout(timer);
      for (const pipe of [child.stdout, child.stderr]) (pipe as Socket).unref();
      const complaint = heard.stderr.trim().split('\n').at(-1)?.slice(0, 200).replace(/\.$/, '');
      resolve({ output: heard.stdout, problem: problem && (complaint ? `${problem}: ${complaint}` : problem) });
    };
    const ended = (status: number | null, signal: string | null): void =>
      finish(status === 0 ? null : signal ? `was ended by ${signal}` : `ended with status ${status}`);
    let timer = setTimeout(() => {
      child.kill('SIGKILL');
      finish(`did not finish within ${seconds} seconds`);
    }, seconds * 1000);
    child.on('error', (error) => finish(startProblem(error)));
    child.on('close', ended);
    child.on('exit', (status, signal) => {
      clearTimeout(timer);
      timer = setTimeout(ended, DRAIN_MS, status, signal);
    });
    // A program need not read what it is given.
    child.stdin.on('error', () => {}).end(input);
  });
}

/** Long enough to type the passphrase of a key ring. */
const PATIENCE_SECONDS = 120;

/** The first line that the user's command prints. A failure shows neither that nor the command, which may hold it. */
export async function passwordFromCommand(command: string, surroundings: Surroundings): Promise<string> {
  const { output, problem } = await runProgram({ shell: command }, surroundings, { seconds: PATIENCE_SECONDS });
  const [password = ''] = output.split(/\r?\n/, 1);
  if (problem === null && password !== '') return password;
  throw new Failure('password-command-failed', `The password command ${problem ?? 'printed no password'}.`);
}
