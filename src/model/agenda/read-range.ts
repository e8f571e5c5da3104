import { setISOWeek } from 'date-fns/setISOWeek';
import { monthNamed } from '../input/date-spelling.ts';
import { type DateReader, readPlainDate, type Today } from '../input/plain-spelling.ts';
import {
  addDays,
  type DateRange,
  dateParts,
  fromUtcDate,
  isoDate,
  LAST_DATE,
  type PlainDate,
  plainDate,
  startOfWeek,
  toUtcDate,
} from '../time/plain-date.ts';
import type { Report, Violations } from '../violation.ts';
import { fieldRef, quoted } from '../wording.ts';
import { daysFrom, type Period, weekNumber } from './period.ts';

export interface RangeInput {
  readonly from?: string | undefined;
  readonly to?: string | undefined;
}

const unreported = (): null => null;

/** "Last week" is a plain date as well, a week ago, but in a range it is the whole week. */
const MAY_BE_A_PERIOD = /^\s*(?:the )?(?:\w+ )?(?:week|weekend|month|year)\s*$/i;

/** The grammar of dates, if any of these texts needs it. A view with plain dates starts faster without it. */
async function grammarFor(workspace: Today, ...texts: (string | undefined)[]) {
  const isPlain = (text: string): boolean =>
    !MAY_BE_A_PERIOD.test(text) && readPlainDate(text, workspace, unreported) !== null;
  return texts.every((text) => text === undefined || isPlain(text)) ? null : import('../input/date.ts');
}

/** The days of a period such as "last week" or "q2". Null for a single day, and for what is no date. */
export async function periodNamed(workspace: Today, text: string | undefined): Promise<DateRange | null> {
  return text === undefined ? null : ((await grammarFor(workspace, text))?.readPeriod(text, workspace) ?? null);
}

/**
 * By default from today, for so many days. An end that names no year or week is the first such date from the start.
 * Such a start is the next one, unless the last one is nearer and today is then in the range: "1 mar" to "31 mar" on
 * 3 March is not next year's. A weekday looks back only if the range would otherwise end before it starts.
 * A period as the start, such as "last week", is the whole range unless an end is given, and as the end it is included.
 * Reports `date-invalid`, `end-date-invalid`, `date-ambiguous` and `end-before-start`.
 */
export async function readRange(
  workspace: Today,
  input: RangeInput,
  usualDays: number,
  violations: Violations,
): Promise<DateRange | null> {
  const { today } = workspace;
  if (input.from === undefined && input.to === undefined) return daysFrom(today, usualDays);
  const period = await periodNamed(workspace, input.from);
  if (period && input.to === undefined) return period;
  const grammar = await grammarFor(workspace, input.from, input.to);
  const readDate = grammar?.readDate ?? readPlainDate;
  const from =
    period?.from ?? (input.from === undefined ? today : readDate(input.from, workspace, violations.at('from')));
  // After a single day, "next week" is a plain date too: a week from today.
  const isEndPlain = !period && readPlainDate(input.to ?? '', workspace, unreported) !== null;
  const endAfter = (start: PlainDate, report: Report): PlainDate | null =>
    input.to === undefined
      ? daysFrom(start, usualDays).to
      : ((isEndPlain ? null : grammar?.readPeriod(input.to, workspace, { from: start, direction: 1 })?.to) ??
        readDate(input.to, workspace, report, 'end-date-invalid', { from: start, direction: 1 }));
  const report = violations.at('to');
  const to = endAfter(from ?? today, report);
  if (from === null || to === null) return null;
  if (input.from !== undefined && !period && (to < from || /\d/.test(input.from))) {
    const past = readDate(input.from, workspace, () => null, 'date-invalid', { from: today, direction: -1 }) ?? from;
    const end = past < today && today - past < from - today ? endAfter(past, () => null) : null;
    if (end !== null && end >= today) return { from: past, to: end };
  }
  if (to >= from) return { from, to };
  const fix = input.from === undefined ? ` Give ${fieldRef('from')} as well.` : '';
  return report('end-before-start', `The range ends on ${isoDate(to)}, before it starts on ${isoDate(from)}.${fix}`);
}

function comingMonth(month: number, { today }: Pick<Today, 'today'>): [year: number, month: number] {
  const now = dateParts(today);
  return [now.year + Number(month < now.month), month];
}

/** The year and month that "2027-03", "3/2027", "march 2027" or "march" names, unchecked. */
function writtenMonth(words: string, { today, conventions }: Today): [year: number, month: number] | null {
  const [, year, month] = /^(\d{4,})[-/.](\d\d?)$/.exec(words) ?? [];
  if (year) return [Number(year), Number(month)];
  const [, name = '', stated] = /^(\D+?|\d\d?(?=[-/.]\d{4}))(?:[-/., ]+(\d{4,}))?$/.exec(words) ?? [];
  const named = /^\d/.test(name) ? Number(name) : name === '' ? null : monthNamed(name, conventions.locale);
  if (named === null) return null;
  return stated ? [Number(stated), named] : comingMonth(named, { today });
}

/**
 * A date in the period that the text names: any date, or a month (2027-03, "march"), a year (2027) or an ISO week
 * (2027-W09). A month's name alone is the next such month, this one included. Reports `date-invalid`, `date-ambiguous`.
 */
export function readPeriodDate(
  period: Period,
  text: string,
  reader: Today,
  report: Report,
  readDate: DateReader = readPlainDate,
): PlainDate | null {
  const words = text.normalize('NFKC').trim().toLowerCase();
  const invalid = (what: string, why: string): null =>
    report('date-invalid', `${quoted(text)} is not a ${what}: ${why}.`);
  const firstOf = (what: string, year: number, month: number): PlainDate | null => {
    if (year < 1 || year > 9999) return invalid(what, 'years run from 1 to 9999');
    return month >= 1 && month <= 12 ? plainDate(year, month, 1) : invalid(what, `there is no month ${month}`);
  };

  if (period === 'year' ? /^\d{1,7}$/.test(words) : /^\d{4}$/.test(words)) return firstOf('year', Number(words), 1);

  const [, year, week] = /^(?:(\d{4})-?)?w(?:eek )?(\d\d?)$/.exec(words) ?? [];
  if (week) {
    const newYear = firstOf('week', Number(year ?? dateParts(reader.today).year), 1);
    if (newYear === null) return null;
    // 4 January is always in week 1.
    const monday = startOfWeek(fromUtcDate(setISOWeek(toUtcDate(addDays(newYear, 3)), Number(week))), 1);
    if (weekNumber(monday) !== Number(week)) return invalid('week', `${dateParts(newYear).year} has no week ${week}`);
    // The Thursday is in the week of this number whichever day the user's weeks begin on.
    return period === 'day' ? monday : (Math.min(monday + 3, LAST_DATE) as PlainDate);
  }

  const isNumber = period === 'month' && /^\d\d?$/.test(words);
  const month = isNumber ? comingMonth(Number(words), reader) : writtenMonth(words, reader);
  // "mar" is also Tuesday in Spanish, and "2027-03" no day: a day or a week tries a date first.
  if (month && (period === 'month' || period === 'year' || readDate(text, reader, () => null) === null)) {
    return firstOf('month', ...month);
  }
  return readDate(text, reader, report);
}

/** As `readPeriodDate`, but in any words, such as "easter" or "the first monday in april". */
export async function readShownDate(
  period: Period,
  text: string,
  reader: Today,
  report: Report,
): Promise<PlainDate | null> {
  const plain = readPeriodDate(period, text, reader, unreported);
  return plain ?? readPeriodDate(period, text, reader, report, (await import('../input/date.ts')).readDate);
}
