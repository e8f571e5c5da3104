import { stringify } from 'csv-stringify/sync';
import { LATER_FIELDS, recordOf } from '../../model/item/fields.ts';
import { entriesOf, type Item } from '../../model/item/item.ts';
import type { Zone } from '../../model/time/zone.ts';
import { fieldName } from '../../model/wording.ts';
import type { Field } from '../rows/fields.ts';
import { cellsOf } from '../rows/write-row.ts';
import { guarded } from './table.ts';

/** "Not Before", for `notBefore`. */
const headerOf = (field: string): string =>
  fieldName(field)
    .replaceAll('-', ' ')
    .replace(/\b\w/g, (letter) => letter.toUpperCase());

/** Those that Google Calendar and Outlook read, then our own. */
const HEADERS = {
  title: 'Subject',
  date: 'Start Date',
  time: 'Start Time',
  'end-date': 'End Date',
  'end-time': 'End Time',
  'all-day': 'All Day Event',
  details: 'Description',
  location: 'Location',
  private: 'Private',
  categories: 'Categories',
  kind: 'Kind',
  zone: 'Time Zone',
  repeat: 'Repeat',
  occurrence: 'Occurrence',
  security: 'Security',
  priority: 'Priority',
  status: 'Status',
  'show-as': 'Show As',
  completed: 'Completed',
  reminders: 'Reminders',
  room: 'Room',
  organizer: 'Organizer',
  attendees: 'Attendees',
  since: 'Since',
  parent: 'Parent',
  uid: 'UID',
  ...recordOf(LATER_FIELDS, headerOf),
} satisfies Partial<Record<Field, string>>;
const FIELDS = Object.keys(HEADERS) as Field[];

/** Quoted as well: outer spaces, and what a spreadsheet in another locale would split at. */
const lines = (rows: string[][]): string =>
  stringify(rows, { record_delimiter: '\r\n', quoted_match: /^\s|[;\t\r\n]|\s$/ });

/** A row for each item, and one more for each changed occurrence of a series. */
export class CsvWriter {
  private readonly zone: Zone;
  private readonly isFile: boolean;
  private isAscii = true;

  constructor(zone: Zone, isFile: boolean) {
    this.zone = zone;
    this.isFile = isFile;
  }

  add(item: Item): string {
    const rows = entriesOf(item).map((entry) => cellsOf(item, entry, this.zone));
    const text = lines(rows.map((cells) => FIELDS.map((field) => guarded(cells[field] ?? ''))));
    this.isAscii &&= Buffer.byteLength(text) === text.length;
    return text;
  }

  /** Excel takes a file for UTF-8 only if it has a byte-order mark. A pipe is better off without. */
  head(): string {
    return (this.isFile && !this.isAscii ? '\ufeff' : '') + lines([Object.values(HEADERS)]);
  }

  tail(): string {
    return '';
  }
}
