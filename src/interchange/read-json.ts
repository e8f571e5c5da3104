import { fieldsWhere, LATER_FIELDS, rulesOf } from '../model/item/fields.ts';
import { entriesOf, type Item, isRecurring } from '../model/item/item.ts';
import { ownAppearance } from '../model/recurrence/expand.ts';
import { UnreadableItem } from '../model/storage/store.ts';
import type { Finding, Reading } from '../model/transfer/reading.ts';
import { listed, quoted } from '../model/wording.ts';
import { decodeText, FEED, isLegacyText, LEGACY_NOTICE } from './decode.ts';
import type { ReadOptions } from './files/source-file.ts';
import { icalCodec } from './ical/codec.ts';
import { escapeText } from './ical/syntax/content-line.ts';
import { checkItemCount, checkItemSize, checkLineCount, ifReadable, LIMITS, RefusedFile } from './limits.ts';
import type { Cells, Slips } from './rows/fields.ts';
import { MOST_LISTED } from './rows/plain-columns.ts';
import { type ItemRow, RowReader, rowFindings } from './rows/read-row.ts';

/** Where one object lies in its file. */
interface JsonSpan {
  readonly line: number;
  readonly start: number;
  readonly end: number;
  readonly isTooDeep: boolean;
}

const [QUOTE, BACKSLASH, COMMA, OPEN_LIST, CLOSE_LIST, OPEN, CLOSE] = Buffer.from('"\\,[]{}');

/**
 * Finds the values of an array, or those that follow one another, without parsing them: a large file does not fit in
 * a string, and a bad value is to be named by its line.
 */
function jsonSpans(bytes: Buffer): JsonSpan[] {
  const spans: JsonSpan[] = [];
  let line = 1;
  for (let at = 0; at < bytes.length; at++) {
    const first = bytes[at] ?? 0;
    if (first === FEED) line++;
    if (first <= 0x20 || first === COMMA || first === OPEN_LIST || first === CLOSE_LIST) continue;
    const [start, firstLine] = [at, line];
    let [depth, deepest, inText] = [0, 0, false];
    for (; at < bytes.length; at++) {
      const byte = bytes[at];
      // JSON has no line break within a text, so one there ends a value that is damaged.
      if ((byte === FEED && (inText || depth === 0)) || (byte === COMMA && !inText && depth === 0)) {
        at--;
        break;
      }
      if (byte === FEED) line++;
      else if (byte === QUOTE) inText = !inText;
      else if (inText) at += Number(byte === BACKSLASH);
      else if (byte === OPEN || byte === OPEN_LIST) deepest = Math.max(deepest, ++depth);
      else if ((byte === CLOSE || byte === CLOSE_LIST) && --depth <= 0) break;
    }
    checkItemCount(spans.push({ line: firstLine, start, end: at + 1, isTooDeep: deepest > LIMITS.nesting }), 'value');
  }
  return spans;
}

type Fields = Readonly<Record<string, unknown>>;

const AS_OURS = 'as "file export" and "view list" give them';
const KEYS_NAMED = 24;
/** Those that are read, and those of a view that follow from them or from where the item is kept. */
const KNOWN_KEYS = new Set(
  `title start end durationMinutes allDay categories category taskPriority priority completed completedOn reminders
  organizer attendees rrule uid occurrence kind zone details location room security status showAs ical
  id ref owner calendar recurring truncated parent`
    .split(/\s+/)
    .concat(LATER_FIELDS),
);

const fieldsOf = (value: unknown): Fields => (isObject(value) ? (value as Fields) : {});
const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null;
/** A list or an object where text belongs stays JSON, so that it is either kept or named in a notice. */
const text = (value: unknown): string =>
  isObject(value) ? JSON.stringify(value) : String(value ?? '').replace(/\r\n?/g, '\n');

function listOf(value: unknown): unknown[] {
  if (!Array.isArray(value)) return value ? [value] : [];
  checkLineCount(value.length, 'value', MOST_LISTED);
  return value;
}

/** Many programs' JSON has titles, so a title alone does not make an item. */
const isItem = (fields: Fields): boolean =>
  typeof fields.ical === 'string' || ('title' in fields && ('start' in fields || fields.kind === 'task'));

/** Python writes NaN and Infinity bare, and people leave a comma before a bracket. Neither should cost the item. */
function parseLoosely(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    let inText = false;
    const mended = json.replace(/\\.|"|-?Infinity|NaN|,(?=\s*[\]}])/g, (found) => {
      if (found === '"') inText = !inText;
      return inText || /^["\\]/.test(found) ? found : found === ',' ? '' : `"${found}"`;
    });
    return JSON.parse(mended);
  }
}

function parseSpan(bytes: Buffer, { start, end, isTooDeep }: JsonSpan): Fields {
  checkItemSize(end - start);
  if (isTooDeep) throw new UnreadableItem(`it is nested more than ${LIMITS.nesting} deep`);
  let value: unknown;
  try {
    value = parseLoosely(decodeText(bytes.subarray(start, end)));
  } catch {
    throw new UnreadableItem('it is not valid JSON');
  }
  return fieldsOf(value);
}

/** An appointment is busy and an event free without saying so. */
function showAsCell({ showAs, allDay }: Fields): string {
  return showAs === (allDay ? 'free' : 'busy') ? '' : text(showAs);
}

const listCell = (members: unknown[]): string => members.map((member) => escapeText(text(member))).join(';');

/** The keys that are named as their cells are. A view names other items by their ids, which give no UID. */
// biome-ignore format: a table
const SAME_NAMES = [
  'kind', 'zone', 'details', 'location', 'room', 'security', 'status', ...LATER_FIELDS.filter((field) => !rulesOf(field).refers),
] as (keyof Cells)[];
const LISTS: readonly string[] = fieldsWhere(({ type }) => type === 'list');

/** An occurrence as a view gives it. One of a series stands alone, unless it brings the rule. */
function cellsOf(row: Fields): Cells {
  const person = (value: unknown): string => {
    const { email, answer } = fieldsOf(value);
    return text(email ?? value) + (answer ? ` (${text(answer)})` : '');
  };
  const isTask = row.kind === 'task';
  const reminders = listOf(row.reminders).map((value) => {
    const { minutesBefore, kind } = fieldsOf(value);
    return text(minutesBefore ?? value) + (kind ? `:${text(kind)}` : '');
  });
  const categories = row.categories ? listOf(row.categories) : [row.category];
  const cells: readonly [stated: unknown, field: keyof Cells, cell: string][] = [
    [row.title, 'title', row.title === null ? 'Busy' : text(row.title)],
    [row.start, 'date', text(row.start)],
    [row.end, 'end-date', isTask ? '' : text(row.end)],
    [row.durationMinutes, 'duration', text(row.durationMinutes)],
    [row.allDay, 'all-day', text(row.allDay)],
    [row.categories ?? row.category, 'categories', listCell(categories)],
    [row.taskPriority ?? row.priority, 'priority', text(row.taskPriority ?? row.priority)],
    [row.completed, 'completed', row.completed ? text(row.completedOn ?? true) : ''],
    [row.reminders, 'reminders', reminders.join()],
    [row.organizer, 'organizer', person(row.organizer)],
    [row.attendees, 'attendees', listOf(row.attendees).map(person).join(';')],
    [row.showAs, 'show-as', showAsCell(row)],
    [row.rrule, 'repeat', text(row.rrule)],
    [row.uid, 'uid', row.occurrence && !row.rrule ? '' : text(row.uid)],
    ...SAME_NAMES.map((field): [unknown, keyof Cells, string] => [
      row[field],
      field,
      LISTS.includes(field) ? listCell(listOf(row[field])) : text(row[field]),
    ]),
  ];
  return Object.fromEntries(cells.flatMap(([stated, field, cell]) => (stated === undefined ? [] : [[field, cell]])));
}

/** Whether someone has changed the plain fields of an exported item, and left its iCalendar as it was. */
function isEdited(row: Fields, item: Item): boolean {
  return !entriesOf(item).some((entry) => {
    const { start } = ownAppearance(item, entry);
    const stated = start?.type === 'instant' ? text(row.start) : `${text(row.start).slice(0, 19)}Z`;
    const sameStart = !row.start || isRecurring(item) || Date.parse(stated) / 1000 === start?.seconds;
    const says = (field: 'title' | 'location' | 'details'): boolean =>
      !(field in row) || (row[field] ?? '') === (entry[field] ?? '') || (field === 'title' && 'since' in entry.marks);
    return sameStart && says('title') && says('location') && says('details');
  });
}

/** The item of a row's iCalendar; null if it has none, or if its plain fields must stand in for a damaged one. */
function wholeItem(row: Fields, line: number, slips: Slips): Item | null {
  try {
    return typeof row.ical === 'string' ? icalCodec.read(Buffer.from(row.ical)) : null;
  } catch (error) {
    if (!(error instanceof UnreadableItem) || !row.start) throw error;
    slips.mend(line, `its "ical" cannot be read, since ${error.message}`, 'Its other fields were taken');
    return null;
  }
}

function* rowsOf(bytes: Buffer, spans: readonly JsonSpan[], slips: Slips): Generator<ItemRow | Finding> {
  if (isLegacyText(bytes)) yield { notice: LEGACY_NOTICE };
  const unknown = new Set<string>();
  for (const span of spans) {
    const { line } = span;
    try {
      const row = parseSpan(bytes, span);
      if (!('title' in row || 'ical' in row || 'start' in row))
        throw new UnreadableItem(`it is not an item, ${AS_OURS}`);
      const item = wholeItem(row, line, slips);
      yield item ? { item, line } : { line, cells: cellsOf(row) };
      // Further rooms, the zone of the end and listed days are read only from the iCalendar.
      for (const [key, value] of Object.entries(item ? { ...row, moreRooms: null, endZone: null, dates: null } : row))
        if (!KNOWN_KEYS.has(key) && text(value) !== '' && unknown.size <= KEYS_NAMED) unknown.add(key);
      if (item && isEdited(row, item)) {
        const which = `${quoted(text(row.title))} on line ${line}`;
        yield {
          notice: `The fields of ${which} differ from its "ical", which was taken. Without that, they would be.`,
        };
      }
    } catch (error) {
      if (!(error instanceof UnreadableItem)) throw error;
      yield { skip: { line, reason: error.message } };
    }
  }
  const names = [...unknown].map((key, index) => (index < KEYS_NAMED ? quoted(key) : 'more'));
  if (names.length > 0)
    yield { notice: `Not imported: the ${names.length > 1 ? 'fields' : 'field'} ${listed(names)}.` };
}

/** Our own export, whose items are whole; or the occurrences of a list. Throws `RefusedFile`. */
export function readJson(bytes: Buffer, options: ReadOptions): Reading {
  if (!/^\s*[[{]/m.test(bytes.toString('latin1', 0, 4096))) throw new RefusedFile('format-unknown', 'it is not JSON');
  const spans = jsonSpans(bytes);
  if (spans.length > 0 && !spans.some((span) => ifReadable(() => isItem(parseSpan(bytes, span)))))
    throw new RefusedFile('format-unknown', `it looks like JSON, but has no items ${AS_OURS}`);
  function findings(): Generator<Finding> {
    const reader = new RowReader(options, options.dateOrder ?? null);
    return rowFindings(rowsOf(bytes, spans, reader.slips), reader, options.zone);
  }
  return { size: spans.length, findings };
}
