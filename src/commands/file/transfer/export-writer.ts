import { itemJson } from '../../../format/occurrence/occurrence-json.ts';
import { printableJson } from '../../../format/text/printable.ts';
import { CalendarWriter, calendarText } from '../../../interchange/ical/write-calendar.ts';
import type { CalendarRef } from '../../../model/calendar/calendar.ts';
import type { Item } from '../../../model/item/item.ts';
import { itemDetail } from '../../../model/occurrence/item-detail.ts';
import type { Workspace } from '../../../model/workspace.ts';

export const EXPORT_FORMATS = ['ics', 'csv', 'json'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** A file is its head, the text of each item, and its tail. Head and tail are asked for last. */
export interface ExportWriter {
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
    return new (await import('../../../interchange/csv/write-csv.ts')).CsvWriter(workspace.zone, isFile);
  return format === 'json' ? jsonWriter(workspace) : new CalendarWriter();
}
