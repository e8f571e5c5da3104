import { applyPlan } from '../../model/access/open-workspace.ts';
import { type Account, accountRecord } from '../../model/calendar/account.ts';
import { type Label, labelOf, linkRecord, readLink } from '../../model/calendar/link.ts';
import { sameCalendar } from '../../model/storage/calendar.ts';
import { Draft } from '../../model/storage/draft.ts';
import { listed, quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import { sameUrl } from '../../net/failures.ts';
import { findMoves, moveMeetings } from '../meetings/move-meetings.ts';
import type { Scheduler } from '../meetings/server-form.ts';
import { type ListedCalendar, openAccount, type Remote } from '../remote.ts';
import { credentialsOf, type Session } from '../session.ts';
import { BOOKKEEPING } from '../state/links.ts';
import { type Job, noting } from './job.ts';
import { observe } from './observe.ts';
import type { OutgoingChange } from './outgoing-changes.ts';
import type { Delivery } from './round.ts';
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
  const { store, settings, dryRun } = session;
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

  await applyPlan(store, settings, async (workspace) => {
    const draft = await Draft.begin(workspace);
    const held = await readLink(workspace.store, calendar);
    if (held) {
      const next = { ...held, label, remote: { ...held.remote, ...some(after, due) }, revision: held.revision + 1 };
      await draft.setRecord(linkRecord(calendar), next, BOOKKEEPING);
    }
    return draft.plan('Sync', null, 'unlisted');
  });
}

/** The network's part in one sync of one account. */
export class AccountRun {
  private readonly session: Session;
  private readonly workspace: Workspace;
  private readonly account: Account;
  private readonly jobs: readonly Job[];
  private remote: Remote | null = null;
  private scheduler: Scheduler | null = null;
  private hasMoved = false;

  constructor(session: Session, workspace: Workspace, account: Account, jobs: readonly Job[]) {
    this.session = session;
    this.workspace = workspace;
    this.account = account;
    this.jobs = jobs;
  }

  async observe(due: ReadonlySet<Job>): Promise<Delivery[]> {
    const { session, account } = this;
    const jobs = this.jobs.filter((job) => due.has(job));
    const deliveries: Delivery[] = [];
    if (jobs.length === 0) return deliveries;
    await noting(
      jobs.map(({ report }) => report),
      async () => {
        this.remote ??= await openAccount(account, session.network, credentialsOf(session, account));
        const { remote } = this;
        const links = await Promise.all(jobs.map(({ calendar }) => readLink(session.store, calendar)));
        const fresh = links.find((link) => link?.paired === 0 && !link.syncToken && !link.settled);
        if (fresh) await remote.expectFirstSync?.(fresh.remote.url);
        await this.moveMeetings(remote);
        // One request tells which calendars have changed.
        const calendars = await remote.calendars({ withTags: true });
        await this.updateAccount(remote);
        await this.mentionNew(calendars);
        for (const job of jobs) {
          const seen = await noting([job.report], () =>
            observe(session, remote, job, calendars, () => this.askScheduler(remote)),
          );
          if (!seen) continue;
          const { reconcile } = await import('./reconcile.ts');
          deliveries.push({ job, draft: (store, draft) => reconcile(store, draft, job, seen) });
        }
      },
    );
    return deliveries;
  }

  /** Deletions go first: an item that moved to another calendar may exist only once in the account. */
  async send(outbox: ReadonlyMap<Job, readonly OutgoingChange[]>): Promise<void> {
    const { session, remote } = this;
    for (const deleting of [true, false]) {
      for (const job of this.jobs) {
        const outgoingChanges = outbox.get(job)?.filter(({ type }) => (type === 'deleted') === deleting) ?? [];
        if (remote && outgoingChanges.length > 0 && !job.report.error) {
          await noting([job.report], () => send(session, remote, job, outgoingChanges));
        }
      }
    }
    for (const job of this.jobs.filter(({ again, report }) => !again && !report.error && !report.held)) {
      if (remote) await noting([job.report], () => sendLabel(session, this.workspace, remote, job));
    }
  }

  async close(): Promise<void> {
    await this.remote?.close();
  }

  /** Records what the provider has learned of the account. */
  private async updateAccount(remote: Remote): Promise<void> {
    const { store, settings, dryRun } = this.session;
    const changes = remote.accountChanges?.();
    if (dryRun || !changes) return;
    await applyPlan(store, settings, async (workspace) => {
      const draft = await Draft.begin(workspace);
      const record = accountRecord(workspace.user.id, this.account.id);
      const account = await draft.record(record);
      if (account) await draft.setRecord(record, { ...account, ...changes }, { bookkeeping: true });
      return draft.plan('Sync', null, 'unlisted');
    });
  }

  /** Asks once in a sync, and only when there is something to do. */
  private async askScheduler(remote: Remote): Promise<Scheduler | null> {
    const { workspace, account } = this;
    if (account.schedules && remote.scheduling)
      this.scheduler ??= { workspace, account, ...(await remote.scheduling()), moves: new Map() };
    return this.scheduler;
  }

  /** Before the first look at the calendars, where a move would seem to be a deletion and a new meeting. */
  private async moveMeetings(remote: Remote): Promise<void> {
    if (!this.account.schedules || this.hasMoved) return;
    this.hasMoved = true;
    const moves = await findMoves(this.session, this.workspace, this.account, remote.naming);
    const scheduler = moves.length > 0 && (await this.askScheduler(remote));
    if (scheduler) await moveMeetings(this.session, remote, scheduler, moves, this.jobs);
  }

  /** Once for each. */
  private async mentionNew(calendars: readonly ListedCalendar[]): Promise<void> {
    const { store, user, notify } = this.workspace;
    const { id, name, offered } = this.account;
    const fresh = calendars.filter(({ remote }) => !offered.some((url) => sameUrl(url, remote.url)));
    if (fresh.length === 0) return;
    const told = (await store.memo(user.id, `offered-${id}`))?.split('\n') ?? [];
    for (const { remote } of fresh.filter(({ remote }) => !told.includes(remote.url))) {
      const title = quoted(remote.displayName ?? remote.url);
      notify(`${name} has a new calendar, ${title}. "caltool server connect ${name}" offers it.`);
    }
    const urls = fresh.map(({ remote }) => remote.url).join('\n');
    if (!this.session.dryRun) await store.setMemo(user.id, `offered-${id}`, urls);
  }
}
