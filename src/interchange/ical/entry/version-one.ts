import { UnreadableItem } from '../../../model/storage/store.ts';
import { compactPoint, type Point, readCompactTime } from '../../../model/time/moment.ts';
import { DAY, MINUTE, type WallTime } from '../../../model/time/wall-time.ts';
import { instantOf, wallTimeAt, type Zone } from '../../../model/time/zone.ts';
import { quoted } from '../../../model/wording.ts';
import { type Component, firstLine } from '../syntax/component.ts';
import { type Line, newLine, paramText } from '../syntax/content-line.ts';
import type { ScannedCalendar } from '../syntax/scan.ts';
import { durationValue, instantValue } from '../syntax/time-values.ts';
import { statedZone } from '../zones/version-one-zone.ts';

const TIMES = ['DTSTART', 'DTEND', 'DUE', 'EXDATE', 'RDATE'];
const RULES = ['RRULE', 'EXRULE'];
const ALARMS = ['AALARM', 'DALARM'];
/** iCalendar wants these in UTC. */
const STAMPS = ['COMPLETED', 'CREATED', 'LAST-MODIFIED'];

/** Phones write UTC, but mean a series and a whole day by the clock of the file's zone. */
function onClockOf(zone: Zone, line: Line): Line {
  if (![TIMES, RULES, ALARMS].some((names) => names.includes(line.name))) return line;
  const value = line.value.replace(/\d{8}T\d{6}Z/gi, (text) => {
    const point = readCompactTime(text);
    return point?.type === 'instant'
      ? compactPoint({ type: 'floating', seconds: wallTimeAt(point.seconds, zone) })
      : text;
  });
  return newLine(line.name, value, line.params);
}

/** Ties the local times of an iCalendar line to the zone. */
function inZone(zone: Zone, line: Line): Line {
  const { name, value, params } = line;
  if (TIMES.includes(name) && /\dT\d/i.test(value))
    return newLine(name, value, { TZID: paramText(zone.id), ...params });
  if (!RULES.includes(name) && !STAMPS.includes(name)) return line;
  const inUtc = value.replace(/\d{8}T\d{6}(?!Z)/gi, (text) => {
    const point = readCompactTime(text);
    return point ? instantValue(instantOf(point.seconds as WallTime, zone)) : text;
  });
  return newLine(name, inUtc, params);
}

const FREQUENCIES: Readonly<Record<string, string>> = {
  D: 'DAILY',
  W: 'WEEKLY',
  MP: 'MONTHLY',
  MD: 'MONTHLY',
  YM: 'YEARLY',
  YD: 'YEARLY',
};
const WEEKDAYS = ['TH', 'FR', 'SA', 'SU', 'MO', 'TU', 'WE'];

const signed = (word: string): string =>
  word === 'LD' ? '-1' : word.replace(/^(\d+)([+-])$/, '$2$1').replace('+', '');

/** "1+ 2- MO FR": each position on each weekday that follows it. What is left out is as on the first date. */
function positions(words: readonly string[], start: Point | null): string[] {
  const day = Math.floor((start?.seconds ?? 0) / DAY);
  const own = WEEKDAYS[((day % 7) + 7) % 7] ?? '';
  const week = Math.ceil(new Date(day * DAY * 1000).getUTCDate() / 7);
  const groups = (words.join(' ') || `${week}+`).split(/(?<=[A-Z]) (?=\d)/).map((group) => group.split(' '));
  return groups.flatMap((group) => {
    const [days, places] = [group.filter((word) => /^[A-Z]/.test(word)), group.filter((word) => /^\d/.test(word))];
    return (places.length > 0 ? places : ['']).flatMap((place) =>
      (days.length > 0 ? days : [own]).map((name) => signed(place) + name),
    );
  });
}

/** "W2 MO TH #6" as an RRULE. */
function ruleOf(line: Line, start: Point | null): string {
  if (/FREQ/i.test(line.value) || line.value.trim() === '') return line.value;
  const [first = '', ...rest] = line.value.trim().toUpperCase().split(/\s+/, 400);
  const [, kind = '', interval] = /^(D|W|MP|MD|YM|YD)(\d+)$/.exec(first) ?? [];
  const until = rest.find((word) => /^\d{8}/.test(word));
  const count = rest.find((word) => word.startsWith('#'))?.slice(1);
  const words = rest.filter((word) => word !== until && !word.startsWith('#'));
  if (!kind || (kind === 'D' && words.length > 0))
    throw new UnreadableItem(`its ${line.name} ${quoted(line.value)} is not a rule of vCalendar's basic grammar`);
  const part = { W: 'BYDAY', MP: 'BYDAY', MD: 'BYMONTHDAY', YM: 'BYMONTH', YD: 'BYYEARDAY' }[kind];
  const values = kind === 'MP' ? positions(words, start) : words.map(signed);
  // "#0" is for ever, and a rule that states no end comes twice.
  const end = until ? `UNTIL=${until}` : Number(count) !== 0 && `COUNT=${count ?? 2}`;
  return [`FREQ=${FREQUENCIES[kind]}`, `INTERVAL=${interval}`, values.length > 0 && `${part}=${values}`, end]
    .filter(Boolean)
    .join(';');
}

function alarmOf(line: Line, start: Point | null): Component[] {
  const at = readCompactTime(line.value.split(';', 1)[0]?.trim() ?? '');
  if (!at || !start) return [];
  const trigger =
    at.type === 'instant' && start.type !== 'instant'
      ? newLine('TRIGGER', compactPoint(at), { VALUE: 'DATE-TIME' })
      : newLine('TRIGGER', durationValue({ days: 0, seconds: at.seconds - start.seconds }));
  const action =
    line.name === 'AALARM'
      ? [newLine('ACTION', 'AUDIO')]
      : [newLine('ACTION', 'DISPLAY'), newLine('DESCRIPTION', 'Reminder')];
  return [{ name: 'VALARM', lines: [...action, trigger], children: [] }];
}

/** Version 1.0 has no dates, so a whole day runs from midnight to midnight, or to a minute before it. */
function wholeDays(start: Point | null, end: Point | null): Record<string, Point> {
  if (start?.type !== 'floating' || end?.type !== 'floating' || start.seconds % DAY !== 0) return {};
  const after = Math.ceil(end.seconds / DAY) * DAY;
  if (after - end.seconds > MINUTE) return {};
  return {
    DTSTART: { ...start, type: 'date' },
    DTEND: { type: 'date', seconds: Math.max(after, start.seconds + DAY) } as Point,
  };
}

/** Restates an event or a task of vCalendar 1.0 in iCalendar's terms. Throws `UnreadableItem`. */
export function upgrade(component: Component, calendar: ScannedCalendar): void {
  const zone = statedZone(calendar)?.zone;
  if (zone) component.lines = component.lines.map((line) => onClockOf(zone, line));
  const point = (name: string): Point | null => readCompactTime(firstLine(component, name)?.value.trim() ?? '');
  const start = point('DTSTART') ?? point('DUE');
  const days = wholeDays(point('DTSTART'), point('DTEND'));
  component.lines = component.lines.flatMap((line) => {
    const { name, value, params } = line;
    const day = days[name];
    if (day) return newLine(name, compactPoint(day), { VALUE: 'DATE' });
    if (name === 'RRULE' || name === 'EXRULE') return newLine(name, ruleOf(line, start));
    if (['CATEGORIES', 'EXDATE', 'RDATE'].includes(name)) return newLine(name, value.replace(/(?<!\\);/g, ','), params);
    if (name === 'TRANSP' && /^\d+$/.test(value)) return newLine(name, Number(value) === 0 ? 'OPAQUE' : 'TRANSPARENT');
    if (name === 'STATUS') return newLine(name, value.trim().replace(' ', '-'), params);
    if (name === 'DCREATED') return newLine('CREATED', value, params);
    if (name === 'ATTENDEE' && !/^mailto:/i.test(value) && value.includes('@'))
      return newLine(name, `mailto:${value.split(/[\s<>]/).find((word) => word.includes('@'))}`, params);
    const alarms = name === 'AALARM' || name === 'DALARM' ? alarmOf(line, start) : [];
    component.children.push(...alarms);
    return alarms.length > 0 ? [] : line;
  });
  if (zone && !days.DTSTART) component.lines = component.lines.map((line) => inZone(zone, line));
}
