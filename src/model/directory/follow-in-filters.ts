import { sameValue } from '../item/same-value.ts';
import type { Draft } from '../storage/draft.ts';
import { defineRecord, isList, userRecord } from '../storage/records.ts';
import type { Directory, Group, Room, User } from './directory.ts';
import { findParty, namesIn, type Party } from './look-up.ts';

/** The part of a saved filter that names calendars and people. */
type Naming = Partial<Record<'calendars' | 'of', readonly string[]>>;

/** A user's saved filters. See `SavedFilter` for their other fields, which are all optional. */
export const filtersRecord = defineRecord({
  key: (user: string) => userRecord(user, 'filters'),
  version: 1,
  check: isList<Naming & { readonly name: string }>,
});

/** Effect: in the user's saved filters, each name in this field is as `follow` gives it. */
export async function followInFilters(
  draft: Draft,
  user: string,
  field: 'calendars' | 'of',
  follow: (name: string) => string,
): Promise<void> {
  const before = await draft.record(filtersRecord(user));
  const after = before?.map((filter) => (filter[field] ? { ...filter, [field]: filter[field].map(follow) } : filter));
  if (after && !sameValue(before, after)) await draft.setRecord(filtersRecord(user), after);
}

/** Effect: everyone's saved filters that show this user, group or room of the directory call it by its new name. */
export async function followParty(
  draft: Draft,
  directory: Directory,
  renamed: User | Group | Room,
  name: string,
): Promise<void> {
  const recordOf = (party: Party) =>
    party.type === 'user' ? party.user : party.type === 'group' ? party.group : party.room;
  const follow = (text: string): string => {
    const party = findParty(directory, text, ['user', 'group', 'room'], () => null);
    return party && recordOf(party) === renamed ? `${party.type}:${name}` : text;
  };
  const followList = (text: string): string =>
    namesIn(text).some((one) => follow(one) !== one) ? namesIn(text).map(follow).join() : text;
  const keys = new Set(await draft.store.recordKeys('users'));
  for (const { id } of directory.users)
    if (keys.has(filtersRecord(id).key)) await followInFilters(draft, id, 'of', followList);
}
