import { dateParts, isoDate, type PlainDate } from '../time/plain-date.ts';
import { quoted } from '../wording.ts';
import { readDate, type Today } from './date.ts';
import { weekdayNamed } from './date-spelling.ts';
import { nextWeekdayGuesses } from './plain-spelling.ts';

/** On 3 January, "28 dec" may well mean last week, although the next one is in the same year. */
const DAYS_JUST_PAST = 14;

const unreported = (): null => null;

/** The notice for a date without a year that is `taken` to be many months ahead, while the last such day is nearer. */
export function dateDoubts(
  workspace: Today,
  text: string | null | undefined,
  taken: PlainDate | null = text ? readDate(text, workspace, unreported) : null,
): string[] {
  const { today } = workspace;
  if (!text || taken === null) return [];
  const past = readDate(text, workspace, unreported, 'date-invalid', { from: today, direction: -1 });
  if (past === null || taken - past < 365 || taken - today < today - past) return [];
  if (dateParts(taken).year === dateParts(today).year && today - past > DAYS_JUST_PAST) return [];
  return [
    `Took ${quoted(text)} to mean ${isoDate(taken)}, since ${isoDate(past)} has passed. Add the year to be sure.`,
  ];
}

/** The notices for a date that is given by itself, and not in a phrase, whose grammar tells its own guesses. */
export function loneDateDoubts(workspace: Today, text: string | null | undefined): string[] {
  const [, name] = /^(?:on +)?next +(\S+)$/.exec(text?.trim().toLowerCase() ?? '') ?? [];
  const isNextWeekday = name !== undefined && weekdayNamed(name, workspace.conventions.locale) !== null;
  const date = text && isNextWeekday ? readDate(text, workspace, unreported) : null;
  return date === null ? dateDoubts(workspace, text) : nextWeekdayGuesses(date, workspace.today);
}
