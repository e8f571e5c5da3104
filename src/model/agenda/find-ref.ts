import { calendarsFor } from '../access/rights.ts';
import { itemsByUid } from '../calendar/find-item.ts';
import { openCalendars, shownCalendars } from '../calendar/open-calendars.ts';
import { readDate } from '../input/date.ts';
import { leadEntry } from '../item/item.ts';
import { type Appearance, appearanceAt } from '../recurrence/expand.ts';
import { type CalendarRef, sameCalendar } from '../storage/calendar.ts';
import type { StoredItem } from '../storage/store.ts';
import { isoDate } from '../time/plain-date.ts';
import { clockWords, timeOf } from '../time/wall-time.ts';
import { isoInstant, wallTimeAt } from '../time/zone.ts';
import { Violations } from '../violation.ts';
import { fieldRef, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { likeliest, type Match, standingFor, titled, type Wanted } from './find-by-title.ts';
import { type Occurrence, refOf } from './occurrence.ts';
import { itemDetail, readHandle, readOccurrence } from './read-occurrence.ts';

// A ref is how a user names an item: by its id, the start of its id, its UID or words of its title. With "@" and a date
// after it, it is the handle of one occurrence. Every front end's refs are resolved here.

const CANDIDATES_LISTED = 10;
const MOST_BY_ID = 200;
const HINT = '"caltool find TEXT" shows ids.';

export interface Lookup {
  /** Where to look; by default, in all the user's calendars. */
  readonly calendars?: readonly string[] | undefined;
  /** An occurrence that is named beside the ref: its `occurrence` value, or the date on which it shows. */
  readonly occurrence?: string | undefined;
  readonly wanted?: Wanted | undefined;
  /** The input that holds the ref. */
  readonly field?: string;
}

/** All that a ref may mean. */
export interface Meanings {
  readonly matches: readonly Match[];
  readonly byTitle: boolean;
  /** What follows the "@" of a handle. */
  readonly day?: string;
  /** The one match, where it has been read already. */
  readonly stored?: StoredItem | undefined;
}

export interface Named {
  readonly stored: StoredItem;
  /** Null for the whole item. */
  readonly occurrence: Appearance | null;
  readonly byTitle: boolean;
}

const calendarOf = ({ owner, calendar }: Occurrence): CalendarRef => ({ owner, name: calendar ?? '' });

/** The two halves of what may be a handle. */
export function splitHandle(ref: string): [name: string, day: string] | null {
  const [, name, day] = /^(.*\S)\s*@\s*([^@]+)$/s.exec(ref.trim()) ?? [];
  return name && day ? [name, day] : null;
}

async function withId(workspace: Workspace, calendars: readonly CalendarRef[], id: string): Promise<StoredItem[]> {
  const found = await workspace.store.itemsById(calendars, id.trim().toLowerCase(), MOST_BY_ID);
  return found.length > 0 ? found : itemsByUid(workspace.store, calendars, id);
}

async function meaningsOfName(
  workspace: Workspace,
  calendars: readonly CalendarRef[],
  name: string,
  { wanted, calendars: named = [] }: Lookup,
  day?: string,
): Promise<Meanings> {
  const open = named.length > 0 ? calendars : await openCalendars(workspace);
  const isOpen = (calendar: CalendarRef): boolean => open.some((one) => sameCalendar(one, calendar));
  const byTitle = async (): Promise<Match[]> => {
    const date = day === undefined ? null : readDate(day, workspace, () => null);
    const onDay = date === null ? [] : await titled(workspace, calendars, name, date);
    const all = onDay.length > 0 ? onDay : await titled(workspace, calendars, name);
    return likeliest(workspace, all, name, wanted, (one) => isOpen(calendarOf(one)));
  };

  let found = await withId(workspace, calendars, name);
  // Of the same item in an open and a closed calendar, the open one is meant.
  const shown = found.filter(({ calendar }) => isOpen(calendar));
  if (shown.length === 1 && found.every(({ item }) => item.uid === shown[0]?.item.uid)) found = shown;
  // A short word such as "tax" may be the start of some ids by chance.
  const mayBeWord = found.length === 0 || name.trim().length < (await workspace.store.idLength());
  const titles = mayBeWord ? await byTitle() : [];
  const [only] = found.length === 1 ? found : [];
  if (!only && titles.length > 0) return { matches: titles, byTitle: true, day };
  const other = titles.find(({ occurrence }) => occurrence.uid !== only?.item.uid)?.occurrence;
  if (only && other) {
    const [taken, passed] = [leadEntry(only.item).title, other.title ?? ''].map(quoted);
    workspace.notify(`Took ${quoted(name)} as the start of the id of ${taken}. For ${passed}, give ${other.id}.`);
  }
  const matches = found.map((stored) => ({
    occurrence: standingFor(workspace, stored) ?? itemDetail(workspace, stored.calendar, stored.item).occurrence,
  }));
  return { matches, byTitle: false, day, stored: only };
}

/** What the ref may mean; null if the calendars are unknown. A UID or a title may have an "@" of its own. */
export async function meaningsOf(
  workspace: Workspace,
  ref: string,
  lookup: Lookup = {},
  violations = new Violations(),
): Promise<Meanings | null> {
  const { calendars: names = [] } = lookup;
  const calendars =
    names.length > 0
      ? await shownCalendars(workspace, names, violations.at('calendar'))
      : await calendarsFor(workspace, 'read');
  if (names.length > 0 && calendars.length === 0) return null;
  if (ref.trim() === '') return { matches: [], byTitle: false };
  const whole = await meaningsOfName(workspace, calendars, ref, lookup);
  const halves = whole.matches.length === 0 && splitHandle(ref);
  return halves ? meaningsOfName(workspace, calendars, halves[0], lookup, halves[1]) : whole;
}

/** Reports `item-ambiguous`, with the first candidates in its message and in `candidates`. */
export function reportAmbiguous(
  { zone, conventions }: Workspace,
  ref: string,
  { matches, byTitle }: Meanings,
  violations: Violations,
  field = 'id',
): null {
  const listed = matches.slice(0, CANDIDATES_LISTED).map(({ occurrence }) => occurrence);
  const lines = listed.map(({ id, title, when, calendar }) => {
    const time = when.type === 'timed' ? ` ${clockWords(timeOf(wallTimeAt(when.start, zone)), conventions)}` : '';
    const day = when.type === 'undated' ? 'no date' : isoDate(when.first) + time;
    return `${id} ${quoted(title ?? '')}, ${day}, in ${calendar}`;
  });
  const more = matches.length > CANDIDATES_LISTED ? ['and more.'] : [];
  const fix = listed.every(({ uid }) => uid === listed[0]?.uid)
    ? `Name the calendar with ${fieldRef('calendar')}.`
    : byTitle
      ? 'Give more words, or an id.'
      : 'Give more of the id.';
  const candidates = listed.map((one) => {
    const { id, title, when, calendar } = one;
    const start =
      when.type === 'undated' ? null : when.type === 'timed' ? isoInstant(when.start, zone) : isoDate(when.first);
    return { id, ref: refOf(one, zone), title, start, calendar };
  });
  const message = [`${quoted(ref)} could be:`, ...lines, ...more, fix].join('\n');
  violations.list.push({ code: 'item-ambiguous', field, message, candidates });
  return null;
}

/**
 * The user's item that the ref names, and the occurrence if one is named. An id wins over a title.
 * Precondition: there is exactly one (`item-unknown`, `item-ambiguous`, `calendar-unknown`), and it has that
 * occurrence (`occurrence-unknown`).
 */
export async function findRef(
  workspace: Workspace,
  ref: string,
  lookup: Lookup,
  violations: Violations,
): Promise<Named | null> {
  const { field = 'id' } = lookup;
  const report = violations.at(field);
  const meanings = await meaningsOf(workspace, ref, lookup, violations);
  if (!meanings) return null;
  if (ref.trim() === '') return report('item-unknown', `The id is missing. ${HINT}`);
  const { matches, byTitle, day } = meanings;
  const [match, another] = matches;
  if (another) return reportAmbiguous(workspace, ref, meanings, violations, field);
  const { uid = null, original = null } = match?.occurrence ?? {};
  const read = match && !meanings.stored && uid !== null;
  const [stored] = read ? await itemsByUid(workspace.store, [calendarOf(match.occurrence)], uid) : [meanings.stored];
  if (!stored) return report('item-unknown', `There is no item ${quoted(ref)}. ${HINT}`);

  const atOccurrence = violations.at('occurrence');
  if (day !== undefined && lookup.occurrence !== undefined)
    return atOccurrence(
      'occurrence-unknown',
      `${quoted(ref)} names an occurrence: leave out ${fieldRef('occurrence')}.`,
    );
  const { item } = stored;
  const given = day ?? lookup.occurrence;
  if (given === undefined)
    return { stored, byTitle, occurrence: match?.isAlone && original ? appearanceAt(item, original) : null };
  const occurrence =
    day === undefined
      ? await readOccurrence(workspace, item, given, atOccurrence)
      : await readHandle(workspace, item, day, report);
  return occurrence && { stored, byTitle, occurrence };
}

/** Words that were typed without quotes are one ref, if none is an id or a handle and some title has them all. */
export async function joinedWords(workspace: Workspace, refs: readonly string[], lookup: Lookup): Promise<string[]> {
  if (refs.length < 2 || refs.some((ref, index) => /\s/.test(ref) || (ref.includes('@') && index < refs.length - 1)))
    return [...refs];
  const [calendars, length] = [await calendarsFor(workspace, 'read'), await workspace.store.idLength()];
  for (const ref of refs) {
    if (ref.length >= length && (await withId(workspace, calendars, ref)).length > 0) return [...refs];
  }
  const text = refs.join(' ');
  return (await meaningsOf(workspace, text, lookup))?.matches.length ? [text] : [...refs];
}
