import { type Placed, roomsIn } from '../item/item.ts';
import { defineRecord, isList, isObject } from '../storage/records.ts';
import type { Weekday } from '../time/plain-date.ts';

export interface User {
  readonly id: string;
  /**
   * Random, and never changed. Secrets are outside change sets, so they are kept under this and not the id: a password
   * then follows a new id, goes with a deleted user, comes back with an undo, and is never inherited with an old id.
   */
  readonly key: string;
  readonly name: string;
  /** Null only on the first user, until a meeting needs it. */
  readonly email: string | null;
  readonly aliases: readonly string[];
  readonly phone: string | null;
  /** An IANA name; null follows the options and the machine. */
  readonly zone: string | null;
  /** A copy of the option `holidays` that the user has set on another computer. */
  readonly holidays?: string | undefined;
  /** Working hours, as HH:MM. An end that is not after the start is on the next day. */
  readonly hours: { readonly from: string; readonly to: string };
  readonly days: readonly Weekday[];
  readonly admin: boolean;
}

export interface Group {
  readonly name: string;
  /** Random, and never changed: how a meeting names the groups that were invited to it. */
  readonly key: string;
  readonly members: readonly string[];
  readonly leaders: readonly string[];
}

export interface Room {
  readonly name: string;
  readonly number: string;
  readonly capacity: number | null;
  readonly remarks: string | null;
  /** The address by which other calendar programs invite it. */
  readonly email: string | null;
}

export interface Directory {
  /** Who commands act as unless one is named: at first, the login that made the config dir. */
  readonly defaultUser: string;
  readonly users: readonly User[];
  readonly groups: readonly Group[];
  readonly rooms: readonly Room[];
  /** The admin options: limits, and everyone's defaults. */
  readonly options: Readonly<Record<string, unknown>>;
}

export const DIRECTORY_KEY = 'directory';

export const directoryRecord = defineRecord({
  key: () => DIRECTORY_KEY,
  version: 1,
  check: (value): value is Directory => isObject<Directory>(value) && isList(value.users),
});

export function newUser(id: string, name: string): User {
  const hours = { from: '09:00', to: '17:00' };
  const days = [1, 2, 3, 4, 5] as const;
  return {
    id,
    key: crypto.randomUUID(),
    name,
    email: null,
    aliases: [],
    phone: null,
    zone: null,
    hours,
    days,
    admin: false,
  };
}

/** The key of the `Store.secret` that holds the hash of a user's password for the server. */
export function passwordKey(user: User): string {
  return `passwords/${user.key}`;
}

/** Ids, names and addresses are told apart without regard to letter case. */
export function sameName(a: string, b: string): boolean {
  return a === b || a.normalize().toLowerCase() === b.normalize().toLowerCase();
}

export function userById(directory: Directory, id: string): User | null {
  return directory.users.find((user) => user.id === id) ?? null;
}

/** In lower case. */
export function addressesOf(user: User): string[] {
  return [...(user.email === null ? [] : [user.email]), ...user.aliases].map((address) => address.toLowerCase());
}

const addressBooks = new WeakMap<Directory, ReadonlyMap<string, User>>();

export function userByEmail(directory: Directory, email: string): User | null {
  let book = addressBooks.get(directory);
  if (!book) {
    book = new Map(directory.users.flatMap((user) => addressesOf(user).map((address) => [address, user] as const)));
    addressBooks.set(directory, book);
  }
  return book.get(email.toLowerCase()) ?? null;
}

/** How an item names its room. */
export function roomLabel(room: Room): string {
  return `${room.name}/${room.number}`;
}

/** Whether an entry or a summary names the room of this label. */
export function isHeldIn(placed: Placed, label: string): boolean {
  return roomsIn(placed).some((room) => sameName(room, label));
}

export function roomByEmail(directory: Directory, email: string): Room | null {
  return directory.rooms.find((room) => room.email && sameName(room.email, email)) ?? null;
}

export function membersOf(directory: Directory, group: Group): User[] {
  return group.members.flatMap((id) => userById(directory, id) ?? []);
}
