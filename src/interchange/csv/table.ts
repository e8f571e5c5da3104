import { foldText } from '../../model/item/search-text.ts';
import type { Skip } from '../../model/transfer/reading.ts';
import { counted, didYouMean, listed, quoted } from '../../model/wording.ts';
import { isLegacyText, LEGACY_NOTICE } from '../decode.ts';
import { RefusedFile } from '../limits.ts';
import { type CsvRecord, csvRecords, UNCLOSED } from './records.ts';

/** What a spreadsheet would run; with apostrophes before it, what must stay apart from that once it is guarded. */
const FORMULA = /^'*(?:\s*[=+\-@＝＋－＠]|[\t\r\n])/;

/** The cell as one that a spreadsheet shows as text. */
export function guarded(cell: string): string {
  return FORMULA.test(cell) ? `'${cell}` : cell;
}

/** The reverse of `guarded`. */
function unguarded(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}

/** The headers of each field, as `headerKey` spells them, the best first. A field's own name is always one. */
type HeaderNames<F extends string> = Readonly<Record<F, string>>;

/** The column of each field. */
type Columns<F extends string> = Partial<Record<F, number>>;

/** Blind to case, accents, spaces, punctuation, and a hint in brackets. */
function headerKey(text: string): string {
  return foldText(text.slice(0, 200)).replace(/(?<=.)\(.*\)|[^\p{L}\p{N}]/gu, '');
}

const spellings = <F extends string>(names: HeaderNames<F>, field: F): string[] =>
  `${headerKey(field)} ${names[field]}`.trim().split(' ');

/** The values of `--map`, as the header or the number of each field's column. Either side may name the field. */
function readMap<F extends string>(typed: readonly string[], names: HeaderNames<F>): Map<F, string> {
  const fields = Object.keys(names) as F[];
  const own = (text: string): F | undefined => fields.find((field) => headerKey(field) === headerKey(text));
  const known = (text: string): F | undefined =>
    fields.find((field) => spellings(names, field).includes(headerKey(text)));
  const pairs = typed.flatMap((text) => text.split(/,(?=[^,=]+=)/));
  return new Map(
    pairs.map((pair) => {
      const [, left = pair, right = ''] = /^([^=]*)=(.+)$/s.exec(pair) ?? [];
      const isReversed = !own(left) && (own(right) !== undefined || !known(left));
      const field = known(isReversed ? right : left);
      if (field && right) return [field, (isReversed ? left : right).trim()];
      const hint = (right && didYouMean(left, fields)) || ` The fields are ${listed(fields)}`;
      throw new RefusedFile('map-invalid', `--map ${quoted(pair)} is not FIELD=COLUMN.${hint}`, 'map');
    }),
  );
}

/** What this row means if it is the header. A name that two fields have goes to the first that still lacks a column. */
function columnsOf<F extends string>(
  cells: readonly string[],
  names: HeaderNames<F>,
  map: ReadonlyMap<F, string>,
): Columns<F> {
  const keys: (string | null)[] = cells.map(headerKey);
  const columns: Columns<F> = {};
  for (const [field, column] of map) {
    const named = cells.findIndex((cell) => headerKey(cell) === headerKey(column));
    const index = named < 0 && /^\d+$/.test(column) ? Number(column) - 1 : named;
    if (index < 0 || index >= cells.length) continue;
    columns[field] = index;
    keys[index] = null;
  }
  for (const field of Object.keys(names) as F[]) {
    const key = map.has(field) ? undefined : spellings(names, field).find((name) => keys.includes(name));
    if (key === undefined) continue;
    columns[field] = keys.indexOf(key);
    keys[keys.indexOf(key)] = null;
  }
  return columns;
}

export interface TableShape<F extends string> {
  readonly names: HeaderNames<F>;
  /** Of each of these lists, one field must have a column. */
  readonly required: readonly (readonly [F, ...F[]])[];
  /** A file with this field was written by a program, and means the spaces that it has within quotes. */
  readonly exactWith?: F;
}

/** A field that has no column is undefined. */
export interface Row<F extends string> {
  readonly line: number;
  readonly cells: Partial<Record<F, string>>;
  /** Why some cells may be cut short or under the wrong header, as a clause. */
  readonly flaw?: string;
}

export interface Table<F extends string> {
  /** May be gone through more than once. */
  rows(): Generator<Row<F> | Skip>;
  /** What was guessed or left out, in the rows gone through so far. */
  notices(): string[];
}

interface Header<F extends string> extends CsvRecord {
  readonly delimiter: string;
  readonly columns: Columns<F>;
  readonly score: number;
}

const DELIMITERS = [',', ';', '\t', '|'];
/** The header is looked for so far down, below any title. */
const [HEAD_BYTES, HEAD_ROWS] = [64 * 1024, 50];
const COLUMNS_NAMED = 12;

const missingFrom = <F extends string>({ required }: TableShape<F>, columns: Columns<F>): F[] =>
  required.filter((fields) => !fields.some((field) => field in columns)).map(([field]) => field);

/** The first row that names all that is required, by the delimiter that finds most; else the likeliest header. */
function findHeader<F extends string>(bytes: Buffer, shape: TableShape<F>, map: Map<F, string>): Header<F> | undefined {
  const stated = /^"?sep *= *([^\r\n" ])"?[,;\t ]*\r?\n/i.exec(bytes.toString('latin1', 0, 200));
  const candidates = (stated?.[1] ? [stated[1]] : DELIMITERS).flatMap((delimiter) => {
    const found: Header<F>[] = [];
    for (const record of csvRecords(bytes.subarray(0, HEAD_BYTES), delimiter)) {
      if (stated && record.line === 1) continue;
      const columns = columnsOf(record.cells, shape.names, map);
      const isWhole = missingFrom(shape, columns).length === 0;
      const score = 1e9 * Number(isWhole) + 1e6 * Object.keys(columns).length + record.cells.length;
      if (found.push({ ...record, delimiter, columns, score }) > HEAD_ROWS || isWhole) break;
    }
    return found;
  });
  return candidates.sort((a, b) => b.score - a.score)[0];
}

function checkHeader<F extends string>(header: Header<F>, shape: TableShape<F>, map: Map<F, string>): void {
  const titles = header.cells.filter(Boolean);
  const has = `Line ${header.line} has ${listed([...titles.slice(0, COLUMNS_NAMED).map(quoted), ...(titles.length > COLUMNS_NAMED ? ['more'] : [])])}`;
  for (const [field, column] of map) {
    if (!(field in header.columns))
      throw new RefusedFile('map-invalid', `it has no column ${quoted(column)} for --map. ${has}`, 'map');
  }
  const missing = missingFrom(shape, header.columns);
  if (missing.length === 0) return;
  const fix = `say which is which with --map ${missing.map((field) => `${field}=COLUMN`).join()}, by header or number`;
  throw new RefusedFile(
    'columns-unknown',
    `read as CSV, it has no column for the ${listed(missing, 'or')}. ${has}: ${fix}`,
  );
}

/** A CSV file, however it is separated and whatever stands above its header. Throws `RefusedFile`. */
export function openTable<F extends string>(
  bytes: Buffer,
  shape: TableShape<F>,
  typedMap: readonly string[] = [],
): Table<F> {
  const map = readMap(typedMap, shape.names);
  const header = findHeader(bytes, shape, map);
  if (!header) throw new RefusedFile('file-empty', 'it has no rows');
  checkHeader(header, shape, map);
  const columns = Object.entries(header.columns) as [F, number][];
  // Where numbers alone say which column is which, the first row may be one like the rest.
  const isHeader = Object.keys(columnsOf(header.cells, shape.names, new Map())).length > 0;
  const isTitled = isHeader || [...map.values()].some((column) => !/^\d+$/.test(column));
  const titles = isTitled ? header.cells : [];
  const unread = new Set(
    header.cells.map((_, index) => index).filter((index) => !columns.some(([, at]) => at === index)),
  );
  const isExact = shape.exactWith !== undefined && shape.exactWith in header.columns;
  const tidy = (cell: string): string => (isExact ? cell : cell.trim());
  const dropped = new Set<number>();
  const repeatsHeader = (cells: readonly string[]): boolean =>
    isTitled &&
    columns.every(
      ([, at]) =>
        cells[at]?.length === titles[at]?.length && headerKey(cells[at] ?? '') === headerKey(titles[at] ?? ''),
    );
  return {
    *rows() {
      for (const { line, cells, problem, isUnclosed } of csvRecords(bytes, header.delimiter)) {
        if (line < header.line || (problem === undefined && repeatsHeader(cells))) continue;
        const width = cells.findLastIndex(Boolean) + 1;
        const surplus =
          isTitled && width > titles.length
            ? `it has ${width} cells for ${counted(titles.length, 'column')}, and ends in ${quoted(cells.slice(titles.length, width).join(header.delimiter))}: put quotation marks around a cell with ${quoted(header.delimiter)} in it`
            : undefined;
        const flaw = isUnclosed ? UNCLOSED : surplus;
        // Where a cell says which item the row changes, it must not be taken from the wrong column.
        const reason = problem ?? (isExact ? flaw : undefined);
        if (reason !== undefined) yield { line, reason };
        else {
          for (const index of unread) if (cells[index]) dropped.add(index);
          const row: Row<F>['cells'] = {};
          for (const [field, index] of columns) row[field] = tidy(unguarded(cells[index] ?? ''));
          yield flaw === undefined ? { line, cells: row } : { line, cells: row, flaw };
        }
      }
    },
    notices() {
      const names = [...dropped]
        .sort((a, b) => a - b)
        .map((index) => (titles[index] ? quoted(titles[index]) : String(index + 1)));
      const more = names.length > 2 * COLUMNS_NAMED ? [counted(names.length - 2 * COLUMNS_NAMED, 'other')] : [];
      const unknown = `Not imported: the ${names.length > 1 ? 'columns' : 'column'} ${listed([...names.slice(0, 2 * COLUMNS_NAMED), ...more])}. --map FIELD=COLUMN takes one in.`;
      return [...(isLegacyText(bytes) ? [LEGACY_NOTICE] : []), ...(names.length > 0 ? [unknown] : [])];
    },
  };
}
