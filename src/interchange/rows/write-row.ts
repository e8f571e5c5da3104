import { type Entry, type Item, isRecurring, kindOf } from '../../model/item/item.ts';
import { anchorOf, dueOf, lengthOf } from '../../model/recurrence/timing.ts';
import { type Moment, momentLike, type Point, pointAfter, pointOf } from '../../model/time/moment.ts';
import { addDays, isoDate, LAST_DATE, type PlainDate } from '../../model/time/plain-date.ts';
import { dateOf, isoTime, timeOf } from '../../model/time/wall-time.ts';
import { isoInstant, UTC, type Zone } from '../../model/time/zone.ts';
import { fixedZone } from '../ical/zones/defined-zone.ts';
import { namedZone } from '../ical/zones/zone-names.ts';
import type { Cells } from './fields.ts';
import { PLAIN_COLUMNS, yesNo } from './plain-columns.ts';
import { occurrenceCell, repeatCell } from './series-cells.ts';

/** In the zone's cell, for a time that follows the viewer. */
export const FLOATING = 'floating';

/** A row can name a zone, but not define one. */
function nameable(zone: Zone, at: Point): Zone {
  if (zone.iana !== null || at.type !== 'instant') return zone;
  if (namedZone(zone.id)?.offsetAt(at.seconds) === zone.offsetAt(at.seconds)) return zone;
  return fixedZone(`UTC${isoInstant(at.seconds, zone).slice(-'+00:00'.length)}`, zone.offsetAt(at.seconds));
}

function boundsOf(entry: Entry, isTask: boolean): [Moment, Point | null] | null {
  const { start } = entry;
  if (!isTask) return start && [start, pointAfter(start, lengthOf(entry))];
  const due = dueOf(entry);
  return due && (start?.type === due.type ? [start, pointOf(due)] : [due, null]);
}

/** In the viewer's zone; but a series keeps its own, whose clock it follows. */
export function timeCells(entry: Entry, isTask: boolean, viewer: Zone): Cells {
  const [given, end] = boundsOf(entry, isTask) ?? [];
  if (!given) return {};
  const day = (date: PlainDate): string => isoDate(Math.min(date, LAST_DATE) as PlainDate);
  if (given.type === 'date') {
    const last = end && addDays(dateOf(momentLike(given, end).wall), isTask ? 0 : -1);
    return {
      date: day(dateOf(given.wall)),
      'end-date': last === null || last === undefined ? '' : day(last),
      'all-day': yesNo(true),
    };
  }
  const points = [pointOf(given), ...(end ? [end] : [])];
  const repeats = entry.rules.length > 0;
  const inZone = (zone: Zone): Moment[] =>
    points.map((point) => momentLike(given.type === 'zoned' ? { ...given, zone } : given, point));
  const wanted = repeats && given.type === 'zoned' ? nameable(given.zone, pointOf(given)) : viewer;
  // A wall clock cannot name the second pass of an hour that a clock change repeats.
  const isExact = inZone(wanted).every((moment, index) => pointOf(moment).seconds === points[index]?.seconds);
  const zone = isExact || repeats ? wanted : UTC;
  const [from = given, to] = inZone(zone);
  const clock = ({ wall }: Moment): string => isoTime(timeOf(wall)).replace(/:00$/, '');
  return {
    date: day(dateOf(from.wall)),
    time: clock(from),
    ...(to ? { 'end-date': day(dateOf(to.wall)), 'end-time': clock(to) } : {}),
    'all-day': yesNo(false),
    zone: given.type === 'zoned' ? (zone.iana ?? zone.id) : FLOATING,
  };
}

export function cellsOf(item: Item, entry: Entry, zone: Zone): Cells {
  const { isTask, main } = item;
  const anchor = main && anchorOf(main);
  const cells = timeCells(entry, isTask, zone);
  for (const column of PLAIN_COLUMNS) cells[column.field] = column.write(entry, { isTask, zone });
  cells.kind = kindOf(item, entry);
  cells.repeat = anchor && entry === main && isRecurring(item) ? repeatCell(entry, anchor) : '';
  cells.occurrence = occurrenceCell(entry, anchor);
  cells.uid = item.uid;
  return cells;
}
