import { createHash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { icalCodec } from '../../../interchange/ical/codec.ts';
import type { Calendar } from '../../../model/calendar/calendar.ts';
import type { User } from '../../../model/directory/directory.ts';
import type { Item } from '../../../model/item/item.ts';
import { visibleItem } from '../../../model/occurrence/visible-item.ts';
import { itemIn as readItemIn } from '../../../model/storage/read-content.ts';
import type { FileInfo, StoredFile } from '../../../model/storage/store.ts';
import { versionOf } from '../../../store/derive/derive.ts';
import type { Exchange } from '../exchange.ts';
import { filesFor, resourceName } from './file-names.ts';

/** A calendar as the caller comes to it. */
export interface Place {
  readonly owner: User;
  readonly calendar: Calendar;
  readonly isOwn: boolean;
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
  place.isOwn ? resourceName(file) : `${alias(place, file)}.ics`;

/** Every item that leaves the server passes through here. */
function served({ workspace }: Exchange, place: Place, { file, version, content }: StoredFile): WholeMember | null {
  const name = memberName(place, file);
  if (place.isOwn) return { name, version, content };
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
  if (place.isOwn && !withContent) {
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
    place.isOwn ? [] : Array.from(files.values(), (info) => [memberName(place, info.file), info]),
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
