import type { Kind } from '../../item/item.ts';
import type { Weekday } from '../../time/plain-date.ts';
import type { Length } from '../grammar/numbers.ts';
import { plainWords } from '../grammar/parser.ts';
import type { When } from '../grammar/periods.ts';
import type { Repeat } from '../grammar/repeats.ts';
import { meantBy } from '../grammar/slips.ts';

/** What some words of a line say. Times are still text: the readers of the flags judge them. */
export interface Facts extends Repeat {
  readonly kind?: Kind;
  /** The days after "starting" and after "until". */
  readonly start?: When;
  readonly end?: When;
  /** "mon wed fri", which is a series only if other words say so. */
  readonly weekdays?: readonly Weekday[];
  readonly time?: string;
  readonly endTime?: string;
  /** The further times of "at 8am and 8pm". */
  readonly moreTimes?: readonly string[];
  /** "in 2 hours". It is negative for "ago". */
  readonly minutesFromNow?: number;
  /** "by the end of the day": today, unless a date is named. */
  readonly isDated?: boolean;
  /** An IANA name or an abbreviation. */
  readonly zone?: string;
  /** How long it lasts, in minutes. */
  readonly minutes?: number;
  /** After "for": how many days it lasts, or how long a series goes on. */
  readonly span?: Length;
  readonly count?: number;
  readonly category?: string;
  readonly priority?: string;
  readonly remind?: string;
}

export interface Word {
  /** As it was typed, without any quotes around it. */
  readonly text: string;
  /** In lower case, without the brackets and punctuation around it, and with a slip mended. */
  readonly plain: string;
  /** It stood in quotes, so it is part of the title or the place whatever it says. */
  readonly quoted: boolean;
  readonly isMended: boolean;
  /** A comma or the like follows it. */
  readonly pauses: boolean;
}

/** A run of words, from `from` up to but not including `to`. */
export interface Run {
  readonly from: number;
  readonly to: number;
}

export interface Clause extends Run {
  readonly facts: Facts;
}

/** Something that the user should be asked about. */
export interface Doubt {
  readonly message: string;
  /** What to do about it, for someone who cannot be asked. */
  readonly hint?: string;
  /** Set if the line is refused until it is settled: the code of that violation. */
  readonly code?: string;
  /** Other ways to write the line, each of which settles it. */
  readonly choices: readonly Choice[];
}

interface Choice {
  readonly name: string;
  readonly text: string;
  /** It only confirms what would be done without asking. */
  readonly changesNothing?: boolean;
}

/** The last dot of "4.3." belongs to the date. */
const PUNCTUATION_AFTER = /(?<=.)(?:[,;:!?)\]]|(?<!\d\.\d\d?)\.)+$/;

/** So do the dots of "4. 3. 2027". */
const SPACED_DATE = /^\d\d?\. \d\d?\.$/;

export function wordsOf(phrase: string): Word[] {
  return [...phrase.matchAll(/["“]([^"”]*)["”][,;]?(?=\s|$)|\S+/g)].map(([text, inner], index, all) => {
    if (inner !== undefined) return { text: inner, plain: '|', quoted: true, isMended: false, pauses: false };
    const lower = plainWords(text)
      .replace(/^[([~](?=.)/, '')
      .replace(/(?<=\d[ap]m)(?=[a-z]{2,4}$)/, ',');
    const isInDate =
      SPACED_DATE.test(`${text} ${all[index + 1]?.[0]}`) || SPACED_DATE.test(`${all[index - 1]?.[0]} ${text}`);
    const typed = isInDate
      ? lower
      : lower.length > 80
        ? '|'
        : lower.replace(PUNCTUATION_AFTER, '').replaceAll(' ', '_');
    // After "with" comes a name, however much it looks like a day's.
    const meant = /^with$/i.test(all[index - 1]?.[0] ?? '') ? null : meantBy(typed);
    return { text, plain: meant ?? typed, quoted: false, isMended: meant !== null, pauses: /[,;:!?)\]]$/.test(lower) };
  });
}

/** The words as they were typed. */
export const typedText = (words: readonly Word[]): string => words.map(({ text }) => text).join(' ');

/** The words as the grammar reads them. */
export const plainText = (words: readonly Word[]): string => words.map(({ plain }) => plain).join(' ');

/** The words of a run as a message quotes them. */
export const runText = (words: readonly Word[], { from, to }: Run): string =>
  typedText(words.slice(from, to)).replace(/[,;:.]$/, '');

/** The line with other words in place of a run. */
export function rewritten(words: readonly Word[], { from, to }: Run, text: string): string {
  const typed = words.map((one) => (one.quoted ? `"${one.text}"` : one.text));
  return [...typed.slice(0, from), text, ...typed.slice(to)].join(' ');
}

/** The choice to keep a run of words as text, by putting it in quotes. */
export function keeping(words: readonly Word[], run: Run): Choice {
  const text = `"${typedText(words.slice(run.from, run.to)).replace(/["“”]/g, "'")}"`;
  return { name: `Keep ${text} as text`, text: rewritten(words, run, text), changesNothing: true };
}
