import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { itemJson } from '../../format/occurrence/occurrence-json.ts';
import { printableJson } from '../../format/text/printable.ts';
import { CalendarWriter, calendarText } from '../../interchange/ical/write-calendar.ts';
import { itemDetail } from '../../model/agenda/read-occurrence.ts';
import type { Item } from '../../model/item/item.ts';
import type { CalendarRef } from '../../model/storage/calendar.ts';
import type { Workspace } from '../../model/workspace.ts';
import { storageFailure } from '../../store/files/disk.ts';

export const EXPORT_FORMATS = ['ics', 'csv', 'json'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** A file is its head, the text of each item, and its tail. Head and tail are asked for last. */
interface ExportWriter {
  add(item: Item, calendar: CalendarRef): string;
  head(): string;
  tail(): string;
}

/** An array with an item a line: what `view item` gives, and the item whole as iCalendar. */
function jsonWriter(workspace: Workspace): ExportWriter {
  let count = 0;
  return {
    add(item, calendar) {
      const row = itemJson(itemDetail(workspace, calendar, item), workspace.zone);
      const whole = { ...row, calendar: row.calendar || null, ical: calendarText([item]) };
      return `${count++ > 0 ? ',' : ''}\n${printableJson(whole, false)}`;
    },
    head: () => '[',
    tail: () => (count > 0 ? '\n]\n' : ']\n'),
  };
}

export async function exportWriter(format: ExportFormat, workspace: Workspace, isFile = false): Promise<ExportWriter> {
  if (format === 'csv')
    return new (await import('../../interchange/csv/write-csv.ts')).CsvWriter(workspace.zone, isFile);
  return format === 'json' ? jsonWriter(workspace) : new CalendarWriter();
}

const HELD_CHARACTERS = 1024 * 1024;
const CHUNK_BYTES = 256 * 1024;

/** Text that waits to be written: in memory while it is small, then in a temporary file that has no name. */
export class Spool {
  private held = '';
  private descriptor: number | null = null;

  add(text: string): void {
    this.held += text;
    if (this.held.length < HELD_CHARACTERS) return;
    try {
      if (this.descriptor === null) {
        const path = join(tmpdir(), `caltool-${randomUUID()}`);
        this.descriptor = openSync(path, 'wx+', 0o600);
        unlinkSync(path);
      }
      writeFileSync(this.descriptor, this.held);
    } catch (error) {
      throw storageFailure(error, tmpdir(), 'Nothing was exported. TMPDIR names another folder for temporary files.');
    }
    this.held = '';
  }

  /** All that was added, in pieces that never cut a character. */
  *drain(): Generator<string> {
    if (this.descriptor !== null) {
      const [decoder, chunk] = [new StringDecoder(), Buffer.allocUnsafe(CHUNK_BYTES)];
      for (let position = 0, size = 1; size > 0; position += size) {
        size = readSync(this.descriptor, chunk, 0, CHUNK_BYTES, position);
        yield decoder.write(chunk.subarray(0, size));
      }
      closeSync(this.descriptor);
    }
    yield this.held;
  }
}
