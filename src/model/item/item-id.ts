import { createHash, hash } from 'node:crypto';

/** Without i, l, o and u, which are misread or spell words. */
const ALPHABET = '0123456789abcdefghjkmnpqrstvwxyz';
const LETTERS = ALPHABET.slice(10);
const ID_LENGTH = 12;

/** The id of the item with this UID. It begins with a letter, so that no prefix reads as a number or a date. */
export function itemId(uid: string): string {
  // A character a byte: making a Buffer would take longer than the hash does.
  const bytes = hash('sha256', uid, 'binary');
  let id = LETTERS.charAt((bytes.charCodeAt(ID_LENGTH) * 256 + bytes.charCodeAt(ID_LENGTH + 1)) % LETTERS.length);
  for (let index = 1; index < ID_LENGTH; index++) id += ALPHABET.charAt(bytes.charCodeAt(index) % ALPHABET.length);
  return id;
}

/**
 * Gives UIDs to what has none: from its text and its place among identical ones, so that the same file gives the
 * same UIDs, and importing it twice adds nothing.
 */
export function uidDeriver(): (text: string | Uint8Array) => string {
  const copies = new Map<string, number>();
  return (text) => {
    const hash = createHash('sha256').update(text).digest().toString('hex', 0, 16);
    const copy = (copies.get(hash) ?? 0) + 1;
    copies.set(hash, copy);
    return `${hash}-${copy}@caltool`;
  };
}
