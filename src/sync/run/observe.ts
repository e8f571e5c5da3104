import { type Link, type RemoteCalendar, readLink, restoreIn, type Skipped } from '../../model/calendar/link.ts';
import { Failure } from '../../model/failure.ts';
import { entriesOf } from '../../model/item/item.ts';
import { sameValue } from '../../model/item/same-value.ts';
import { calendarNotices, quoted } from '../../model/wording.ts';
import { sameUrl } from '../../net/trust.ts';
import { decideWanted, type News, type RemoteItem, type Wanted } from '../decide/arrivals.ts';
import { fromServer, type Scheduler } from '../meetings/server-form.ts';
import type { ListedCalendar, Listing, Naming, Remote } from '../remote.ts';
import type { Session } from '../session.ts';
import { digestOf, needsRestoring, readLocalSide } from '../state/local-side.ts';
import { type Pair, Pairs } from '../state/pairs.ts';
import { type Job, noting, refetchesMissing } from './job.ts';

/** What the server says of one calendar, measured against one revision of its link. */
export interface Observation extends News, Pick<Wanted, 'confirmed'> {
  readonly revision: number;
  readonly remote: RemoteCalendar;
  readonly naming: Naming;
  /** Null if the fetch broke off. What did arrive is kept, and the next sync lists everything. */
  readonly marks: { readonly ctag: string | null; readonly syncToken: string | null } | null;
  /** A full listing had nothing in it. */
  readonly isEmpty: boolean;
  /** On a caltool host, the mark of its last restore. */
  readonly restore: string | null;
  /** Null unless the server schedules meetings itself. */
  readonly scheduler: Scheduler | null;
}

async function locate(server: Remote, job: Job, link: Link, all: readonly ListedCalendar[]): Promise<ListedCalendar> {
  const { url } = link.remote;
  const found = all.find(({ remote }) => sameUrl(remote.url, url)) ?? (await server.calendar(url));
  if (found) return found;
  const name = quoted(job.calendar.name);
  const ways = `"caltool server disconnect -c NAME" stops syncing it, and "caltool server publish NAME" then puts it back`;
  throw new Failure('calendar-gone', `The server no longer has the calendar ${name}. Your copy is kept: ${ways}.`);
}

async function fetchNews(
  session: Session,
  server: Remote,
  job: Job,
  { url, listing, wanted }: { readonly url: string; readonly listing: Listing; readonly wanted: Wanted },
): Promise<News> {
  const [found, gone, skipped]: [RemoteItem[], string[], Skipped[]] = [[], [...wanted.removed], [...wanted.skipped]];
  if (wanted.fetch.length === 0) return { found, gone, skipped };
  const codec = await session.store.codec();
  const progress = session.progress(`Fetching ${job.calendar.name}`);
  const { naming } = server;
  let done = 0;
  await noting([job], () =>
    server.fetch(url, wanted.fetch, codec, (fetched) => {
      progress(++done, wanted.fetch.length);
      const { name } = fetched;
      const listed = listing.members.get(naming.key(name));
      if (fetched.type === 'gone' && !listed) gone.push(name);
      else if (fetched.type === 'gone')
        skipped.push({ name, etag: null, reason: 'the server lists it and cannot find it' });
      else if (fetched.type === 'skipped') skipped.push({ name, etag: fetched.etag, reason: fetched.reason });
      else {
        const { etag, content, item } = fetched;
        const inDoubt = Boolean(listed?.etag) && !naming.sameTag(listed?.etag ?? null, etag);
        found.push({ name, etag, content, item, inDoubt });
      }
    }),
  );
  const notices = found.flatMap(({ item }) => item.notices ?? []);
  for (const notice of calendarNotices(job.calendar.name, notices)) session.settings.notify?.(notice);
  return { found, gone, skipped };
}

/** Asks the server what has changed, and changes nothing. Null if neither side has. */
export async function observe(
  session: Session,
  server: Remote,
  job: Job,
  calendars: readonly ListedCalendar[],
  askScheduler: () => Promise<Scheduler | null>,
): Promise<Observation | null> {
  const { store } = session;
  const { naming } = server;
  const link = await readLink(store, job.calendar);
  if (!link) return null;
  const { remote, ctag } = await locate(server, job, link, calendars);
  const files = await store.files(job.calendar);
  // The digest does not say which of two files with one UID was sent, so with such files the sides are compared.
  const hasSpares = (await store.spareFiles([job.calendar])).length > 0;
  const isQuietHere = !hasSpares && link.settled?.files === digestOf(files) && sameValue(remote, link.remote);
  if (isQuietHere && ctag !== null && ctag === link.settled?.ctag) return null;

  const pairs = (await Pairs.read(store, job.calendar)).byUid;
  const listing = await server.changes(remote, pairs.size === link.paired ? link.syncToken : null);
  const local = await readLocalSide(store, job.calendar, files);
  const isMissingHere = (pair: Pair): boolean =>
    needsRestoring(pair, local) || (refetchesMissing(job, remote) && !local.items.has(pair.uid));
  const wanted = decideWanted(listing, pairs.values(), link.skipped, isMissingHere, naming);
  const scheduler = await askScheduler();
  const news = await fetchNews(session, server, job, { url: remote.url, listing, wanted });
  const codec = await store.codec();
  const inOurForm = (one: RemoteItem): RemoteItem => {
    if (!scheduler || !entriesOf(one.item).some(({ organizer }) => organizer)) return one;
    const ours = fromServer(scheduler, one.content, pairs.get(one.item.uid)?.form?.renamed ?? null);
    return { ...one, ...ours, item: ours.content === one.content ? one.item : codec.read(ours.content) };
  };
  const isEmpty = listing.isFull && listing.members.size === 0;
  // A listing that lacks what we know of may lack more, so the next sync does not go on from it.
  const isFaulty = listing.isFull && news.found.some(({ name }) => !listing.members.has(naming.key(name)));
  const marks =
    isFaulty || (isEmpty && pairs.size > 0) ? { ctag: null, syncToken: null } : { ctag, syncToken: listing.syncToken };
  return {
    ...news,
    found: news.found.map(inOurForm),
    scheduler,
    confirmed: wanted.confirmed,
    revision: link.revision,
    remote,
    naming,
    marks: job.report.error ? null : marks,
    isEmpty,
    restore: restoreIn(listing.syncToken ?? ctag),
  };
}
