import { type Feed, feedSecret, readFeed } from '../../../model/calendar/account.ts';
import { Failure } from '../../../model/failure.ts';
import { sameValue } from '../../../model/item/same-value.ts';
import { calendarNotices, quoted } from '../../../model/wording.ts';
import type { Job } from '../../run/job.ts';
import type { Delivery } from '../../run/round.ts';
import type { Session } from '../../session.ts';
import { digestOf } from '../../state/local-side.ts';
import { type Download, download, keepValidators, readValidators } from './download.ts';

async function fetchChanges({ store, network }: Session, { calendar }: Job, feed: Feed): Promise<Download | null> {
  const address = await store.secret(feedSecret(feed.id));
  if (address === null) {
    const fix = 'Give it again with "caltool file subscribe NAME URL".';
    throw new Failure('feed-address-missing', `Its address is not stored here, since no backup holds it. ${fix}`);
  }
  const files = await store.files(calendar);
  const got = await download(
    address,
    feed,
    network,
    await readValidators(store, calendar.owner, feed, digestOf(files)),
  );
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
    async draft(store, draft) {
      if (!sameValue(await readFeed(store, calendar), feed)) return { type: 'overtaken' };
      const { changes, hold, files, addToDraft } = await mirrorFeed(store, draft, calendar, got);
      if (hold && !verdicts.here) return { type: 'held', hold };
      addToDraft();
      if (!session.dryRun) await keepValidators(store, calendar.owner, feed, files, got);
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
