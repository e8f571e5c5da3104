import { sameValue } from '../item/same-value.ts';
import type { Violations } from '../violation.ts';
import { listed } from '../wording.ts';
import type { Workspace } from '../workspace.ts';

/** As it was typed. Undefined leaves a field as it is; null or an empty text clears it. */
export type Field = string | null | undefined;

const ADMINS_NAMED = 3;

/** Precondition: the actor is an administrator (`not-allowed`). */
export function checkAdmin(
  { actor, directory }: Workspace,
  violations: Violations,
  rule = 'change the directory',
): void {
  if (actor.admin) return;
  const admins = directory.users.filter(({ admin }) => admin).map(({ id }) => id);
  const ask = listed(admins.slice(0, ADMINS_NAMED), 'or');
  violations.at(null)('not-allowed', `Only an administrator may ${rule}: ask ${ask}.`);
}

/** Precondition: a change changes something (`nothing-changed`). One with a faulty field is not judged. */
export function checkChanged<T>(before: T, after: T, what: string, violations: Violations): void {
  if (violations.list.length > 0 || !sameValue(before, after)) return;
  violations.at(null)('nothing-changed', `That would leave ${what} as it is: give a field a new value.`);
}

export function replacing<T>(records: readonly T[], before: T, after: T | null): T[] {
  return records.flatMap((record) => (record === before ? (after ?? []) : [record]) as T | T[]);
}
