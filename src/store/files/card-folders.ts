import { hash } from 'node:crypto';
import { sep } from 'node:path';
import { isCardFile } from '../names.ts';
import { fileStamp, fileStats, isFolder, isUnwritable, namesIn, readIfThere } from './disk.ts';
import type { Layout } from './layout.ts';

// A folder of vCards is shown through a folder of our own, with an .ics file for each birthday. That one is indexed and
// read as any calendar is. Like the index, it is disposable, and the cards are only ever read.

/** What was made of one card file: its stamp then, how many items it gave, and what of it could not be read. */
export type CardNote = readonly [name: string, stamp: number | null, items: number, problems: readonly string[]];

export const NOTES_FILE = 'cards.json';
const NAMED_PROBLEMS = 3;

/** The folder that has the birthdays of the cards in this one. */
export function birthdayFolder(layout: Layout, cards: string): string {
  return layout.birthdays + sep + hash('sha1', cards).slice(0, 16);
}

export function cardsIn(folder: string): string[] {
  return namesIn(folder).filter(isCardFile);
}

/** Null if there are none, or they are damaged. */
export function readNotes(birthdays: string): CardNote[] | null {
  try {
    const notes: unknown = JSON.parse(readIfThere(birthdays + sep + NOTES_FILE)?.toString() ?? 'null');
    return Array.isArray(notes) && notes.every((note) => Array.isArray(note?.[3])) ? notes : null;
  } catch (error) {
    if (error instanceof SyntaxError) return null;
    throw error;
  }
}

export function isCurrent(cards: string, [name, stamp]: CardNote): boolean {
  return stamp !== null && stamp === fileStamp(fileStats(cards + sep + name));
}

/** Calls `rewrite` if the birthdays lag behind the cards, and says what is not shown. Gives the number of card files. */
export async function followCards(
  layout: Layout,
  cards: string,
  rewrite: (birthdays: string) => Promise<CardNote[]>,
  notify: (notice: string) => void,
): Promise<number> {
  const birthdays = birthdayFolder(layout, cards);
  let notes = readNotes(birthdays);
  if (notes?.length !== cardsIn(cards).length || !notes.every((note) => isCurrent(cards, note))) {
    try {
      notes = await rewrite(birthdays);
    } catch (error) {
      if (!isUnwritable(error)) throw error;
      notify(`The birthdays from ${cards} may be out of date until ${layout.home} can be written to again.`);
      return 0;
    }
  }
  if (notes.length === 0 && !isFolder(cards)) notify(`The folder of vCards is not there: ${cards}`);
  const problems = notes.flatMap(([name, , , own]) => own.map((problem) => `${cards}${sep}${name}: ${problem}.`));
  for (const problem of problems.slice(0, NAMED_PROBLEMS)) notify(problem);
  if (problems.length > NAMED_PROBLEMS) notify(`More cards in ${cards} cannot be read.`);
  return notes.length;
}
