import { type Entry, type Envelope, entriesOf, type Item } from '../../model/item/item.ts';
import { remembering } from '../../model/remembering.ts';
import type { Zone } from '../../model/time/zone.ts';
import { packCompletions } from './entry/done-entries.ts';
import { entryText } from './entry/write-entry.ts';
import { escapeText, foldAll, type Line, newLine, param, paramText, parseLine } from './syntax/content-line.ts';
import type { FindZone } from './syntax/time-values.ts';
import { zoneFinder } from './zones/find-zone.ts';
import { GENERATED, zoneDefinition } from './zones/write-zone.ts';
import { canonicalZone } from './zones/zone-names.ts';

const HEAD = 'BEGIN:VCALENDAR\nVERSION:2.0\nPRODID:-//caltool//caltool//EN';
const ZONED_LINES = /^[^:\n]*;TZID=.*$/gim;

/** A TZID of the file that is being written. Without a definition of its own, one is made from the zone. */
interface UsedZone {
  readonly zone: Zone | null;
  definition: string | null;
  firstYear: number;
}

function zoneInFields(entries: readonly Entry[], tzid: string): Zone | null {
  for (const { start, end, recurrenceId, exceptDates, extraDates } of entries) {
    for (const moment of [start, end, recurrenceId, ...exceptDates, ...extraDates.map((extra) => extra.start)]) {
      if (moment?.type === 'zoned' && moment.zone.id === tzid) return moment.zone;
    }
  }
  return null;
}

const finders = new WeakMap<Envelope, FindZone>();
const MOST_FOLDED_ZONES = 200;
const foldedZone = remembering(foldAll, MOST_FOLDED_ZONES);

const isComponent = (text: string): boolean => /^BEGIN:/i.test(text);

/** Writes one VCALENDAR that defines each zone that its items use. It keeps none of their text, so it can stream. */
export class CalendarWriter {
  private readonly zones = new Map<string, UsedZone>();
  /** Those that every item has: one calendar's name says nothing about a mixture. */
  private properties: readonly string[] | null = null;

  /** The item's part of the file, with any other components that were stored beside it. */
  add(given: Item): string {
    const { envelope } = given;
    const findZone = finders.get(envelope) ?? zoneFinder(envelope.zones);
    finders.set(envelope, findZone);
    const { properties } = envelope;
    this.properties =
      this.properties?.filter((text) => properties.includes(text)) ?? properties.filter((text) => !isComponent(text));
    const zoned = (text: string): string =>
      text.replace(ZONED_LINES, (row) => {
        const line = parseLine(row);
        return line ? this.useZone(line, given, findZone) : row;
      });
    const item = packCompletions(given, (entry) => zoned(entryText(given, entry, findZone)));
    const components = entriesOf(item).map((entry) => entryText(item, entry, findZone));
    return foldAll(zoned([...components, ...properties.filter(isComponent)].join('\n')));
  }

  /** What goes before the items, once all are added. `method` makes the file an iTIP message. */
  head(method?: string): string {
    const lines = [HEAD, ...(method ? [`METHOD:${method}`] : []), ...(this.properties ?? [])];
    const zones = [...this.zones].map(([tzid, { zone, definition, firstYear }]) => {
      const text = definition ?? (zone && zoneDefinition(zone, tzid, firstYear));
      return text ? foldedZone(text) : '';
    });
    return foldAll(lines.join('\n')) + zones.join('');
  }

  tail(): string {
    return 'END:VCALENDAR\r\n';
  }

  /** Notes the line's zone, and gives the line back: under another TZID if its own means something else already. */
  private useZone(line: Line, item: Item, findZone: FindZone): string {
    const tzid = param(line, 'TZID');
    if (!tzid) return line.text;
    const stated = item.envelope.zones.get(tzid) ?? null;
    const zone = findZone(tzid) ?? zoneInFields(entriesOf(item), tzid);
    const definition = stated?.includes(GENERATED) && zone?.iana ? null : stated;
    const firstYear = Number(line.value.match(/(?<=^|,)\d{4}/g)?.sort()[0] ?? 1970);
    for (let number = 1; ; number++) {
      const name = number === 1 ? tzid : `${tzid} (${number})`;
      const own =
        number === 1 ? definition : (definition?.replace(/^TZID[:;].*$/m, () => `TZID:${escapeText(name)}`) ?? null);
      const used = this.zones.get(name) ?? { zone, definition: own, firstYear };
      // An IANA name means one zone, so of differing definitions none is needed.
      if (used.definition !== own && canonicalZone(tzid)) used.definition = null;
      else if (used.definition !== own) continue;
      used.firstYear = Math.min(used.firstYear, firstYear);
      this.zones.set(name, used);
      return number === 1 ? line.text : newLine(line.name, line.value, { ...line.params, TZID: paramText(name) }).text;
    }
  }
}

/** These items as the text of one iCalendar file. */
export function calendarText(items: Iterable<Item>, method?: string): string {
  const writer = new CalendarWriter();
  const body = Array.from(items, (item) => writer.add(item)).join('');
  return writer.head(method) + body + writer.tail();
}
