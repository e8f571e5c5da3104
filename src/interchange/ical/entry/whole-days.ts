import type { Entry } from '../../../model/item/item.ts';
import type { Rule } from '../../../model/item/rule.ts';
import { dayMeantBy, midnightNear } from '../../../model/recurrence/local-midnight.ts';
import { inTermsOf, Series } from '../../../model/recurrence/series.ts';
import { anchorOf } from '../../../model/recurrence/timing.ts';
import { dateMoment, type Moment, momentAt, pointOf } from '../../../model/time/moment.ts';
import { addDays, type PlainDate } from '../../../model/time/plain-date.ts';
import { dateOf, timeOf } from '../../../model/time/wall-time.ts';
import { dateAt, type Instant, instantOf, UTC, wallTimeAt, type Zone } from '../../../model/time/zone.ts';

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
