import type { Conventions } from '../time/conventions.ts';
import { clockText, clockWords, HOUR, storedTime, type TimeOfDay } from '../time/wall-time.ts';
import { quoted } from '../wording.ts';
import { type DayPart, spokenClock } from './grammar/clock.ts';
import { readTime } from './time.ts';

const HALF_DAY = 12 * HOUR;
/** Few appointments are before seven in the morning. */
const EARLIEST_MEANT = 7 * HOUR;
export const USUAL_TIMES: Readonly<Record<DayPart, string>> = {
  morning: '09:00',
  afternoon: '14:00',
  evening: '19:00',
  night: '21:00',
};

/** What a title says of the half of the day. */
const OF_THE_EVENING =
  /\b(dinner|supper|drinks|party|pub|concert|cinema|movie|theat(re|er)|gig|evening|night|bbq|barbecue)\b/i;
const OF_THE_MORNING = /\b(breakfast|wake|sunrise|morning|alarm)\b/i;
/** "Tonight at 1" is after midnight, and "this evening at 4" is not. */
const SMALL_HOURS_END: Partial<Record<DayPart, number>> = { evening: 4 * HOUR, night: 6 * HOUR };

export interface Times {
  readonly time?: string | undefined;
  readonly endTime?: string | undefined;
}

/** Who hears of a guess, with times on their own kind of clock. */
export interface Listener {
  readonly conventions: Conventions;
  note(guess: string): void;
}

interface Clock extends Times {
  /** The time is in the night that follows the day named. */
  readonly isNextDay: boolean;
}

const timeOrNull = (text: string | undefined): number | null =>
  text === undefined ? null : readTime(text, () => null);
const onTheClock = (time: number): string => clockText((time % (2 * HALF_DAY)) as TimeOfDay);

/** Whether it could be morning or evening: "3" and "3:30" could, but not "03:30", "15:30" or "3pm". */
function isOpen(text: string | undefined): boolean {
  return /^(1[01]|[1-9])([:.]\d\d| o.?clock)?$/.test(text ?? '');
}

/**
 * The start and the end on a 24-hour clock, and a notice for each guess that this took. A time that could be either
 * is the evening's if the morning's is before `earliest`.
 */
export function settleClock(
  facts: Times & { dayPart?: DayPart | undefined },
  title: string,
  listener?: Listener,
  earliest = 0,
): Clock {
  const { dayPart } = facts;
  let { time, endTime } = facts;
  if (time === undefined && dayPart) {
    time = USUAL_TIMES[dayPart];
    listener?.note(`Took the ${dayPart} to mean ${clockWords(storedTime(time), listener.conventions)}.`);
  }
  const smallHoursEnd = (dayPart && SMALL_HOURS_END[dayPart]) ?? 0;
  if (smallHoursEnd > 0) time = time?.replace(/^12(?=([:.]\d\d)?$)/, '00').replace(/^00$/, '00:00');
  let start = timeOrNull(time);
  const isNextDay = time === 'midnight' || (start !== null && start < smallHoursEnd);
  const end = timeOrNull(endTime);
  if (start !== null && isOpen(time)) {
    const endsLate = end !== null && !isOpen(endTime) && /[ap]\.?m|midnight/.test(endTime ?? '');
    const isEarly = start < Math.max(EARLIEST_MEANT, earliest);
    const seemsLate = OF_THE_EVENING.test(title) || (isEarly && !OF_THE_MORNING.test(title));
    const byHour = seemsLate && (end === null || isOpen(endTime) || start + HALF_DAY < end);
    const byEnd = endsLate && (start + HALF_DAY < end || end < Math.min(start, EARLIEST_MEANT));
    const isLate = dayPart ? dayPart !== 'morning' && !isNextDay : endsLate ? byEnd : byHour;
    const typed = time;
    if (isLate) start += HALF_DAY;
    time = onTheClock(start);
    // "9:30" is nearly always the morning, but "7:30" is as often the evening.
    const isUsual = /[:.]/.test(typed ?? '') && (!typed?.startsWith('7') || OF_THE_MORNING.test(title));
    const isGuess = !dayPart && !endsLate && (isLate || (!isUsual && end === null));
    if (isGuess)
      listener?.note(
        `Took "${typed}" to mean ${clockWords(storedTime(time), listener.conventions)}. Add am or pm to be sure.`,
      );
  }
  if (start !== null && end !== null && isOpen(endTime) && end <= start && end + HALF_DAY > start) {
    endTime = onTheClock(end + HALF_DAY);
  }
  // "9pm to 12" ends at midnight.
  if (start !== null && start > HALF_DAY && endTime === '12') endTime = 'midnight';
  return { time, endTime, isNextDay };
}

type Text = string | null | undefined;

/**
 * The time that a person means by this answer, as a line of words would have it: "4:30" is 16:30, unless the title
 * or the end says otherwise. Any other text is returned as it is.
 */
export function spokenTime(text: string, title: Text, endTime?: Text, listener?: Listener): string {
  const typed = text.trim().toLowerCase().replace(/^at /, '');
  const time = /^[\d:.]+$/.test(typed) ? typed : (spokenClock(typed) ?? typed);
  const settled = settleClock({ time, endTime: endTime ?? undefined }, title ?? '', listener).time ?? time;
  return settled === time ? text : settled;
}

/** A flag is read on the 24-hour clock. This is the notice for a time that a person would have meant otherwise. */
export function timeDoubts(
  { conventions }: Pick<Listener, 'conventions'>,
  text: Text,
  title?: Text,
  endTime?: Text,
): string[] {
  if (!text) return [];
  const [taken, spoken] = [readTime(text, () => null), readTime(spokenTime(text, title, endTime), () => null)];
  if (taken === null || spoken === null || taken === spoken) return [];
  return [
    `Took ${quoted(text)} to mean ${clockWords(taken, conventions)}. If you meant ${clockWords(spoken, conventions)}, write that or add pm.`,
  ];
}
