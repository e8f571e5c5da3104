import { isUtf8 } from 'node:buffer';
import { plainBytes } from '../../../interchange/decode.ts';
import { type Component, componentText, unfoldBytes } from '../../../interchange/ical/syntax/component.ts';
import { foldAll, newLine } from '../../../interchange/ical/syntax/content-line.ts';
import { calendarText } from '../../../interchange/ical/write-calendar.ts';
import { EMPTY_ENVELOPE, type Entry, type Item, isRecurring, leadEntry } from '../../../model/item/item.ts';
import { type Appearance, appearances, nextAppearance, ownAppearance } from '../../../model/recurrence/expand.ts';
import { overlaps, type Span, type Window } from '../../../model/storage/slot.ts';
import { type Moment, momentAt, type Point, pointOf } from '../../../model/time/moment.ts';
import type { Zone } from '../../../model/time/zone.ts';
import { badRequest } from '../../refusal.ts';
import { unmet } from '../exchange.ts';
import { itemIn } from '../resources/members.ts';
import type { XmlNode } from '../xml.ts';
import { componentIn } from './filter.ts';
import { entryOverlaps, readSpan, windowIn } from './time-range.ts';

/** A member's text as one request wants it. The zone is that of floating times. */
export type CalendarData = (content: Uint8Array, zone: () => Zone) => string;

/** Of all the occurrences that one request expands, in characters. */
const MOST_EXPANDED = 64 * 1024 * 1024;

export const tooManyOccurrences = (): Error =>
  unmet('d:number-of-matches-within-limits', 'That range has too many occurrences: ask for a shorter one.', {
    status: 507,
  });

/** XML is Unicode, whatever the file is. */
function asText(content: Uint8Array): string {
  const bytes = plainBytes(content);
  return isUtf8(bytes) ? bytes.toString() : foldAll(unfoldBytes(bytes).trimEnd());
}

const inUtc = (point: Point): Moment =>
  point.type === 'instant' ? momentAt(point.seconds) : { type: point.type, wall: point.seconds };

function alone(item: Item, { entry, start, end, original }: Appearance): Entry {
  const single = { ...entry, rules: [], exceptRules: [], extraDates: [], exceptDates: [], thisAndFuture: false };
  if (!start || !end) return { ...single, start: entry.start && inUtc(pointOf(entry.start)) };
  const own = { ...single, recurrenceId: original && isRecurring(item) ? inUtc(original) : null, duration: null };
  if (!item.isTask) return { ...own, start: inUtc(start), end: end.seconds > start.seconds ? inUtc(end) : null };
  const lead = entry.start && (ownAppearance(item, entry).end?.seconds ?? 0) - pointOf(entry.start).seconds;
  const begin = lead === null ? null : inUtc({ ...end, seconds: end.seconds - lead } as Point);
  return { ...own, start: begin, end: entry.end || entry.duration ? inUtc(end) : null };
}

/** Each occurrence as a component of its own, in UTC (RFC 4791, 9.6.5). */
function expanded(item: Item, span: Span, zone: Zone, room: number): Item {
  const lead = leadEntry(item);
  const own = ownAppearance(item, lead);
  if (item.isTask && !isRecurring(item)) {
    const isInside = !own.end || entryOverlaps({ item, entry: lead, zone }, undefined, span);
    return { ...item, main: isInside ? alone(item, own) : null, envelope: EMPTY_ENVELOPE };
  }
  // A task that is never due has no occurrences to list.
  if (!own.end) return item;
  // The model places a task where it is due, but it is in a range from its start.
  const length = item.isTask && lead.start ? own.end.seconds - pointOf(lead.start).seconds : 0;
  const { list, truncated } = appearances(item, windowIn({ ...span, to: span.to + Math.max(0, length) }, zone));
  if (truncated || list.reduce((sum, { entry }) => sum + (entry.source?.length ?? 0), 0) > room)
    throw tooManyOccurrences();
  return { ...item, main: null, overrides: list.map((one) => alone(item, one)), envelope: EMPTY_ENVELOPE };
}

/** Without the overrides that have no bearing on the window (9.6.6). */
function limited(item: Item, window: Window): Item {
  const series = { ...item, overrides: [] };
  const overrides = item.overrides.filter((entry) => {
    const own = ownAppearance(item, entry);
    const usual = item.main && nextAppearance(series, window)?.original;
    const wasInside =
      own.original &&
      (own.original.seconds === usual?.seconds || overlaps({ ...own, start: own.original, end: own.original }, window));
    return entry.thisAndFuture || overlaps(own, window) || wasInside;
  });
  return { ...item, overrides };
}

/** Just the named properties and components. A `comp` that names none stands for all of itself. */
function chosen(component: Component, comp: XmlNode): Component {
  if (comp.all().length === 0) return component;
  const asked = (kind: string, name: string): XmlNode | undefined =>
    comp.all(kind).find((node) => node.attribute('name')?.toUpperCase() === name);
  const lines = component.lines.flatMap((line) => {
    const prop = asked('c:prop', line.name);
    return prop?.attribute('novalue') === 'yes' ? newLine(line.name, '', line.params) : prop ? line : [];
  });
  const children = component.children.flatMap((child) => {
    const inner = asked('c:comp', child.name);
    return inner ? chosen(child, inner) : [];
  });
  return {
    name: component.name,
    lines: comp.one('c:allprop') ? component.lines : lines,
    children: comp.one('c:allcomp') ? component.children : children,
  };
}

function spanIn(node: XmlNode | undefined): Span | null {
  const span = node ? readSpan(node) : null;
  if (node && !span) throw badRequest('A range runs forwards, between times such as 20270304T090000Z.');
  return span;
}

/** For the `calendar-data` element of a request. Unless that asks for more, the text is as it is stored. */
export function calendarDataFor(node: XmlNode | undefined): CalendarData {
  if (
    !/^text\/calendar\b/i.test(node?.attribute('content-type') ?? 'text/calendar') ||
    (node?.attribute('version') ?? '2.0') !== '2.0'
  )
    throw unmet('c:supported-calendar-data', 'Items are served as text/calendar, version 2.0, alone.');
  const [expand, limit] = [spanIn(node?.one('c:expand')), spanIn(node?.one('c:limit-recurrence-set'))];
  const comp = node?.one('c:comp');
  let room = MOST_EXPANDED;
  return (content, zone) => {
    const span = expand ?? limit;
    const item = span && itemIn(content);
    let text = item ? '' : asText(content);
    if (item) {
      text = calendarText([expand ? expanded(item, span, zone(), room) : limited(item, windowIn(span, zone()))]);
      room -= text.length;
    }
    return comp ? foldAll(componentText(chosen(componentIn(Buffer.from(text)), comp))) : text;
  };
}
