import { createHash } from 'node:crypto';
import { closeSync, fsyncSync, openSync, readSync, writeFileSync } from 'node:fs';
import type { Change, ChangeHeader } from '../../../model/storage/change-set.ts';
import { orIfAbsent, PRIVATE_FILE, readIfThere } from '../disk.ts';

/*
 * An entry's file is a line of JSON with its header; then for each change a line of JSON, followed by the bytes
 * before and after, whose lengths it states; then a line with the SHA-1 of all that.
 */

export interface EntryHeader extends ChangeHeader {
  readonly items: number;
  /** Makes the names of the entry's temporary files its own. */
  readonly token: string;
  /** The folder of each calendar, by owner/name, that is used in place. */
  readonly folders: Readonly<Record<string, string>>;
  /** The calendars, as owner/name, whose folders the entry makes. */
  readonly created: readonly string[];
}

export interface Entry {
  readonly header: EntryHeader;
  readonly changes: readonly Change[];
}

const WRITE_AT = 1 << 20;
const LONGEST_HEADER = 1 << 16;
const CHECKSUM_LENGTH = 41;

export function writeEntry(path: string, { header, changes }: Entry): void {
  const descriptor = openSync(path, 'wx', PRIVATE_FILE);
  const hash = createHash('sha1');
  const pending = Buffer.allocUnsafe(WRITE_AT);
  let size = 0;
  const write = (bytes: Uint8Array): void => {
    hash.update(bytes);
    writeFileSync(descriptor, bytes);
  };
  const drain = (): void => {
    write(pending.subarray(0, size));
    size = 0;
  };
  const put = (bytes: Uint8Array | null): void => {
    if (!bytes) return;
    if (size + bytes.length > WRITE_AT) drain();
    if (bytes.length > WRITE_AT) write(bytes);
    else {
      pending.set(bytes, size);
      size += bytes.length;
    }
  };
  const line = (value: unknown): Buffer => Buffer.from(`${JSON.stringify(value)}\n`);
  try {
    put(line(header));
    for (const change of changes) {
      if (change.type === 'calendar') put(line(change));
      else {
        put(line({ ...change, before: change.before?.length ?? null, after: change.after?.length ?? null }));
        put(change.before);
        put(change.after);
      }
    }
    drain();
    writeFileSync(descriptor, `${hash.digest('hex')}\n`);
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Null if the file is gone or damaged. */
export function readEntry(path: string): Entry | null {
  const content = readIfThere(path);
  if (!content || content.length <= CHECKSUM_LENGTH) return null;
  const body = content.subarray(0, -CHECKSUM_LENGTH);
  if (content.toString('latin1', body.length) !== `${createHash('sha1').update(body).digest('hex')}\n`) return null;
  let at = 0;
  const take = (length: number): Buffer => {
    at += length;
    return body.subarray(at - length, at);
  };
  const line = (): unknown => JSON.parse(take(body.indexOf(0x0a, at) + 1 - at).toString());
  const bytes = (length: unknown): unknown => (typeof length === 'number' ? take(length) : length);
  const header = line() as EntryHeader;
  const changes: Change[] = [];
  while (at < body.length) {
    const change = line() as Change;
    changes.push({ ...change, before: bytes(change.before), after: bytes(change.after) } as Change);
  }
  return { header, changes };
}

/** Without reading the rest. Null if the file is gone or begins with no header. */
export function readHeader(path: string): EntryHeader | null {
  const descriptor = orIfAbsent(() => openSync(path, 'r'), null);
  if (descriptor === null) return null;
  try {
    const start = Buffer.allocUnsafe(LONGEST_HEADER);
    const end = start.subarray(0, readSync(descriptor, start)).indexOf(0x0a);
    const header: EntryHeader | undefined =
      end < 0 ? readEntry(path)?.header : JSON.parse(start.toString('utf8', 0, end));
    return header?.token ? header : null;
  } catch (error) {
    if (error instanceof SyntaxError) return null;
    throw error;
  } finally {
    closeSync(descriptor);
  }
}
