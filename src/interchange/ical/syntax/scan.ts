import { remembering } from '../../../model/remembering.ts';
import { counted } from '../../../model/wording.ts';
import { FEED, RETURN } from '../../decode.ts';
import { checkItemCount, LIMITS, RefusedFile } from '../../limits.ts';
import { unfoldBytes } from './component.ts';
import { type Line, parseLine } from './content-line.ts';

/**
 * Where one component directly inside a calendar lies in its file. A class, since V8 would learn from one large file
 * that such literals last, and then keep those of every small file for long too.
 */
export class Block {
  readonly name: string;
  readonly line: number;
  readonly start: number;
  end: number;
  /** As written, with any escapes. */
  uid: string | null = null;
  /** END, if the file ends inside it. */
  lacks: 'BEGIN' | 'END' | null;
  readonly calendar: ScannedCalendar;

  constructor({ name, line, start, end, lacks, calendar }: Omit<Block, 'uid'>) {
    this.name = name;
    this.line = line;
    this.start = start;
    this.end = end;
    this.lacks = lacks;
    this.calendar = calendar;
  }
}

export interface ScannedCalendar {
  readonly properties: Line[];
  readonly blocks: Block[];
  /** It has a BEGIN, but no END. */
  isOpen: boolean;
}

const MARKER = /^(?:\xef\xbb\xbf)? *(BEGIN|END) *: *([\w-]+)\s*$/i;
const LONGEST_MARKER = 4096;
const MOST_MARKERS = 200;
/** Of a UID, or a property of the calendar. */
const LONGEST_PROPERTY = 256 * 1024;
/** These are never inside an item, so they end one that lacks its END. */
const OUTERMOST = ['VCALENDAR', 'VEVENT', 'VTODO', 'VCARD'];
/** The properties of a calendar that no item has. */
const OF_CALENDAR = /^(VERSION|PRODID|METHOD|CALSCALE|X-WR-)/;

/** A file has the same few over and over, and its blocks then share their names. */
const markerIn = remembering((line: string): { begins: boolean; name: string } | null => {
  const [, word, name] = MARKER.exec(line.trimStart()) ?? [];
  return word && name ? { begins: word.length === 'BEGIN'.length, name: name.toUpperCase() } : null;
}, MOST_MARKERS);

const [TAB, SPACE] = [0x09, 0x20];
const LOWER_CASE = 0x20;
const [B, E, U, BYTE_ORDER_MARK] = [0x62, 0x65, 0x75, 0xef];

/**
 * Finds the components of a file without reading them, so that a large file is never held as text and one bad item
 * harms no other. Components outside any VCALENDAR count as being in one. Throws `RefusedFile`.
 */
export function scanCalendars(bytes: Buffer): ScannedCalendar[] {
  const calendars: ScannedCalendar[] = [];
  let calendar: ScannedCalendar | null = null;
  let block: Block | null = null;
  let [depth, count] = [0, 0];
  // The properties that have come since the last component, and where the first of them stands.
  let loose = { from: 0, start: 0, line: 1 };
  for (let start = 0, nextLine = 1, end = 0; start < bytes.length; start = end) {
    const line = nextLine;
    do {
      // Lines are short, so a loop is quicker than a call of indexOf.
      while (end < bytes.length && bytes[end++] !== FEED);
      nextLine++;
    } while (bytes[end] === SPACE || bytes[end] === TAB || bytes[end] === RETURN || bytes[end] === FEED);

    const first = (bytes[start] ?? 0) | LOWER_CASE;
    const mayMark =
      (first === B || first === E || first === BYTE_ORDER_MARK || start === 0) && end - start < LONGEST_MARKER;
    const marker = mayMark ? markerIn(bytes.toString('latin1', start, end)) : null;
    if (!marker) {
      const isWanted = block ? depth === 0 && first === U && block.uid === null : calendar !== null;
      const isShort = end - start < LONGEST_PROPERTY;
      const property = isWanted && isShort ? parseLine(unfoldBytes(bytes.subarray(start, end)).trimEnd()) : null;
      if (block && property?.name === 'UID') block.uid = property.value.trim() || null;
      else if (!block && property && calendar && calendar.properties.push(property) > LIMITS.calendarProperties) {
        const most = counted(LIMITS.calendarProperties, 'property', 'properties');
        throw new RefusedFile('file-too-large', `it has more than the limit of ${most} outside its items`);
      }
      continue;
    }

    const { begins, name } = marker;
    const wasInside = block !== null;
    if (block && (begins ? OUTERMOST.includes(name) : name === block.name || name === 'VCALENDAR')) {
      block.end = !begins && name === block.name ? end : start;
      block.lacks = null;
      loose = { from: calendar?.properties.length ?? 0, start: end, line: nextLine };
      block = null;
    }
    if (block) depth = Math.max(0, depth + (begins ? 1 : -1));
    else if (name === 'VCALENDAR') {
      if (calendar) calendar.isOpen = false;
      calendar = begins ? { properties: [], blocks: [], isOpen: true } : null;
      if (calendar) checkItemCount(calendars.push(calendar), 'calendar');
      loose = { from: 0, start: end, line: nextLine };
    } else if (!begins && !wasInside && calendar && OUTERMOST.includes(name)) {
      const stray = calendar.properties.splice(loose.from);
      calendar.properties.push(...stray.filter((property) => OF_CALENDAR.test(property.name)));
      if (stray.length > 0) calendar.blocks.push(new Block({ name, ...loose, end, lacks: 'BEGIN', calendar }));
      loose = { from: calendar.properties.length, start: end, line: nextLine };
      checkItemCount(++count, 'component');
    } else if (begins) {
      checkItemCount(++count, 'component');
      if (!calendar) {
        calendar = { properties: [], blocks: [], isOpen: false };
        calendars.push(calendar);
      }
      block = new Block({
        name,
        line: line + leadingBreaks(bytes, start),
        start,
        end: bytes.length,
        lacks: 'END',
        calendar,
      });
      calendar.blocks.push(block);
      depth = 0;
    }
  }
  return calendars;
}

/** Blank lines at the top of a file are read along with its first line. */
function leadingBreaks(bytes: Buffer, start: number): number {
  let count = 0;
  for (let at = start; (bytes[at] ?? B) <= SPACE; at++) if (bytes[at] === FEED) count++;
  return count;
}
