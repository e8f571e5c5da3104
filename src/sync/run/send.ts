import { Failure } from '../../model/failure.ts';
import { batches } from '../../model/grouping.ts';
import { applyPlan } from '../../model/opening/apply-plan.ts';
import { sameBytes } from '../../model/storage/change-set.ts';
import { Draft } from '../../model/storage/draft.ts';
import { readLink } from '../../model/sync/link.ts';
import { createItem, deleteItem, updateItem, type Written } from '../dav/write-items.ts';
import type { HttpClient } from '../http/client.ts';
import { inParallel } from '../http/in-parallel.ts';
import type { Session } from '../session.ts';
import { Pairs } from '../state/pairs.ts';
import { saveLink } from '../state/save-link.ts';
import type { Job } from './job.ts';
import type { Parcel } from './parcels.ts';

type Receipt = readonly [Parcel, Written];

/** What was sent is recorded after so many. Being cut off in between costs the next sync a fetch, and no more. */
const RECORDED_EVERY = 500;
/** A server may fail on one item and take the rest. After so many failures it is taken to be down. */
const MOST_FAILURES = 3;

function deliver(client: HttpClient, { type, url, pair, body }: Parcel): Promise<Written> {
  if (!body) return deleteItem(client, url, pair.etag);
  return type === 'added' ? createItem(client, url, body.content) : updateItem(client, url, pair.etag, body.content);
}

function note(pairs: Pairs, [{ pair: was, body }, written]: Receipt): void {
  const pair = pairs.byUid.get(was.uid);
  // Another sync has seen the outcome already.
  if (!pair || pair.name !== was.name || pair.etag !== was.etag || pair.version !== was.version) return;
  if (written.type !== 'done') {
    // An outdated write may be the repeat of one that arrived. A rejected one did not.
    const texts = written.type === 'rejected' ? { ...pairs.texts(pair.uid), sent: [] } : undefined;
    pairs.set({ ...pair, rejected: written.reason }, texts);
  } else if (!body) pairs.delete(pair.uid);
  else {
    const { sent } = pairs.texts(pair.uid);
    const later = sent.slice(sent.findLastIndex((content) => sameBytes(content, body.content)) + 1);
    const stored = { ...pair, etag: written.etag, version: body.version, inDoubt: true, rejected: null };
    pairs.set(was.version === null ? { ...stored, isUnseen: true } : stored, { base: body.content, sent: later });
  }
}

async function record({ store, settings }: Session, { calendar }: Job, receipts: readonly Receipt[]): Promise<void> {
  await applyPlan(store, settings, async (workspace) => {
    const draft = await Draft.begin(workspace);
    const link = await readLink(workspace.store, calendar);
    if (link) {
      const pairs = await Pairs.read(workspace.store, calendar);
      for (const receipt of receipts) note(pairs, receipt);
      await saveLink(draft, calendar, link, { ...link, settled: null }, pairs);
    }
    return draft.plan('Sync', null, 'unlisted');
  });
}

function tell(job: Job, [{ id, title, type, attempt, body }, written]: Receipt): void {
  if (written.type === 'done') job.report.changes.push({ side: 'server', change: type, id, title });
  else {
    job.refused.set(attempt, written.reason);
    job.report.rejected.push({ id, title, reason: written.reason });
  }
  // The next round sees whether the server shows a new item. If it does not, it is left for the next sync to send.
  const isNew = written.type === 'done' && type === 'added';
  if (isNew) job.refused.set(attempt, 'the server said that it stored it, but does not show it');
  job.again ||=
    isNew || (written.type === 'done' ? body !== null && written.etag === null : written.type === 'outdated');
}

/** Makes the writes, and records how each ended. With `--dry-run`, only tells them. */
export async function send(session: Session, client: HttpClient, job: Job, parcels: readonly Parcel[]): Promise<void> {
  if (session.dryRun) {
    for (const { id, title, type } of parcels) job.report.changes.push({ side: 'server', change: type, id, title });
    return;
  }
  const progress = session.progress(`Sending ${job.calendar.name}`);
  const failures: Failure[] = [];
  let done = 0;
  for (const batch of batches(parcels, RECORDED_EVERY)) {
    const receipts: Receipt[] = [];
    try {
      await inParallel(batch, async (parcel) => {
        try {
          receipts.push([parcel, await deliver(client, parcel)]);
        } catch (error) {
          const mayGoOn = error instanceof Failure && /^(server-busy|connection-lost|timed-out)$/.test(error.code);
          if (!mayGoOn || failures.push(error) >= MOST_FAILURES) throw error;
        }
        progress(++done, parcels.length);
      });
    } finally {
      for (const receipt of receipts) tell(job, receipt);
      if (receipts.length > 0) await record(session, job, receipts);
    }
  }
  if (failures[0]) throw failures[0];
}
