import { printable, printableJson } from '../format/text/printable.ts';

export const LOG_LEVELS = ['problems', 'requests', 'none'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

/** No header, query or body, since any of them may hold a secret. */
export interface RequestRecord {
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
  /** The same text is logged once a minute at most. */
  notice(text: string): void;
}

interface Sink {
  now(): number;
  write(descriptor: 2, text: string): void;
}

const QUIET_MS = 60_000;
const LONGEST_PATH = 300;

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
    notice(text) {
      if (sink.now() - noticedSince > QUIET_MS) {
        noticed.clear();
        noticedSince = sink.now();
      }
      if (!noticed.has(text)) write({ notice: text }, text);
      noticed.add(text);
    },
  };
}
