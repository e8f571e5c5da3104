import { shownCalendars } from '../../model/calendar/open-calendars.ts';
import { teamKey } from '../../model/directory/team.ts';
import { Draft } from '../../model/storage/draft.ts';
import type { Plan } from '../../model/storage/plan.ts';
import { type Account, accountKey, chooseAccount, readAccounts } from '../../model/sync/account.ts';
import { begunKey, linkKey } from '../../model/sync/link.ts';
import { Violations } from '../../model/violation.ts';
import { quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import { readLinked } from '../state/linked.ts';
import { BOOKKEEPING } from '../state/save-link.ts';
import { readPending } from './status.ts';

export interface Disconnection {
  /** Null if only calendars were let go. The caller forgets its password. */
  readonly account: Account | null;
  readonly calendars: readonly string[];
  /** The changes that had not been sent. */
  readonly waiting: number;
}

/**
 * Precondition: the named calendars are synced (`calendar-unknown`, `calendar-not-synced`); without any, the account
 * exists or is the only one (`account-unknown`, `account-ambiguous`).
 * Effect: those calendars, or the account and all of its, are no longer synced. They stay as ordinary calendars, and
 * nothing changes on the server.
 */
export async function planDisconnect(
  workspace: Workspace,
  name: string | undefined,
  names: readonly string[],
): Promise<Plan<Disconnection>> {
  const { store, user } = workspace;
  const violations = new Violations();
  const accounts = await readAccounts(store, user.id);
  const account =
    names.length > 0 && name === undefined ? null : chooseAccount(accounts, name, violations.at('account'));
  let linked = (await readLinked(workspace)).filter(
    (one) => one.account && (!account || one.account.id === account.id),
  );
  if (names.length > 0) {
    const report = violations.at('calendar');
    linked = (await shownCalendars(workspace, names, report)).flatMap(
      (wanted) =>
        linked.find(({ calendar }) => calendar.name === wanted.name) ??
        report(
          'calendar-not-synced',
          `The calendar ${quoted(wanted.name)} is not synced${account ? ` with ${account.name}` : ''}.`,
        ) ??
        [],
    );
  }
  violations.check('disconnect');

  const draft = await Draft.begin(workspace);
  let waiting = 0;
  for (const { calendar, link } of linked) {
    waiting += (await readPending(store, calendar, link)).waiting.length;
    if (link.remote.readOnly) draft.setCalendar(calendar, { ...calendar.settings, readOnly: false });
    await draft.setRecord(
      linkKey(calendar),
      { ...link, account: '', revision: link.revision + 1, settled: null },
      BOOKKEEPING,
    );
    // What is deleted from now on is nothing that the server should hear of, if the calendar is ever connected again.
    await draft.setRecord(begunKey(calendar), null, BOOKKEEPING);
  }
  const forgotten = names.length === 0 ? account : null;
  for (const key of forgotten ? [accountKey(user.id, forgotten.id), teamKey(user.id, forgotten.id)] : []) {
    await draft.setRecord(key, null, BOOKKEEPING);
  }
  const calendars = linked.map(({ calendar }) => calendar.name);
  return draft.plan('Disconnect', { account: forgotten, calendars, waiting }, 'unlisted');
}
