import { type Hosts, teamOf } from '../calendar/team.ts';
import { type Directory, userByEmail } from '../directory/directory.ts';
import { copyFields, type Facts, LATER_FIELDS, type LaterField } from '../item/fields.ts';
import type { Answer, Attendee, Kind, Person, Priority } from '../item/item.ts';
import type { Slot, Timing } from '../storage/slot.ts';
import { instantFor, type Point } from '../time/moment.ts';
import { addDays, type DateRange, dateParts, isoDate, type PlainDate } from '../time/plain-date.ts';
import { dateOf, type WallTime } from '../time/wall-time.ts';
import { addSeconds, dateAt, type Instant, isoInstant, startOfDay, type Zone } from '../time/zone.ts';

/** When an occurrence is for one viewer. `first` and `last` are the days that it touches in their zone. */
export type When =
  | { readonly type: 'undated' }
  | {
      readonly type: 'all-day' | 'timed';
      readonly first: PlainDate;
      readonly last: PlainDate;
      /** Of an all-day occurrence, the midnights around it. */
      readonly start: Instant;
      readonly end: Instant;
    };

/** `user` is the id of the registered user with this address. */
export type Participant<T extends Person = Person> = T & { readonly user: string | null };

/** One appearance of an item, as one viewer may see it: null or empty where a field is hidden from them. */
export interface Occurrence
  extends Omit<Facts, 'title' | 'priority' | 'completed' | 'completedAt' | 'organizer' | 'attendees'> {
  readonly id: string | null;
  readonly uid: string | null;
  /** In a series, the original start. */
  readonly original: Point | null;
  readonly kind: Kind;
  readonly owner: string;
  /** In a calendar that is synced with a caltool host: the owner's id there, by which `user` fields know them. */
  readonly login?: string | undefined;
  readonly calendar: string | null;
  /** Null where the viewer sees only that the time is taken. */
  readonly title: string | null;
  readonly when: When;
  readonly priority: Priority | null;
  readonly recurring: boolean;
  /** Its series may have several occurrences on one day. */
  readonly manyADay?: boolean | undefined;
  readonly truncated: boolean;
  /** Null on anything but a task. */
  readonly completed: boolean | null;
  readonly completedOn: PlainDate | null;
  readonly organizer: Participant | null;
  /** Null where there are none. */
  readonly attendees: readonly Participant<Attendee>[] | null;
}

export function whenOf({ start, end }: Timing, zone: Zone): When {
  if (start === null || end === null) return { type: 'undated' };
  if (start.type === 'date' && end.type === 'date') {
    const first = dateOf(start.seconds);
    const last = Math.max(first, dateOf(end.seconds) - 1) as PlainDate;
    return { type: 'all-day', first, last, start: startOfDay(first, zone), end: startOfDay(addDays(last, 1), zone) };
  }
  const from = instantFor(start, zone);
  const to = Math.max(from, instantFor(end, zone)) as Instant;
  const first = dateAt(from, zone);
  // What ends at midnight does not touch the next day.
  return { type: 'timed', first, last: to > from ? dateAt(addSeconds(to, -1), zone) : first, start: from, end: to };
}

/** A birthday or an anniversary knows the year that it counts from: "Ann's birthday (42)". */
function titleOf({ summary: { title, marks }, original }: Slot): string {
  const age = marks.since && original ? dateParts(dateOf(original.seconds as WallTime)).year - Number(marks.since) : 0;
  return age > 0 ? `${title} (${age})` : title;
}

function participant<T extends Person>(directory: Directory, person: T): Participant<T> {
  return { ...person, user: userByEmail(directory, person.email)?.id ?? null };
}

/** The slot as its owner sees it. Another viewer gets it only through `visibleTo`. */
export function placeSlot(
  slot: Slot,
  { zone, directory, hosts }: { zone: Zone; directory: Directory; hosts?: Hosts | undefined },
): Occurrence {
  const { summary } = slot;
  const team = teamOf(hosts, slot.calendar);
  const people = team?.directory ?? directory;
  // A view does this for each occurrence, and naming the fields is about twice as quick as copying them in a loop.
  const occurrence: Omit<Occurrence, LaterField> = {
    id: summary.id,
    uid: summary.uid,
    original: slot.original,
    kind: summary.kind,
    owner: slot.calendar.owner,
    login: team?.login,
    calendar: slot.calendar.name,
    title: titleOf(slot),
    when: whenOf(slot, zone),
    location: summary.location,
    room: summary.room,
    details: summary.details,
    categories: summary.categories,
    security: summary.security,
    priority: summary.kind === 'appointment' || summary.kind === 'meeting' ? summary.priority : null,
    status: summary.status,
    transparent: summary.transparent,
    markedBusy: summary.markedBusy,
    recurring: summary.recurring,
    manyADay: summary.manyADay,
    truncated: slot.truncated,
    reminders: summary.reminders,
    taskPriority: summary.taskPriority,
    completed: summary.kind === 'task' ? summary.completed : null,
    completedOn: summary.completedAt === null ? null : dateAt(summary.completedAt, zone),
    parent: summary.parent,
    organizer: summary.organizer && participant(people, summary.organizer),
    attendees: summary.attendees.length > 0 ? summary.attendees.map((one) => participant(people, one)) : null,
    marks: summary.marks,
  };
  return copyFields(occurrence, summary, LATER_FIELDS) as Occurrence;
}

export function touches({ when }: Occurrence, range: DateRange): boolean {
  return when.type !== 'undated' && when.first <= range.to && when.last >= range.from;
}

/** A point as JSON and the input `occurrence` spell it. */
export function isoPoint(point: Point, zone: Zone): string {
  return point.type === 'date' ? isoDate(dateOf(point.seconds)) : isoInstant(instantFor(point, zone), zone);
}

/** The viewer's day on which a series puts an occurrence. */
export function originalDay(original: Point, zone: Zone): PlainDate {
  return original.type === 'instant' ? dateAt(original.seconds, zone) : dateOf(original.seconds);
}

/**
 * What names this occurrence wherever an id goes: the id of a one-off, and of a series "ID@2027-03-05". Where a date
 * would not do, or the handle has to be `exact`, it has the time as well.
 */
export function refOf({ id, original, manyADay }: Occurrence, zone: Zone, exact = false): string | null {
  if (id === null || original === null) return id;
  return `${id}@${exact || manyADay ? isoPoint(original, zone) : isoDate(originalDay(original, zone))}`;
}

const order = (a: string | null, b: string | null): number => (a === b ? 0 : (a ?? '') < (b ?? '') ? -1 : 1);

/** By start; all-day before timed, undated last. The order is total, so a view is the same every time. */
export function byStart(a: Occurrence, b: Occurrence): number {
  const x = a.when;
  const y = b.when;
  const time =
    x.type === 'undated' || y.type === 'undated'
      ? Number(x.type === 'undated') - Number(y.type === 'undated')
      : x.start - y.start ||
        order(x.type, y.type) ||
        Number(a.kind === 'task') - Number(b.kind === 'task') ||
        x.end - y.end;
  return (
    time ||
    (a.taskPriority ?? Number.MAX_SAFE_INTEGER) - (b.taskPriority ?? Number.MAX_SAFE_INTEGER) ||
    order(a.title, b.title) ||
    order(a.id, b.id) ||
    order(a.owner, b.owner) ||
    order(a.calendar, b.calendar) ||
    (a.original?.seconds ?? 0) - (b.original?.seconds ?? 0)
  );
}

/** How the calendar's owner has answered a meeting; null if they were not asked. */
export function ownersAnswer({ attendees, owner, login = owner, organizer }: Occurrence): Answer | null {
  const answer = attendees?.find(({ user }) => user === login)?.answer ?? null;
  return answer === 'needs-action' && organizer?.user === login ? null : answer;
}

/** Cancelled, or declined by the calendar's owner. */
export function isOff(occurrence: Occurrence): boolean {
  return occurrence.status === 'cancelled' || ownersAnswer(occurrence) === 'declined';
}

/** Whether two readings show the same occurrence. One whose id is hidden is known by its time. */
export function sameOccurrence(a: Occurrence, b: Occurrence): boolean {
  const startOf = ({ when }: Occurrence): number | null => (when.type === 'undated' ? null : when.start);
  if (a.id !== b.id || a.owner !== b.owner || a.calendar !== b.calendar) return false;
  return a.id === null ? startOf(a) === startOf(b) : a.original?.seconds === b.original?.seconds;
}
