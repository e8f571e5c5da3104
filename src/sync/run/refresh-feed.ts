import { type Feed, feedSecret, readFeed, type Trust } from '../../model/calendar/account.ts';
import { Failure } from '../../model/failure.ts';
import type { Item } from '../../model/item/item.ts';
import { sameValue } from '../../model/item/same-value.ts';
import { readMemo } from '../../model/storage/records.ts';
import type { Store } from '../../model/storage/store.ts';
import { calendarNotices, quoted } from '../../model/wording.ts';
import { type Listing, openFeed } from '../remote.ts';
import type { Session } from '../session.ts';
import { digestOf } from '../state/local-side.ts';
import type { Delivery, Job } from './job.ts';

/** All that a feed holds. */
export interface FeedContent extends NonNullable<Listing['remarks']> {
  readonly items: readonly Item[];
  readonly token: string | null;
}

/** Null if the feed has not changed since the token. */
export async function fetchFeed(
  session: Session,
  address: string,
  trust: Trust,
  token: string | null,
): Promise<FeedContent | null> {
  const remote = await openFeed(address, trust, session.network);
  try {
    const [only] = await remote.calendars();
    const listing = only && (await remote.changes(only.remote, token));
    if (!only || !listing?.isFull) return null;
    const members = [...listing.members.values()].filter((member) => member !== null);
    const items: Item[] = [];
    await remote.fetch(only.remote.url, members, await session.store.codec(), (fetched) => {
      if (fetched.type === 'found') items.push(fetched.item);
    });
    return { items, token: listing.syncToken, skipped: [], notices: [], ...listing.remarks };
  } finally {
    await remote.close();
  }
}

/**
 * The token holds only while the calendar's files have this digest. It is a memo, since many feeds change it on every
 * fetch, which would fill the journal.
 */
export function keepToken(
  store: Store,
  user: string,
  { id }: Feed,
  files: string,
  token: string | null,
): Promise<void> {
  return store.setMemo(user, `feed-${id}`, JSON.stringify({ token, files }));
}

async function readToken(store: Store, user: string, { id }: Feed, files: string): Promise<string | null> {
  const known = await readMemo<{ token?: string | null; files: string }>(store, user, `feed-${id}`);
  return known?.files === files ? (known.token ?? null) : null;
}

async function fetchChanges(session: Session, { calendar }: Job, feed: Feed): Promise<FeedContent | null> {
  const { store } = session;
  const address = await store.secret(feedSecret(feed.id));
  if (address === null) {
    const fix = 'Give it again with "caltool file subscribe NAME URL".';
    throw new Failure('feed-address-missing', `Its address is not stored here, since no backup holds it. ${fix}`);
  }
  const files = await store.files(calendar);
  const got = await fetchFeed(session, address, feed, await readToken(store, calendar.owner, feed, digestOf(files)));
  if (got?.items.length === 0 && files.length > 0)
    throw new Failure('feed-empty', `The feed from ${feed.host} is empty.`);
  return got;
}

/** Fetches a subscription, and changes nothing. Null if it has not changed. */
export async function observeFeed(session: Session, job: Job): Promise<Delivery | null> {
  const { calendar, verdicts } = job;
  const feed = await readFeed(session.store, calendar);
  if (!feed || verdicts.here === 'keep') return null;
  const got = await fetchChanges(session, job, feed).catch((cause: unknown) => {
    if (!(cause instanceof Failure)) throw cause;
    throw new Failure(cause.code, `${quoted(calendar.name)} keeps its last good copy. ${cause.message}`, { cause });
  });
  if (!got) return null;
  const { mirrorFeed } = await import('./mirror-feed.ts');
  return {
    job,
    async draft(draft) {
      const { store } = draft;
      if (!sameValue(await readFeed(store, calendar), feed)) return { type: 'overtaken' };
      const { changes, hold, files, addToDraft } = await mirrorFeed(draft, calendar, got);
      if (hold && !verdicts.here) return { type: 'held', hold };
      addToDraft();
      if (!session.dryRun) await keepToken(store, calendar.owner, feed, files, got.token);
      if (changes.length > 0)
        for (const notice of calendarNotices(calendar.name, got.notices)) session.settings.notify?.(notice);
      const skipped = changes.length > 0 ? got.skipped : [];
      return {
        type: 'drafted',
        told: { changes, skipped, conflicts: [], revived: [], unreached: [], rejected: [] },
        outgoingChanges: [],
      };
    },
  };
}
