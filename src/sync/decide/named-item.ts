import type { Item } from '../../model/item/item.ts';
import { itemId } from '../../model/item/item-id.ts';
import type { NamedItem } from '../../model/sync/report.ts';
import { titleOf } from './incoming.ts';

export const named = (item: Item): NamedItem => ({ id: itemId(item.uid), title: titleOf(item) });
