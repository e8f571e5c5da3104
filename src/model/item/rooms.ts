// Another calendar program may invite several rooms to one meeting. The first is the entry's `room`, and a mark lists
// the others, a line for each. Without a `room` the mark counts for nothing.

const MORE_ROOMS = 'more-rooms';

/** An entry, a summary or an occurrence. */
export interface Placed {
  readonly room: string | null;
  readonly marks: Readonly<Record<string, string>>;
}

/** All the rooms that it holds, each as NAME/NUMBER. */
export function roomsIn({ room, marks }: Placed): string[] {
  return room === null ? [] : [room, ...(marks[MORE_ROOMS]?.split('\n') ?? [])];
}

/** The entry, holding just these rooms. */
export function withRooms<T extends Placed>(entry: T, [room, ...more]: readonly string[]): T {
  const { [MORE_ROOMS]: _, ...marks } = entry.marks;
  return { ...entry, room: room ?? null, marks: more.length > 0 ? { ...marks, [MORE_ROOMS]: more.join('\n') } : marks };
}
