import type { Calendar } from '../../model/calendar/calendar.ts';
import { type Account, readAccounts } from '../../model/sync/account.ts';
import { type Link, readLink } from '../../model/sync/link.ts';
import type { Workspace } from '../../model/workspace.ts';

export interface Linked {
  readonly calendar: Calendar;
  readonly link: Link;
  /** Null since it was disconnected. */
  readonly account: Account | null;
}

/** The user's calendars that are synced with a server, or once were. */
export async function readLinked({ store, user }: Workspace): Promise<Linked[]> {
  const accounts = await readAccounts(store, user.id);
  const linked: Linked[] = [];
  for (const calendar of await store.calendars(user.id)) {
    const link = await readLink(store, calendar);
    if (link) linked.push({ calendar, link, account: accounts.find(({ id }) => id === link.account) ?? null });
  }
  return linked;
}
