import { compactPoint, type Point, readCompactTime } from '../../../model/time/moment.ts';
import { DAY } from '../../../model/time/wall-time.ts';
import type { Zone } from '../../../model/time/zone.ts';
import { type Component, componentText } from '../syntax/component.ts';
import { type Line, newLine } from '../syntax/content-line.ts';
import { isVersionOne } from '../syntax/read-block.ts';
import type { ScannedCalendar } from '../syntax/scan.ts';
import { definedZone, readOffset } from './defined-zone.ts';

/** The properties in which vCalendar 1.0 states its zone. */
export const ZONE_PROPERTIES = ['TZ', 'DAYLIGHT'];

export interface StatedZone {
  readonly zone: Zone;
  /** As a VTIMEZONE. */
  readonly text: string;
}

interface Summer {
  readonly offset: number;
  readonly begin: Point;
  readonly end: Point;
}

const WEEKDAYS = ['SU', 'MO', 'TU', 'WE', 'TH', 'FR', 'SA'];

/** Some phones write -5 for -05. */
const offsetIn = (text: string): number | null =>
  readOffset(text.trim().replace(/^([+-]?)(\d)(?=:|$)/, (_, sign, hour) => `${sign}0${hour}`));

function offsetText(offset: number): string {
  const clock = compactPoint({ type: 'floating', seconds: Math.abs(offset) } as Point).slice(-6, -2);
  return `${offset < 0 ? '-' : '+'}${clock}`;
}

/** "TRUE;-04;20270314T020000;20271107T020000;EST;EDT" */
function readSummer({ value }: Line): Summer[] {
  const [isKept = '', stated = '', ...times] = value.split(';', 4).map((part) => part.trim());
  const [offset, [begin, end]] = [offsetIn(stated), times.map(readCompactTime)];
  return isKept.toUpperCase() === 'TRUE' && offset !== null && begin && end ? [{ offset, begin, end }] : [];
}

/** The same weekday of the same week of the month, every year. */
function yearlyRule(wall: number): string {
  const [day, weekLater] = [new Date(wall * 1000), new Date((wall + 7 * DAY) * 1000)];
  const week = day.getUTCMonth() === weekLater.getUTCMonth() ? Math.ceil(day.getUTCDate() / 7) : -1;
  return `FREQ=YEARLY;BYMONTH=${day.getUTCMonth() + 1};BYDAY=${week}${WEEKDAYS[day.getUTCDay()]}`;
}

function observance(name: string, onset: Point, from: number, to: number, repeats: boolean): Component {
  const wall = onset.seconds + (onset.type === 'instant' ? from : 0);
  const lines = [
    newLine('DTSTART', compactPoint({ type: 'floating', seconds: wall } as Point)),
    newLine('TZOFFSETFROM', offsetText(from)),
    newLine('TZOFFSETTO', offsetText(to)),
    ...(repeats ? [newLine('RRULE', yearlyRule(wall))] : []),
  ];
  return { name, lines, children: [] };
}

function readZone({ properties }: ScannedCalendar): StatedZone | null {
  const standard = offsetIn(properties.find(({ name }) => name === 'TZ')?.value ?? '');
  if (standard === null) return null;
  const summers = properties
    .filter(({ name }) => name === 'DAYLIGHT')
    .flatMap(readSummer)
    .sort((a, b) => a.begin.seconds - b.begin.seconds);
  const last = summers.at(-1);
  // A series may outlast the summers that are listed, so the last of them repeats.
  const changes = summers.flatMap((summer) => [
    observance('DAYLIGHT', summer.begin, standard, summer.offset, summer === last),
    observance('STANDARD', summer.end, summer.offset, standard, summer === last),
  ]);
  const since = summers[0] ? ` summer ${compactPoint({ ...summers[0].begin, type: 'date' } as Point)}` : '';
  const id = `vCalendar ${offsetText(standard)}${since}`;
  const always = observance('STANDARD', { type: 'floating', seconds: 0 } as Point, standard, standard, false);
  const definition = { name: 'VTIMEZONE', lines: [newLine('TZID', id)], children: [always, ...changes] };
  const zone = definedZone(id, definition);
  return zone && { zone, text: componentText(definition) };
}

const stated = new WeakMap<ScannedCalendar, StatedZone | null>();

/** The zone of a vCalendar 1.0's TZ and DAYLIGHT; null if it states none, and for iCalendar. */
export function statedZone(calendar: ScannedCalendar): StatedZone | null {
  if (!isVersionOne({ calendar })) return null;
  if (!stated.has(calendar)) stated.set(calendar, readZone(calendar));
  return stated.get(calendar) ?? null;
}
