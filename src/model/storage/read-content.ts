import type { Item } from '../item/item.ts';
import { type Codec, UnreadableItem } from './store.ts';

/** Null if there is no content, or it is no item. */
export function itemIn(codec: Codec, content: Uint8Array | null): Item | null {
  try {
    return content && codec.read(content);
  } catch (error) {
    if (error instanceof UnreadableItem) return null;
    throw error;
  }
}
