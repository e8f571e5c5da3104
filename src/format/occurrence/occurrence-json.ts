import { isoPoint, type Occurrence, refOf, type When } from '../../model/agenda/occurrence.ts';
import type { ItemDetail } from '../../model/agenda/read-occurrence.ts';
import { type Facts, LATER_FIELDS, type LaterField, rulesOf } from '../../model/item/fields.ts';
import {
  type Answer,
  type Kind,
  type Priority,
  roomsIn,
  type Security,
  type Status,
  showAsOf,
} from '../../model/item/item.ts';
import { type OnHoliday, onHolidayOf } from '../../model/item/on-holiday.ts';
import { ruleText } from '../../model/item/rule.ts';
import { isoDate, type PlainDate } from '../../model/time/plain-date.ts';
import { MINUTE } from '../../model/time/wall-time.ts';
import { isoInstant, type Zone } from '../../model/time/zone.ts';

type LaterJson = { [F in LaterField]: Facts[F] extends PlainDate | null ? string | null : Facts[F] };

/** A public contract: fields may be added, never changed or removed. */
export interface OccurrenceJson extends LaterJson {
  id: string | null;
  /** Names this occurrence wherever an id goes. */
  ref: string | null;
  uid: string | null;
  occurrence: string | null;
  kind: Kind;
  owner: string;
  calendar: string | null;
  title: string | null;
  allDay: boolean;
  start: string | null;
  end: string | null;
  durationMinutes: number | null;
  category: string | null;
  categories: readonly string[] | null;
  location: string | null;
  room: string | null;
  /** Only of a meeting that holds several: those besides `room`. */
  moreRooms?: string[];
  details: string | null;
  security: Security;
  priority: Priority | null;
  status: Status;
  showAs: 'busy' | 'free' | null;
  recurring: boolean | null;
  truncated: boolean;
  taskPriority: number | null;
  completed: boolean | null;
  completedOn: string | null;
  parent: string | null;
  organizer: { user: string | null; email: string } | null;
  attendees: { user: string | null; email: string; answer: Answer }[] | null;
}

export interface ItemJson extends OccurrenceJson {
  rrule: string | null;
  zone: string | null;
  /** Only of what ends in another zone than it starts in. */
  endZone?: string;
  /** Only of a series that has a list of days and no rule. */
  dates?: string[];
  reminders: ItemDetail['reminders'];
  /** Only of a series that keeps off holidays. */
  onHoliday?: OnHoliday;
}

function isoBound(when: When, bound: 'start' | 'end', zone: Zone): string | null {
  if (when.type === 'undated') return null;
  return when.type === 'timed' ? isoInstant(when[bound], zone) : isoDate(bound === 'start' ? when.first : when.last);
}

export function occurrenceJson(occurrence: Occurrence, zone: Zone): OccurrenceJson {
  const { id, original, when, categories, completedOn, organizer, attendees } = occurrence;
  const hasLength = when.type === 'timed' && occurrence.kind !== 'task';
  const moreRooms = roomsIn(occurrence).slice(1);
  const masked = id === null;
  const json: Omit<OccurrenceJson, LaterField> = {
    id,
    uid: occurrence.uid,
    occurrence: original && isoPoint(original, zone),
    kind: occurrence.kind,
    owner: occurrence.login ?? occurrence.owner,
    calendar: occurrence.calendar,
    title: occurrence.title,
    allDay: when.type === 'all-day',
    start: isoBound(when, 'start', zone),
    end: isoBound(when, 'end', zone),
    durationMinutes: hasLength ? Math.round((when.end - when.start) / MINUTE) : null,
    category: categories[0] ?? null,
    categories: masked ? null : categories,
    location: occurrence.location,
    room: occurrence.room,
    ...(moreRooms.length > 0 && { moreRooms }),
    details: occurrence.details,
    security: occurrence.security,
    priority: occurrence.priority,
    status: occurrence.status,
    showAs: showAsOf(occurrence),
    recurring: masked ? null : occurrence.recurring,
    truncated: occurrence.truncated,
    taskPriority: occurrence.taskPriority,
    completed: occurrence.completed,
    completedOn: completedOn === null ? null : isoDate(completedOn),
    parent: occurrence.parent,
    organizer: organizer && { user: organizer.user, email: organizer.email },
    attendees: attendees?.map(({ user, email, answer }) => ({ user, email, answer })) ?? null,
    ref: refOf(occurrence, zone),
  };
  for (const field of LATER_FIELDS) {
    const value: unknown = occurrence[field];
    const isDate = value !== null && rulesOf(field).type === 'date';
    (json as Record<string, unknown>)[field] = isDate ? isoDate(value as PlainDate) : value;
  }
  return json as OccurrenceJson;
}

export function itemJson(
  { occurrence, rule, zone, endZone, dates, reminders }: ItemDetail,
  viewingZone: Zone,
): ItemJson {
  const onHoliday = rule && onHolidayOf(occurrence)?.how;
  return {
    ...occurrenceJson(occurrence, viewingZone),
    rrule: rule && ruleText(rule),
    zone,
    ...(endZone && { endZone }),
    ...(dates && { dates: dates.map(isoDate) }),
    ...(onHoliday && { onHoliday }),
    reminders,
  };
}
