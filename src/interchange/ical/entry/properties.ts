import { type Facts, type Field, type FieldWith, NOTHING_PERSONAL } from '../../../model/item/fields.ts';
import {
  ANSWERS,
  type Attendee,
  type Entry,
  type ExtraDate,
  type Person,
  type Security,
} from '../../../model/item/item.ts';
import { ruleText } from '../../../model/item/rule.ts';
import { lengthOf } from '../../../model/recurrence/timing.ts';
import { LAST_DATE } from '../../../model/time/plain-date.ts';
import { dateOf } from '../../../model/time/wall-time.ts';
import { UNREAD } from '../syntax/component.ts';
import {
  escapeText,
  type Line,
  newLine,
  param,
  paramText,
  splitTextList,
  unescapeText,
} from '../syntax/content-line.ts';
import {
  durationValue,
  instantValue,
  momentLine,
  momentParams,
  momentValue,
  readInstant,
} from '../syntax/time-values.ts';
import {
  attachmentIn,
  attachmentLines,
  CONFERENCE_PROPERTIES,
  conferenceLines,
  readConference,
  readUrl,
  urlLines,
} from './links.ts';

/** What iCalendar cannot say stands in one of these, beside the nearest standard value. */
export const OWN_PREFIX = 'X-CALTOOL-';
export const OWN_SECURITY = 'X-CALTOOL-SECURITY';
const OWN_PRIORITY = 'X-CALTOOL-PRIORITY';
const OWN_ROOM = 'X-CALTOOL-ROOM';

const LOWEST_PRIORITY = 9;

/** Whether the property is one of an entry's `marks`: one of our own that no other field has. */
function isMark({ name }: Line): boolean {
  return name.startsWith(OWN_PREFIX) && name !== UNREAD && !FIELD_PROPERTY_NAMES.has(name);
}

function isParentLink(line: Line): boolean {
  return line.name === 'RELATED-TO' && (param(line, 'RELTYPE') ?? 'PARENT').toUpperCase() === 'PARENT';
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
  names: readonly string[] | PropertyGroup['owns'],
  write: PropertyGroup['write'],
): PropertyGroup {
  return { fields, owns: typeof names === 'function' ? names : ({ name }) => names.includes(name), write };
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

/** What a VEVENT or VTODO states, by the names of its properties. */
export interface Stated {
  readonly lines: readonly Line[];
  readonly isTask: boolean;
  readonly isAllDay: boolean;
  all(name: string): readonly Line[];
  first(name: string): Line | undefined;
  /** The first value as text; null if it is empty or absent. */
  text(name: string): string | null;
  /** The first value in capitals; empty if it is absent. */
  word(name: string): string;
}

function readSecurity({ word }: Stated): Security {
  const stated = word('CLASS');
  if (stated === 'CONFIDENTIAL') return word(OWN_SECURITY) === 'TITLE-ONLY' ? 'title-only' : 'confidential';
  // A class that we do not know is to be treated as private (RFC 5545, 3.8.1.3).
  return stated === '' || stated === 'PUBLIC' ? 'public' : 'private';
}

/** Our own priority counts only while the standard one is as we left it, since another program may change that. */
function ownPriority({ word }: Stated): string {
  return Number(word('PRIORITY')) === LOWEST_PRIORITY ? word(OWN_PRIORITY) : '';
}

/**
 * TRANSP decides, and Outlook's busy status stands in where there is none. Outlook sends its invitations as opaque
 * even when they are meant to be free, so whole days are not taken if its own properties say so.
 */
function readShowAs({ first, isAllDay }: Stated): Pick<Entry, 'transparent' | 'markedBusy'> {
  const word = (name: string): string | undefined => first(name)?.value.trim().toUpperCase();
  const stated = word('TRANSP');
  const outlook = word('X-MICROSOFT-CDO-BUSYSTATUS') ?? word('X-MICROSOFT-MSNCALENDAR-BUSYSTATUS');
  const transparent = stated ? stated === 'TRANSPARENT' : outlook === 'FREE';
  const meant = outlook === 'TENTATIVE' ? word('X-MICROSOFT-CDO-INTENDEDSTATUS') : outlook;
  if (transparent || (isAllDay && (meant === 'FREE' || meant === 'WORKINGELSEWHERE')))
    return { transparent, markedBusy: false };
  return { transparent, markedBusy: stated === 'OPAQUE' || /^(BUSY|OOF|TENTATIVE)$/.test(outlook ?? '') };
}

/**
 * How a field is read and written. `properties` are the names of those that it is written to, or a test for them. A
 * field that is written `with` another has no properties of its own.
 */
type FieldProperty<V> = { read(stated: Stated): V } & (
  | { readonly properties: readonly string[] | PropertyGroup['owns']; readonly write: PropertyGroup['write'] }
  | { readonly with: Field }
);

function textProperty(field: FieldWith<{ type: 'text' }>, name: string): FieldProperty<string | null> {
  return {
    properties: [name],
    read: ({ text }) => text(name),
    write: (entry, old) => [textLine(name, entry[field], old)],
  };
}

/** In the order in which a new entry has them. Reminders are components of their own: see alarms.ts. */
const FIELD_PROPERTIES: { readonly [F in Exclude<Field, 'reminders'>]: FieldProperty<Facts[F]> } = {
  title: {
    properties: ['SUMMARY'],
    read: ({ text }) => text('SUMMARY') ?? '',
    write: ({ title }, old) => [textLine('SUMMARY', title, old)],
  },
  location: {
    properties: ['LOCATION', OWN_ROOM],
    read({ text }) {
      const location = text('LOCATION');
      return location === text(OWN_ROOM) ? null : location;
    },
    write: ({ location, room }, old) => [textLine('LOCATION', location ?? room, old), textLine(OWN_ROOM, room)],
  },
  room: { with: 'location', read: ({ text }) => text(OWN_ROOM) },
  details: textProperty('details', 'DESCRIPTION'),
  url: { properties: ['URL'], read: ({ all }) => readUrl(all('URL')), write: urlLines },
  conference: { properties: CONFERENCE_PROPERTIES, read: ({ all }) => readConference(all), write: conferenceLines },
  attachments: { properties: ['ATTACH'], read: ({ all }) => all('ATTACH').map(attachmentIn), write: attachmentLines },
  categories: {
    properties: ['CATEGORIES'],
    read: ({ first, all }) =>
      first('CATEGORIES') ? [...new Set(all('CATEGORIES').flatMap(({ value }) => splitTextList(value)))] : [],
    write: ({ categories }) => [categories.length > 0 && newLine('CATEGORIES', categories.map(escapeText).join())],
  },
  security: {
    properties: ['CLASS', OWN_SECURITY],
    read: readSecurity,
    // What was title-only says that it is confidential on purpose, and has not just lost our property in another program.
    write: ({ security }, old) =>
      security === 'title-only' || (security === 'confidential' && old.some(({ name }) => name === OWN_SECURITY))
        ? [newLine('CLASS', 'CONFIDENTIAL'), newLine(OWN_SECURITY, security)]
        : [newLine('CLASS', security.toUpperCase()), security === 'private' && newLine(OWN_SECURITY, security)],
  },
  priority: {
    properties: ['PRIORITY', OWN_PRIORITY],
    read: (stated) => (!stated.isTask && ownPriority(stated) === 'OPTIONAL' ? 'optional' : 'must'),
    write({ priority, taskPriority }) {
      const own = priority === 'optional' ? priority : (taskPriority ?? 0) > LOWEST_PRIORITY && String(taskPriority);
      const standard = own ? LOWEST_PRIORITY : taskPriority;
      return [standard !== null && newLine('PRIORITY', String(standard)), own !== false && newLine(OWN_PRIORITY, own)];
    },
  },
  taskPriority: {
    with: 'priority',
    read(stated) {
      if (!stated.isTask) return null;
      const own = Number(ownPriority(stated));
      const number = own > LOWEST_PRIORITY ? own : Number(stated.word('PRIORITY'));
      return Number.isSafeInteger(number) && number > 0 ? number : null;
    },
  },
  status: {
    properties: ['STATUS', 'COMPLETED', 'PERCENT-COMPLETE'],
    read: ({ word }) =>
      word('STATUS') === 'CANCELLED' ? 'cancelled' : word('STATUS') === 'TENTATIVE' ? 'tentative' : 'confirmed',
    write: (entry, old, isTask) => [
      newLine('STATUS', statusOf(entry, isTask)),
      entry.completedAt !== null && newLine('COMPLETED', instantValue(entry.completedAt)),
      entry.completed
        ? newLine('PERCENT-COMPLETE', '100')
        : (old.find(({ name, value }) => name === 'PERCENT-COMPLETE' && Number(value) < 100) ?? null),
    ],
  },
  completed: {
    with: 'status',
    read({ isTask, word, first }) {
      if (!isTask || word('STATUS') !== '') return isTask && word('STATUS') === 'COMPLETED';
      return readInstant(first('COMPLETED')) !== null || word('PERCENT-COMPLETE') === '100';
    },
  },
  completedAt: { with: 'status', read: ({ isTask, first }) => (isTask ? readInstant(first('COMPLETED')) : null) },
  transparent: {
    properties: ['TRANSP'],
    read: (stated) => readShowAs(stated).transparent,
    write: ({ transparent, markedBusy }) => [
      transparent ? newLine('TRANSP', 'TRANSPARENT') : markedBusy && newLine('TRANSP', 'OPAQUE'),
    ],
  },
  markedBusy: { with: 'transparent', read: (stated) => readShowAs(stated).markedBusy },
  parent: {
    properties: isParentLink,
    read: ({ isTask, all }) =>
      (isTask && unescapeText(all('RELATED-TO').find(isParentLink)?.value.trim() ?? '')) || null,
    write: ({ parent }) => [parent !== null && newLine('RELATED-TO', escapeText(parent), { RELTYPE: 'PARENT' })],
  },
  organizer: {
    properties: ['ORGANIZER'],
    read: ({ all }) => all('ORGANIZER').map(readPerson)[0] ?? null,
    write: ({ organizer }, old) => [organizer && personLine('ORGANIZER', organizer, old)],
  },
  attendees: {
    properties: ['ATTENDEE'],
    read: ({ all }) => all('ATTENDEE').map(readAttendee),
    write: ({ attendees }, old) => attendees.map((one) => personLine('ATTENDEE', one, old)),
  },
  marks: {
    properties: isMark,
    read: ({ lines }) =>
      Object.fromEntries(
        lines
          .filter(isMark)
          .map(({ name, value }) => [name.slice(OWN_PREFIX.length).toLowerCase(), unescapeText(value)]),
      ),
    write: ({ marks }) =>
      Object.entries(marks).map(([key, value]) => newLine(OWN_PREFIX + key.toUpperCase(), escapeText(value))),
  },
};

const ROWS = Object.entries(FIELD_PROPERTIES) as [Field, FieldProperty<unknown>][];
const FIELD_PROPERTY_NAMES = new Set(
  ROWS.flatMap(([, row]) => ('write' in row && typeof row.properties === 'object' ? row.properties : [])),
);

export const FIELD_READERS = ROWS.map(([field, { read }]) => [field, read] as const);

const FIELD_GROUPS = ROWS.flatMap(([field, row]) => {
  if ('with' in row) return [];
  const others = ROWS.flatMap(([other, its]) => ('with' in its && its.with === field ? other : []));
  // Choosing `public` changes no field, but the file is to say so.
  return group(
    [field, ...others, ...(field === 'security' ? ['isPublicByChoice' as const] : [])],
    row.properties,
    row.write,
  );
});

const PERSONAL_GROUPS = FIELD_GROUPS.filter(({ fields }) => fields.some((field) => field in NOTHING_PERSONAL));

/** Whether the property states a field that the other people in a meeting may not see. */
export const isPersonalField = (line: Line): boolean => PERSONAL_GROUPS.some(({ owns }) => owns(line));

/** In the order in which a new entry has them: its title comes before its times, and the other fields after them. */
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
  ...FIELD_GROUPS.slice(0, 1),
  group(['start'], ['DTSTART'], ({ start }) => [start && momentLine('DTSTART', start)]),
  group(['end', 'duration'], ['DTEND', 'DUE', 'DURATION'], (entry, _, isTask) => [endLine(entry, isTask)]),
  group(['rules'], ['RRULE'], ({ rules }) => rules.map((rule) => newLine('RRULE', ruleText(rule)))),
  group(['exceptRules'], ['EXRULE'], ({ exceptRules }) => exceptRules.map((rule) => newLine('EXRULE', ruleText(rule)))),
  group(['extraDates'], ['RDATE'], ({ extraDates }) => extraDates.map(extraDateLine)),
  group(['exceptDates'], ['EXDATE'], ({ exceptDates }) => exceptDates.map((date) => momentLine('EXDATE', date))),
  ...FIELD_GROUPS.slice(1),
  // Outlook's "out of office". Other programs, Google's among them, go by TRANSP.
  group(['isAway'], [], ({ isAway, start }) => [
    isAway === true && newLine('X-MICROSOFT-CDO-BUSYSTATUS', 'OOF'),
    isAway === true && start?.type === 'date' && newLine('X-MICROSOFT-CDO-ALLDAYEVENT', 'TRUE'),
  ]),
];
