import { readLink } from '../../model/calendar/link.ts';
import { Failure } from '../../model/failure.ts';
import { batches, inParallel } from '../../model/grouping.ts';
import { sameValue } from '../../model/item/same-value.ts';
import { leftRecord } from '../../model/meetings/mail/left-to-server.ts';
import { sameBytes } from '../../model/storage/change-set.ts';
import type { Remote, Written } from '../remote.ts';
import type { Session } from '../session.ts';
import { BOOKKEEPING, keepBooks, saveLink } from '../state/links.ts';
import { Pairs } from '../state/pairs.ts';
import type { Job } from './job.ts';
import type { OutgoingChange } from './outgoing-changes.ts';

type Receipt = readonly [OutgoingChange, Written];

/** What was sent is recorded after so many. Being cut off in between costs the next sync a fetch, and no more. */
const RECORDED_EVERY = 500;
/** A server may fail on one item and take the rest. After so many failures it is taken to be down. */
const MOST_FAILURES = 3;

async function deliver(remote: Remote, { type, url, pair, body, dispatch }: OutgoingChange): Promise<Written> {
  const place = { calendar: url, name: pair.name };
  let { etag } = pair;
  if (dispatch?.first) {
    const restated = await remote.update(place, etag, dispatch.first, { isQuiet: true });
    if (restated.type !== 'done') return restated;
    etag = restated.etag;
  }
  const manner = { isQuiet: dispatch?.isQuiet ?? false };
  if (!body) return remote.delete(place, etag, manner);
  const content = dispatch?.content ?? body.content;
  const written = await (type === 'added'
    ? remote.create(place, content, manner)
    : remote.update(place, etag, content, manner));
  // Without a tag the meeting is fetched again, which shows whom the server has reached.
  return written.type === 'done' && dispatch && !dispatch.isQuiet ? { ...written, etag: null } : written;
}

function note(pairs: Pairs, [{ pair: was, body, dispatch }, written]: Receipt): void {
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
    const stored = {
      ...pair,
      ...(dispatch && { form: dispatch.form }),
      name: written.name,
      etag: written.etag,
      version: body.version,
      inDoubt: true,
      rejected: null,
    };
    pairs.set(was.version === null ? { ...stored, isUnseen: true } : stored, { base: body.content, sent: later });
  }
}

async function record(session: Session, { calendar }: Job, receipts: readonly Receipt[]): Promise<void> {
  await keepBooks(session, async (draft) => {
    const link = await readLink(draft.store, calendar);
    if (link) {
      const pairs = await Pairs.read(draft.store, calendar);
      for (const receipt of receipts) note(pairs, receipt);
      await saveLink(draft, calendar, link, { ...link, settled: null }, pairs);
    }
    for (const [{ dispatch }, { type }] of receipts) {
      if (!dispatch?.note || type !== 'done') continue;
      const record = leftRecord(calendar.owner, dispatch.note.uid);
      if (sameValue(await draft.record(record), dispatch.note)) await draft.setRecord(record, null, BOOKKEEPING);
    }
  });
}

function tellSent({ settings }: Session, { report }: Job, { id, title, type, dispatch }: OutgoingChange): void {
  report.changes.push({ side: 'server', change: type, id, title });
  if (!dispatch) return;
  if (type === 'added' && dispatch.isQuiet) report.copied.push({ id, title });
  report.unreached.push(...dispatch.unreached.map((one) => ({ id, title, ...one })));
  if (dispatch.notice) settings.notify?.(dispatch.notice);
}

function tell(session: Session, job: Job, [outgoingChange, written]: Receipt): void {
  const { id, title, type, attempt, body } = outgoingChange;
  if (written.type === 'done') tellSent(session, job, outgoingChange);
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
export async function send(
  session: Session,
  remote: Remote,
  job: Job,
  outgoingChanges: readonly OutgoingChange[],
): Promise<void> {
  if (session.dryRun) {
    for (const outgoingChange of outgoingChanges) tellSent(session, job, outgoingChange);
    return;
  }
  const progress = session.progress(`Sending ${job.calendar.name}`);
  const failures: Failure[] = [];
  let done = 0;
  for (const batch of batches(outgoingChanges, RECORDED_EVERY)) {
    const receipts: Receipt[] = [];
    try {
      await inParallel(batch, async (outgoingChange) => {
        try {
          receipts.push([outgoingChange, await deliver(remote, outgoingChange)]);
        } catch (error) {
          const mayGoOn = error instanceof Failure && /^(server-busy|connection-lost|timed-out)$/.test(error.code);
          if (!mayGoOn || failures.push(error) >= MOST_FAILURES) throw error;
        }
        progress(++done, outgoingChanges.length);
      });
    } finally {
      for (const receipt of receipts) tell(session, job, receipt);
      if (receipts.length > 0) await record(session, job, receipts);
    }
  }
  if (failures[0]) throw failures[0];
}
