import { belongsTo, rightsOn } from '../access/rights.ts';
import { CONFIG_KEY } from '../directory/config.ts';
import { addressesOf, DIRECTORY_KEY } from '../directory/directory.ts';
import { type Item, leadEntry } from '../item/item.ts';
import { itemId } from '../item/item-id.ts';
import type { Change, ItemChange } from '../storage/change-set.ts';
import { type Codec, itemIn } from '../storage/store.ts';
import { quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';

export type Reader = Pick<Workspace, 'actor' | 'user'> & { readonly codec: Codec };

/** The item of a change, if it is the user's to know: in their own calendar, or a meeting that they take part in. */
function knownItem({ actor, codec }: Reader, { calendar, before, after }: ItemChange): Item | null {
  const item = itemIn(codec, after) ?? itemIn(codec, before);
  if (!item || rightsOn(actor, calendar).read) return item;
  const { organizer, attendees } = leadEntry(item);
  const own = addressesOf(actor);
  return [organizer, ...attendees].some((person) => person && own.includes(person.email.toLowerCase())) ? item : null;
}

/** `"Dentist" (personal/k3f9.ics)`. */
export function itemName(reader: Reader, change: ItemChange): string {
  const { owner, name } = change.calendar;
  const item = knownItem(reader, change);
  const place = `${belongsTo(reader.user.id, change.calendar) ? '' : `${owner}’s `}${name}/${change.file}`;
  return item ? `${quoted(leadEntry(item).title)} (${place})` : place;
}

const RECORD_NAMES: Readonly<Record<string, string>> = {
  [DIRECTORY_KEY]: 'the directory',
  [CONFIG_KEY]: 'the options',
  open: 'the list of open calendars',
  categories: 'the categories',
  filters: 'the saved filters',
};

/** `the categories (users/ann/categories.json)`. */
export function recordName(key: string): string {
  const name = key.replace(/^users\/[^/]+\//, '');
  return Object.hasOwn(RECORD_NAMES, name) ? `${RECORD_NAMES[name]} (${key}.json)` : `${key}.json`;
}

export type Action = 'added' | 'updated' | 'moved' | 'deleted';

interface ItemEffect {
  readonly action: Action;
  /** Null if the file is no item. */
  readonly id: string | null;
  readonly title: string | null;
  readonly calendar: string;
  readonly file: string;
}

/** What some changes do to a user's items. */
export interface Effects extends Readonly<Record<Action, number>> {
  /** The first few of them. */
  readonly items: readonly ItemEffect[];
  /** How many items change in other users' calendars. */
  readonly elsewhere: number;
}

const NAMED_ITEMS = 10;

/** A file that leaves one calendar and arrives in another, as when its user gets a new id, is one item. */
function countItems(changes: readonly ItemChange[]): number {
  const leaving = new Map<string, number>();
  for (const { file, after } of changes) if (after === null) leaving.set(file, (leaving.get(file) ?? 0) + 1);
  let moves = 0;
  for (const { file, before } of changes) {
    const left = before === null ? (leaving.get(file) ?? 0) : 0;
    if (left === 0) continue;
    leaving.set(file, left - 1);
    moves++;
  }
  return changes.length - moves;
}

export function effectsOf(reader: Reader, changes: readonly Change[]): Effects {
  const all = changes.filter((change) => change.type === 'item');
  const own = all.filter(({ calendar }) => belongsTo(reader.user.id, calendar));
  const filesWith = (side: 'before' | 'after'): Set<string> =>
    new Set(own.filter((change) => change[side] === null).map(({ file }) => file));
  const [arriving, leaving] = [filesWith('before'), filesWith('after')];

  const counts = { added: 0, updated: 0, moved: 0, deleted: 0 };
  const items: ItemEffect[] = [];
  const note = (action: Action, change: ItemChange): void => {
    counts[action]++;
    if (items.length === NAMED_ITEMS) return;
    const item = knownItem(reader, change);
    const { calendar, file } = change;
    items.push({
      action,
      id: item && itemId(item.uid),
      title: item && leadEntry(item).title,
      calendar: calendar.name,
      file,
    });
  };
  for (const change of own) {
    if (change.before === null) note(leaving.has(change.file) ? 'moved' : 'added', change);
    else if (change.after !== null) note('updated', change);
    else if (!arriving.has(change.file)) note('deleted', change);
  }
  return {
    ...counts,
    items,
    elsewhere: countItems(all.filter(({ calendar }) => !belongsTo(reader.user.id, calendar))),
  };
}
