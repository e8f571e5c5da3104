import { applyPlan, openWorkspace } from '../model/access/open-workspace.ts';
import { teamKey } from '../model/calendar/team.ts';
import { DIRECTORY_KEY } from '../model/directory/directory.ts';
import { owesMail } from '../model/meetings/mail/owed.ts';
import type { ChangeSet } from '../model/storage/change-set.ts';
import type { Planner } from '../model/storage/draft.ts';
import type { Progress, Store } from '../model/storage/store.ts';
import { PreconditionViolation, violation } from '../model/violation.ts';
import { fieldRef } from '../model/wording.ts';
import type { Workspace, WorkspaceSettings } from '../model/workspace.ts';
import type { Surroundings } from '../net/run-program.ts';
import { DRY_RUN_NOTICE } from './operation.ts';
import type { Announcer } from './operations/reminders.ts';
import { type InputOf, type OperationName, operationNamed, type ResultOf } from './table.ts';

/** The user's own computer: its files, its programs and its way to other computers. */
export interface Computer {
  /** The config dir, as an absolute path. */
  readonly home: string;
  /** The URL of the PostgreSQL database that is used instead of its files, if one is. */
  readonly database?: string | undefined;
  /** `now` is the real time, in milliseconds since 1970. */
  readonly runtime: Surroundings & { readonly version: string; readonly stdin?: AsyncIterable<Buffer>; now(): number };
  /** The account on a caltool host that was named, of several. */
  readonly account?: string | undefined;
  /** Whether to use the directory here, although the user is connected to a host. */
  readonly local?: boolean;
}

export interface Choice<T> {
  readonly name: string;
  readonly value: T;
}

/** Somebody whom an operation can ask what it finds out only midway. Each method throws if they give up. */
export interface Person {
  /** Returns only on a yes. */
  confirm(question: string): Promise<void>;
  choose<T>(question: string, choices: readonly Choice<T>[]): Promise<T>;
  chooseSeveral<T>(question: string, choices: readonly Choice<T>[]): Promise<T[]>;
  text(question: string, usual?: string): Promise<string>;
  password(question: string): Promise<string>;
}

/** What a front end gives the application. */
export interface Setup {
  /** Who acts, in which zone, by which clock, and who hears the notices. */
  readonly settings: WorkspaceSettings;
  /** The same store each time. The front end closes it. */
  store(): Promise<Store>;
  /** A server has none, since it works for people who are elsewhere. */
  readonly computer?: Computer;
  /** Plans each change and says what it would do, but makes none. */
  readonly dryRun?: boolean;
  /** Sends the mail that a change set owes to people outside. By default it is sent at once, from the computer. */
  mail?(workspace: Workspace, changeSet: ChangeSet, dryRun: boolean): void | Promise<void>;
  progress?(label: string): Progress;
  /** Whom to ask. With nobody, an operation takes the safe way, or refuses and names the input that would settle it. */
  person?(): Promise<Person | null>;
  /** Whether the zone was named for this run, and so beats every option. */
  readonly isZoneGiven?: boolean;
  readonly announcer?: Announcer;
  /** The input of the operation that is being done. */
  readonly input?: unknown;
  /** Checks or adjusts each workspace before the model sees it. */
  adapt?(workspace: Workspace): Workspace;
  /** Adds the front end's own part to each plan, under the same lock. */
  around?<T>(planner: Planner<T>): Planner<T>;
}

export interface CallOptions {
  readonly dryRun?: boolean;
  /** A dry run that says nothing and does not sync first: for a form that checks its answers. */
  readonly rehearsal?: boolean;
}

/**
 * What every front end calls. It opens the workspace, has the operation done here or on a caltool host, takes the
 * lock, commits, and does what follows a commit.
 */
export class Application {
  readonly setup: Setup;
  /** The workspace that was opened last, unless something has been committed since; and the one last planned in. */
  private readonly seen: { latest?: Workspace | undefined; planned?: Workspace };

  constructor(setup: Setup, seen: Application['seen'] = {}) {
    this.setup = setup;
    this.seen = seen;
  }

  /** The same application, with some of its setup changed. */
  with(changed: Partial<Setup>): Application {
    return new Application({ ...this.setup, ...changed }, this.seen);
  }

  get dryRun(): boolean {
    return this.setup.dryRun ?? false;
  }

  /** Throws `not-allowed` on a server. */
  get computer(): Computer {
    if (!this.setup.computer) throw violation('not-allowed', null, 'That can be done only on your own computer.');
    return this.setup.computer;
  }

  readonly notify = (notice: string): void => this.setup.settings.notify?.(notice);

  readonly progress = (label: string): Progress => this.setup.progress?.(label) ?? (() => {});

  async person(): Promise<Person | null> {
    return (await this.setup.person?.()) ?? null;
  }

  /**
   * Asks before something drastic. `yes` and a dry run skip the question. So does having nobody to ask, unless it is
   * `required`: then it throws `confirmation-needed`. Never ask inside a planner, which holds the lock.
   */
  async confirm(question: string, { yes = false, required = false }): Promise<void> {
    if (yes || this.dryRun) return;
    const person = await this.person();
    if (person) return person.confirm(question);
    if (required) throw violation('confirmation-needed', 'yes', `${question} Give ${fieldRef('yes')} to go ahead.`);
  }

  /** For code that operations use, which cannot import their table without a circle. */
  readonly operation = operationNamed;

  async call<N extends OperationName>(name: N, input: InputOf<N>, options: CallOptions = {}): Promise<ResultOf<N>> {
    const { rehearsal = false, dryRun = rehearsal || this.dryRun } = options;
    const operation = await operationNamed(name);
    const settings = rehearsal ? { ...this.setup.settings, notify: () => {} } : this.setup.settings;
    const app = this.with({ dryRun, settings, input, ...(rehearsal && { mail() {} }) });
    const { computer } = this.setup;
    await operation.before?.(app, input);
    if (operation.onHost && computer && !computer.local) {
      const workspace = await app.workspace();
      const { callOnHost } = workspace.hosts ? await import('./hosts/on-host.ts') : {};
      const done = await callOnHost?.(app, workspace, name, input, rehearsal);
      if (done) return done.result;
    }
    return operation.run(app, input);
  }

  /** As things are now; call again to see changes. */
  async workspace(): Promise<Workspace> {
    const workspace = await this.completed(await openWorkspace(await this.setup.store(), this.setup.settings), false);
    this.seen.latest = workspace;
    return workspace;
  }

  /** False before the first run. Opening a workspace would register the first user. */
  async hasUsers(): Promise<boolean> {
    return (await (await this.setup.store()).record(DIRECTORY_KEY)) !== null;
  }

  /** Calls the listener whenever the store changes. Gives the way to stop that. */
  async watch(listener: () => void): Promise<() => void> {
    return (await this.setup.store()).watch(listener);
  }

  /** The workspace in which to show a result. Users who have just changed their id or deleted themselves still get one. */
  async lastWorkspace(): Promise<Workspace> {
    const { latest, planned } = this.seen;
    try {
      return latest ?? (await this.workspace());
    } catch (error) {
      if (!planned || !(error instanceof PreconditionViolation)) throw error;
      return planned;
    }
  }

  /**
   * Plans and commits under the store's lock, gives the plan's notices, and mails those outside whom it concerns. It is
   * for operations, and for CalDAV's verbs; a front end calls an operation.
   */
  async commit<T>(planner: Planner<T>, progress?: Progress): Promise<T> {
    const { setup, seen, dryRun } = this;
    const store = await setup.store();
    let planned: Workspace | undefined;
    const planning: Planner<T> = async (held) => {
      const workspace = await this.completed(held, true);
      // The store that holds the lock is of no use once the lock has gone.
      planned = seen.planned = { ...workspace, store };
      return (setup.around?.(planner) ?? planner)(workspace);
    };
    const { changeSet, notices, result } = await applyPlan(store, setup.settings, planning, { dryRun, progress });
    seen.latest = undefined;
    for (const notice of notices) this.notify(notice);
    if (planned && owesMail(changeSet)) await this.mail(planned, changeSet);
    if (dryRun) this.notify(DRY_RUN_NOTICE);
    return result;
  }

  private async mail(workspace: Workspace, changeSet: ChangeSet): Promise<void> {
    const { setup, dryRun } = this;
    if (setup.mail) return setup.mail(workspace, changeSet, dryRun);
    await (await import('../mail/courier.ts')).mailChanges(this.computer, workspace, changeSet, { dryRun });
  }

  /** The workspace in which the input is read. */
  private async completed(plain: Workspace, planning: boolean): Promise<Workspace> {
    const workspace = await this.adapted(plain, planning);
    if (workspace.options.holidays === null) return workspace;
    return (await import('../model/calendar/holidays.ts')).withBusinessDays(workspace, this.setup.input);
  }

  /** The workspace as the front end wants it, knowing of the user's caltool hosts. */
  private async adapted(plain: Workspace, planning: boolean): Promise<Workspace> {
    const { computer, adapt } = this.setup;
    const workspace = adapt?.(plain) ?? plain;
    if (!computer) return workspace;
    const isAlone =
      computer.account === undefined && (await plain.store.recordKeys(teamKey(plain.user.id))).length === 0;
    return isAlone ? workspace : (await import('./hosts/with-hosts.ts')).withHosts(this, workspace, planning);
  }
}
