import type { Entry, ExtraDate } from '../../../model/item/item.ts';
import { ruleText } from '../../../model/recurrence/rule.ts';
import { lengthOf } from '../../../model/recurrence/timing.ts';
import { LAST_DATE } from '../../../model/time/plain-date.ts';
import { dateOf } from '../../../model/time/wall-time.ts';
import { escapeText, type Line, newLine, param } from '../syntax/content-line.ts';
import { durationValue, instantValue, momentLine, momentParams, momentValue } from '../syntax/time-values.ts';
import {
  isMark,
  isParentLink,
  LOWEST_PRIORITY,
  OWN_PREFIX,
  OWN_PRIORITY,
  OWN_ROOM,
  OWN_SECURITY,
} from './own-properties.ts';
import { personLine } from './people.ts';

/** Properties that are written anew, together, when one of these fields has changed. */
export interface PropertyGroup {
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
