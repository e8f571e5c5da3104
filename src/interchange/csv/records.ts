import { isUtf8 } from 'node:buffer';
import { CsvError, parse } from 'csv-parse/sync';
import { countLines, decodeText, FEED, RETURN } from '../decode.ts';
import { checkItemCount, LIMITS, megabytes } from '../limits.ts';

/** A row that is not blank. One that cannot be split has no cells, and a `problem`: a clause. */
export interface CsvRecord {
  readonly line: number;
  readonly cells: readonly string[];
  readonly problem?: string;
  /** It was split only by leaving out a quotation mark that is never closed. */
  readonly isUnclosed?: boolean;
}

interface Parsed {
  readonly rows: { readonly cells: string[]; readonly end: number }[];
  readonly error: string | null;
}

const WINDOW_BYTES = 64 * 1024;
/** More than a spreadsheet has. */
const MOST_COLUMNS = 20_000;
const QUOTE = 0x22;
export const UNCLOSED = 'one of its quotation marks is never closed';

function parseWindow(bytes: Buffer, delimiter: string, relaxed: boolean): Parsed {
  const rows: Parsed['rows'] = [];
  const isPlain = isUtf8(bytes);
  const decoded = (cell: string): string =>
    (isPlain ? cell : decodeText(Buffer.from(cell, 'latin1'))).replace(/\r\n?/g, '\n');
  try {
    // Text in a code page is split as Latin-1, in which each byte is a character.
    parse(bytes, {
      delimiter,
      encoding: isPlain ? 'utf8' : 'latin1',
      record_delimiter: ['\r\n', '\n', '\r'],
      ignore_last_delimiters: MOST_COLUMNS,
      relax_column_count: true,
      relax_quotes: relaxed,
      trim: !relaxed,
      on_record(cells: string[], { bytes: end }) {
        rows.push({ cells: cells.map(decoded), end });
        return null;
      },
    });
    return { rows, error: null };
  } catch (error) {
    if (error instanceof CsvError) return { rows, error: error.code };
    throw error;
  }
}

const lineEnd = (bytes: Buffer, from: number): number => bytes.indexOf(FEED, from) + 1 || bytes.length;

/** The rows of a file, parsed a window at a time. A stray quote harms its own line, and no other. Throws `RefusedFile`. */
export function* csvRecords(bytes: Buffer, delimiter: string): Generator<CsvRecord> {
  let [start, line, size, count] = [0, 1, WINDOW_BYTES, 0];
  const take = (end: number, cells: readonly string[], given?: string): CsvRecord[] => {
    checkItemCount(++count, 'row');
    const problem = cells.length >= MOST_COLUMNS ? 'it has more columns than any table' : given;
    const record = problem === undefined ? { line, cells } : { line, cells: [], problem };
    [line, start, size] = [line + countLines(bytes, start, end), end, WINDOW_BYTES];
    return problem !== undefined || cells.some((cell) => cell.trim() !== '') ? [record] : [];
  };
  while (start < bytes.length) {
    while (bytes[start] === FEED || bytes[start] === RETURN) if (bytes[start++] === FEED) line++;
    const [from, firstEnd] = [start, lineEnd(bytes, start)];
    if (firstEnd - from > LIMITS.itemBytes) {
      yield* take(firstEnd, [], `it is larger than the limit of ${megabytes(LIMITS.itemBytes)}`);
      continue;
    }
    // Most rows have no quotes, and splitting those is several times as quick.
    const first = bytes.subarray(from, firstEnd);
    const text = first.includes(QUOTE) ? null : decodeText(first).trimEnd();
    if (text !== null && !text.includes('\r')) {
      yield* take(
        firstEnd,
        text.split(delimiter, MOST_COLUMNS).map((cell) => cell.trim()),
      );
      continue;
    }
    // The window ends with a line, so only a quoted cell can be cut.
    const end = Math.max(
      firstEnd,
      bytes.lastIndexOf(FEED, from + size) + 1,
      from + size < bytes.length ? 0 : bytes.length,
    );
    const { rows, error } = parseWindow(bytes.subarray(from, end), delimiter, false);
    const isCut = error === 'CSV_QUOTE_NOT_CLOSED' && end < bytes.length && size < LIMITS.itemBytes;
    for (const row of rows) yield* take(from + row.end, row.cells);
    if (error === null) yield* take(end, []);
    else if (rows.length > 0) continue;
    else if (isCut) size *= 2;
    else {
      const relaxed = (text: Buffer): string[] | undefined =>
        parseWindow(text, delimiter, true).rows[0]?.cells.map((cell) => cell.trim());
      const open = first.lastIndexOf(QUOTE);
      const cells = relaxed(first);
      const mended =
        cells ?? (open < 0 ? undefined : relaxed(Buffer.concat([first.subarray(0, open), first.subarray(open + 1)])));
      for (const record of take(firstEnd, mended ?? [], mended ? undefined : UNCLOSED))
        yield cells ? record : { ...record, isUnclosed: true };
    }
  }
}
