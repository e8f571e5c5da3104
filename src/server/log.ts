import { printable, printableJson } from '../format/text/printable.ts';
import { Failure } from '../model/failure.ts';

export const LOG_LEVELS = ['problems', 'requests', 'none'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

/** No header, query or body, since any of them may hold a secret. */
interface RequestRecord {
  readonly address: string;
  /** Only ever a registered id: what a failed login gives as its name may be a mistyped password. */
  readonly user: string | null;
  readonly method: string;
  readonly path: string;
  readonly status: number;
  readonly ms: number;
  /** The code of what went wrong, unless that is part of any client's routine. */
  readonly problem: string | null;
}

export interface Log {
  request(record: RequestRecord): void;
  /** Without what it quotes, or the name of an item's file. The same text is logged once a minute at most. */
  notice(text: string): void;
}

interface Sink {
  now(): number;
  write(descriptor: 2, text: string): void;
}

const QUIET_MS = 60_000;
const LONGEST_PATH = 300;

/** A command to which a notice points at its end. */
const ADVICE = /"caltool (?:file check|server outbox --send)"[^"]*$/;

/**
 * A message puts users' text between quotation marks, and a file may be named after its item's title. A title may hold
 * such marks itself, so everything from the first to the last is left out.
 */
function withoutUsersText(text: string): string {
  const end = ADVICE.exec(text)?.index ?? text.length;
  // A quotation mark in what looks like a file's name may open a title, and so has to stay.
  const unnamed = text.slice(0, end).replace(/[^/\\]*\.ics\b/gi, (name) => (name.includes('"') ? '"*.ics' : '*.ics'));
  return unnamed.replace(/".*"/s, '"…"') + text.slice(end);
}

/** An error that nobody expected may quote anything in its message, so the log has just its kind and where it arose. */
export function faultText(error: unknown): string {
  if (error instanceof Failure) return error.message;
  if (!(error instanceof Error)) return 'Something that is no error was thrown.';
  const { name, message, stack = '', code } = error as NodeJS.ErrnoException;
  const frames = stack.replace(message, '').match(/^ +at .*:\d+:\d+\)?$/gm) ?? [];
  return [code === undefined ? name : `${name} ${code}`, ...frames].join('\n');
}

export function createLog(level: LogLevel, json: boolean, sink: Sink): Log {
  const noticed = new Set<string>();
  let noticedSince = 0;
  const write = (fields: object, text: string): void => {
    if (level === 'none') return;
    const time = new Date(sink.now()).toISOString();
    sink.write(2, `${json ? printableJson({ time, ...fields }, false) : printable(`${time} ${text}`)}\n`);
  };
  return {
    request(record) {
      const { address, user, method, status, ms, problem } = record;
      if (problem === null && level !== 'requests') return;
      const path = record.path.slice(0, LONGEST_PATH);
      write(
        { ...record, path },
        `${address} ${user ?? '-'} ${method} ${path} ${status} ${ms}ms ${problem ?? ''}`.trim(),
      );
    },
    notice(whole) {
      const text = withoutUsersText(whole);
      if (sink.now() - noticedSince > QUIET_MS) {
        noticed.clear();
        noticedSince = sink.now();
      }
      if (!noticed.has(text)) write({ notice: text }, text);
      noticed.add(text);
    },
  };
}
