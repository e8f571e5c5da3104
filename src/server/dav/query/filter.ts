import { plainBytes } from '../../../interchange/decode.ts';
import { type Component, firstLine, parseComponent, unfoldBytes } from '../../../interchange/ical/syntax/component.ts';
import { type Line, param, unescapeText } from '../../../interchange/ical/syntax/content-line.ts';
import { zoneFinder } from '../../../interchange/ical/zones/find-zone.ts';
import { type Entry, entriesOf, type Item } from '../../../model/item/item.ts';
import type { Span } from '../../../model/storage/slot.ts';
import { instantFor, readCompactTime } from '../../../model/time/moment.ts';
import type { Zone } from '../../../model/time/zone.ts';
import { quoted } from '../../../model/wording.ts';
import { unmet } from '../exchange.ts';
import { itemIn } from '../resources/members.ts';
import type { XmlNode } from '../xml.ts';
import { alarmIn, edgeIn, entryOverlaps, readSpan } from './time-range.ts';

/** A `comp-filter`, `prop-filter` or `param-filter` (RFC 4791, 9.7). All that it states must hold. */
export interface Filter {
  readonly level: 'comp' | 'prop' | 'param';
  /** In upper case. */
  readonly name: string;
  readonly isAbsent: boolean;
  readonly span: Span | null;
  readonly texts: readonly ((text: string) => boolean)[];
  readonly within: readonly Filter[];
}

export const COLLATIONS: ReadonlyMap<string, (text: string) => string> = new Map([
  ['i;ascii-casemap', (text: string) => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase())],
  ['i;octet', (text: string) => text],
  ['i;unicode-casemap', (text: string) => text.toLowerCase().normalize('NFKD')],
]);

const MOST_CLAUSES = 100;
const BELOW = { comp: ['comp', 'prop'], prop: ['param'], param: [] } as const;

const invalid = (message: string): Error => unmet('c:valid-filter', message);

/** Where each standard component may stand. Any other may stand anywhere. */
const PARENTS = new Map<string, readonly string[]>([
  ['VCALENDAR', ['']],
  ...['VEVENT', 'VTODO', 'VJOURNAL', 'VFREEBUSY', 'VTIMEZONE'].map((name) => [name, ['VCALENDAR']] as const),
  ['VALARM', ['VEVENT', 'VTODO']],
  ['STANDARD', ['VTIMEZONE']],
  ['DAYLIGHT', ['VTIMEZONE']],
]);

/** What a time range is defined for (9.9), and the other properties that hold one time. */
const TIMED = {
  comp: /^(VEVENT|VTODO|VJOURNAL|VFREEBUSY|VALARM)$/,
  prop: /^(COMPLETED|CREATED|DTEND|DTSTAMP|DTSTART|DUE|LAST-MODIFIED|RECURRENCE-ID|ACKNOWLEDGED|X-.*)$/,
};

/** A clause that means nothing where it stands is refused: passing over it would find what was not asked for. */
function checkClauses(node: XmlNode, level: Filter['level'], name: string, parent: string): void {
  if (level === 'comp' && PARENTS.get(name)?.includes(parent) === false)
    throw invalid(`A ${name} is never inside a ${parent}.`);
  const clauses = node.all().flatMap((child) => (child.name.startsWith('c:') ? child.name.slice('c:'.length) : []));
  const allowed = [
    'is-not-defined',
    ...BELOW[level].map((below) => `${below}-filter`),
    ...(level === 'comp' ? [] : ['text-match']),
    ...(level !== 'param' && TIMED[level].test(name) ? ['time-range'] : []),
  ];
  const stray = clauses.find((clause) => !allowed.includes(clause));
  if (stray) throw invalid(`A ${stray} does not apply to ${quoted(name)}.`);
  if (node.all('c:time-range').length > 1) throw invalid('A filter has one time range at most.');
  if (clauses.includes('is-not-defined') && clauses.length > 1)
    throw invalid('What is not defined cannot meet other conditions.');
}

function readTextMatch(node: XmlNode): (text: string) => boolean {
  const collation = node.attribute('collation') ?? 'i;ascii-casemap';
  const fold = COLLATIONS.get(collation === 'default' ? 'i;ascii-casemap' : collation);
  if (!fold) throw unmet('c:supported-collation', `The collation ${quoted(collation)} is not known.`);
  const part = fold(node.text);
  const isNegated = node.attribute('negate-condition') === 'yes';
  return (text) => fold(text).includes(part) !== isNegated;
}

/** The filter of a calendar-query, from its VCALENDAR down. */
export function readFilter(query: XmlNode): Filter {
  let clauses = 0;
  const read = (node: XmlNode, level: Filter['level'], parent: string): Filter => {
    const name = node.attribute('name')?.toUpperCase();
    if (!name) throw invalid('A filter has no name.');
    clauses += node.all().length;
    if (clauses > MOST_CLAUSES) throw invalid(`A filter may have ${MOST_CLAUSES} clauses at most.`);
    checkClauses(node, level, name, parent);
    const range = node.one('c:time-range');
    const span = range ? readSpan(range) : null;
    if (range && !span) throw invalid('A time range runs forwards, between times such as 20270304T090000Z.');
    return {
      level,
      name,
      span,
      isAbsent: node.one('c:is-not-defined') !== undefined,
      texts: node.all('c:text-match').map(readTextMatch),
      within: BELOW[level].flatMap((below) => node.all(`c:${below}-filter`).map((child) => read(child, below, name))),
    };
  };
  const [top, ...more] =
    query
      .one('c:filter')
      ?.all()
      .filter(({ name }) => name.startsWith('c:')) ?? [];
  if (top && (more.length > 0 || top.name !== 'c:comp-filter' || top.attribute('name')?.toUpperCase() !== 'VCALENDAR'))
    throw invalid('A filter begins with one comp-filter, for VCALENDAR.');
  return top
    ? read(top, 'comp', '')
    : { level: 'comp', name: 'VCALENDAR', isAbsent: false, span: null, texts: [], within: [] };
}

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
    entries.some((entry) => edgeIn({ item, entry, zone }, edge, 0, span))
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
  return within.every(holds) && (!span || entries.some((entry) => liesInSpan({ item, entry, zone }, component, span)));
}

/** `content` is what the caller would be sent, so a filter finds nothing that is hidden from them. */
export function matchesFilter(content: Uint8Array, filter: Filter, zone: Zone): boolean {
  const item = itemIn(content);
  if (item === null || filter.isAbsent) return false;
  return componentMatches(componentIn(content), filter, { item, zone, entries: entriesOf(item) });
}
