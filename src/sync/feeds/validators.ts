import { readMemo } from '../../model/storage/memos.ts';
import type { Store } from '../../model/storage/store.ts';
import type { Feed } from '../../model/sync/feed.ts';

// These are memos, since many feeds change them on every fetch, which would fill the journal.

/** For a conditional request. */
export interface Validators {
  readonly etag: string | null;
  readonly lastModified: string | null;
}

/** They hold only while the digest of the calendar's files is the one that their fetch left. */
export async function readValidators(
  store: Store,
  user: string,
  { id }: Feed,
  files: string,
): Promise<Validators | null> {
  const known = await readMemo<Validators & { readonly files: string }>(store, user, `feed-${id}`);
  return known?.files === files ? known : null;
}

export function keepValidators(
  store: Store,
  user: string,
  { id }: Feed,
  files: string,
  { etag, lastModified }: Validators,
): Promise<void> {
  return store.setMemo(user, `feed-${id}`, JSON.stringify({ etag, lastModified, files }));
}
