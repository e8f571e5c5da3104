import { type Entry, leadEntry } from '../item/item.ts';
import { foldText } from '../item/search-text.ts';
import { appearances, firstAppearance, lastAppearance, nextAppearance } from '../recurrence/expand.ts';
import { slotOf, taskAppearance } from '../recurrence/item-slots.ts';
import type { CalendarRef } from '../storage/calendar.ts';
import { ALL_TIME, type Window, windowOf } from '../storage/slot.ts';
import type { StoredItem } from '../storage/store.ts';
import type { PlainDate } from '../time/plain-date.ts';
import { wallTimeAt } from '../time/zone.ts';
import type { Workspace } from '../workspace.ts';
import { byStart, isOff, type Occurrence, ownersAnswer, placeSlot, touches } from './occurrence.ts';

/** An item that some words may mean, by the occurrence that stands for it: its next, or else its last. */
export interface Match {
  readonly occurrence: Occurrence;
  /** Only this occurrence has the words in its title, so the rest of its series is not meant. */
  readonly isAlone?: boolean;
}

/** What a command works on. Of the items that have the words, these come first. */
const WANTED = {
  any: () => true,
  task: ({ kind }) => kind === 'task',
  'open task': ({ kind }) => kind === 'task',
  'completed task': ({ kind, completed, recurring }) => kind === 'task' && (completed === true || recurring),
  invitation: (occurrence) => ownersAnswer(occurrence) !== null,
  reminder: ({ reminders }) => reminders.length > 0,
} satisfies Record<string, (occurrence: Occurrence) => boolean>;

export type Wanted = keyof typeof WANTED;

const wordsOf = (text: string): string[] => foldText(text).split(/\s+/).filter(Boolean);

/** A digit, or a letter of a script that puts spaces between its words. */
const IN_WORD = /(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}ー])[\p{L}\p{N}]/u;

/** Whether the title has each word, whole or as the beginning of one. "rent" is not in "Call parents". */
function hasWords(title: string | null, words: readonly string[], part: 'whole' | 'beginning'): boolean {
  const text = foldText(title ?? '');
  const isEdge = (at: number): boolean => !IN_WORD.test(text.charAt(at - 1)) || !IN_WORD.test(text.charAt(at));
  return words.every((word) => {
    for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
      if (isEdge(at) && (part === 'beginning' || isEdge(at + word.length))) return true;
    }
    return false;
  });
}

/** All time from now on. */
export function timeAhead({ now, zone }: Pick<Workspace, 'now' | 'zone'>): Window {
  return { ...ALL_TIME, from: now, wall: { ...ALL_TIME, from: wallTimeAt(now, zone) } };
}

/** The occurrence that stands for an item: a task's first open one, or the next that is on, or else the last. */
export function standingFor(
  workspace: Workspace,
  { calendar, item }: StoredItem,
  wanted: (entry: Entry) => boolean = () => true,
): Occurrence | null {
  const open = taskAppearance(item);
  const found =
    (open && wanted(open.entry) ? open : null) ??
    nextAppearance(item, timeAhead(workspace), (entry) => entry.status !== 'cancelled' && wanted(entry)) ??
    lastAppearance(item, ALL_TIME, wanted) ??
    firstAppearance(item, wanted);
  return found && placeSlot(slotOf(calendar, item, found), workspace);
}

/** The items that have all the words in their title. With a `day`, only those that have an occurrence on it. */
export async function titled(
  workspace: Workspace,
  calendars: readonly CalendarRef[],
  text: string,
  day: PlainDate | null = null,
): Promise<Match[]> {
  const words = wordsOf(text);
  const fits = ({ title }: { title: string }): boolean => hasWords(title, words, 'beginning');
  const range = day === null ? null : { from: day, to: day };
  const { singles, series } = await workspace.store.search(calendars, words);
  const once = singles
    .filter(({ summary }) => fits(summary))
    .map((slot) => ({ occurrence: placeSlot(slot, workspace) }))
    .filter(({ occurrence }) => !range || touches(occurrence, range));
  const repeating = series.flatMap((stored) => {
    if (range && appearances(stored.item, windowOf(range, workspace.zone), 1, fits).list.length === 0) return [];
    const occurrence = standingFor(workspace, stored, fits);
    return occurrence ? { occurrence, isAlone: !fits(leadEntry(stored.item)) } : [];
  });
  return [...once, ...repeating];
}

/**
 * Those of the items that the words most likely mean, with what is to come by start, and what is past from the latest.
 * Whole words come before beginnings, then what the command works on, then what is in an open calendar, and then what
 * is open or upcoming.
 */
export function likeliest(
  { now }: Workspace,
  matches: readonly Match[],
  text: string,
  wanted: Wanted = 'any',
  isShown: (occurrence: Occurrence) => boolean = () => true,
): Match[] {
  const words = wordsOf(text);
  const isCurrent = (one: Occurrence): boolean =>
    !isOff(one) && (one.completed === null ? one.when.type === 'undated' || one.when.end >= now : !one.completed);
  const preferences: ((occurrence: Occurrence) => boolean)[] = [
    ({ title }) => hasWords(title, words, 'whole'),
    WANTED[wanted],
    isShown,
    wanted === 'completed task' ? ({ completed }) => completed === true : isCurrent,
  ];
  let best = matches.filter(({ occurrence }) => words.length > 0 && hasWords(occurrence.title, words, 'beginning'));
  for (const isPreferred of preferences) {
    const preferred = best.filter(({ occurrence }) => isPreferred(occurrence));
    if (preferred.length > 0) best = preferred;
  }
  best.sort((a, b) => byStart(a.occurrence, b.occurrence));
  return best.some(({ occurrence }) => isCurrent(occurrence)) ? best : best.reverse();
}
