import type { Entry, ExtraDate, Security } from '../../../model/item/item.ts';
import { InvalidRule, parseRule, type Rule } from '../../../model/item/rule.ts';
import { UnreadableItem } from '../../../model/storage/store.ts';
import { type Moment, pointOf } from '../../../model/time/moment.ts';
import { quoted } from '../../../model/wording.ts';
import { checkLineCount, LIMITS } from '../../limits.ts';
import { type Component, componentText, keyword } from '../syntax/component.ts';
import { type Line, param, splitTextList, unescapeText } from '../syntax/content-line.ts';
import { type FindZone, readDuration, readInstant, readMoment } from '../syntax/time-values.ts';
import { readAlarm } from './alarms.ts';
import {
  isMark,
  isParentLink,
  LOWEST_PRIORITY,
  OWN_PREFIX,
  OWN_PRIORITY,
  OWN_ROOM,
  OWN_SECURITY,
  readAttendee,
  readPerson,
} from './properties.ts';

function unreadable(line: Line, what: string, value = line.value): never {
  throw new UnreadableItem(`its ${line.name} ${quoted(value)} is not ${what}`);
}

function readRule(line: Line): Rule {
  try {
    return parseRule(line.value);
  } catch (error) {
    if (error instanceof InvalidRule) throw new UnreadableItem(`in its ${line.name}, ${error.message}`);
    throw error;
  }
}

function readExtraDates(line: Line, findZone: FindZone): ExtraDate[] {
  return line.value.split(',').map((value) => {
    const [first = '', second] = value.split('/');
    const start = readMoment(line, findZone, first) ?? unreadable(line, 'a date or a period', value);
    if (second === undefined) return { start, length: null };
    const end = readMoment(line, findZone, second);
    const length = end
      ? { days: 0, seconds: Math.max(0, pointOf(end).seconds - pointOf(start).seconds) }
      : readDuration(second);
    return { start, length: length ?? unreadable(line, 'a period', value) };
  });
}

function readSecurity(component: Component): Security {
  const stated = keyword(component, 'CLASS');
  if (stated === 'CONFIDENTIAL')
    return keyword(component, OWN_SECURITY) === 'TITLE-ONLY' ? 'title-only' : 'confidential';
  // A class that we do not know is to be treated as private (RFC 5545, 3.8.1.3).
  return stated === '' || stated === 'PUBLIC' ? 'public' : 'private';
}

/** Our own priority counts only while the standard one is as we left it, since another program may change that. */
function readPriorities(component: Component, isTask: boolean): Pick<Entry, 'priority' | 'taskPriority'> {
  const standard = Number(keyword(component, 'PRIORITY'));
  const own = standard === LOWEST_PRIORITY ? keyword(component, OWN_PRIORITY) : '';
  const number = Number(own) > LOWEST_PRIORITY ? Number(own) : standard;
  return {
    priority: !isTask && own === 'OPTIONAL' ? 'optional' : 'must',
    taskPriority: isTask && Number.isSafeInteger(number) && number > 0 ? number : null,
  };
}

/**
 * TRANSP decides, and Outlook's busy status stands in where there is none. Outlook sends its invitations as opaque
 * even when they are meant to be free, so whole days are not taken if its own properties say so.
 */
function readShowAs(
  first: (name: string) => Line | undefined,
  isAllDay: boolean,
): Pick<Entry, 'transparent' | 'markedBusy'> {
  const word = (name: string): string | undefined => first(name)?.value.trim().toUpperCase();
  const stated = word('TRANSP');
  const outlook = word('X-MICROSOFT-CDO-BUSYSTATUS') ?? word('X-MICROSOFT-MSNCALENDAR-BUSYSTATUS');
  const transparent = stated ? stated === 'TRANSPARENT' : outlook === 'FREE';
  const meant = outlook === 'TENTATIVE' ? word('X-MICROSOFT-CDO-INTENDEDSTATUS') : outlook;
  if (transparent || (isAllDay && (meant === 'FREE' || meant === 'WORKINGELSEWHERE')))
    return { transparent, markedBusy: false };
  return { transparent, markedBusy: stated === 'OPAQUE' || /^(BUSY|OOF|TENTATIVE)$/.test(outlook ?? '') };
}

const NO_LINES: readonly Line[] = [];

function linesByName({ lines }: Component): Map<string, Line[]> {
  const byName = new Map<string, Line[]>();
  for (const line of lines) {
    const named = byName.get(line.name);
    if (named) named.push(line);
    else byName.set(line.name, [line]);
  }
  return byName;
}

/** The entry that a VEVENT or VTODO states. Throws `UnreadableItem` if it cannot be told when it takes place. */
export function readEntry(component: Component, findZone: FindZone): Entry {
  const isTask = component.name === 'VTODO';
  const byName = linesByName(component);
  const all = (name: string): readonly Line[] => byName.get(name) ?? NO_LINES;
  const first = (name: string): Line | undefined => byName.get(name)?.[0];
  // Most properties are absent from most items, and flatMap is slow even then.
  const values = <T>(name: string, read: (line: Line) => T[]): T[] => byName.get(name)?.flatMap(read) ?? [];
  const text = (name: string): string | null => unescapeText(first(name)?.value ?? '') || null;
  const time = (line: Line, value?: string): Moment =>
    readMoment(line, findZone, value) ?? unreadable(line, 'a date or a time', value);
  // A task still makes sense without its dates.
  const moment = (line: Line | undefined): Moment | null =>
    !line ? null : isTask ? readMoment(line, findZone) : time(line);

  const [rules, exceptRules] = [all('RRULE'), all('EXRULE')];
  checkLineCount(rules.length + exceptRules.length, 'rule', LIMITS.itemRules);
  const idLine = first('RECURRENCE-ID');
  const recurrenceId = idLine ? time(idLine) : null;
  const end = moment(first(isTask ? 'DUE' : 'DTEND'));
  const start = moment(first('DTSTART')) ?? (isTask ? null : (recurrenceId ?? end));
  if (!start && !isTask) throw new UnreadableItem('it has no DTSTART');
  const length = end ? undefined : first('DURATION');
  const status = keyword(component, 'STATUS');
  const completedAt = readInstant(first('COMPLETED'));
  const looksDone = completedAt !== null || keyword(component, 'PERCENT-COMPLETE') === '100';
  const [location, room] = [text('LOCATION'), text(OWN_ROOM)];
  const organizer = first('ORGANIZER');
  const parent = all('RELATED-TO').find((line) => isParentLink(param(line, 'RELTYPE')));
  const { priority, taskPriority } = readPriorities(component, isTask);
  const { transparent, markedBusy } = readShowAs(first, start?.type === 'date');
  const marks = component.lines.filter(({ name }) => isMark(name));

  return {
    recurrenceId,
    thisAndFuture: idLine !== undefined && param(idLine, 'RANGE')?.toUpperCase() === 'THISANDFUTURE',
    title: text('SUMMARY') ?? '',
    location: location === room ? null : location,
    room,
    details: text('DESCRIPTION'),
    categories: byName.has('CATEGORIES') ? [...new Set(values('CATEGORIES', ({ value }) => splitTextList(value)))] : [],
    start,
    end,
    duration: length?.value ? (readDuration(length.value) ?? unreadable(length, 'a duration')) : null,
    rules: rules.map(readRule),
    exceptRules: exceptRules.map(readRule),
    extraDates: values('RDATE', (line) => readExtraDates(line, findZone)),
    exceptDates: values('EXDATE', (line) => line.value.split(',').map((value) => time(line, value))),
    security: readSecurity(component),
    priority,
    taskPriority,
    status: status === 'CANCELLED' ? 'cancelled' : status === 'TENTATIVE' ? 'tentative' : 'confirmed',
    transparent,
    markedBusy,
    reminders: component.children.flatMap((child) => readAlarm(child) ?? []),
    completed: isTask && (status === 'COMPLETED' || (status === '' && looksDone)),
    completedAt: isTask ? completedAt : null,
    parent: (isTask && parent && unescapeText(parent.value.trim())) || null,
    organizer: organizer ? readPerson(organizer) : null,
    attendees: all('ATTENDEE').map(readAttendee),
    marks: Object.fromEntries(
      marks.map(({ name, value }) => [name.slice(OWN_PREFIX.length).toLowerCase(), unescapeText(value)]),
    ),
    sequence: Number.parseInt(keyword(component, 'SEQUENCE'), 10) || 0,
    stamp: readInstant(first('DTSTAMP')),
    source: componentText(component),
  };
}
