import type { Look } from '../../format/look.ts';
import { markedTitle } from '../../format/occurrence/occurrence-line.ts';
import { painterOf } from '../../format/occurrence/occurrence-style.ts';
import { pad, widest, wrap } from '../../format/text/cells.ts';
import { printable } from '../../format/text/printable.ts';
import { itemFields } from '../../format/view/item.ts';
import type { ItemRelations } from '../../model/agenda/read-item.ts';
import type { ItemDetail } from '../../model/occurrence/item-detail.ts';

const LABELS_FROM = 36;
/** Without a column of labels, these say what they are by themselves. */
const PLAIN = new Set(['When', 'Details']);

/** The item's title and fields, in `most` lines at most. */
export function detailLines(
  detail: ItemDetail,
  cells: number,
  most: number,
  look: Look,
  relations?: ItemRelations,
): string[] {
  const { dim, bold } = look.paint;
  const { occurrence } = detail;
  const fields = itemFields(detail, look, relations);
  const labelCells = cells >= LABELS_FROM ? widest(fields.map(([label]) => label)) + 2 : 0;
  const lines = wrap(markedTitle(occurrence), cells, most).map((line) => bold(painterOf(occurrence, look)(line)));
  for (const [label, texts] of fields) {
    const lead = labelCells > 0 || PLAIN.has(label) ? '' : `${label} `;
    const wrapped = texts
      // A time that is too long breaks better after its date than inside its length.
      .flatMap((text) => (label === 'When' && text.length > cells - labelCells ? text.split(/, (?=\d+:)/) : text))
      .slice(0, most)
      .flatMap((text, index) => wrap((index === 0 ? lead : '') + printable(text), cells - labelCells, most));
    for (const [index, line] of wrapped.slice(0, most).entries()) {
      const first = dim(pad(labelCells > 0 ? label : lead, labelCells)) + line.slice(lead.length);
      lines.push(index === 0 ? first : pad('', labelCells) + line);
    }
  }
  return lines.slice(0, most);
}
