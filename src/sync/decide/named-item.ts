import { type Item, leadEntry } from '../../model/item/item.ts';
import { itemId } from '../../model/item/item-id.ts';
import type { NamedItem } from '../../model/sync/report.ts';

export const named = (item: Item): NamedItem => ({ id: itemId(item.uid), title: leadEntry(item).title });
