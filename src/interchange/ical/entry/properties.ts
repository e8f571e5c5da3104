import { ANSWERS, type Attendee, type Entry, type ExtraDate, type Person } from '../../../model/item/item.ts';
import { ruleText } from '../../../model/item/rule.ts';
import { lengthOf } from '../../../model/recurrence/timing.ts';
import { LAST_DATE } from '../../../model/time/plain-date.ts';
import { dateOf } from '../../../model/time/wall-time.ts';
import { UNREAD } from '../syntax/component.ts';
import { escapeText, type Line, newLine, param, paramText } from '../syntax/content-line.ts';
import { durationValue, instantValue, momentLine, momentParams, momentValue } from '../syntax/time-values.ts';

/** What iCalendar cannot say stands in one of these, beside the nearest standard value. */
export const OWN_PREFIX = 'X-CALTOOL-';
export const OWN_SECURITY = 'X-CALTOOL-SECURITY';
export const OWN_PRIORITY = 'X-CALTOOL-PRIORITY';
export const OWN_ROOM = 'X-CALTOOL-ROOM';

export const LOWEST_PRIORITY = 9;

/** Whether the property is one of an entry's `marks`. */
export function isMark(name: string): boolean {
  return name.startsWith(OWN_PREFIX) && ![OWN_SECURITY, OWN_PRIORITY, OWN_ROOM, UNREAD].includes(name);
}

export function isParentLink(relation: string | null): boolean {
  return (relation ?? 'PARENT').toUpperCase() === 'PARENT';
}

export const STATUS = 'SCHEDULE-STATUS';
/** The status of an attendee whose answer has arrived (RFC 6638, 4.2). */
export const REPLIED = '2.0';

export function readPerson(line: Line): Person {
  const address = line.value.trim();
  // Apple's servers name a person by an id, and give the address as a parameter.
  const email = /^mailto:/i.test(address) ? address.slice('mailto:'.length) : (param(line, 'EMAIL') ?? address);
  return { email, name: param(line, 'CN') || null };
}

export function readAttendee(line: Line): Attendee {
  const stated = param(line, 'PARTSTAT')?.toLowerCase();
  const handedOn = stated === 'delegated' ? 'declined' : 'needs-action';
  return { ...readPerson(line), answer: ANSWERS.find((answer) => answer === stated) ?? handedOn };
}

/** The person's line, which keeps the other parameters of the line that they had. */
export function personLine(name: 'ORGANIZER' | 'ATTENDEE', person: Person | Attendee, old: readonly Line[]): Line {
  const own = old.find((line) => readPerson(line).email.toLowerCase() === person.email.toLowerCase());
  const was = own && readAttendee(own);
  const params = { ...own?.params };
  if (person.name === null) delete params.CN;
  else if (person.name !== was?.name) params.CN = paramText(person.name);
  if (name === 'ATTENDEE' && 'answer' in person && person.answer !== was?.answer) {
    params.PARTSTAT = person.answer.toUpperCase();
    if (person.answer === 'needs-action') params.RSVP = 'TRUE';
    else delete params.RSVP;
    // Only an organiser's copy that a server schedules has statuses, and they follow the answers.
    if (person.answer !== 'needs-action' && STATUS in params) params[STATUS] = REPLIED;
    else if (params[STATUS] === REPLIED) delete params[STATUS];
  }
  return newLine(name, own?.value ?? `mailto:${person.email.replace(/[\r\n]/g, '')}`, params);
}

/** Properties that are written anew, together, when one of these fields has changed. */
interface PropertyGroup {
  readonly fields: readonly (keyof Entry)[];
  owns(line: Line): boolean;
  write(entry: Entry, old: readonly Line[], isTask: boolean): readonly (Line | false | null)[];
}

function group(
  fields: PropertyGroup['fields'],
  names: readonly string[],
  write: PropertyGroup['write'],
): PropertyGroup {
  return { fields, owns: ({ name }) => names.includes(name), write };
}

/** Keeps the parameters that the property had, such as LANGUAGE; but ALTREP and VVENUE would still give the old text. */
function textLine(name: string, text: string | null, old: readonly Line[] = []): Line | null {
  const { ALTREP: _, VVENUE: __, ...params } = old.find((line) => line.name === name)?.params ?? {};
  return text ? newLine(name, escapeText(text), params) : null;
}

function endLine(entry: Entry, isTask: boolean): Line | null {
  const { end, duration } = entry;
  if (!end) return duration && newLine('DURATION', durationValue(duration));
  // A year has four digits.
  if (dateOf(end.wall) > LAST_DATE) return newLine('DURATION', durationValue(lengthOf(entry)));
  return momentLine(isTask ? 'DUE' : 'DTEND', end);
}

function extraDateLine({ start, length }: ExtraDate): Line {
  if (!length || start.type === 'date') return momentLine('RDATE', start);
  return newLine('RDATE', `${momentValue(start)}/${durationValue(length)}`, {
    ...momentParams(start),
    VALUE: 'PERIOD',
  });
}

function statusOf({ status, completed }: Entry, isTask: boolean): string {
  if (!isTask || status === 'cancelled') return status.toUpperCase();
  return completed ? 'COMPLETED' : 'NEEDS-ACTION';
}

/** In the order in which a new entry has them. */
export const PROPERTY_GROUPS: readonly PropertyGroup[] = [
  group(['stamp'], ['DTSTAMP', 'LAST-MODIFIED'], ({ stamp }, old) =>
    stamp === null
      ? []
      : [...new Set(['DTSTAMP', ...old.map(({ name }) => name)])].map((name) => newLine(name, instantValue(stamp))),
  ),
  group(['sequence'], ['SEQUENCE'], ({ sequence }) => [newLine('SEQUENCE', String(sequence))]),
  group(['recurrenceId', 'thisAndFuture'], ['RECURRENCE-ID'], ({ recurrenceId, thisAndFuture }) => [
    recurrenceId && momentLine('RECURRENCE-ID', recurrenceId, thisAndFuture ? { RANGE: 'THISANDFUTURE' } : {}),
  ]),
  group(['title'], ['SUMMARY'], ({ title }, old) => [textLine('SUMMARY', title, old)]),
  group(['start'], ['DTSTART'], ({ start }) => [start && momentLine('DTSTART', start)]),
  group(['end', 'duration'], ['DTEND', 'DUE', 'DURATION'], (entry, _, isTask) => [endLine(entry, isTask)]),
  group(['rules'], ['RRULE'], ({ rules }) => rules.map((rule) => newLine('RRULE', ruleText(rule)))),
  group(['exceptRules'], ['EXRULE'], ({ exceptRules }) => exceptRules.map((rule) => newLine('EXRULE', ruleText(rule)))),
  group(['extraDates'], ['RDATE'], ({ extraDates }) => extraDates.map(extraDateLine)),
  group(['exceptDates'], ['EXDATE'], ({ exceptDates }) => exceptDates.map((date) => momentLine('EXDATE', date))),
  group(['location', 'room'], ['LOCATION', OWN_ROOM], ({ location, room }, old) => [
    textLine('LOCATION', location ?? room, old),
    textLine(OWN_ROOM, room),
  ]),
  group(['details'], ['DESCRIPTION'], ({ details }, old) => [textLine('DESCRIPTION', details, old)]),
  group(['categories'], ['CATEGORIES'], ({ categories }) => [
    categories.length > 0 && newLine('CATEGORIES', categories.map(escapeText).join()),
  ]),
  // What was title-only says that it is confidential on purpose, and has not just lost our property in another program.
  group(['security', 'isPublicByChoice'], ['CLASS', OWN_SECURITY], ({ security }, old) =>
    security === 'title-only' || (security === 'confidential' && old.some(({ name }) => name === OWN_SECURITY))
      ? [newLine('CLASS', 'CONFIDENTIAL'), newLine(OWN_SECURITY, security)]
      : [newLine('CLASS', security.toUpperCase()), security === 'private' && newLine(OWN_SECURITY, security)],
  ),
  group(['priority', 'taskPriority'], ['PRIORITY', OWN_PRIORITY], ({ priority, taskPriority }) => {
    const own = priority === 'optional' ? priority : (taskPriority ?? 0) > LOWEST_PRIORITY && String(taskPriority);
    const standard = own ? LOWEST_PRIORITY : taskPriority;
    return [standard !== null && newLine('PRIORITY', String(standard)), own !== false && newLine(OWN_PRIORITY, own)];
  }),
  group(['status', 'completed', 'completedAt'], ['STATUS', 'COMPLETED', 'PERCENT-COMPLETE'], (entry, old, isTask) => [
    newLine('STATUS', statusOf(entry, isTask)),
    entry.completedAt !== null && newLine('COMPLETED', instantValue(entry.completedAt)),
    entry.completed
      ? newLine('PERCENT-COMPLETE', '100')
      : (old.find(({ name, value }) => name === 'PERCENT-COMPLETE' && Number(value) < 100) ?? null),
  ]),
  group(['transparent', 'markedBusy'], ['TRANSP'], ({ transparent, markedBusy }) => [
    transparent ? newLine('TRANSP', 'TRANSPARENT') : markedBusy && newLine('TRANSP', 'OPAQUE'),
  ]),
  {
    fields: ['parent'],
    owns: (line) => line.name === 'RELATED-TO' && isParentLink(param(line, 'RELTYPE')),
    write: ({ parent }) => [parent !== null && newLine('RELATED-TO', escapeText(parent), { RELTYPE: 'PARENT' })],
  },
  group(['organizer'], ['ORGANIZER'], ({ organizer }, old) => [organizer && personLine('ORGANIZER', organizer, old)]),
  group(['attendees'], ['ATTENDEE'], ({ attendees }, old) => attendees.map((one) => personLine('ATTENDEE', one, old))),
  {
    fields: ['marks'],
    owns: ({ name }) => isMark(name),
    write: ({ marks }) =>
      Object.entries(marks).map(([key, value]) => newLine(OWN_PREFIX + key.toUpperCase(), escapeText(value))),
  },
];
