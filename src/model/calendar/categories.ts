import type { Color } from '../storage/calendar.ts';
import { defineRecord, isList, readRecord, userRecord } from '../storage/records.ts';
import type { RecordStore } from '../storage/store.ts';
import type { Workspace } from '../workspace.ts';

export interface Category {
  readonly name: string;
  readonly color: Color;
}

export const categoriesRecord = defineRecord({
  key: (user: string) => userRecord(user, 'categories'),
  version: 1,
  check: isList<Category>,
});

export async function readCategories(store: RecordStore, user: string): Promise<readonly Category[]> {
  return (await readRecord(store, categoriesRecord(user))) ?? [];
}

/** Category names are compared without regard to letter case. */
export function sameCategory(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

/** A category, and how many of the user's items have it. */
export interface CategoryUse {
  readonly name: string;
  /** Null for one that came with an item, until the user gives it a colour. */
  readonly color: Color | null;
  readonly items: number;
}

/** The categories that the user added, and those that only their items carry, by name. */
export async function listCategories({ store, user }: Pick<Workspace, 'store' | 'user'>): Promise<CategoryUse[]> {
  const uses = new Map<string, CategoryUse>();
  for (const { name, items } of await store.categories(await store.calendars(user.id))) {
    uses.set(name.toLowerCase(), { name, color: null, items });
  }
  for (const { name, color } of await readCategories(store, user.id)) {
    uses.set(name.toLowerCase(), { name, color, items: uses.get(name.toLowerCase())?.items ?? 0 });
  }
  return [...uses].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, use]) => use);
}
