import type { CalendarRef } from '../storage/calendar.ts';
import { defineRecord, isObject, readRecord, userRecord } from '../storage/records.ts';
import type { RecordStore } from '../storage/store.ts';
import type { Report } from '../violation.ts';
import { didYouMean, listed, quoted } from '../wording.ts';
import { calendarRecord } from './calendar-changes.ts';

/** How far a connection may be trusted beyond the defaults. */
export interface Trust {
  /** Plain HTTP is allowed beyond loopback. */
  readonly allowHttp: boolean;
  /** PEM text of a further certificate to trust. */
  readonly certificate: string | null;
}

/** A user's account on a server. Its password, or the command that gives it, is a secret of the store. */
export interface Account extends Trust {
  /** Random. It names the record and the secrets, so that they outlast a change of the user's id. */
  readonly id: string;
  readonly name: string;
  /** The provider by which its calendars are synced. Without one, it is CalDAV. */
  readonly kind?: string;
  /** As the user gave it. Credentials go only where this address vouches for. */
  readonly url: string;
  readonly username: string;
  /** The collections that hold its calendars. */
  readonly homes: readonly string[];
  /** The server mails invitations and answers itself (RFC 6638). */
  readonly schedules: boolean;
  /** The server asks for Basic credentials, so a request need not wait to be asked. */
  readonly wantsBasic?: boolean;
  /** The URLs of the calendars that the user has been offered. */
  readonly offered: readonly string[];
}

export const accountRecord = defineRecord({
  key: (user: string, id: string) => userRecord(user, `accounts/${id}`),
  version: 1,
  check: isObject<Account>,
});

/** By name. */
export async function readAccounts(store: RecordStore, user: string): Promise<Account[]> {
  const keys = await store.recordKeys(userRecord(user, 'accounts'));
  const accounts = await Promise.all(keys.map((key) => readRecord(store, accountRecord.at(key))));
  return accounts.flatMap((account) => account ?? []).sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** The account of this name or URL, or without one the only account. Reports `account-unknown`, `account-ambiguous`. */
export function chooseAccount(accounts: readonly Account[], text: string | undefined, report: Report): Account | null {
  if (accounts.length === 0) {
    return report('account-unknown', 'No account is connected. "caltool server connect URL" connects one.');
  }
  const plain = (url: string): string => url.replace(/\/+$/, '').toLowerCase();
  const named = accounts.filter(({ name }) => text === undefined || name.toLowerCase() === text.toLowerCase());
  const found = named.length > 0 ? named : accounts.filter(({ url }) => plain(url) === plain(text ?? ''));
  if (found.length > 1) {
    const names = found.map(({ name }) => quoted(name));
    return report('account-ambiguous', `Name the account: ${listed(names, 'or')}.`);
  }
  const names = accounts.map(({ name }) => name);
  const hint = didYouMean(text ?? '', names) || ' "caltool server status" shows them all.';
  return found[0] ?? report('account-unknown', `There is no account ${quoted(text ?? '')}.${hint}`);
}

/** Where a subscription comes from. Its address may be all that guards it, so that is a secret of the store. */
export interface Feed extends Trust {
  /** Random. It names the secret. */
  readonly id: string;
  readonly host: string;
}

export const feedRecord = defineRecord({
  key: (calendar: CalendarRef) => calendarRecord(calendar, 'feed'),
  version: 1,
  check: isObject<Feed>,
});
export const feedSecret = (id: string): string => `feeds/${id}`;

export function readFeed(store: RecordStore, calendar: CalendarRef): Promise<Feed | null> {
  return readRecord(store, feedRecord(calendar));
}
