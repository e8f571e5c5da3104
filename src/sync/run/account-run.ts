import { applyPlan } from '../../model/access/open-workspace.ts';
import { type Account, accountKey } from '../../model/calendar/account.ts';
import { readLink } from '../../model/calendar/link.ts';
import { Draft } from '../../model/storage/draft.ts';
import { quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import type { HttpClient } from '../../net/client.ts';
import { findMoves, moveMeetings } from '../meetings/move-meetings.ts';
import { readScheduler, type Scheduler } from '../meetings/scheduler.ts';
import { type ListedCalendar, listCalendars } from '../providers/caldav/calendars.ts';
import { sameUrl } from '../providers/caldav/spelling.ts';
import { clientFor, type Session } from '../session.ts';
import { type Job, noting } from './job.ts';
import { observe } from './observe.ts';
import type { OutgoingChange } from './outgoing-changes.ts';
import type { Delivery } from './round.ts';
import { send } from './send.ts';
import { sendLabel } from './send-label.ts';

/** The network's part in one sync of one account. */
export class AccountRun {
  private readonly session: Session;
  private readonly workspace: Workspace;
  private readonly account: Account;
  private readonly jobs: readonly Job[];
  private client: HttpClient | null = null;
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
        this.client ??= await clientFor(session, account);
        const { client } = this;
        const links = await Promise.all(jobs.map(({ calendar }) => readLink(session.store, calendar)));
        const fresh = links.find((link) => link?.paired === 0 && !link.syncToken && !link.settled);
        if (fresh) await client.bePatient(fresh.remote.url);
        await this.moveMeetings(client);
        // One request tells which calendars have changed.
        const calendars = await client.evenUnasked(() => listCalendars(client, account.homes, { withTags: true }));
        await this.keepLogin(client);
        await this.mentionNew(calendars);
        for (const job of jobs) {
          const seen = await noting([job.report], () =>
            observe(session, client, job, calendars, () => this.askScheduler(client)),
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
    const { session, client } = this;
    for (const deleting of [true, false]) {
      for (const job of this.jobs) {
        const outgoingChanges = outbox.get(job)?.filter(({ type }) => (type === 'deleted') === deleting) ?? [];
        if (client && outgoingChanges.length > 0 && !job.report.error) {
          await noting([job.report], () => send(session, client, job, outgoingChanges));
        }
      }
    }
    for (const job of this.jobs.filter(({ again, report }) => !again && !report.error && !report.held)) {
      if (client) await noting([job.report], () => sendLabel(session, this.workspace, client, job));
    }
  }

  async close(): Promise<void> {
    await this.client?.close();
  }

  /** Remembers how the server wants the password, which spares each later command a request. */
  private async keepLogin({ wantsBasic }: HttpClient): Promise<void> {
    const { store, settings, dryRun } = this.session;
    if (dryRun || wantsBasic === Boolean(this.account.wantsBasic)) return;
    await applyPlan(store, settings, async (workspace) => {
      const draft = await Draft.begin(workspace);
      const key = accountKey(workspace.user.id, this.account.id);
      const account = await draft.record<Account>(key);
      if (account) await draft.setRecord(key, { ...account, wantsBasic }, { bookkeeping: true });
      return draft.plan('Sync', null, 'unlisted');
    });
  }

  /** Asks once in a sync, and only when there is something to do. */
  private async askScheduler(client: HttpClient): Promise<Scheduler | null> {
    if (this.account.schedules) this.scheduler ??= await readScheduler(this.workspace, client, this.account);
    return this.scheduler;
  }

  /** Before the first look at the calendars, where a move would seem to be a deletion and a new meeting. */
  private async moveMeetings(client: HttpClient): Promise<void> {
    if (!this.account.schedules || this.hasMoved) return;
    this.hasMoved = true;
    const moves = await findMoves(this.session, this.workspace, this.account);
    const scheduler = moves.length > 0 && (await this.askScheduler(client));
    if (scheduler) await moveMeetings(this.session, client, scheduler, moves, this.jobs);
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
