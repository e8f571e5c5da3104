import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { sep } from 'node:path';
import { icalCodec } from '../../interchange/ical/codec.ts';
import { RefusedFile } from '../../interchange/limits.ts';
import { readCards } from '../../interchange/read-vcard.ts';
import { type Item, mapEntries } from '../../model/item/item.ts';
import { isItemFile } from '../names.ts';
import { type CardNote, cardsIn, isCurrent, NOTES_FILE, readNotes } from './card-folders.ts';
import { codeOf, fileStamp, fileStats, isWithinTick, namesIn, readIfThere, remove, replaceFile } from './disk.ts';

/** It names an item's file and is its UID, so an id stays the same when the card is edited. */
const keyOf = (card: string, index: number): string => `${hash('sha1', card).slice(0, 20)}-${index}`;

function readCardFile(path: string): { items: Item[]; problems: string[] } {
  const [items, problems]: [Item[], string[]] = [[], []];
  try {
    for (const finding of readCards(readFileSync(path)).findings()) {
      if ('item' in finding) items.push(finding.item);
      else if ('skip' in finding)
        problems.push(`${finding.skip.title ?? 'a card'} is not shown: ${finding.skip.reason}`);
    }
  } catch (error) {
    if (!(error instanceof RefusedFile) && !codeOf(error)) throw error;
    problems.push(`it is not shown: ${codeOf(error) === 'EACCES' ? 'permission is denied' : (error as Error).message}`);
  }
  return { items, problems };
}

function takeCard(cards: string, name: string, birthdays: string): CardNote {
  const seen = fileStats(cards + sep + name);
  const { items, problems } = seen ? readCardFile(cards + sep + name) : { items: [], problems: [] };
  for (const [index, item] of items.entries()) {
    const uid = `${keyOf(cards + sep + name, index)}@caltool`;
    const path = `${birthdays}${sep}${keyOf(name, index)}.ics`;
    // Colleagues who look at the user's days are not to read their address book.
    const content = icalCodec.write(mapEntries({ ...item, uid }, (entry) => ({ ...entry, security: 'private' })));
    if (!readIfThere(path)?.equals(content)) replaceFile(path, content, false);
  }
  // Without a stamp, a card is read again next time, since a second edit within the clock's tick would not show.
  return [name, seen && !isWithinTick(seen.mtimeMs) ? fileStamp(seen) : null, items.length, problems];
}

/** Reads the cards that have changed, and removes the items of those that are gone. The caller holds the lock. */
export function writeBirthdays(cards: string, birthdays: string): CardNote[] {
  const known = new Map(readNotes(birthdays)?.map((note) => [note[0], note]));
  const notes = cardsIn(cards).map((name) => {
    const note = known.get(name);
    return note && isCurrent(cards, note) ? note : takeCard(cards, name, birthdays);
  });
  const wanted = new Set(
    notes.flatMap(([name, , items]) => Array.from({ length: items }, (_, index) => `${keyOf(name, index)}.ics`)),
  );
  for (const file of namesIn(birthdays)) if (isItemFile(file) && !wanted.has(file)) remove(birthdays + sep + file);
  const [path, text] = [birthdays + sep + NOTES_FILE, JSON.stringify(notes)];
  if (readIfThere(path)?.toString() !== text) replaceFile(path, text, false);
  return notes;
}

/** How many items the cards in this folder give. */
export function countBirthdays(cards: string): number {
  return cardsIn(cards).reduce((sum, name) => sum + readCardFile(cards + sep + name).items.length, 0);
}
