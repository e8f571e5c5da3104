import type { Application } from '../app/application.ts';
import type { Display, Surface } from '../format/display.ts';
import type { Progress } from '../model/storage/store.ts';
import type { Workspace, WorkspaceSettings } from '../model/workspace.ts';
import type { GlobalFlags } from './command.ts';

/** What the program takes from its process. `cli.ts` builds it, and nothing else reads `process`. */
export interface Runtime {
  readonly env: Readonly<Record<string, string | undefined>>;
  readonly cwd: string;
  readonly platform: NodeJS.Platform;
  readonly version: string;
  /** The absolute paths of Node and of the launcher, to start this program again. */
  readonly executable: readonly [node: string, launcher: string];
  /** Getters: the first use of each stream takes milliseconds. Print through the `Context`. */
  readonly stdin: NodeJS.ReadStream;
  readonly stdout: NodeJS.WriteStream;
  readonly stderr: NodeJS.WriteStream;
  /** Writes to stdout (1) or stderr (2), wholly, before it returns. */
  write(descriptor: 1 | 2, data: string | Uint8Array): void;
  isTerminal(descriptor: 0 | 1 | 2): boolean;
  /** The real time, in milliseconds since 1970. */
  now(): number;
  /** Makes this the runtime's local zone. */
  setLocalZone(name: string): void;
  /** From the first call on, SIGINT, SIGTERM and SIGHUP abort this signal instead of ending the process. */
  stopSignal(): AbortSignal;
  /** Hears of Ctrl-Z, or of going on after it. Returns how to stop listening. */
  onSignal(signal: 'SIGTSTP' | 'SIGCONT', listener: () => void): () => void;
  /** Does what Ctrl-Z would, for a terminal in raw mode. */
  suspend(): void;
}

/** The one thing that every command is handed. */
export interface Context {
  readonly runtime: Runtime;
  readonly flags: GlobalFlags;
  /** The config dir, as an absolute path. */
  readonly home: string;
  /** The URL of the PostgreSQL database that is used instead of its files, if one is. */
  readonly database: string | undefined;
  /** The account on a caltool host that was named, of several. */
  readonly account: string | undefined;
  /** Whether there is a person to ask. */
  readonly interactive: boolean;
  /** Who acts, in which zone, by which clock. A pretended time stands still. */
  readonly settings: WorkspaceSettings;

  /** Everything that caltool can do: `app.call(name, input)`. With `--dry-run` it only plans. */
  readonly app: Application;

  /** As things are now; call again to see changes. */
  workspace(): Promise<Workspace>;
  /** The one calendar named with `-c`, if any. More than one is wrong usage. */
  targetCalendar(): string | undefined;

  /** Stdout as it is now. */
  surface(): Surface;
  /** Writes part of a full screen or of a prompt, by default to stdout, in the theme's colours. */
  draw(text: string, descriptor?: 1 | 2): void;
  display(workspace: Workspace): Promise<Display>;
  /** Prints the result: with `--json` the first function's value, else the second's text, which ends without a break. */
  print(json: () => unknown, text: (display: Display) => string | Promise<string>): Promise<void>;
  /** Likewise, for a result that is its own JSON. */
  printResult<T>(result: T, text: (result: T, display: Display) => string): Promise<void>;
  /** Likewise, for a command that keeps running: its JSON is one value a line. */
  printEvent(json: () => unknown, text: (display: Display) => string | Promise<string>): Promise<void>;
  /** Likewise, without reading the store: for a command that must work however damaged that is. */
  printPlain(json: () => unknown, text: (surface: Surface) => string): Promise<void>;
  /** One line on stderr, made printable. With `--json` it waits for the result, since a failure stands there alone. */
  notice(text: string): void;
  /** Hands every notice to this function instead, and draws no progress; null ends that. */
  divertNotices(to: ((text: string) => void) | null): void;
  /** A bar on a terminal's stderr, once the work has lasted long enough to need one. */
  progress(label: string): Progress;
}
