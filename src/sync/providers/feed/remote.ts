import { randomUUID } from 'node:crypto';
import type { Trust } from '../../../model/calendar/account.ts';
import type { Item } from '../../../model/item/item.ts';
import type { Network } from '../../../net/client.ts';
import type { Listing, Remote, Written } from '../../remote.ts';
import { download } from './download.ts';

const refuse = async (): Promise<Written> => ({ type: 'rejected', reason: 'a feed is read-only' });

/**
 * An iCalendar file on the web, as one read-only calendar. Its items are named by their UIDs and have no tags. The token
 * holds the file's ETag and its time of change, a line each.
 */
export function feedAt(address: string, trust: Trust, network: Network): Remote {
  // The rest of the address is a secret.
  const url = `${new URL(address).origin}/`;
  const remote = { url, displayName: null, color: null, readOnly: true, takesEvents: true, takesTasks: true };
  let items: Map<string, Item> | undefined;

  async function list(token: string | null): Promise<Listing> {
    const [etag, lastModified] = token?.split('\n') ?? [];
    const known = token === null ? null : { etag: etag || null, lastModified: lastModified || null };
    const got = await download(address, trust, network, known);
    if (!got) return { isFull: false, members: new Map(), syncToken: token };
    items = new Map();
    // A file of several calendars may hold a message about an item, under the same UID.
    for (const item of got.items) items.set(items.has(item.uid) ? `${item.uid}\n${items.size}` : item.uid, item);
    return {
      isFull: true,
      members: new Map([...items.keys()].map((name) => [name, { name, etag: null }])),
      syncToken: [got.etag, got.lastModified].join('\n'),
      remarks: { skipped: got.skipped, notices: got.notices },
    };
  }

  return {
    naming: { key: (name) => name, sameTag: () => false, newName: randomUUID },
    discover: async () => ({ calendars: [remote], schedules: false }),
    calendars: async () => [{ remote, ctag: null }],
    calendar: async (wanted) => (wanted === url ? { remote, ctag: null } : null),
    changes: (_, token) => list(token),
    async fetch(_, members, codec, receive) {
      if (!items) await list(null);
      for (const { name } of members) {
        const item = items?.get(name);
        if (!item) receive({ type: 'gone', name });
        else
          receive({
            type: 'found',
            name,
            etag: null,
            item,
            // Written only when it is asked for, since most items of a feed are as they were.
            get content() {
              return Buffer.from(codec.write(item));
            },
          });
      }
    },
    create: refuse,
    update: refuse,
    delete: refuse,
    move: refuse,
    makeCalendar: async () => null,
    relabel: async () => remote,
    close: async () => {},
  };
}
