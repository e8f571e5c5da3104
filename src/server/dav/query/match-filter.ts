import { plainBytes } from '../../../interchange/decode.ts';
import { type Component, firstLine, parseComponent, unfoldBytes } from '../../../interchange/ical/syntax/component.ts';
import { type Line, param, unescapeText } from '../../../interchange/ical/syntax/content-line.ts';
import { zoneFinder } from '../../../interchange/ical/zones/find-zone.ts';
import { type Entry, entriesOf, type Item } from '../../../model/item/item.ts';
import type { Span } from '../../../model/storage/slot.ts';
import { readCompactTime } from '../../../model/time/compact.ts';
import { instantFor } from '../../../model/time/moment.ts';
import type { Zone } from '../../../model/time/zone.ts';
import { itemIn } from '../resources/members.ts';
import type { Filter } from './read-filter.ts';
import { alarmIn, edgeIn, entryOverlaps } from './time-range.ts';

interface Subject {
  readonly item: Item;
  readonly zone: Zone;
  /** Those of the item that the component at hand states, or is part of. */
  readonly entries: readonly Entry[];
}

export const componentIn = (content: Uint8Array): Component => parseComponent(unfoldBytes(plainBytes(content)));

function holdsForSome<T>({ isAbsent }: Filter, found: readonly T[], holds: (one: T) => boolean): boolean {
  return isAbsent ? found.length === 0 : found.some(holds);
}

function liesIn(line: Line, { from, to }: Span, { item, zone }: Subject): boolean {
  const point = readCompactTime(line.value.trim());
  const tzid = param(line, 'TZID');
  const at = point && instantFor(point, (tzid && zoneFinder(item.envelope.zones)(tzid)) || zone);
  return at !== null && at >= from && at < to;
}

function lineMatches(line: Line, { span, texts, within }: Filter, subject: Subject): boolean {
  return (
    (!span || liesIn(line, span, subject)) &&
    texts.every((matches) => matches(unescapeText(line.value))) &&
    within.every((filter) => {
      const value = param(line, filter.name);
      return holdsForSome(filter, value === null ? [] : [value], (text) => filter.texts.every((test) => test(text)));
    })
  );
}

/** A time range on a start or an end is about every occurrence, and an end may be given as a DURATION (9.9). */
function propertyMatches(component: Component, filter: Filter, subject: Subject): boolean {
  const { item, entries, zone } = subject;
  const { name, span } = filter;
  const lines = component.lines.filter((line) => line.name === name);
  const edge = name === 'DTSTART' ? 'start' : name === (item.isTask ? 'DUE' : 'DTEND') ? 'end' : null;
  if (!span || !edge || !isEntry(component))
    return holdsForSome(filter, lines, (line) => lineMatches(line, filter, subject));
  const line = lines[0] ?? (edge === 'end' ? firstLine(component, 'DURATION') : undefined);
  return (
    line !== undefined &&
    lineMatches(line, { ...filter, span: null }, subject) &&
    entries.some((entry) => edgeIn(item, entry, edge, 0, span, zone))
  );
}

const isEntry = ({ name }: Component): boolean => name === 'VEVENT' || name === 'VTODO';

/** The subject within a VEVENT or VTODO, so that a changed occurrence's title is not matched with the series' times. */
function narrowed(subject: Subject, component: Component): Subject {
  const id = firstLine(component, 'RECURRENCE-ID')?.text;
  const own = subject.entries.filter(({ recurrenceId, source }) => (id ? source?.includes(id) : recurrenceId === null));
  return own.length > 0 ? { ...subject, entries: own } : subject;
}

function componentMatches(component: Component, { span, within }: Filter, outer: Subject): boolean {
  const subject = isEntry(component) ? narrowed(outer, component) : outer;
  const { item, entries, zone } = subject;
  const holds = (filter: Filter): boolean => {
    if (filter.level === 'prop') return propertyMatches(component, filter, subject);
    const named = component.children.filter(({ name }) => name === filter.name);
    return holdsForSome(filter, named, (child) => componentMatches(child, filter, subject));
  };
  const liesInSpan = component.name === 'VALARM' ? alarmIn : entryOverlaps;
  return within.every(holds) && (!span || entries.some((entry) => liesInSpan(item, entry, component, span, zone)));
}

/** `content` is what the caller would be sent, so a filter finds nothing that is hidden from them. */
export function matchesFilter(content: Uint8Array, filter: Filter, zone: Zone): boolean {
  const item = itemIn(content);
  if (item === null || filter.isAbsent) return false;
  return componentMatches(componentIn(content), filter, { item, zone, entries: entriesOf(item) });
}
