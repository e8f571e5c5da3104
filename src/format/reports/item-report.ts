import type { ItemDetail } from '../../model/occurrence/item-detail.ts';
import type { Look } from '../look.ts';
import { formatItem } from '../view/item.ts';

/** What a command did, and then all that it understood: "Scheduled Dentist", with a field a line. */
export function formatItemReport(verb: string, detail: ItemDetail, look: Look): string {
  const [first = '', ...rest] = formatItem(detail, look).split('\n');
  return [`${look.paint.green(verb)} ${first}`, ...rest].join('\n');
}
