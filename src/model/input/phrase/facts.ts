import type { Kind } from '../../item/item.ts';

export type DayPart = 'morning' | 'afternoon' | 'evening' | 'night';

/** What some words of a phrase say. The values are still as typed: the readers of the flags judge them. */
export interface Facts {
  readonly kind?: Kind;
  readonly date?: string;
  readonly endDate?: string;
  readonly time?: string;
  readonly endTime?: string;
  readonly dayPart?: DayPart;
  readonly zone?: string;
  /** After "for": how long it lasts, or how long a series goes on. */
  readonly length?: string;
  readonly span?: string;
  readonly repeat?: string;
  readonly every?: string;
  readonly on?: string;
  readonly count?: string;
  readonly category?: string;
  readonly priority?: string;
  readonly remind?: string;
}

export interface Word {
  readonly text: string;
  /** In lower case, without the punctuation after it. */
  readonly plain: string;
  /** It stood in quotes, so it is part of the title or the place whatever it says. */
  readonly quoted: boolean;
}

/** A run of words, from `from` up to but not including `to`, that says something. */
export interface Clause {
  readonly from: number;
  readonly to: number;
  readonly facts: Facts;
}

/** Where a run of words stands, which decides whether "sun" is a day, or "9-11" a time. */
export interface Setting {
  /** What the words just before it said, if anything. */
  readonly after: Facts | null;
  readonly previous: string;
  /** The next few words. */
  readonly following: string;
  readonly isFirst: boolean;
}

export function wordsOf(phrase: string): Word[] {
  return [...phrase.matchAll(/["“]([^"”]*)["”][,;]?(?=\s|$)|\S+/g)].map(([text, inner]) => ({
    text: inner ?? text,
    plain: inner === undefined ? text.toLowerCase().replace(/(?<=[^\d,;.])\.$|(?<=.)[,;!?]$/, '') : '',
    quoted: inner !== undefined,
  }));
}

/** A pattern for a weekday's name as a sentence has it, in full or short. */
export const WEEKDAY = '(?:mon|tues?|wed|wednes|thu|thurs?|fri|sat|satur|sun)(?:day)?';

/** The words as they were typed. */
export const typedText = (words: readonly Word[]): string => words.map(({ text }) => text).join(' ');

/** The words as the clauses read them. */
export const plainText = (words: readonly Word[]): string => words.map(({ plain }) => plain).join(' ');
