import { Failure } from '../failure.ts';
import type { RecordStore } from './store.ts';

/** One JSON document in a store: where it is, and how to tell that it holds a `T`. */
export interface RecordRef<T> {
  readonly key: string;
  /**
   * The newest version that this program can read. A record of version 1 does not state it. A later one has the field
   * `recordVersion`, so that an older program refuses it and does not misread it. An optional field needs no new version.
   */
  readonly version: number;
  /** Views run it, so it is a quick look at the outline, written without a validator. */
  readonly check: (value: unknown) => value is T;
}

/** Defines a kind of record. Call the result with what `key` takes, or its `at` with a key that the store has listed. */
export function defineRecord<T, Args extends unknown[]>(
  kind: Omit<RecordRef<T>, 'key'> & { readonly key: (...args: Args) => string },
) {
  const at = (key: string): RecordRef<T> => ({ ...kind, key });
  return Object.assign((...args: Args) => at(kind.key(...args)), { at });
}

export const isList = <T>(value: unknown): value is readonly T[] => Array.isArray(value);
export const isObject = <T>(value: unknown): value is T =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** A record of whatever kind and version, for moving or removing it. */
export const anyRecord = defineRecord({
  key: (key: string) => key,
  version: Number.POSITIVE_INFINITY,
  check: (_value: unknown): _value is unknown => true,
});

/** The key that all of a user's records are below. */
export const userFolder = (user: string): string => `users/${user}`;

/** The key of one of a user's records. They all follow a change of the user's id. */
export function userRecord(user: string, name: string): string {
  return `${userFolder(user)}/${name}`;
}

/** The names of a user's open calendars, the last opened first. */
export const openRecord = defineRecord({
  key: (user: string) => userRecord(user, 'open'),
  version: 1,
  check: isList<string>,
});

export function encodeRecord(value: unknown): Uint8Array {
  return Buffer.from(`${JSON.stringify(value, null, 2)}\n`);
}

/** The JSON in a file that people may have edited. Throws `record-damaged`. */
export function parseRecord(key: string, content: Uint8Array): unknown {
  const text = Buffer.from(content).toString();
  try {
    return JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (cause) {
    throw new Failure('record-damaged', `${key}.json is damaged. Mend it, or run "caltool file check".`, { cause });
  }
}

function checked<T>({ key, version, check }: RecordRef<T>, value: unknown): T | null {
  if (isObject<{ recordVersion?: number }>(value) && (value.recordVersion ?? 1) > version)
    throw new Failure('storage-too-new', `${key}.json was written by a newer caltool. Upgrade this one.`);
  if (value === null || check(value)) return value;
  throw new Failure(
    'record-damaged',
    `${key}.json is damaged: it holds the wrong kind of value. Mend it, or restore a backup.`,
  );
}

/** Null if there is no content. Throws `record-damaged` or `storage-too-new`. */
export function decodeRecord<T>(record: RecordRef<T>, content: Uint8Array | null): T | null {
  return content && checked(record, parseRecord(record.key, content));
}

/** A store that gives the same bytes again spares the parsing. */
const parsed = new WeakMap<Uint8Array, unknown>();

/** Null if there is none. Throws as `decodeRecord` does. */
export async function readRecord<T>(store: RecordStore, record: RecordRef<T>): Promise<T | null> {
  const content = await store.record(record.key);
  if (content && !parsed.has(content)) parsed.set(content, parseRecord(record.key, content));
  return content && checked(record, parsed.get(content));
}

/** The JSON in one of a user's memos. A memo may be lost or damaged, so null if it is either. */
export async function readMemo<T>(store: RecordStore, user: string, name: string): Promise<T | null> {
  const text = await store.memo(user, name);
  try {
    return JSON.parse(text ?? 'null');
  } catch {
    return null;
  }
}
