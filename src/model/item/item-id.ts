import { hash } from 'node:crypto';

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
