import { DURATION_RANGE, MAX_DURATION_MINUTES } from '../item/item.ts';
import type { Report } from '../violation.ts';
import { quoted } from '../wording.ts';

const NUMBER_WORDS = 'one two three four five six seven eight nine ten eleven twelve'.split(' ');
const UNIT_MINUTES: Readonly<Record<string, number>> = { w: 7 * 1440, d: 1440, h: 60, m: 1 };
const PART = /(\d+(?:[.,]\d+)?|\.\d+) ?(weeks?|wks?|w|days?|d|hours?|hrs?|h|minutes?|mins?|m)(?![a-z]),? ?(?:and )?/gy;

/** A whole number in digits, or a small one in words. */
export function numberNamed(word: string): number | null {
  if (/^\d+$/.test(word)) return Number(word);
  return word === 'a' || word === 'an' ? 1 : NUMBER_WORDS.indexOf(word) + 1 || null;
}

/** The length that a text spells, in minutes and with no bounds; null if it spells none. A bare number is minutes. */
export function parseMinutes(text: string): number | null {
  const words = text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/^p((?:\d+[wd])*)(?:t(?=\d)|$)/, '$1')
    .replace(/^(a )?half(?: an |[ -])hour$/, '30m')
    .replace(/^(a )?quarter(?: of an | )hour$/, '15m')
    .replace(/^[a-z]+(?= )/, (word) => String(numberNamed(word) ?? word))
    .replace(/^(\d+) (?:and a half hours?|hours? and a half)$/, '$1.5h')
    .replace(/^(\d+)(?::(?=\d\d)|h)([0-5]?\d)$/, '$1h$2m')
    .replace(/^\d+$/, '$&m');
  let [minutes, read] = [0, 0];
  for (const [part, amount = '', unit = ''] of words.matchAll(PART)) {
    minutes += Number(amount.replace(',', '.')) * (UNIT_MINUTES[unit.charAt(0)] ?? 0);
    read += part.length;
  }
  return read > 0 && read === words.length ? minutes : null;
}

/** 90m, 1h30m, 1.5h, 2 hours, 1:30, as whole minutes within the limits. Reports `duration-invalid`. */
export function readDuration(text: string, report: Report): number | null {
  const invalid = (why: string): null => report('duration-invalid', `${quoted(text)} is not a duration: ${why}.`);
  const minutes = parseMinutes(text);
  if (minutes === null) return invalid('write one as 45m, 1h30m or "2 hours"');
  if (minutes < 1 || minutes > MAX_DURATION_MINUTES) return invalid(`it must be ${DURATION_RANGE}`);
  return Math.round(minutes);
}

/** 1h30m, which `readDuration` reads back. */
export function durationText(minutes: number): string {
  if (minutes > 0 && minutes % 1440 === 0) return `${minutes / 1440}d`;
  const hours = Math.floor(minutes / 60);
  return `${hours > 0 ? `${hours}h` : ''}${minutes % 60 > 0 || hours === 0 ? `${minutes % 60}m` : ''}`;
}
