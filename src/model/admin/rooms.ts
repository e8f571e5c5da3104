import { checkAdmin, checkChanged, type Field, replacing } from '../access/administer.ts';
import { everyonesWritable } from '../access/rights.ts';
import type { Occurrence } from '../agenda/occurrence.ts';
import { partySource } from '../agenda/party-source.ts';
import { type RangeInput, readRange } from '../agenda/read-range.ts';
import { type Directory, directoryRecord, isHeldIn, type Room, roomLabel, sameName } from '../directory/directory.ts';
import { followParty } from '../directory/follow-in-filters.ts';
import { findRoom, holdsWords, readName, readOwnEmail, sortedBy } from '../directory/look-up.ts';
import { type Entry, mapEntries, roomsIn, withRooms } from '../item/item.ts';
import { nextStamp } from '../recurrence/item-versions.ts';
import { Draft, type Plan } from '../storage/draft.ts';
import type { DateRange } from '../time/plain-date.ts';
import { type Report, Violations } from '../violation.ts';
import { counted, fieldRef, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';

interface BookedRoom extends Room {
  /** As the viewer may see them. */
  readonly bookings: readonly Occurrence[];
}

export interface BookedRooms extends DateRange {
  readonly rooms: readonly BookedRoom[];
}

const USUAL_DAYS = 42;

/** The rooms by name and number: all, or those in which these words are. Effect: none. */
export function listRooms({ directory }: Workspace, text = ''): Room[] {
  return sortedBy(
    directory.rooms.filter((room) => holdsWords([roomLabel(room)], text)),
    roomLabel,
  );
}

/** Likewise, with their bookings: by default for six weeks. Precondition: the range is valid. Effect: none. */
export async function findRooms(workspace: Workspace, text: string, input: RangeInput): Promise<BookedRooms> {
  const violations = new Violations();
  const range = violations.require(await readRange(workspace, input, USUAL_DAYS, violations), 'find the rooms');
  const rooms: BookedRoom[] = [];
  for (const room of listRooms(workspace, text)) {
    const held = await (await partySource(workspace, [{ type: 'room', room }])).occurrences(range);
    rooms.push({ ...room, bookings: held.filter(({ status }) => status !== 'cancelled') });
  }
  return { ...range, rooms };
}

/** The names are those of the flags. */
export type RoomInput = { readonly [K in keyof Room]?: Field };

function readNumber(text: Field, report: Report): string | null {
  const number = text?.trim();
  if (!number) return report('number-empty', `The room’s number is empty: give one with ${fieldRef('number')}.`);
  return /\p{Cc}/u.test(number) ? report('number-invalid', `${quoted(number)} has a control character.`) : number;
}

function readCapacity(text: string, report: Report): number | null {
  if (/^\s*0*[1-9]\d{0,8}\s*$/.test(text)) return Number(text);
  return report('capacity-invalid', `A capacity is a number of people, from 1 up, not ${quoted(text)}.`);
}

function readRoom(directory: Directory, input: RoomInput, own: Room | null, violations: Violations): Room | null {
  const name = own && input.name === undefined ? own.name : readName(input.name, violations.at('name'));
  const number = own && input.number === undefined ? own.number : readNumber(input.number, violations.at('number'));
  const optional = <K extends keyof Room>(field: K, read: (text: string, report: Report) => Room[K] | null) => {
    const text = input[field];
    if (text === undefined) return own?.[field] ?? null;
    return text?.trim() ? read(text, violations.at(field)) : null;
  };
  const capacity = optional('capacity', readCapacity);
  const remarks = optional('remarks', (text) => text.trim());
  const email = optional('email', (text, report) => readOwnEmail(directory, text, own, report));
  if (name === null || number === null) return null;
  const room = { name, number, capacity, remarks, email };
  const taken = directory.rooms.find((other) => other !== own && sameName(roomLabel(other), roomLabel(room)));
  return taken ? violations.at('number')('name-taken', `There is a room ${quoted(roomLabel(taken))} already.`) : room;
}

/** Effect: every item held in the room is changed. Returns how many there are. */
async function changeBookings(
  ws: Workspace,
  draft: Draft,
  room: Room,
  change: (entry: Entry) => Entry,
): Promise<number> {
  const label = roomLabel(room);
  const held = await ws.store.itemsWith(await everyonesWritable(ws), 'room', label);
  const changeHeld = (entry: Entry): Entry =>
    isHeldIn(entry, label) ? { ...change(entry), stamp: nextStamp(entry, ws.now) } : entry;
  for (const stored of held) draft.replace(stored, mapEntries(stored.item, changeHeld));
  return new Set(held.map(({ item }) => item.uid)).size;
}

/** The attendees, with the room under its new address or not at all: the old one would be mailed as someone outside. */
function withAddress({ attendees }: Entry, room: Room, email: string | null): Entry['attendees'] {
  return attendees.flatMap((one) => (!sameName(one.email, room.email ?? '') ? one : email ? { ...one, email } : []));
}

async function draftRooms(workspace: Workspace, rooms: readonly Room[]): Promise<Draft> {
  const draft = await Draft.begin(workspace);
  await draft.setRecord(directoryRecord(), { ...workspace.directory, rooms });
  return draft;
}

/**
 * Precondition: the acting user is an administrator; no room has this name and number; the other fields are valid.
 * Effect: the directory has the room.
 */
export async function planAddRoom(workspace: Workspace, input: RoomInput): Promise<Plan<Room>> {
  const violations = new Violations();
  checkAdmin(workspace, violations);
  const room = violations.require(readRoom(workspace.directory, input, null, violations), 'add the room');
  const draft = await draftRooms(workspace, [...workspace.directory.rooms, room]);
  return draft.plan(`Add the room ${quoted(roomLabel(room))}`, room);
}

/**
 * Precondition: as of `planAddRoom`; the room exists, and something differs.
 * Effect: the room is changed. A new name, number or address follows through to its bookings.
 */
export async function planChangeRoom(workspace: Workspace, name: string, input: RoomInput): Promise<Plan<Room>> {
  const { directory } = workspace;
  const violations = new Violations();
  checkAdmin(workspace, violations);
  const found = findRoom(directory, name, violations.at('name'));
  const changed = found && readRoom(directory, input, found, violations);
  checkChanged(found, changed, `the room ${quoted(name)}`, violations);
  const [before, after] = violations.require(found && changed && ([found, changed] as const), 'change the room');

  const draft = await draftRooms(workspace, replacing(directory.rooms, before, after));
  const [oldLabel, newLabel] = [roomLabel(before), roomLabel(after)];
  if (oldLabel !== newLabel || before.email !== after.email) {
    await changeBookings(workspace, draft, before, (entry) => {
      const rooms = roomsIn(entry).map((held) => (sameName(held, oldLabel) ? newLabel : held));
      return { ...withRooms(entry, rooms), attendees: withAddress(entry, before, after.email) };
    });
  }
  if (oldLabel !== newLabel) await followParty(draft, directory, before, newLabel);
  return draft.plan(`Change the room ${quoted(oldLabel)}`, after);
}

/**
 * Precondition: the acting user is an administrator, and the room exists.
 * Effect: the room is gone. What was held there stays, with the room's name as its location if it had none.
 */
export async function planDeleteRoom(workspace: Workspace, name: string): Promise<Plan<Room>> {
  const violations = new Violations();
  checkAdmin(workspace, violations);
  const room = violations.require(findRoom(workspace.directory, name, violations.at('name')), 'delete the room');
  const draft = await draftRooms(workspace, replacing(workspace.directory.rooms, room, null));
  const count = await changeBookings(workspace, draft, room, (entry) => {
    const rest = roomsIn(entry).filter((held) => !sameName(held, roomLabel(room)));
    const location = entry.location ?? (rest.length > 0 ? null : entry.room);
    return { ...withRooms(entry, rest), location, attendees: withAddress(entry, room, null) };
  });
  if (count > 0) draft.notice(`The room had ${counted(count, 'booking')}. What was held there stays, without a room.`);
  return draft.plan(`Delete the room ${quoted(roomLabel(room))}`, room);
}
