/** "12,000". */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** "1 item", "12,000 items". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${grouped(count)} ${count === 1 ? singular : plural}`;
}

/** "a", "a or b", "a, b or c". */
export function listed(words: readonly string[], conjunction: 'and' | 'or' = 'and'): string {
  if (words.length < 2) return words.join('');
  return `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}`;
}

/** "a, b and 5 others": the first few of many. A single one more is named too, which is no longer. */
export function listedFew(names: readonly string[], most: number): string {
  return listed(names.length > most + 1 ? [...names.slice(0, most), counted(names.length - most, 'other')] : names);
}

const NOTICES_LISTED = 5;

/** The first few notices about what was read into a calendar, under its name. */
export function calendarNotices(calendar: string, notices: readonly string[]): string[] {
  const all = [...new Set(notices)];
  const more = all.length - NOTICES_LISTED;
  const shown = [...all.slice(0, NOTICES_LISTED), ...(more > 0 ? [`And ${counted(more, 'more notice')}.`] : [])];
  return shown.map((notice) => `In ${quoted(calendar)}: ${notice}`);
}

/** With a capital, to begin a line. */
export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

const QUOTED_LENGTH = 80;

/** A user's text inside a message, cut if it is long. */
export function quoted(text: string): string {
  const characters = [...text.slice(0, 2 * QUOTED_LENGTH + 2)];
  return characters.length > QUOTED_LENGTH ? `"${characters.slice(0, QUOTED_LENGTH).join('')}…"` : `"${text}"`;
}

/** Edits between two words, where swapping neighbours is one edit. */
export function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  const at = (i: number, j: number): number => rows[i]?.[j] ?? Number.POSITIVE_INFINITY;
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    rows.push(row);
    for (let j = 1; j <= b.length; j++) {
      const swap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? at(i - 2, j - 2) + 1 : Number.POSITIVE_INFINITY;
      row.push(Math.min(at(i - 1, j) + 1, at(i, j - 1) + 1, at(i - 1, j - 1) + Number(a[i - 1] !== b[j - 1]), swap));
    }
  }
  return at(a.length, b.length);
}

/** The known word that was most likely meant, if any is close. */
export function nearest(typed: string, known: readonly string[]): string | null {
  const word = typed.toLowerCase().slice(0, QUOTED_LENGTH);
  const [best] = known
    .map((name) => ({ name, edits: distance(word, name.toLowerCase()) }))
    .sort((a, b) => a.edits - b.edits);
  if (best && best.edits <= Math.max(1, Math.floor(word.length / 3))) return best.name;
  return (word.length > 2 && known.find((name) => name.toLowerCase().includes(word))) || null;
}

/** ` Did you mean "x"?`, or nothing. */
export function didYouMean(typed: string, known: readonly string[]): string {
  const name = nearest(typed, known);
  return name === null ? '' : ` Did you mean ${quoted(name)}?`;
}

/** The name of a field's flag, which is how a violation names it: `endDate` is `end-date`. */
export function fieldName(field: string): string {
  return field.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** Stands on both sides of a reference. It is drawn anew by each process, so that no user's text can hold it. */
const MARK = `\0${Math.random().toString(36).slice(2)}\0`;

/**
 * Refers to a field of the input, by its name in camel case, within a violation's message or a notice. Each front end
 * has it `worded` in its own way. It must get into nothing else, such as a result or a stored record.
 */
export function fieldRef(field: string): string {
  return MARK + field + MARK;
}

/** How a front end calls a field. */
export type Naming = (field: string) => string;

/** The command line's way. The model uses it only within a whole command that it suggests. */
export const asFlag: Naming = (field) => (field === 'calendar' ? '-c' : `--${fieldName(field)}`);

/** The library's way. */
export const asInput: Naming = (field) => `\`${field}\``;

/** As a form would label it: `endDate` is "End date". */
export const asWords: Naming = (field) => capitalized(fieldName(field).replaceAll('-', ' '));

/** The text with a name in place of each reference to a field. */
export function worded(text: string, naming: Naming): string {
  const parts = text.split(MARK);
  return parts.map((part, index) => (index % 2 === 1 ? naming(part) : part)).join('');
}
