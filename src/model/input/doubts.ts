import { dateParts, isoDate, type PlainDate } from '../time/plain-date.ts';
import { clockText } from '../time/wall-time.ts';
import { quoted } from '../wording.ts';
import { readDate, type Today } from './date.ts';
import { spokenClock } from './grammar/clock.ts';
import { settleClock } from './settle-clock.ts';
import { readTime } from './time.ts';

type Text = string | null | undefined;

/** On 3 January, "28 dec" may well mean last week, although the next one is in the same year. */
const DAYS_JUST_PAST = 14;

const unreported = (): null => null;

/**
 * The time that a person means by this answer, as a line of words would have it: "4:30" is 16:30, unless the title
 * or the end says otherwise. Any other text is returned as it is. A guess is added to `notices`.
 */
export function spokenTime(text: string, title: Text, endTime?: Text, notices: string[] = []): string {
  const typed = text.trim().toLowerCase().replace(/^at /, '');
  const time = /^[\d:.]+$/.test(typed) ? typed : (spokenClock(typed) ?? typed);
  const settled = settleClock({ time, endTime: endTime ?? undefined }, title ?? '', notices).time ?? time;
  return settled === time ? text : settled;
}

/** A flag is read on the 24-hour clock. This is the notice for a time that a person would have meant otherwise. */
export function timeDoubts(text: Text, title?: Text, endTime?: Text): string[] {
  if (!text) return [];
  const [taken, spoken] = [readTime(text, unreported), readTime(spokenTime(text, title, endTime), unreported)];
  if (taken === null || spoken === null || taken === spoken) return [];
  return [`Took ${quoted(text)} to mean ${clockText(taken)}. If you meant ${clockText(spoken)}, write that or add pm.`];
}

/** The notice for a date without a year that is `taken` to be many months ahead, while the last such day is nearer. */
export function dateDoubts(
  workspace: Today,
  text: Text,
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
