import { joined } from '../../../model/grouping.ts';
import type { Entry } from '../../../model/item/item.ts';
import type { Rule } from '../../../model/item/rule.ts';
import { inTermsOf, Series } from '../../../model/recurrence/series.ts';
import { anchorOf, dayMeantBy, midnightNear } from '../../../model/recurrence/timing.ts';
import {
  compactPoint,
  dateMoment,
  type Moment,
  momentAt,
  pointOf,
  readCompactTime,
} from '../../../model/time/moment.ts';
import { addDays, type PlainDate } from '../../../model/time/plain-date.ts';
import { dateOf, timeOf } from '../../../model/time/wall-time.ts';
import { dateAt, type Instant, instantOf, UTC, wallTimeAt, type Zone } from '../../../model/time/zone.ts';
import { checkLineCount, LIMITS } from '../../limits.ts';
import type { Component } from '../syntax/component.ts';
import { type Line, newLine, param } from '../syntax/content-line.ts';

const TIMES = new Set(['DTSTART', 'DTEND', 'DUE', 'RECURRENCE-ID', 'EXDATE', 'RDATE']);
const RULES = new Set(['RRULE', 'EXRULE']);
const DATE_TIME = /^\d{8}T[01]\d[0-5]\d[0-5]\dZ?$/;

function repairTimes(line: Line): Line[] {
  const stated = param(line, 'VALUE')?.toUpperCase();
  if (stated === undefined && DATE_TIME.test(line.value)) return [line];
  const listed = line.value.split(',', LIMITS.itemLines + 1);
  checkLineCount(listed.length, 'date');
  const values = listed.map((value) => value.trim()).filter(Boolean);
  if (values.length === 0) return [];
  const points = values.flatMap((value) => readCompactTime(value) ?? []);
  if (points.length < values.length) {
    const isPeriod = line.name === 'RDATE' && line.value.includes('/') && stated !== 'PERIOD';
    return [isPeriod ? newLine(line.name, values.join(), { ...line.params, VALUE: 'PERIOD' }) : line];
  }
  const dates = points.filter(({ type }) => type === 'date').map(compactPoint);
  const times = points.filter(({ type }) => type !== 'date').map(compactPoint);
  if ((stated === 'DATE' ? dates : stated === 'PERIOD' ? [] : times).join() === line.value) return [line];
  const { VALUE: _, ...params } = line.params;
  return [
    ...(dates.length > 0 ? [newLine(line.name, dates.join(), { ...params, VALUE: 'DATE' })] : []),
    ...(times.length > 0 ? [newLine(line.name, times.join(), params)] : []),
  ];
}

function repairRule(line: Line): Line[] {
  const value = line.value.replace(/\s/g, '').toUpperCase().split(';').filter(Boolean).join(';');
  return value === '' ? [] : [value === line.value ? line : newLine(line.name, value, line.params)];
}

/**
 * Mends the usual slips in times and rules, so that stricter programs can read what we store: a date without
 * VALUE=DATE, separators, stray spaces, empty values. A line that is in order stays as it is.
 */
export function repair(component: Component): void {
  component.lines = joined(
    component.lines.map((line) =>
      TIMES.has(line.name) ? repairTimes(line) : RULES.has(line.name) ? repairRule(line) : [line],
    ),
  );
}

/** The day that begins or ends at this instant in one of the zones. Null if none does. */
function dayIn(zones: readonly Zone[], instant: Instant): PlainDate | null {
  const midnight = midnightNear(instant);
  const zone = midnight === null ? null : zones.find((one) => timeOf(wallTimeAt(midnight, one)) === 0);
  return zone ? dateAt(instant, zone) : null;
}

/**
 * The entry of the all-day series `main`, with a date in the place of each time that the model would take for another
 * day than is meant. The model has only the time to go by, while the file also has the series and the `zones` of its
 * calendar. The entry itself if the model gets them all right.
 */
export function withDaysSpelledOut(entry: Entry, main: Entry, zones: () => readonly Zone[]): Entry {
  const anchor = anchorOf(main);
  if (anchor?.type !== 'date') return entry;
  let series: Series | undefined;
  let isChanged = false;
  const spelled = (moment: Moment, namesOccurrence: boolean): Moment => {
    if (moment.type !== 'zoned' || timeOf(moment.wall) === 0) return moment;
    const instant = instantOf(moment.wall, moment.zone);
    const guess = dateOf(inTermsOf(anchor, moment).wall);
    const likeliest = dayIn([moment.zone, ...zones()], instant) ?? guess;
    const isInSeries = (day: PlainDate): boolean => {
      series ??= new Series({ ...main, exceptDates: [] }, anchor);
      return series.has(pointOf(dateMoment(day)));
    };
    const inUtc = dateAt(instant, UTC);
    const possible = [likeliest, dayMeantBy(instant), inUtc, addDays(inUtc, Number(midnightNear(instant) === instant))];
    const day = (namesOccurrence ? possible.find(isInSeries) : null) ?? likeliest;
    isChanged ||= day !== guess;
    return day === guess ? moment : dateMoment(day);
  };
  const ending = (rule: Rule): Rule => {
    const last = rule.until?.type === 'instant' ? spelled(momentAt(rule.until.seconds), false) : null;
    return last?.type === 'date' ? { ...rule, until: pointOf(last) } : rule;
  };
  const mended = {
    ...entry,
    recurrenceId: entry.recurrenceId && spelled(entry.recurrenceId, true),
    rules: entry.rules.map(ending),
    exceptRules: entry.exceptRules.map(ending),
    extraDates: entry.extraDates.map((extra) => ({ ...extra, start: spelled(extra.start, false) })),
    exceptDates: entry.exceptDates.map((moment) => spelled(moment, true)),
  };
  return isChanged ? mended : entry;
}
