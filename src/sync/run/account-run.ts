import { type Account, accountRecord } from '../../model/calendar/account.ts';
import { type Label, labelOf, linkRecord, readLink } from '../../model/calendar/link.ts';
import { sameCalendar } from '../../model/storage/calendar.ts';
import { listed, quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import { sameUrl } from '../../net/trust.ts';
import { moveMeetings } from '../meetings/move-meetings.ts';
import type { Scheduler } from '../meetings/server-form.ts';
import { type ListedCalendar, openAccount, type Remote } from '../remote.ts';
import { credentialsOf, type Session } from '../session.ts';
import { BOOKKEEPING, keepBooks } from '../state/links.ts';
import { type Delivery, type Job, noting } from './job.ts';
import { observe } from './observe.ts';
import type { OutgoingChange } from './outgoing-changes.ts';
import { send } from './send.ts';

const WORDS: Readonly<Record<keyof Label, string>> = { displayName: 'name', color: 'colour' };
const FIELDS = Object.keys(WORDS) as (keyof Label)[];

const inWords = (fields: readonly (keyof Label)[]): string => listed(fields.map((field) => WORDS[field]));
const some = (label: Label, fields: readonly (keyof Label)[]): Partial<Label> =>
  Object.fromEntries(fields.map((field) => [field, label[field]]));

/**
 * Sends a name or a colour that the user has changed since the last sync, once: what the server refuses stays as it is
 * here. What the server changed has been taken over by now, and so wins.
 */
async function sendLabel(session: Session, { notify }: Workspace, remote: Remote, job: Job): Promise<void> {
  const { store, dryRun } = session;
  const link = await readLink(store, job.calendar);
  const calendar = (await store.calendars(job.calendar.owner)).find((one) => sameCalendar(one, job.calendar));
  if (!link || !calendar) return;
  const label = labelOf(calendar.settings);
  const changed = FIELDS.filter((field) => label[field] !== link.label?.[field]);
  if (changed.length === 0) return;

  const maySend = link.label !== undefined && !link.remote.readOnly;
  const due = changed.filter((field) => maySend && label[field] !== null && label[field] !== link.remote[field]);
  const name = quoted(calendar.name);
  if (dryRun) {
    if (due.length > 0) notify(`Would send the new ${inWords(due)} of ${name}.`);
    return;
  }
  const after = (due.length > 0 && (await remote.relabel(link.remote.url, some(label, due)))) || link.remote;
  const taken = due.filter((field) => after[field] === label[field]);
  const refused = due.filter((field) => !taken.includes(field));
  if (taken.length > 0) notify(`Sent the new ${inWords(taken)} of ${name}.`);
  if (refused.length > 0)
    notify(`The server did not take the new ${inWords(refused)} of ${name}. That change stays here.`);

  await keepBooks(session, async (draft) => {
    const held = await readLink(draft.store, calendar);
    if (held) {
      const next = { ...held, label, remote: { ...held.remote, ...some(after, due) }, revision: held.revision + 1 };
      await draft.setRecord(linkRecord(calendar), next, BOOKKEEPING);
    }
  });
}

/** The network's part in one sync of one account. */
export function accountRun(session: Session, workspace: Workspace, account: Account, all: readonly Job[]) {
  let opened: Remote | undefined;
  let scheduler: Scheduler | null = null;
  let hasMoved = false;

  /** Records what the provider has learned of the account. */
  async function updateAccount(remote: Remote): Promise<void> {
    const changes = remote.accountChanges?.();
    if (session.dryRun || !changes) return;
    await keepBooks(session, async (draft, { user }) => {
      const record = accountRecord(user.id, account.id);
      const stored = await draft.record(record);
      if (stored) await draft.setRecord(record, { ...stored, ...changes }, BOOKKEEPING);
    });
  }

  /** Asks once in a sync, and only when there is something to do. */
  async function askScheduler(): Promise<Scheduler | null> {
    if (account.schedules && opened?.scheduling)
      scheduler ??= { workspace, account, ...(await opened.scheduling()), moves: new Map() };
    return scheduler;
  }

  /** Once for each. */
  async function mentionNew(calendars: readonly ListedCalendar[]): Promise<void> {
    const { store, user, notify } = workspace;
    const { id, name, offered } = account;
    const fresh = calendars.filter(({ remote }) => !offered.some((url) => sameUrl(url, remote.url)));
    if (fresh.length === 0) return;
    const told = (await store.memo(user.id, `offered-${id}`))?.split('\n') ?? [];
    for (const { remote } of fresh.filter(({ remote }) => !told.includes(remote.url))) {
      const title = quoted(remote.displayName ?? remote.url);
      notify(`${name} has a new calendar, ${title}. "caltool server connect ${name}" offers it.`);
    }
    const urls = fresh.map(({ remote }) => remote.url).join('\n');
    if (!session.dryRun) await store.setMemo(user.id, `offered-${id}`, urls);
  }

  return {
    async observe(due: ReadonlySet<Job>): Promise<Delivery[]> {
      const jobs = all.filter((job) => due.has(job));
      const deliveries: Delivery[] = [];
      if (jobs.length === 0) return deliveries;
      await noting(jobs, async () => {
        opened ??= await openAccount(account, session.network, credentialsOf(session, account));
        const remote = opened;
        const links = await Promise.all(jobs.map(({ calendar }) => readLink(session.store, calendar)));
        const fresh = links.find((link) => link?.paired === 0 && !link.syncToken && !link.settled);
        if (fresh) await remote.expectFirstSync?.(fresh.remote.url);
        // Before the first look at the calendars, where a move would seem to be a deletion and a new meeting.
        if (account.schedules && !hasMoved) {
          hasMoved = true;
          await moveMeetings(session, { workspace, account }, remote, all, askScheduler);
        }
        // One request tells which calendars have changed.
        const calendars = await remote.calendars({ withTags: true });
        await updateAccount(remote);
        await mentionNew(calendars);
        for (const job of jobs) {
          const seen = await noting([job], () => observe(session, remote, job, calendars, askScheduler));
          if (!seen) continue;
          const { reconcile } = await import('./reconcile.ts');
          deliveries.push({ job, draft: (draft) => reconcile(draft, job, seen) });
        }
      });
      return deliveries;
    },

    /** Deletions go first: an item that moved to another calendar may exist only once in the account. */
    async send(outbox: ReadonlyMap<Job, readonly OutgoingChange[]>): Promise<void> {
      const remote = opened;
      if (!remote) return;
      for (const deleting of [true, false]) {
        for (const job of all) {
          const changes = outbox.get(job)?.filter(({ type }) => (type === 'deleted') === deleting) ?? [];
          if (changes.length > 0 && !job.report.error) await noting([job], () => send(session, remote, job, changes));
        }
      }
      for (const job of all.filter(({ again, report }) => !again && !report.error && !report.held))
        await noting([job], () => sendLabel(session, workspace, remote, job));
    },

    close: () => opened?.close(),
  };
}
