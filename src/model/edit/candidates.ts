import { openSource } from '../agenda/open-source.ts';
import { foldText } from '../item/search-text.ts';
import { byStart, type Occurrence } from '../occurrence/occurrence.ts';
import { addDays } from '../time/plain-date.ts';
import { Violations } from '../violation.ts';
import type { Workspace } from '../workspace.ts';

const DAYS_AROUND = 42;

/**
 * The user's items to pick from, one occurrence of each: those that match the text, or without any, those of the weeks
 * around today and the open tasks. What is to come is first, and then the past, the latest first.
 */
export async function candidates(
  workspace: Workspace,
  calendars: readonly string[],
  text: string,
): Promise<Occurrence[]> {
  const violations = new Violations();
  const source = await openSource(workspace, { calendars }, violations);
  violations.check();
  const { today } = workspace;
  const words = foldText(text).split(/\s+/).filter(Boolean);
  const near = { from: addDays(today, -DAYS_AROUND), to: addDays(today, DAYS_AROUND) };
  const found =
    words.length > 0 ? await source.search(words) : [...(await source.tasks()), ...(await source.occurrences(near))];

  const isPast = ({ when, completed }: Occurrence): boolean =>
    completed ?? (when.type !== 'undated' && when.last < today);
  const sorted = found.sort(byStart);
  const firsts = new Map<string, Occurrence>();
  for (const one of [...sorted.filter((one) => !isPast(one)), ...sorted.filter(isPast).reverse()]) {
    const key = `${one.calendar}/${one.id}/${one.completed}`;
    if (!firsts.has(key)) firsts.set(key, one);
  }
  return [...firsts.values()];
}
