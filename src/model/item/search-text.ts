import { type Person, type Placed, roomsIn } from './item.ts';

/** Letters that carry their accent in themselves, so that decomposing leaves them whole. */
const PLAIN_LETTERS: Readonly<Record<string, string>> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  ħ: 'h',
  ł: 'l',
  ı: 'i',
  þ: 'th',
  ς: 'σ',
};

/** Accents, Hebrew and Arabic vowel points, and variation selectors. Indic vowel signs and kana voicing spell words. */
const ACCENTS = /[\u0300-\u036f]|[\u0591-\u05bd]|[\u05c1\u05c2]|[\u064b-\u065f]|\u0670|\ufe0f/g;

/** Text as a search compares it: blind to case and accents. */
export function foldText(text: string): string {
  if (/^[ -~\n]*$/.test(text)) return text.toLowerCase();
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(ACCENTS, '')
    .replace(/[ßæœøđðħłıþς]/g, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .normalize('NFC');
}

interface Searchable extends Placed {
  readonly title: string | null;
  readonly location: string | null;
  readonly details: string | null;
  readonly organizer: Person | null;
  readonly attendees: readonly Person[] | null;
}

/** The folded text in which a search looks. */
export function searchText(entry: Searchable): string {
  const { title, location, details, organizer, attendees } = entry;
  const people = [...(organizer ? [organizer] : []), ...(attendees ?? [])].flatMap(({ name, email }) => [name, email]);
  return foldText([title, location, ...roomsIn(entry), details, ...people].filter(Boolean).join('\n'));
}
