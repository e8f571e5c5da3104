import {
  type Category,
  type CategoryUse,
  categoriesRecord,
  listCategories,
  readCategories,
  sameCategory,
} from '../calendar/categories.ts';
import { leastUsedColor } from '../calendar/name-and-color.ts';
import { choiceOf } from '../input/choices.ts';
import { mapEntries } from '../item/item.ts';
import { nextStamp } from '../recurrence/item-versions.ts';
import { COLORS, type Color } from '../storage/calendar.ts';
import { Draft, type Plan } from '../storage/draft.ts';
import type { StoredItem } from '../storage/store.ts';
import { type Report, Violations } from '../violation.ts';
import { counted, didYouMean, fieldRef, listed, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';

/** The colour that the fewest categories have. */
function spareColor(categories: readonly Category[]): Color {
  return leastUsedColor(categories.map(({ color }) => color));
}

/** Effect: the user has a category of this name, with a notice if it is new. Returns the name as they spell it. */
export async function useCategory({ user }: Pick<Workspace, 'user'>, draft: Draft, text: string): Promise<string> {
  const name = text.trim();
  const record = categoriesRecord(user.id);
  const categories = (await draft.record(record)) ?? [];
  const known = categories.find((category) => sameCategory(category.name, name));
  if (known) return known.name;
  const color = spareColor(categories);
  await draft.setRecord(record, [...categories, { name, color }]);
  draft.notice(`Made the new category ${quoted(name)}, in ${color}.`);
  return name;
}

interface CategoryInput {
  readonly name?: string | undefined;
  readonly color?: string | undefined;
}

async function itemsOf({ store, user }: Workspace, name: string): Promise<StoredItem[]> {
  return store.itemsWith(await store.calendars(user.id), 'category', name);
}

function readColor(text: string, report: Report): Color | null {
  return (
    choiceOf(text, COLORS) ?? report('color-invalid', `${quoted(text)} is not a colour: use ${listed(COLORS, 'or')}.`)
  );
}

function readName(text: string, others: readonly Category[], report: Report): string | null {
  const name = text.trim();
  const taken = others.find((category) => sameCategory(category.name, name));
  if (taken) return report('name-taken', `There is a category ${quoted(taken.name)} already.`);
  return name || report('name-empty', 'The name is empty.');
}

/** Imported items bring categories that the user never added. Those can be changed and deleted as well. */
async function findCategory(workspace: Workspace, text: string, report: Report) {
  const name = text.trim();
  const listing = ' "caltool schedule category list" shows them all.';
  if (name === '') return report('category-unknown', `Name a category.${listing}`);
  const all = await readCategories(workspace.store, workspace.user.id);
  const items = await itemsOf(workspace, name);
  const known = all.find((category) => sameCategory(category.name, name));
  const others = all.filter((category) => category !== known);
  const uses = await listCategories(workspace);
  const category = uses.find((use) => sameCategory(use.name, name));
  if (category) return { category, known, others, items };
  const hint = didYouMean(
    name,
    uses.map((use) => use.name),
  );
  return report('category-unknown', `There is no category ${quoted(name)}.${hint || listing}`);
}

/** A category is its owner's own, so this is no news to attendees: the versions stay, and only the stamps rise. */
async function retag(
  workspace: Workspace,
  draft: Draft,
  items: readonly StoredItem[],
  from: string,
  to: string | null,
) {
  const fixed = (await workspace.store.calendars(workspace.user.id)).filter(({ settings }) => settings.readOnly);
  const writable = items.filter(({ calendar }) => !fixed.some(({ name }) => name === calendar.name));
  for (const stored of writable) {
    const item = mapEntries(stored.item, (entry) => {
      if (!entry.categories.some((name) => sameCategory(name, from))) return entry;
      const names = entry.categories.flatMap((name) => (sameCategory(name, from) ? (to ?? []) : name));
      return { ...entry, categories: [...new Set(names)], stamp: nextStamp(entry, workspace.now) };
    });
    draft.replace(stored, item);
  }
  const left = items.length - writable.length;
  if (left > 0) draft.notice(`${quoted(from)} stays on ${counted(left, 'item')} in read-only calendars.`);
  return writable.length;
}

/**
 * Precondition: the name is new and not empty (`name-taken`, `name-empty`), and the colour known (`color-invalid`).
 * Effect: the user has the category; by default, in the colour that is used least.
 */
export async function planAddCategory(
  workspace: Workspace,
  input: CategoryInput,
): Promise<Plan<CategoryUse & Category>> {
  const violations = new Violations();
  const all = await readCategories(workspace.store, workspace.user.id);
  const name = readName(input.name ?? '', all, violations.at('name'));
  const color = input.color === undefined ? spareColor(all) : readColor(input.color, violations.at('color'));
  const category = violations.require(name && color ? { name, color } : null, 'add the category');
  const draft = await Draft.begin(workspace);
  await draft.setRecord(categoriesRecord(workspace.user.id), [...all, category]);
  const items = (await itemsOf(workspace, category.name)).length;
  return draft.plan(`Add the category ${quoted(category.name)}`, { ...category, items });
}

/**
 * Precondition: the category exists (`category-unknown`), the new values are valid, and one differs (`nothing-changed`).
 * Effect: it has the new name and colour, and its items have the new name.
 */
export async function planChangeCategory(
  workspace: Workspace,
  old: string,
  input: CategoryInput,
): Promise<Plan<CategoryUse>> {
  const violations = new Violations();
  const found = await findCategory(workspace, old, violations.at('name'));
  const name = input.name === undefined ? undefined : readName(input.name, found?.others ?? [], violations.at('name'));
  const color = input.color === undefined ? undefined : readColor(input.color, violations.at('color'));
  const { category, others, items } = violations.require(found, 'change the category');
  const changed = { name: name ?? category.name, color: color ?? category.color };
  if (changed.name === category.name && changed.color === category.color) {
    violations.at(null)(
      'nothing-changed',
      `Nothing would change: give a new ${fieldRef('name')} or ${fieldRef('color')}.`,
    );
  }
  violations.check('change the category');

  const draft = await Draft.begin(workspace);
  if (changed.color)
    await draft.setRecord(categoriesRecord(workspace.user.id), [...others, { ...changed, color: changed.color }]);
  const count =
    changed.name === category.name ? items.length : await retag(workspace, draft, items, category.name, changed.name);
  return draft.plan(`Change the category ${quoted(category.name)}`, { ...changed, items: count });
}

/**
 * Precondition: the category exists (`category-unknown`).
 * Effect: it is gone, and its items stay without it.
 */
export async function planDeleteCategory(workspace: Workspace, name: string): Promise<Plan<CategoryUse>> {
  const violations = new Violations();
  const found = await findCategory(workspace, name, violations.at('name'));
  const { category, known, others, items } = violations.require(found, 'delete the category');
  const draft = await Draft.begin(workspace);
  if (known) await draft.setRecord(categoriesRecord(workspace.user.id), others);
  const count = await retag(workspace, draft, items, category.name, null);
  return draft.plan(`Delete the category ${quoted(category.name)}`, { ...category, items: count });
}
