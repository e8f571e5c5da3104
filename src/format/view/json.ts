import type { Agenda } from '../../model/agenda/agenda.ts';
import type { SavedFilter } from '../../model/agenda/filters.ts';
import type { Occurrence } from '../../model/agenda/occurrence.ts';
import type { Period } from '../../model/agenda/period.ts';
import { dateParts, isoDate, MONTH_NAMES, WEEKDAY_NAMES, weekdayOf } from '../../model/time/plain-date.ts';
import type { Zone } from '../../model/time/zone.ts';
import { type OccurrenceJson, occurrenceJson } from '../occurrence/occurrence-json.ts';

/** A public contract: fields may be added, never changed or removed. */
interface AgendaJson {
  view: Period | 'agenda';
  from: string;
  to: string;
  timeZone: string;
  year?: number;
  month?: number;
  monthName?: string;
  firstDay?: string;
  numberOfDays?: number;
  days: {
    date: string;
    dateNumber: number;
    weekday: string;
    holidays: readonly string[];
    items: { toJSON(): OccurrenceJson[] };
  }[];
  overdue: OccurrenceJson[];
  undated: OccurrenceJson[];
  later?: OccurrenceJson[];
}

export function occurrencesJson(occurrences: readonly Occurrence[], zone: Zone): OccurrenceJson[] {
  return occurrences.map((occurrence) => occurrenceJson(occurrence, zone));
}

/** Names are English in any locale. */
export function agendaJson(view: AgendaJson['view'], agenda: Agenda, zone: Zone): AgendaJson {
  const { year, month } = dateParts(agenda.from);
  const firstDay = WEEKDAY_NAMES[weekdayOf(agenda.from)];
  const numberOfDays = agenda.days.length;
  return {
    view,
    from: isoDate(agenda.from),
    to: isoDate(agenda.to),
    timeZone: zone.id,
    ...(view === 'month' && { year, month, monthName: MONTH_NAMES[month - 1], firstDay, numberOfDays }),
    ...(view === 'year' && { year }),
    days: agenda.days.map(({ date, items, holidays = [] }) => ({
      date: isoDate(date),
      dateNumber: dateParts(date).day,
      weekday: WEEKDAY_NAMES[weekdayOf(date)],
      holidays,
      // Made as it is written, so that a long view never holds all its days twice.
      items: { toJSON: () => occurrencesJson(items, zone) },
    })),
    overdue: occurrencesJson(agenda.overdue, zone),
    undated: occurrencesJson(agenda.undated, zone),
    ...(view === 'agenda' && { later: occurrencesJson(agenda.later, zone) }),
  };
}

/** A public contract. Every field is present, and holds what was typed. */
type FilterJson = { [K in keyof SavedFilter]-?: Exclude<SavedFilter[K], undefined> | null };

const UNSET: FilterJson = {
  name: null,
  kind: [],
  category: [],
  notCategory: [],
  match: null,
  location: [],
  priority: [],
  security: [],
  attendee: [],
  recurring: false,
  completed: false,
  open: false,
  cancelled: false,
  calendars: [],
  of: [],
  from: null,
  to: null,
  sort: null,
  columns: null,
  limit: null,
  template: null,
};

export function filterJson(filter: SavedFilter): FilterJson {
  return { ...UNSET, ...filter };
}
