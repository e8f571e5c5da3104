import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { itemJson } from '../../format/occurrence/occurrence-json.ts';
import { DRY_RUN_NOTICE } from '../../format/reports/dry-run.ts';
import { formatExport } from '../../format/reports/transfer.ts';
import { printableJson, printablePiece } from '../../format/text/printable.ts';
import { formatByName } from '../../interchange/files/source-file.ts';
import { CalendarWriter, calendarText } from '../../interchange/ical/write-calendar.ts';
import { itemDetail } from '../../model/agenda/read-occurrence.ts';
import { readChoice } from '../../model/input/choices.ts';
import type { Item } from '../../model/item/item.ts';
import type { CalendarRef } from '../../model/storage/calendar.ts';
import { exportItems, leftOutMessage } from '../../model/transfer/export-items.ts';
import { Violations } from '../../model/violation.ts';
import { counted, quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import { storageFailure } from '../../store/files/disk.ts';
import { defineCommand, switchFlag, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { FILTER_FLAGS, viewInput } from '../view/show.ts';
import { outputFile } from './output-file.ts';

export const EXPORT_FORMATS = ['ics', 'csv', 'json'] as const;
type ExportFormat = (typeof EXPORT_FORMATS)[number];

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
class Spool {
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

/** As the flag says, else the path's extension. With neither, `--json` asks for JSON. */
function formatOf(typed: string | undefined, path: string | null, json: boolean, violations: Violations): ExportFormat {
  const report = violations.at('format');
  if (typed !== undefined) return readChoice(typed, EXPORT_FORMATS, ['format-invalid', 'a format'], report) ?? 'ics';
  if (path === null) return json ? 'json' : 'ics';
  const named = formatByName(path) ?? 'ics';
  const format = EXPORT_FORMATS.find((one) => one === named);
  const fix = 'Name the file .ics, .csv or .json, or give --format.';
  return (
    format ?? report('format-invalid', `${quoted(path)} would be ${named}, which is only imported. ${fix}`) ?? 'ics'
  );
}

/** With a `summary`, the text is its field `content`. */
function toStdout({ runtime }: Context, pieces: Iterable<string>, summary: object | null): void {
  if (summary) runtime.write(1, `${printableJson(summary, false).slice(0, -1)},"content":"`);
  for (const piece of pieces) {
    if (summary) runtime.write(1, printableJson(piece, false).slice(1, -1));
    else runtime.write(1, runtime.isTerminal(1) ? printablePiece(piece) : piece);
  }
  if (summary) runtime.write(1, '"}\n');
}

export const exportCommand = defineCommand({
  description:
    'Writes the items of the open calendars, or of those named with -c. A filter or a range picks whole items: a ' +
    'series goes in with all its occurrences if one of them fits. With --expand or --of, each occurrence in the ' +
    'range (by default the coming year) is an item of its own; so it is in CSV that has both --from and --to.',
  operands: [{ syntax: '[path]', help: 'the file to write (default: standard output)', complete: 'path' }],
  flags: {
    format: valueFlag('FORMAT', `${EXPORT_FORMATS.join(', ')} (default: by the path, else ics)`, {
      complete: EXPORT_FORMATS,
    }),
    from: valueFlag('DATE', 'only items that take place on this day or later'),
    to: valueFlag('DATE', 'only items that take place on this day or earlier'),
    expand: switchFlag('write each occurrence as an item of its own'),
    strict: switchFlag('export nothing if a stored file would be left out'),
    ...FILTER_FLAGS,
    cancelled: switchFlag('with --expand or --of: cancelled occurrences as well'),
  },
  examples: [
    'caltool file export calendar.ics',
    'caltool file export -c work --category travel --from 2027-01-01 > travel.ics',
    'caltool file export march.csv --from 2027-03-01 --to 2027-03-31  # a row for each occurrence',
    'caltool file export bob.ics --of bob --to +4w  # as much as you may see',
  ],
  async run(context, [typed = '-'], flags) {
    const violations = new Violations();
    const { dryRun, json } = context.flags;
    const path = typed === '-' ? null : typed;
    const workspace = await context.workspace();
    const format = formatOf(flags.format, path, json, violations);
    const file = path === null ? null : await outputFile(context, path, violations.at('path'));
    violations.check('export');
    if (file?.exists && context.interactive)
      await (await import('../prompt/ask.ts')).confirm(context, `Replace ${quoted(typed)}?`);

    // The items wait in a spool, since the zones that they use go before them, and a slow reader must not hold the lock.
    const [writer, spool] = [await exportWriter(format, workspace, file !== null), new Spool()];
    const expand = flags.expand || (format === 'csv' && flags.from !== undefined && flags.to !== undefined);
    const input = { ...viewInput(context, flags), expand, progress: context.progress('Exporting') };
    const result = await exportItems(workspace, input, (item, calendar) => {
      if (!dryRun) spool.add(writer.add(item, calendar));
    });
    for (const left of result.skipped) context.notice(leftOutMessage(left));
    if (format === 'csv' && result.series > 0) {
      const series = counted(result.series, 'series', 'series');
      context.notice(
        `Other programs will see only the first date of ${series}. --from with --to lists each occurrence.`,
      );
    }
    function* pieces(): Generator<string> {
      yield writer.head();
      yield* spool.drain();
      yield writer.tail();
    }

    const summary = { path: file?.path ?? null, format, items: result.items, skipped: result.skipped };
    if (!file && !dryRun) return toStdout(context, pieces(), json && format !== 'json' ? summary : null);
    if (dryRun) context.notice(DRY_RUN_NOTICE);
    else file?.write(pieces());
    await context.print(
      () => summary,
      (display) => formatExport(result, path ?? 'standard output', dryRun, display),
    );
  },
});
