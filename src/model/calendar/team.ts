import type { Directory } from '../directory/directory.ts';
import type { Security } from '../item/item.ts';
import type { CalendarRef } from '../storage/calendar.ts';
import { userRecord } from '../storage/records.ts';

/** A caltool host that the user is connected to, as it was at the last contact. */
export interface Team {
  /** The id and the name of the account. */
  readonly account: string;
  readonly name: string;
  /** The user's id here, and on the host. */
  readonly owner: string;
  readonly login: string;
  readonly directory: Directory;
  /** The level that the host gives a new item of the user's. */
  readonly defaultSecurity: Security;
  /** The user's option `holidays` on the host. Undefined if the host is too old to know of holidays. */
  readonly holidays?: string | null | undefined;
  /** The calendars that are synced with it: by its name here, each one's name there. */
  readonly calendars: ReadonlyMap<string, string>;
}

/** What a workspace knows of caltool hosts, if its user is connected to any. */
export interface Hosts {
  readonly teams: readonly Team[];
  /** The one whose people and rooms are meant by their names. Null where that is not settled, or they are local. */
  readonly chosen: Team | null;
}

/** The record that holds the copy of a host's directory. Without an account's id, the key that all are below. */
export const teamKey = (user: string, account?: string): string =>
  userRecord(user, account === undefined ? 'hosts' : `hosts/${account}`);

/** The host with which this calendar is synced, if any. */
export function teamOf(hosts: Hosts | undefined, { owner, name }: CalendarRef): Team | null {
  return hosts?.teams.find((team) => team.owner === owner && team.calendars.has(name)) ?? null;
}

/** The directory in which the names that the user types are looked up. */
export function namesDirectory({ hosts, directory }: { hosts?: Hosts | undefined; directory: Directory }): Directory {
  return hosts?.chosen?.directory ?? directory;
}
