import { readDate, type Today } from '../../input/date.ts';
import { writtenDates } from '../../input/date-spelling.ts';
import { parseMinutes } from '../../input/duration.ts';
import { either, plainWords, whole } from '../../input/grammar/parser.ts';
import { namedZone, OWN_ZONE, readSpokenZone, shortZone, zoneOfPlace } from '../../input/grammar/zones.ts';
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
  /** The zone on whose clock the day and the time are meant, if it is not the user's. */
  readonly zone?: string;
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

function onOwnClock(typed: string, workspace: Today): Destination | null {
  const words = typed
    .normalize('NFKC')
    .toLowerCase()
    .replace('−', '-')
    .trim()
    .replace(/^to /, '')
    .split(/[\s,]+/);
  const text = words.join(' ').replace(/^(\d{4}-\d\d-\d\d)t(?=\d\d:\d\d(:\d\d)?$)/, '$1 ');
  if (isTime(text) && !BARE_NUMBER.test(text)) return { time: text };
  const day = byDay(text, workspace);
  if (day) return day;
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

/** Null if the text has no such form. A date in it may still be one that does not exist, and a zone one of several. */
export function spelledDestination(typed: string, workspace: Today): Destination | null {
  const own = onOwnClock(typed, workspace);
  if (own) return own;
  const words = typed.trim().split(/\s+/);
  for (let cut = 1; cut < words.length; cut++) {
    const head = onOwnClock(words.slice(0, cut).join(' '), workspace);
    if (head?.time === undefined) continue;
    const zone = words
      .slice(cut)
      .join(' ')
      .replace(/^\((.*)\)$/, '$1');
    const name = zoneOfPlace(zone) ?? whole(either(namedZone, shortZone), plainWords(zone));
    if (name !== null) return name === OWN_ZONE ? head : { ...head, zone };
  }
  return null;
}

/** Reports `date-invalid`, `date-ambiguous` or `zone-unknown`. */
export function readDestination(text: string, workspace: Today, report: Report): Destination | null {
  if (text.trim() === '') return report('date-invalid', `Say where to move it: ${FORMS}.`);
  const found = spelledDestination(text, workspace);
  if (!found) return report('date-invalid', `${quoted(text)} is no date, time or offset: ${FORMS}.`);
  if (found.time === text.trim() && /^\d+\.\d+$/.test(found.time) && readDate(text, workspace, unreported) !== null)
    return report('date-ambiguous', `${quoted(text)} could be a time or a date. Use a colon, or the month’s name.`);
  const bare = text.trim().toLowerCase();
  if (/^\d\d? ?h(?:\d\d)?$/.test(bare))
    return report('date-ambiguous', `${quoted(text)} could be a time or an offset. Use a colon, or a sign: +${bare}.`);
  if (found.zone !== undefined && !readSpokenZone(found.zone, report)) return null;
  return found.date !== undefined && readDate(found.date, workspace, report) === null ? null : found;
}
