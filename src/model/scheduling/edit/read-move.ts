import { readDate, type Today } from '../../input/date.ts';
import { writtenDates } from '../../input/date-spelling.ts';
import { parseMinutes } from '../../input/duration.ts';
import { readTime } from '../../input/time.ts';
import type { Report } from '../../violation.ts';
import { quoted } from '../../wording.ts';

/** Where something is to go. What it does not name stays as it is. */
export interface Destination {
  /** Days on the calendar, which keep the time on the clock. */
  readonly days?: number;
  /** Minutes that really pass, whatever the clocks do. */
  readonly minutes?: number;
  /** A step that is counted from the item's own day, and has no fixed length: "+1mo". */
  readonly step?: string;
  readonly date?: string;
  readonly time?: string;
}

const unreported = (): null => null;
const FORMS = 'write +30m, -1d, +1w, fri, 3pm or "fri 3pm"';
const BARE_NUMBER = /^[+-]?\s*\d\d?$/;
const DAY_PART = /(\d+) ?(weeks?|wks?|w|days?|d)(?![a-z]),? ?(?:and )?/gy;

/** Whether the text has the form of a date, as "30 feb" has. This is only a trial, so no guess is told. */
function spellsDate(text: string, workspace: Today): boolean {
  const isWritten = writtenDates(text, workspace.conventions).length > 0;
  return isWritten || readDate(text, { ...workspace, notify() {} }, unreported) !== null;
}

/** "+1d2h", "-30m", "an hour later". Here "m" is minutes, so a month is "mo". */
function byOffset(text: string, workspace: Today): Destination | null {
  const signed = text.replace(/^(.+) later$/, '+$1').replace(/^(.+) earlier$/, '-$1');
  const [, sign, amount] = /^([+-]) ?(.*\D.*)$/.exec(signed) ?? [];
  if (!amount) return null;
  const direction = sign === '-' ? -1 : 1;
  let [days, read] = [0, 0];
  for (const [part, count, unit = ''] of amount.matchAll(DAY_PART)) {
    days += Number(count) * (unit.startsWith('w') ? 7 : 1);
    read += part.length;
  }
  const rest = amount.slice(read);
  // In "+1d 15", the number is no more likely to be minutes than an hour of the day.
  const minutes = rest === '' ? 0 : read > 0 && /^[\d:]+$/.test(rest) ? null : parseMinutes(rest);
  if (minutes !== null) return { days: direction * days, minutes: direction * Math.round(minutes) };
  return spellsDate(signed, workspace) ? { step: signed } : null;
}

function byDay(text: string, workspace: Today): Destination | null {
  if (BARE_NUMBER.test(text)) return null;
  return byOffset(text, workspace) ?? (!/^[+-]/.test(text) && spellsDate(text, workspace) ? { date: text } : null);
}

const isTime = (text: string): boolean => readTime(text, unreported) !== null;

/** Null if the text has no such form. A date in it may still be one that does not exist. */
export function spelledDestination(typed: string, workspace: Today): Destination | null {
  const words = typed
    .normalize('NFKC')
    .toLowerCase()
    .replace('−', '-')
    .trim()
    .replace(/^to /, '')
    .split(/[\s,]+/);
  const text = words.join(' ').replace(/^(\d{4}-\d\d-\d\d)t(?=\d\d:\d\d(:\d\d)?$)/, '$1 ');
  if (isTime(text) && !BARE_NUMBER.test(text)) return { time: text };
  const whole = byDay(text, workspace);
  if (whole) return whole;
  const parts = text.split(' ');
  for (let cut = 1; cut < parts.length; cut++) {
    const [head, tail] = [parts.slice(0, cut).join(' '), parts.slice(cut).join(' ')];
    const before = isTime(tail) ? byDay(head, workspace) : null;
    if (before && !before.minutes) return { ...before, time: tail };
    const after = isTime(head) && !BARE_NUMBER.test(head) ? byDay(tail, workspace) : null;
    if (after && !after.minutes) return { ...after, time: head };
  }
  return null;
}

/** Reports `date-invalid` or `date-ambiguous`. */
export function readDestination(text: string, workspace: Today, report: Report): Destination | null {
  if (text.trim() === '') return report('date-invalid', `Say where to move it: ${FORMS}.`);
  const found = spelledDestination(text, workspace);
  if (!found) return report('date-invalid', `${quoted(text)} is no date, time or offset: ${FORMS}.`);
  if (found.time === text.trim() && /^\d+\.\d+$/.test(found.time) && readDate(text, workspace, unreported) !== null)
    return report('date-ambiguous', `${quoted(text)} could be a time or a date. Use a colon, or the month’s name.`);
  return found.date !== undefined && readDate(found.date, workspace, report) === null ? null : found;
}
