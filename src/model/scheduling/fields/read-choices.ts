import { choiceOf, countOf } from '../../input/choices.ts';
import {
  ALLOWED_SECURITY,
  type Entry,
  type Kind,
  PRIORITIES,
  SECURITY_LEVELS,
  type Security,
  SHOW_AS,
  STATUSES,
} from '../../item/item.ts';
import type { Report } from '../../violation.ts';
import { listed, quoted } from '../../wording.ts';

const LARGEST_TASK_PRIORITY = 999_999_999;

/** "An event", to begin a sentence. */
export function aKind(kind: Kind): string {
  return `${/^[ae]/.test(kind) ? 'An' : 'A'} ${kind}`;
}

export function readTitle(text: string | null | undefined, report: Report): string | null {
  return text?.trim() || report('title-empty', 'The title is empty.');
}

export function readSecurity(text: string, kind: Kind, report: Report): Security | null {
  const allowed = ALLOWED_SECURITY[kind];
  const named = choiceOf(text, SECURITY_LEVELS) ?? quoted(text);
  return (
    choiceOf(text, allowed) ?? report('security-invalid', `${aKind(kind)} is ${listed(allowed, 'or')}, not ${named}.`)
  );
}

/** Null text clears it. */
export function readPriority(text: string | null, kind: Kind, report: Report): Partial<Entry> | null {
  if (text === null) return kind === 'task' ? { taskPriority: null } : { priority: 'must' };
  const invalid = (message: string): null => report('priority-invalid', message);
  if (kind === 'event') return invalid('An event has no priority.');
  if (kind === 'task') {
    const taskPriority = countOf(text, LARGEST_TASK_PRIORITY);
    if (taskPriority !== null) return { taskPriority };
    return invalid(`A task’s priority is a whole number, with 1 first, not ${quoted(text)}.`);
  }
  const priority = choiceOf(text, PRIORITIES);
  return priority ? { priority } : invalid(`${aKind(kind)}’s priority is must or optional, not ${quoted(text)}.`);
}

export function readStatus(text: string | null, kind: Kind, report: Report): Partial<Entry> | null {
  const allowed = STATUSES.filter((status) => kind !== 'task' || status !== 'tentative');
  const status = choiceOf(text ?? 'confirmed', allowed);
  if (status) return { status };
  return report('status-invalid', `${aKind(kind)} is ${listed(allowed, 'or')}, not ${quoted(text ?? '')}.`);
}

export function readShowAs(text: string | null, kind: Kind, report: Report): Partial<Entry> | null {
  if (kind === 'task') return report('show-as-invalid', 'A task takes up no time.');
  const shown = choiceOf(text ?? (kind === 'event' ? 'free' : 'busy'), SHOW_AS);
  if (shown) return { transparent: shown === 'free', markedBusy: text !== null && shown === 'busy' };
  return report('show-as-invalid', `Time shows as busy or free, not ${quoted(text ?? '')}.`);
}
