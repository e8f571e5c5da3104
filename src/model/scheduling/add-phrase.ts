import type { ItemDetail } from '../agenda/read-occurrence.ts';
import { choiceOf } from '../input/choices.ts';
import { readPhrase, type Understood } from '../input/phrase/read-phrase.ts';
import type { Kind } from '../item/item.ts';
import { ITEM_FIELDS, type ItemInput, mentions } from '../item/item-input.ts';
import type { Plan } from '../storage/draft.ts';
import { Violations } from '../violation.ts';
import { fieldRef, listed, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { planSchedule } from './schedule-item.ts';

export const PHRASE_KINDS = ['appointment', 'event', 'task'] as const satisfies readonly Kind[];

export interface PhraseInput {
  readonly text: string;
  /** By default, what the words suggest. */
  readonly kind?: string | undefined;
  readonly calendar?: string | undefined;
  /** Fields that are given apart from the words, and win over them. */
  readonly fields?: ItemInput;
}

/** The notice for reminders that the words ask for, and that a field has replaced. */
function replacedReminders(spoken: ItemInput, { remind }: ItemInput): string[] {
  const lost = (spoken.remind ?? []).filter((one) => !remind?.includes(one));
  if (lost.length === 0) return [];
  return [
    `Left out the reminder ${listed(lost.map((one) => quoted(one)))} in the words: ${fieldRef('remind')} takes its place.`,
  ];
}

/** Precondition: the kind is known (`kind-invalid`), and the words are clear (`phrase-unclear`). */
export async function understand(workspace: Workspace, { text, kind, fields = {} }: PhraseInput): Promise<Understood> {
  const violations = new Violations();
  const named = kind === undefined ? undefined : choiceOf(kind, PHRASE_KINDS);
  if (named === null)
    violations.at('kind')('kind-invalid', `The kind is ${listed(PHRASE_KINDS, 'or')}, not ${quoted(kind ?? '')}.`);
  const understood = await readPhrase(workspace, text, violations, named ?? undefined);
  violations.check('add that');
  const given = ITEM_FIELDS.filter((field) => mentions(fields, [field])).map((field) => [field, fields[field]]);
  const input: ItemInput = { ...understood.input, ...Object.fromEntries(given) };
  return { ...understood, input, notices: [...understood.notices, ...replacedReminders(understood.input, input)] };
}

/**
 * Precondition: that of `understand`, and of `planSchedule` for what the words say.
 * Effect: that of `planSchedule`. Each guess is a notice.
 */
export async function planAdd(workspace: Workspace, phrase: PhraseInput): Promise<Plan<ItemDetail>> {
  const { kind, input, notices } = await understand(workspace, phrase);
  const plan = await planSchedule(workspace, kind, { ...input, calendar: phrase.calendar });
  return { ...plan, notices: [...notices, ...plan.notices] };
}
