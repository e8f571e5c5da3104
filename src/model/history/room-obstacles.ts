import { roomLabel } from '../directory/directory.ts';
import { type Item, roomsOf } from '../item/item.ts';
import { firstClash } from '../meeting/room-bookings.ts';
import { spanWords } from '../meeting/span-words.ts';
import type { Change, ChangeSet } from '../storage/change-set.ts';
import { itemIn } from '../storage/read-content.ts';
import { counted, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { itemName, type Reader } from './naming.ts';
import { directoryAfter } from './present.ts';
import type { Obstacle } from './retrace.ts';

/** Taking back the adding of a room must not strand what has been booked there since. */
async function bookedRemovals(
  { store, directory }: Workspace,
  changes: readonly Change[],
  changing: ReadonlySet<string>,
): Promise<Obstacle[]> {
  const staying = (directoryAfter(changes) ?? directory).rooms.map(roomLabel);
  const obstacles: Obstacle[] = [];
  for (const room of directory.rooms.map(roomLabel).filter((label) => !staying.includes(label))) {
    const held = await store.itemsWith(await store.calendars(), 'room', room);
    const count = new Set(held.map(({ item }) => item.uid).filter((uid) => !changing.has(uid))).size;
    const message = (): string => `The room ${quoted(room)} has been booked since, for ${counted(count, 'item')}.`;
    if (count > 0) obstacles.push({ code: 'room-busy', message, item: null });
  }
  return obstacles;
}

/** Rooms are everyone's, so files that nobody has touched do not prove that a room is still free. */
export async function roomObstacles(
  workspace: Workspace,
  reader: Reader,
  changes: readonly Change[],
  previewed: readonly ChangeSet[],
): Promise<Obstacle[]> {
  if (workspace.directory.rooms.length === 0) return [];
  const present = new Map<string, Item>();
  for (const change of [...previewed.flatMap((earlier) => earlier.changes), ...changes]) {
    const item = change.type === 'item' && itemIn(reader.codec, change.before);
    if (item) present.set(item.uid, item);
  }
  const changing = new Set(present.keys());
  const obstacles = await bookedRemovals(workspace, changes, changing);
  const refused = new Set<string>();
  for (const change of changes.filter((one) => one.type === 'item')) {
    const item = itemIn(reader.codec, change.after);
    if (!item || refused.has(item.uid)) continue;
    for (const room of roomsOf(item)) {
      const clash = await firstClash(workspace, item, room, {
        before: present.get(item.uid) ?? null,
        ignored: changing,
      });
      if (!clash) continue;
      const when = spanWords(clash, workspace.zone);
      const message = (): string =>
        `${itemName(reader, change)} needs the room ${quoted(room)}, which is taken by now on ${when}.`;
      obstacles.push({ code: 'room-busy', message, item: change });
      refused.add(item.uid);
    }
  }
  return obstacles;
}
