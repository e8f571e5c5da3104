import { readDate } from '../../input/date.ts';
import type { Entry } from '../../item/item.ts';
import { type ItemInput, REPEAT_FIELDS } from '../../item/item-input.ts';
import { NO_RECURRENCE } from '../../recurrence/overrides.ts';
import { anchorOf, laterBy, timesAt } from '../../recurrence/timing.ts';
import type { PlainDate } from '../../time/plain-date.ts';
import { DAY } from '../../time/wall-time.ts';
import type { Violations } from '../../violation.ts';
import { fieldRef } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';

const MOST_DATES = 1000;

export type Dates = readonly [PlainDate, ...PlainDate[]];

/** The days of a rota, each once and in order. Null after a violation. */
export function readDates(workspace: Workspace, input: ItemInput, violations: Violations): Dates | null {
  const report = violations.at('dates');
  const rival = (['date', 'endDate', ...REPEAT_FIELDS] as const).find((field) => typeof input[field] === 'string');
  if (rival) {
    const fix = rival === 'endDate' ? ` Say how long each lasts with ${fieldRef('duration')}.` : '';
    return report('recurrence-invalid', `Give ${fieldRef('dates')} or ${fieldRef(rival)}, not both.${fix}`);
  }
  // The comma in "March 4, 2027" separates no dates.
  const texts = (input.dates ?? '').split(/[;\n]|,(?!\s*\d{4}\s*(?:[,;\n]|$))/).filter((text) => text.trim() !== '');
  if (texts.length > MOST_DATES) return report('recurrence-invalid', `A list has at most ${MOST_DATES} dates.`);
  const read = texts.map((text) => readDate(text.trim(), workspace, report));
  if (!read.every((date) => date !== null)) return null;
  const [first, ...others] = [...new Set(read)].sort((a, b) => a - b);
  if (first !== undefined) return [first, ...others];
  return report('date-invalid', 'The dates are missing: give them with commas between, as "4 mar,9 mar".');
}

/**
 * The entry, which shows on the day `shown`, on just these days instead. The first is among the extra dates too, since
 * some programs leave out the start of a series that has no rule.
 */
export function onDates(entry: Entry, isTask: boolean, shown: number, dates: Dates): Entry {
  const anchor = anchorOf(entry);
  if (!anchor) return entry;
  const on = (date: PlainDate) => laterBy(anchor, (date - shown) * DAY);
  const extraDates = dates.length > 1 ? dates.map((date) => ({ start: on(date), length: null })) : [];
  // A series is counted from its start, which a task need not have.
  const started = { ...entry, start: anchor };
  return { ...entry, ...NO_RECURRENCE, ...timesAt(started, on(dates[0]), isTask), extraDates };
}
