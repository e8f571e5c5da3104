import { compactPoint, type Point, readCompactTime } from '../time/moment.ts';
import type { Weekday } from '../time/plain-date.ts';
import { quoted } from '../wording.ts';

export const FREQUENCIES = ['SECONDLY', 'MINUTELY', 'HOURLY', 'DAILY', 'WEEKLY', 'MONTHLY', 'YEARLY'] as const;
export type Frequency = (typeof FREQUENCIES)[number];

export interface RuleDay {
  readonly weekday: Weekday;
  /** 2 is the second, -1 the last, 0 every one. */
  readonly ordinal: number;
}

/** An RRULE (RFC 5545, 3.3.10). An empty list is a part that is not given. */
export interface Rule {
  readonly frequency: Frequency;
  readonly interval: number;
  readonly count: number | null;
  /** Included. A date or a floating time is on the series' own wall clock. */
  readonly until: Point | null;
  readonly byMonth: readonly number[];
  readonly byWeekNo: readonly number[];
  readonly byYearDay: readonly number[];
  readonly byMonthDay: readonly number[];
  readonly byDay: readonly RuleDay[];
  readonly byHour: readonly number[];
  readonly byMinute: readonly number[];
  readonly bySecond: readonly number[];
  readonly bySetPos: readonly number[];
  readonly weekStart: Weekday;
  /** Parts that RFC 5545 does not have, as NAME=VALUE. They are written back, and SKIP (RFC 7529) is honoured. */
  readonly otherParts: readonly string[];
}

/** The message says why, as a clause. */
export class InvalidRule extends Error {}

const DAY_CODES = ['SU', 'MO', 'TU', 'WE', 'TH', 'FR', 'SA'];

/** Each list of numbers, with its bounds. Those that count from the end have no 0. */
const NUMBER_PARTS = {
  byMonth: [1, 12],
  byWeekNo: [-53, 53],
  byYearDay: [-366, 366],
  byMonthDay: [-31, 31],
  byHour: [0, 23],
  byMinute: [0, 59],
  bySecond: [0, 60],
  bySetPos: [-366, 366],
} as const;
const NUMBER_FIELDS = Object.keys(NUMBER_PARTS) as (keyof typeof NUMBER_PARTS)[];

export function newRule(frequency: Frequency, parts: Partial<Rule> = {}): Rule {
  return {
    frequency,
    interval: 1,
    count: null,
    until: null,
    byMonth: [],
    byWeekNo: [],
    byYearDay: [],
    byMonthDay: [],
    byDay: [],
    byHour: [],
    byMinute: [],
    bySecond: [],
    bySetPos: [],
    weekStart: 1,
    otherParts: [],
    ...parts,
  };
}

/** Whether these are every Monday to Friday. */
export function isWorkWeek(days: readonly RuleDay[]): boolean {
  return days.length === 5 && days.every(({ weekday, ordinal }) => ordinal === 0 && weekday >= 1 && weekday <= 5);
}

function readNumber(name: string, text: string, [min, max]: readonly [number, number]): number {
  const value = /^[+-]?\d+$/.test(text) ? Number(text) : Number.NaN;
  if (value >= min && value <= max && (value !== 0 || min === 0)) return value;
  throw new InvalidRule(`${name} cannot be ${quoted(text)}`);
}

function readDay(name: string, text: string): RuleDay {
  const weekday = DAY_CODES.indexOf(text.slice(-2));
  if (weekday < 0) throw new InvalidRule(`${name} cannot be ${quoted(text)}`);
  return { weekday: weekday as Weekday, ordinal: text.length > 2 ? readNumber(name, text.slice(0, -2), [-53, 53]) : 0 };
}

function readPart(name: string, value: string): Partial<Rule> | null {
  const values = [...new Set(value.split(',').filter(Boolean))];
  const field = NUMBER_FIELDS.find((known) => known.toUpperCase() === name);
  if (field) return { [field]: values.map((text) => readNumber(name, text, NUMBER_PARTS[field])) };
  if (name === 'BYDAY') return { byDay: values.map((text) => readDay(name, text)) };
  if (name === 'WKST') return { weekStart: readDay(name, value).weekday };
  if (name === 'INTERVAL') return { interval: readNumber(name, value, [1, 2 ** 31]) };
  if (name === 'COUNT') return { count: readNumber(name, value, [1, 2 ** 31]) };
  if (name !== 'UNTIL') return null;
  const until = readCompactTime(value);
  if (!until) throw new InvalidRule(`UNTIL cannot be ${quoted(value)}`);
  return { until };
}

/** Reads any letter case, and stray spaces. Throws `InvalidRule`. */
export function parseRule(text: string): Rule {
  let frequency: Frequency | undefined;
  const parts: Partial<Rule> = {};
  const otherParts: string[] = [];
  const plain = text.replace(/\s/g, '').toUpperCase();
  for (const part of plain.replace(/^RRULE:/, '').split(';')) {
    const [name = '', value = ''] = part.split('=');
    if (name === 'FREQ') {
      frequency = FREQUENCIES.find((known) => known === value);
      if (!frequency) throw new InvalidRule(`FREQ cannot be ${quoted(value)}`);
    } else if (value !== '') {
      const known = readPart(name, value);
      if (known) Object.assign(parts, known);
      else otherParts.push(part);
    }
  }
  if (!frequency) throw new InvalidRule('FREQ is missing');
  return newRule(frequency, { ...parts, otherParts });
}

export function ruleText(rule: Rule): string {
  const days = rule.byDay.map(({ weekday, ordinal }) => `${ordinal || ''}${DAY_CODES[weekday]}`);
  return [
    `FREQ=${rule.frequency}`,
    rule.interval !== 1 && `INTERVAL=${rule.interval}`,
    rule.count !== null && `COUNT=${rule.count}`,
    rule.until !== null && `UNTIL=${compactPoint(rule.until)}`,
    days.length > 0 && `BYDAY=${days}`,
    ...NUMBER_FIELDS.map((field) => rule[field].length > 0 && `${field.toUpperCase()}=${rule[field]}`),
    rule.weekStart !== 1 && `WKST=${DAY_CODES[rule.weekStart]}`,
    ...rule.otherParts,
  ]
    .filter(Boolean)
    .join(';');
}
