import type { Account } from '../../../model/calendar/account.ts';
import { type Codec, UnreadableItem } from '../../../model/storage/store.ts';
import type { Network } from '../../../net/client.ts';
import type { Fetched, Remote } from '../../remote.ts';
import { type Credentials, passwordClient } from '../../session.ts';
import { calendarAt, listCalendars, makeCalendar, relabel } from './calendars.ts';
import { discover, readScheduling } from './discover.ts';
import { type Answer, fetchItems, itemWrites, listItems, naming } from './items.ts';

/** A text that cannot be read keeps its tag, so that it is not fetched again until it changes. */
function itemIn(answer: Answer, codec: Codec): Fetched {
  if (answer.type === 'gone') return answer;
  if (answer.type === 'withheld') return { ...answer, type: 'skipped', etag: null };
  try {
    return { ...answer, item: codec.read(answer.content) };
  } catch (error) {
    if (!(error instanceof UnreadableItem)) throw error;
    return { type: 'skipped', name: answer.name, etag: answer.etag, reason: error.message };
  }
}

/** An account on a CalDAV server (RFC 4791). */
export async function openCalDav(account: Account, network: Network, credentials: Credentials): Promise<Remote> {
  const client = await passwordClient(account, network, credentials);
  const [home] = account.homes;
  return {
    naming,
    discover: () => discover(client, account.url),
    calendars: (options) => client.evenUnasked(() => listCalendars(client, account.homes, options)),
    calendar: (url) => calendarAt(client, url),
    changes: (calendar, token) => listItems(client, calendar, token),
    fetch: (url, members, codec, receive) => fetchItems(client, url, members, (one) => receive(itemIn(one, codec))),
    ...itemWrites(client),
    makeCalendar: async (name, label) => (home ? makeCalendar(client, home, name, label) : null),
    relabel: (url, label) => relabel(client, url, label),
    scheduling: () => readScheduling(client, home ?? account.url),
    expectFirstSync: (url) => client.bePatient(url),
    // Knowing how the server wants the password spares each later command a request.
    accountChanges: () =>
      client.wantsBasic === Boolean(account.wantsBasic) ? null : { wantsBasic: client.wantsBasic },
    close: () => client.close(),
  };
}
