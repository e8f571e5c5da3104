import { addressesOf, DIRECTORY_KEY } from '../directory/directory.ts';
import { type Item, leadEntry } from '../item/item.ts';
import { CONFIG_KEY } from '../options/config.ts';
import type { ItemChange } from '../storage/change-set.ts';
import { itemIn } from '../storage/read-content.ts';
import type { Codec } from '../storage/store.ts';
import { quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';

export type Reader = Pick<Workspace, 'user'> & { readonly codec: Codec };

/** The item of a change, if it is the user's to know: in their own calendar, or a meeting that they take part in. */
export function knownItem({ user, codec }: Reader, { calendar, before, after }: ItemChange): Item | null {
  const item = itemIn(codec, after) ?? itemIn(codec, before);
  if (!item || calendar.owner === user.id) return item;
  const { organizer, attendees } = leadEntry(item);
  const own = addressesOf(user);
  return [organizer, ...attendees].some((person) => person && own.includes(person.email.toLowerCase())) ? item : null;
}

/** `"Dentist" (personal/k3f9.ics)`. */
export function itemName(reader: Reader, change: ItemChange): string {
  const { owner, name } = change.calendar;
  const item = knownItem(reader, change);
  const place = `${owner === reader.user.id ? '' : `${owner}’s `}${name}/${change.file}`;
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
