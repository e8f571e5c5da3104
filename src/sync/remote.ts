import type { Account, Trust } from '../model/calendar/account.ts';
import type { Label, RemoteCalendar, Skipped } from '../model/calendar/link.ts';
import type { CalendarReport } from '../model/calendar/sync-report.ts';
import { Failure } from '../model/failure.ts';
import type { Item } from '../model/item/item.ts';
import type { Codec } from '../model/storage/store.ts';
import { quoted } from '../model/wording.ts';
import type { Credentials, Session } from './session.ts';

/**
 * A place to sync with, such as a CalDAV account or a feed. This is all that a sync knows of it. A calendar's address,
 * an item's name, a tag and a token are the provider's own: a sync stores them and hands them back.
 *
 * A method throws a `Failure` if it cannot tell the answer. test/sync/contract holds every provider to the rest.
 */
export interface Remote {
  readonly naming: Naming;
  /** Looks at the place for the first time. */
  discover(): Promise<Discovery>;
  /** Tags may be costly, and need only be given if they are asked for. */
  calendars(options?: { readonly withTags: boolean }): Promise<ListedCalendar[]>;
  /** Null if there is no calendar at this address. */
  calendar(url: string): Promise<ListedCalendar | null>;
  /** At least what has changed since the token. Without one, or with one that has expired, it lists everything. */
  changes(calendar: RemoteCalendar, token: string | null): Promise<Listing>;
  /** Calls `receive` once for each member, as the answers arrive. */
  fetch(url: string, members: readonly Member[], codec: Codec, receive: (fetched: Fetched) => void): Promise<void>;

  /** The name is a proposal, which is the same if the write is repeated. The answer has the name that the item got. */
  create(place: Place, content: Uint8Array, manner: Manner): Promise<Written>;
  /** On the condition that the item still has this tag. Without a tag, on the condition that it exists. */
  update(place: Place, etag: string | null, content: Uint8Array, manner: Manner): Promise<Written>;
  /** On the same condition. An item that is gone already counts as deleted. */
  delete(place: Place, etag: string | null, manner: Manner): Promise<Written>;
  /** Tells no attendee. The new name is a proposal. */
  move(from: Place, to: Place): Promise<Written>;
  /** The address may be made from `name`. Null if there is no place for another calendar. */
  makeCalendar(name: string, label: Label): Promise<RemoteCalendar | null>;
  /** Gives the calendar as it is afterwards, which shows what was refused. Null if it is gone. */
  relabel(url: string, label: Partial<Label>): Promise<RemoteCalendar | null>;

  /** Only a place that `schedules` has to say. */
  scheduling?(): Promise<Scheduling>;
  /** Warns that a calendar is about to be listed for the first time, which may take a server much longer. */
  expectFirstSync?(url: string): Promise<void>;
  /** What the requests so far have shown to be out of date in the account's record, if anything. */
  accountChanges?(): Partial<Account> | null;
  close(): Promise<void>;
}

/** How a provider spells the names and tags of items. */
export interface Naming {
  /** The same for every spelling of one name. */
  key(name: string): string;
  /** An unknown tag equals none. */
  sameTag(a: string | null, b: string | null): boolean;
  /** A name to propose for a new item, which no other item has. */
  newName(): string;
}

export interface Discovery {
  readonly calendars: readonly RemoteCalendar[];
  /** It sends invitations and answers itself. */
  readonly schedules: boolean;
  /** What the provider wants to find in the account's record the next time. */
  readonly accountChanges?: Partial<Account>;
}

export interface ListedCalendar {
  readonly remote: RemoteCalendar;
  /** Differs after any change to its items. Null if the provider cannot tell, and then each sync asks for changes. */
  readonly ctag: string | null;
}

/** One version of one item in a calendar. */
export interface Member {
  readonly name: string;
  /** Differs after any change to the item. Null if it is not known. */
  readonly etag: string | null;
}

export interface Listing {
  /** Whether it lists everything, and not only what changed. */
  readonly isFull: boolean;
  /** By `Naming.key`. Null for an item that was removed. */
  readonly members: ReadonlyMap<string, Member | null>;
  /** Where the next listing goes on. Null if the provider can only list everything. */
  readonly syncToken: string | null;
  /** From a feed, which is read whole: what is no item, and what is not shown as the feed has it. */
  readonly remarks?: { readonly skipped: CalendarReport['skipped']; readonly notices: readonly string[] };
}

/** `gone` needs the calendar's own word, since a sync deletes the user's copy for it. When in doubt, it is `skipped`. */
export type Fetched =
  | (Member & { readonly type: 'found'; readonly item: Item; readonly content: Buffer })
  | { readonly type: 'gone'; readonly name: string }
  | (Skipped & { readonly type: 'skipped' });

/** Where an item is, or is to be. */
export interface Place {
  /** The calendar's address. */
  readonly calendar: string;
  readonly name: string;
}

export interface Manner {
  /** A place that schedules is asked to tell no attendee of this write. */
  readonly isQuiet: boolean;
}

export type Written =
  /** The write was surely made. The tag is null unless the item is stored as it was sent, so that it is fetched again. */
  | (Member & { readonly type: 'done' })
  /** `outdated` if the place may hold another version than the one that was named. The reason is a clause. */
  | { readonly type: 'outdated' | 'rejected'; readonly reason: string };

export interface Scheduling {
  /** The mail addresses for which it acts, the preferred one first. Empty if it does not say. */
  readonly addresses: readonly string[];
  /** Whether an organiser's meeting can be deleted there without cancelling it. */
  readonly deletesQuietly: boolean;
}

/** Opens a remote without asking it anything yet. The caller closes it. */
type Provider = (account: Account, network: Session['network'], credentials: Credentials) => Promise<Remote>;

/** By the `kind` in an account's record. Each is loaded when it is first used. */
export const PROVIDERS: Record<string, Provider> = {
  caldav: async (...given) => (await import('./providers/caldav/remote.ts')).openCalDav(...given),
};

export function openAccount(account: Account, network: Session['network'], credentials: Credentials): Promise<Remote> {
  const { kind = 'caldav', name } = account;
  const provider = PROVIDERS[kind];
  if (provider) return provider(account, network, credentials);
  const message = `The account ${quoted(name)} is of a kind that this version of caltool lacks: ${quoted(kind)}.`;
  throw new Failure('provider-unknown', message);
}

/** A feed has no account. Its address is all that it takes, and holds any user name and password. */
export async function openFeed(address: string, trust: Trust, network: Session['network']): Promise<Remote> {
  return (await import('./providers/feed/remote.ts')).feedAt(address, trust, network);
}
