import { setTimeout as delay } from 'node:timers/promises';
import { mailChanges } from '../mail/courier.ts';
import { canSendMail, type MailPlace } from '../mail/send.ts';
import { takingTurns } from '../model/grouping.ts';
import type { Options } from '../model/options/table.ts';
import type { ChangeSet } from '../model/storage/change-set.ts';
import type { Store } from '../model/storage/store.ts';
import type { Workspace, WorkspaceSettings } from '../model/workspace.ts';
import { noteUnreached } from './dav/scheduling/status.ts';
import { faultText, type Log } from './log.ts';
import type { ServerOptions } from './options.ts';

/** What the server takes from the command that starts it. */
export interface Service {
  readonly store: Store;
  /** Those of whoever started it. Each request gets its own user and zone. */
  readonly settings: WorkspaceSettings;
  readonly options: ServerOptions;
  readonly log: Log;
  readonly mailer: Mailer;
  /** The real time, in milliseconds since 1970. */
  now(): number;
}

/** How long a caller waits to hear what became of its mail. */
const PATIENCE_MS = 5000;

/**
 * Mails the people outside, since a client leaves that to a server that schedules. It does so for everyone by the mail
 * options of whoever started the server, in the order of the changes, and keeps no client waiting.
 */
export class Mailer {
  /** If not, each mail is saved in the config dir's outbox. */
  readonly canSend: boolean;
  private readonly place: MailPlace;
  private readonly way: Pick<Options, 'smtp-url' | 'smtp-password-command' | 'sendmail-path'>;
  private readonly log: Log;
  private readonly inTurn = takingTurns();
  private readonly outcomes = new WeakMap<ChangeSet, Promise<ReadonlySet<string> | null>>();

  constructor(place: MailPlace, options: Options, log: Log) {
    const { 'smtp-url': url, 'smtp-password-command': command, 'sendmail-path': sendmail } = options;
    this.way = { 'smtp-url': url, 'smtp-password-command': command, 'sendmail-path': sendmail };
    this.canSend = canSendMail({ options });
    this.place = place;
    this.log = log;
  }

  /** For a change set that is committed. */
  send(workspace: Workspace, changeSet: ChangeSet): void {
    const { notice } = this.log;
    const sender = { ...workspace, options: { ...workspace.options, ...this.way }, notify: notice };
    const outcome = this.inTurn(async () => {
      const unreached = await mailChanges(this.place, sender, changeSet, { asServer: true });
      await noteUnreached(workspace, changeSet, unreached).catch((error) =>
        notice(
          `That mail for ${workspace.user.id} was not sent could not be noted in the meeting: ${faultText(error)}`,
        ),
      );
      return unreached;
    }).catch((error) => {
      notice(`Mail for ${workspace.user.id} was not sent: ${faultText(error)}`);
      return null;
    });
    this.outcomes.set(changeSet, outcome);
  }

  /** The addresses that the mail of a change set did not reach. Null if that is not known within a few seconds. */
  unreached(changeSet: ChangeSet): Promise<ReadonlySet<string> | null> {
    return Promise.race([this.outcomes.get(changeSet) ?? null, delay(PATIENCE_MS, null, { ref: false })]);
  }

  async finished(): Promise<void> {
    await this.inTurn(async () => {});
  }
}
