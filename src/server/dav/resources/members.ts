import { createHash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { icalCodec } from '../../../interchange/ical/codec.ts';
import type { Rights } from '../../../model/access/rights.ts';
import { visibleItem } from '../../../model/agenda/visible-item.ts';
import { lastRestore, restorePart } from '../../../model/calendar/link.ts';
import { isDeviceName } from '../../../model/calendar/name-and-color.ts';
import { addressesOf, type User } from '../../../model/directory/directory.ts';
import type { Item } from '../../../model/item/item.ts';
import type { Calendar } from '../../../model/storage/calendar.ts';
import { type FileInfo, itemIn as readItemIn, type StoredFile } from '../../../model/storage/store.ts';
import type { Workspace } from '../../../model/workspace.ts';
import { versionOf } from '../../../store/derive/derive.ts';
import type { Exchange } from '../exchange.ts';

// A client may call a resource anything, but a vdir's file ends in .ics and has a name that any system can hold.
// Most names are both. Any other is stored as ~NAME.ics, with percent signs for what is unsafe.

const UNSAFE = /[\p{Cc}/\\:*?"<>|]/u;
const TO_ESCAPE = new RegExp(`%|${UNSAFE.source}`, 'gu');
const LONGEST_FILE_BYTES = 255;

function escapedFile(name: string): string {
  return `~${name.replace(TO_ESCAPE, (found) => (found === '*' ? '%2A' : encodeURIComponent(found)))}.ics`;
}

/** The name that a file of the escaped form stands for; null for any other file. */
function unescapedName(file: string): string | null {
  if (!file.startsWith('~')) return null;
  try {
    const name = decodeURIComponent(file.slice(1, -'.ics'.length));
    return name !== '' && escapedFile(name) === file && !isPlain(name) ? name : null;
  } catch {
    return null;
  }
}

function isPlain(name: string): boolean {
  return /^[^.].*\.ics$/is.test(name) && !UNSAFE.test(name) && !isDeviceName(name) && unescapedName(name) === null;
}

export const resourceName = (file: string): string => unescapedName(file) ?? file;

/** The file for a new resource; null if the name is too long for one. */
export function newFileFor(name: string): string | null {
  const file = Buffer.byteLength(name) > LONGEST_FILE_BYTES || isPlain(name) ? name : escapedFile(name);
  return Buffer.byteLength(file) > LONGEST_FILE_BYTES ? null : file;
}

/** The files that may hold the resource: another program may have used a name that we would have escaped. */
export function filesFor(name: string): string[] {
  const file = newFileFor(name);
  if (file === null) return [];
  return file === name || unescapedName(name) !== null ? [file] : [file, name];
}

/** A calendar as the caller comes to it. */
export interface Place {
  readonly owner: User;
  readonly calendar: Calendar;
  readonly rights: Rights;
}

/** One resource in a collection, as the caller may see it. */
export interface Member {
  readonly name: string;
  readonly version: string;
  /** Null where it was not asked for. */
  readonly content: Uint8Array | null;
}

export type WholeMember = Member & { readonly content: Uint8Array };

/** Files are read so many at a time, with other requests between. */
const BATCH = 200;

/** Null if the content is no item, as when another program has just damaged the file. */
export const itemIn = (content: Uint8Array): Item | null => readItemIn(icalCodec, content);

/** A file's name, like a UID, may tell what the item is about. */
function alias({ owner, calendar }: Place, file: string): string {
  return createHash('sha256').update(`${owner.key}/${calendar.name}/${file}`).digest('hex').slice(0, 32);
}

export const memberName = (place: Place, file: string): string =>
  place.rights.read ? resourceName(file) : `${alias(place, file)}.ics`;

/** Every item that leaves the server passes through here. */
function served({ workspace }: Exchange, place: Place, { file, version, content }: StoredFile): WholeMember | null {
  const name = memberName(place, file);
  if (place.rights.read) return { name, version, content };
  const item = itemIn(content);
  const visible = item && visibleItem(workspace.directory, workspace.user.id, place.owner.id, item);
  // Written anew even if all of it is public, since a file may also hold older versions and journal entries.
  const shown = visible && icalCodec.write({ ...visible, envelope: { ...visible.envelope, properties: [] } });
  return shown && { name, version: versionOf(shown), content: shown };
}

/** The members that these files are, by file. What is no item, or is hidden from the caller, is left out. */
export async function* readMembers(
  exchange: Exchange,
  place: Place,
  files: readonly Pick<FileInfo, 'file' | 'uid'>[],
): AsyncGenerator<WholeMember & { readonly file: string }> {
  const names = files.filter(({ uid }) => uid !== null).map(({ file }) => file);
  for (let at = 0; at < names.length; at += BATCH) {
    if (at > 0) await nextTurn();
    for (const stored of await exchange.workspace.store.read(place.calendar, names.slice(at, at + BATCH))) {
      const member = served(exchange, place, stored);
      if (member) yield { ...member, file: stored.file };
    }
  }
}

/** Likewise, but the owner's files are read only `withContent`. */
export async function listMembers(
  exchange: Exchange,
  place: Place,
  files: readonly FileInfo[],
  withContent: boolean,
): Promise<Member[]> {
  if (place.rights.read && !withContent) {
    return files.flatMap(({ file, uid, version }) =>
      uid === null ? [] : { name: resourceName(file), version, content: null },
    );
  }
  const members: Member[] = [];
  for await (const member of readMembers(exchange, place, files)) members.push(member);
  return members;
}

/** Those of the named members that exist, by name. Another user may give the owner's name for one, or the listed one. */
export async function namedMembers(
  exchange: Exchange,
  place: Place,
  names: readonly string[],
): Promise<Map<string, WholeMember>> {
  const { files } = await exchange.listings.of(place.calendar);
  const aliases = new Map(
    place.rights.read ? [] : Array.from(files.values(), (info) => [memberName(place, info.file), info]),
  );
  const wanted = names.flatMap((name) => {
    const info = aliases.get(name) ?? filesFor(name).flatMap((file) => files.get(file) ?? [])[0];
    return info ? { name, info } : [];
  });
  const read = new Map<string, WholeMember>();
  const infos = [...new Set(wanted.map(({ info }) => info))];
  for await (const member of readMembers(exchange, place, infos)) read.set(member.file, member);
  return new Map(
    wanted.flatMap(({ name, info }) => {
      const member = read.get(info.file);
      return member ? [[name, { ...member, name }] as const] : [];
    }),
  );
}

/** A sync token has to be a URI. */
const SCHEME = 'urn:caltool:sync:';

const digest = (parts: readonly string[]): string =>
  createHash('sha256').update(parts.join('\n')).digest('hex').slice(0, 16);

/**
 * A restore voids every earlier token, and tells a caltool client why. What another user sees of a calendar depends on
 * their addresses too, by which meetings invite them.
 */
export async function tokenPrefix({ store, user }: Workspace, { calendar, rights }: Place): Promise<string> {
  const prefix = SCHEME + restorePart(await lastRestore(store, calendar.owner));
  return rights.read ? prefix : `${prefix}${digest(addressesOf(user))}:`;
}

export async function calendarToken(workspace: Workspace, place: Place): Promise<string> {
  return (await tokenPrefix(workspace, place)) + (await workspace.store.token(place.calendar));
}

export function inboxToken(messages: readonly Member[]): string {
  return SCHEME + digest(messages.map(({ name, version }) => `${name} ${version}`).sort());
}
