import { EMPTY_ENTRY, type Entry, type ExtraDate } from '../../../model/item/item.ts';
import type { Rule } from '../../../model/item/rule.ts';
import { UnreadableItem } from '../../../model/storage/store.ts';
import { type Moment, pointOf } from '../../../model/time/moment.ts';
import { quoted } from '../../../model/wording.ts';
import { checkLineCount, LIMITS } from '../../limits.ts';
import { type Component, componentText } from '../syntax/component.ts';
import { type Line, param, unescapeText } from '../syntax/content-line.ts';
import { type FindZone, readDuration, readInstant, readMoment, ruleOrFault } from '../syntax/time-values.ts';
import { readAlarm } from './alarms.ts';
import { FIELD_READERS, type Stated } from './properties.ts';

function unreadable(line: Line, what: string, value = line.value): never {
  throw new UnreadableItem(`its ${line.name} ${quoted(value)} is not ${what}`);
}

function readRule(line: Line): Rule {
  const rule = ruleOrFault(line.value);
  if (typeof rule === 'string') throw new UnreadableItem(`in its ${line.name}, ${rule}`);
  return rule;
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
  const word = (name: string): string => first(name)?.value.trim().toUpperCase() ?? '';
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

  // A copy that is then filled in is far quicker than a spread among other fields, and an index reads every entry.
  const entry = { ...EMPTY_ENTRY };
  entry.recurrenceId = recurrenceId;
  entry.thisAndFuture = idLine !== undefined && param(idLine, 'RANGE')?.toUpperCase() === 'THISANDFUTURE';
  entry.start = start;
  entry.end = end;
  entry.duration = length?.value ? (readDuration(length.value) ?? unreadable(length, 'a duration')) : null;
  entry.rules = rules.map(readRule);
  entry.exceptRules = exceptRules.map(readRule);
  entry.extraDates = values('RDATE', (line) => readExtraDates(line, findZone));
  entry.exceptDates = values('EXDATE', (line) => line.value.split(',').map((value) => time(line, value)));
  entry.reminders = component.children.flatMap((child) => readAlarm(child) ?? []);
  entry.sequence = Number.parseInt(word('SEQUENCE'), 10) || 0;
  entry.stamp = readInstant(first('DTSTAMP'));
  entry.source = componentText(component);
  const stated: Stated = { lines: component.lines, all, first, text, word, isTask, isAllDay: start?.type === 'date' };
  for (const [field, read] of FIELD_READERS) (entry as Record<string, unknown>)[field] = read(stated);
  return entry;
}
