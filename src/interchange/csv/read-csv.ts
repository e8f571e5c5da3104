import type { Reading } from '../../model/transfer/reading.ts';
import type { ReadOptions } from '../files/source-file.ts';
import { OrderEvidence } from '../rows/cell-values.ts';
import { type Field, HEADER_NAMES } from '../rows/fields.ts';
import { RowReader, rowFindings } from '../rows/read-row.ts';
import { openTable, type TableShape } from './table.ts';

const SHAPE: TableShape<Field> = { names: HEADER_NAMES, required: [['title'], ['date', 'due']], exactWith: 'uid' };
/** The rows of a larger file are parsed twice rather than kept. */
const KEPT_BYTES = 16 * 1024 * 1024;

/** Goes through the rows once to settle the order of day and month, and again for the items. Throws `RefusedFile`. */
export function readCsv(bytes: Buffer, options: ReadOptions): Reading {
  const { map, zone, dateOrder, usualOrder = null } = options;
  const table = openTable(bytes, SHAPE, map);
  const evidence = new OrderEvidence();
  const kept = bytes.length <= KEPT_BYTES ? [...table.rows()] : null;
  let size = 0;
  for (const row of kept ?? table.rows()) {
    size++;
    if ('cells' in row) evidence.see(row.cells, row.line);
  }
  const notices = table.notices();
  const order = dateOrder ?? evidence.settle(usualOrder, (notice) => notices.push(notice));
  function* rows() {
    for (const notice of notices) yield { notice };
    for (const row of kept ?? table.rows()) yield 'cells' in row ? row : { skip: row };
  }
  return { size, findings: () => rowFindings(rows(), new RowReader(options, order), zone) };
}
