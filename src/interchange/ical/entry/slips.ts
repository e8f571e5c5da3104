import type { Entry } from '../../../model/item/item.ts';
import { lengthOf } from '../../../model/recurrence/timing.ts';
import { compactPoint, pointOf, readCompactTime, totalSeconds } from '../../../model/time/moment.ts';
import { HOUR, MINUTE } from '../../../model/time/wall-time.ts';
import type { Instant } from '../../../model/time/zone.ts';
import { quoted } from '../../../model/wording.ts';
import { allLines, type Component, firstLine, keyword, UNREAD } from '../syntax/component.ts';
import { escapeText, type Line, newLine, unescapeText } from '../syntax/content-line.ts';
import { durationValue, readDuration, ruleOrFault } from '../syntax/time-values.ts';
import { readOffset } from '../zones/defined-zone.ts';
import { readAlarm } from './alarms.ts';

/** Something in an entry that is not read as it was written. */
export interface Slip {
  /** A clause: "its DTEND "soon" is not a date or a time". */
  readonly fault: string;
  /** A clause that says what is done about it. */
  readonly outcome: string;
  /** Whether it leaves in doubt when the item takes place. Who can still correct the text is then asked to. */
  readonly isGrave?: boolean;
}

const LENGTH_PART =
  /(\d{1,7}(?:[.,]\d+)?)(W(?:EEKS?)?|D(?:AYS?)?|H(?:OURS?|RS?)?|M(?:IN(?:UTE)?S?)?|S(?:EC(?:OND)?S?)?)/g;
const UNITS: Readonly<Record<string, number>> = { W: 7 * 24 * HOUR, D: 24 * HOUR, H: HOUR, M: MINUTE, S: 1 };

/** PT1D, 1H, PT1.5H, PT1H30, P0Y0M1D or 01:30 as a proper duration; null if it does not spell a length. */
function lengthMeant(value: string): string | null {
  if (value.length > 60) return null;
  const text = value
    .toUpperCase()
    .replace(/\s|^-?P0Y(0M)?/g, '')
    .replace(/[PT](?![A-Z]{2})|^[+-]/g, '')
    .replace(/^(\d+):(\d\d)(?::(\d\d))?$/, (_, hours, minutes, seconds = 0) => `${hours}H${minutes}M${seconds}S`)
    .replace(/H\d\d?$/, '$&M');
  if (text === '' || text.replace(LENGTH_PART, '') !== '') return null;
  const sign = value.includes('-') ? -1 : 1;
  let [days, seconds] = [0, 0];
  for (const [, number = '', unit = ''] of text.matchAll(LENGTH_PART)) {
    const size = sign * Math.round(Number(number.replace(',', '.')) * (UNITS[unit.charAt(0)] ?? 0));
    if (/^[WD]/.test(unit) && size % (24 * HOUR) === 0) days += size / (24 * HOUR);
    else seconds += size;
  }
  const meant = durationValue({ days, seconds });
  return readDuration(meant) && meant;
}

/** A time as it is, or in UTC if it has an offset, which the format does not allow; null if it is no time. */
function timeMeant(value: string): string | null {
  if (readCompactTime(value)) return value;
  const [, time = '', stated = ''] = /^(.{13,30}?)Z?([+-]\d\d(?::?\d\d)?| ?UTC| ?GMT)$/i.exec(value) ?? [];
  const [point, offset] = [readCompactTime(time), /\d/.test(stated) ? readOffset(stated) : 0];
  if (point?.type === 'floating' && offset !== null) {
    const inUtc = compactPoint({ type: 'instant', seconds: (point.seconds - offset) as Instant });
    return readCompactTime(inUtc) && inUtc;
  }
  return /^\d{8}[TZ]$/i.test(value) && readCompactTime(value.slice(0, -1)) ? value.slice(0, -1) : null;
}

function periodMeant(value: string): string | null {
  const [start = '', end] = value.split('/');
  const first = timeMeant(start.trim());
  if (first === null || end === undefined) return first;
  const last = readDuration(end) ? end : (timeMeant(end.trim()) ?? lengthMeant(end));
  return last === null ? first : `${first}/${last}`;
}

/** Mends commas between the parts, days that are spelled out, and a COUNT or an INTERVAL of 0 that stands for none. */
function ruleMeant(value: string): string | null {
  const meant = value
    .replace(/(\\[;,]|,)(?=[A-Z]+=)/g, ';')
    .replaceAll('\\,', ',')
    .replace(/(?<=[=,\d])(MO|TU|WE|TH|FR|SA|SU)(N|ES?|D|U|RS|I|T|[A-Z]{1,4}DAY)(?=[,;]|$)/g, '$1')
    .replace(/(?<=UNTIL=)[^;]+/, (until) => timeMeant(until) ?? until)
    .split(';')
    .filter((part) => !/^(COUNT|INTERVAL)=(0+|-1)$/.test(part))
    .join(';');
  return typeof ruleOrFault(meant) === 'string' ? null : meant;
}

/** What is wrong with a line, and the value that takes its place, if any does. */
type Mending = Slip & { readonly value: string | null };

const isNot = (line: Line, what: string, value = line.value): string =>
  `its ${line.name} ${quoted(value)} is not ${what}`;
const readAs = (fault: string, value: string): Mending => ({ fault, value, outcome: `it is read as ${quoted(value)}` });
const leftOut = (fault: string, outcome = 'it is left out'): Mending => ({
  fault,
  outcome,
  value: null,
  isGrave: true,
});

function mendList(line: Line): Mending | null {
  const values = line.value.split(',').map((value) => value.trim());
  const meant = values.map(line.name === 'RDATE' ? periodMeant : (value) => timeMeant(value.replace(/\/.*/, '')));
  const at = meant.includes(null) ? meant.indexOf(null) : meant.findIndex((value, index) => value !== values[index]);
  if (at < 0) return null;
  const fault = isNot(line, line.name === 'RDATE' ? 'a date or a period' : 'a date or a time', values[at]);
  const value = meant[at];
  return { ...(value ? readAs(fault, value) : leftOut(fault)), value: meant.filter(Boolean).join() || null };
}

function mendTime(line: Line, component: Component): Mending | null {
  const meant = timeMeant(line.value.trim());
  if (meant === line.value.trim()) return null;
  const fault = isNot(line, 'a date or a time');
  if (meant !== null) return readAs(fault, meant);
  if (line.name === 'DTEND') return leftOut(fault);
  if (line.name === 'RECURRENCE-ID' && firstLine(component, 'DTSTART'))
    return leftOut(fault, 'its start is taken to name the occurrence');
  // An event is nothing without its start, and a task makes sense without its dates.
  return null;
}

function mendingOf(line: Line, component: Component): Mending | null {
  switch (line.name) {
    case 'DTSTART':
    case 'DTEND':
    case 'DUE':
    case 'RECURRENCE-ID':
      return mendTime(line, component);
    case 'EXDATE':
    case 'RDATE':
      return mendList(line);
    case 'DURATION':
    case 'TRIGGER': {
      if (line.value === '' || readDuration(line.value) || (line.name === 'TRIGGER' && readCompactTime(line.value)))
        return null;
      const [fault, meant] = [isNot(line, 'a duration'), lengthMeant(line.value)];
      return meant ? readAs(fault, meant) : line.name === 'DURATION' ? leftOut(fault) : null;
    }
    case 'RRULE':
    case 'EXRULE': {
      const why = ruleOrFault(line.value);
      if (typeof why !== 'string') return null;
      const [fault, meant] = [`in its ${line.name}, ${why}`, ruleMeant(line.value)];
      return meant ? readAs(fault, meant) : leftOut(fault, 'the rule is left out');
    }
    default:
      return null;
  }
}

/**
 * Mends or sets aside each line that could not be read, so that a slip in one property never costs the whole item. The
 * line as it came is kept in X-CALTOOL-UNREAD.
 */
export function mendSlips(component: Component): Slip[] {
  const slips: Slip[] = [];
  const lines: Line[] = [];
  let lacksId = false;
  for (const line of component.lines) {
    const mending = mendingOf(line, component);
    if (!mending) {
      lines.push(line);
      continue;
    }
    slips.push(mending);
    const { TZID: _, ...zoneless } = line.params;
    const { value } = mending;
    if (value) lines.push(newLine(line.name, value, /^[^,]*Z$/.test(value) ? zoneless : line.params));
    lacksId ||= line.name === 'RECURRENCE-ID' && !value;
    lines.push(newLine(UNREAD, escapeText(line.text)));
  }
  const start = lacksId && lines.find(({ name }) => name === 'DTSTART');
  component.lines = start ? [...lines, newLine('RECURRENCE-ID', start.value, start.params)] : lines;
  return slips.concat(...component.children.filter(({ name }) => name === 'VALARM').map(mendSlips));
}

/** Properties of which an entry has one, and which a field shows. */
const SINGLE = new Set(
  'SUMMARY DESCRIPTION LOCATION DTSTART DTEND DUE DURATION RECURRENCE-ID STATUS CLASS TRANSP ORGANIZER'.split(' '),
);

const KEYWORDS: readonly (readonly [name: string, known: RegExp, outcome: string])[] = [
  ['STATUS', /^(|CONFIRMED|TENTATIVE|CANCELLED|NEEDS.ACTION|IN-PROCESS|COMPLETED)$/, 'it is passed over'],
  ['CLASS', /^(|PUBLIC|PRIVATE|CONFIDENTIAL)$/, 'the item is private'],
  ['TRANSP', /^(|OPAQUE|TRANSPARENT)$/, 'it is passed over'],
  ['PRIORITY', /^\d*$/, 'it is passed over'],
];

function repeatedIn({ lines }: Component): Slip[] {
  const first = new Map<string, Line>();
  const slips = new Map<string, Slip>();
  for (const line of lines) {
    const { name, value } = line;
    const earlier = SINGLE.has(name) ? first.get(name) : null;
    if (earlier === undefined) first.set(name, line);
    else if (earlier && earlier.value !== value)
      slips.set(name, { fault: `it has more than one ${name}`, outcome: 'the first is used' });
  }
  return [...slips.values()];
}

function lengthSlip(component: Component, entry: Entry): Slip | null {
  const { start, end, duration } = entry;
  const stated = firstLine(component, 'DURATION')?.value ?? '';
  const isBackwards = start && end?.type === start.type && pointOf(end).seconds < pointOf(start).seconds;
  if (component.name !== 'VEVENT') return null;
  if (isBackwards || (duration && totalSeconds(duration) < 0))
    return { fault: 'it ends before it starts', outcome: 'its end is passed over' };
  const unused = end && stated !== '' && readDuration(stated);
  if (unused && totalSeconds(unused) !== totalSeconds(lengthOf(entry)))
    return { fault: 'its DTEND and its DURATION disagree', outcome: 'DTEND is used' };
  // Without a T, an M would be months, which the format does not have.
  if (duration && /^P\d+M$/i.test(stated))
    return { fault: `its DURATION ${quoted(stated)} has no T`, outcome: 'it is read as minutes' };
  return null;
}

/** What stays in the entry as it came, but does not show. */
export function slipsLeft(component: Component, entry: Entry): Slip[] {
  const slips = repeatedIn(component);
  const add = (fault: string, outcome: string): number => slips.push({ fault, outcome });
  for (const [name, known, outcome] of KEYWORDS) {
    const word = keyword(component, name);
    if (!known.test(word)) add(`its ${name} ${quoted(word)} is not known`, outcome);
  }
  const length = lengthSlip(component, entry);
  if (length) slips.push(length);
  for (const { otherParts } of entry.rules) {
    const strange = otherParts.find((part) => !/^(RSCALE=|SKIP=|X-)/.test(part));
    if (strange) add(`its RRULE has the unknown part ${quoted(strange)}`, 'that is passed over');
  }
  const start = entry.start === null && firstLine(component, 'DTSTART');
  if (start) add(isNot(start, 'a date or a time'), 'it is passed over');
  if (component.name === 'VEVENT' && !entry.recurrenceId && !firstLine(component, 'DTSTART'))
    add('it has no DTSTART', 'it starts at its DTEND');
  const alarms = component.children.filter((child) => child.name === 'VALARM' && keyword(child, 'ACTION') !== 'NONE');
  if (alarms.length > entry.reminders.length && !alarms.every(readAlarm))
    add('an alarm has no TRIGGER that can be read', 'it gives no reminder');
  return slips;
}

/** The first line that was no property when the component was parsed from these bytes. */
export function straySlips(component: Component, bytes: Buffer): Slip[] {
  const [stray] = allLines(component, UNREAD);
  if (!stray || bytes.includes(UNREAD)) return [];
  return [{ fault: `the line ${quoted(unescapeText(stray.value))} is no property`, outcome: 'it is passed over' }];
}
