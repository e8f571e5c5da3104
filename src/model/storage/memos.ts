import type { Store } from './store.ts';

/** The JSON in one of a user's memos. A memo may be lost or damaged, so null if it is either. */
export async function readMemo<T>(store: Store, user: string, name: string): Promise<T | null> {
  const text = await store.memo(user, name);
  try {
    return JSON.parse(text ?? 'null');
  } catch {
    return null;
  }
}
