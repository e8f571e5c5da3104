import { Failure } from '../failure.ts';
import type { Store } from './store.ts';

/** The key that all of a user's records are below. */
export const userFolder = (user: string): string => `users/${user}`;

/** The key of one of a user's records. They all follow a change of the user's id. */
export function userRecord(user: string, name: string): string {
  return `${userFolder(user)}/${name}`;
}

/** The names of a user's open calendars, the last opened first. */
export const openCalendarsKey = (user: string): string => userRecord(user, 'open');

export const filtersKey = (user: string): string => userRecord(user, 'filters');

export function encodeRecord(value: unknown): Uint8Array {
  return Buffer.from(`${JSON.stringify(value, null, 2)}\n`);
}

export function decodeRecord<T>(key: string, content: Uint8Array): T {
  try {
    return JSON.parse(
      Buffer.from(content)
        .toString()
        .replace(/^\ufeff/, ''),
    ) as T;
  } catch (cause) {
    throw new Failure('record-damaged', `${key}.json is damaged. Mend it, or run "caltool file check".`, { cause });
  }
}

/** A store that gives the same bytes again spares the parsing. */
const decoded = new WeakMap<Uint8Array, unknown>();

export async function readRecord<T>(store: Store, key: string): Promise<T | null> {
  const content = await store.record(key);
  if (content && !decoded.has(content)) decoded.set(content, decodeRecord(key, content));
  return content && (decoded.get(content) as T);
}

/** The JSON in one of a user's memos. A memo may be lost or damaged, so null if it is either. */
export async function readMemo<T>(store: Store, user: string, name: string): Promise<T | null> {
  const text = await store.memo(user, name);
  try {
    return JSON.parse(text ?? 'null');
  } catch {
    return null;
  }
}
