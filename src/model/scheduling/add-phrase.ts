import type { ItemDetail } from '../agenda/read-occurrence.ts';
import { regionOf, withBusinessDays } from '../calendar/holidays.ts';
import { choiceOf } from '../input/choices.ts';
import type { Doubt } from '../input/phrase/facts.ts';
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

const inFull = ({ message, hint }: Doubt): string => (hint ? `${message} ${hint}` : message);

/** What a person should be asked before these words are added, if anything. */
export function firstDoubt(workspace: Workspace, { text, kind }: PhraseInput): Doubt | null {
  const { doubts } = readPhrase(workspace, text, choiceOf(kind ?? '', PHRASE_KINDS) ?? undefined);
  return doubts.find(({ code }) => code) ?? doubts[0] ?? null;
}

/** The answers to offer. Each has the line to go on with: another, the same, or null to have it written anew. */
export function answersTo({ code, choices }: Doubt, text: string): { name: string; text: string | null }[] {
  const mayStand = !code && !choices.some(({ changesNothing }) => changesNothing);
  return [
    ...(mayStand ? [{ name: 'Add it as it is', text }] : []),
    ...choices,
    { name: 'Change the words', text: null },
  ];
}

/** Precondition: the kind is known (`kind-invalid`), and the words are clear (`phrase-unclear`). */
export async function understand(workspace: Workspace, { text, kind, fields = {} }: PhraseInput): Promise<Understood> {
  const violations = new Violations();
  const named = kind === undefined ? undefined : choiceOf(kind, PHRASE_KINDS);
  if (named === null)
    violations.at('kind')('kind-invalid', `The kind is ${listed(PHRASE_KINDS, 'or')}, not ${quoted(kind ?? '')}.`);
  const understood = readPhrase(await withBusinessDays(workspace, text), text, named ?? undefined);
  for (const doubt of understood.doubts) if (doubt.code) violations.at('text')(doubt.code, inFull(doubt));
  violations.check('add that');
  const given = ITEM_FIELDS.filter((field) => mentions(fields, [field])).map((field) => [field, fields[field]]);
  const input: ItemInput = {
    ...understood.input,
    ...(understood.onBusinessDays && regionOf(workspace) !== null && { onHoliday: 'recount' }),
    ...(fields.repeat && { rrule: undefined }),
    ...Object.fromEntries(given),
  };
  const notices = [
    ...understood.notices,
    ...understood.doubts.map(inFull),
    ...replacedReminders(understood.input, input),
  ];
  return { ...understood, input, notices };
}

/**
 * Precondition: that of `understand`, and of `planSchedule` for what the words say.
 * Effect: that of `planSchedule`. Each guess and each doubt is a notice.
 */
export async function planAdd(workspace: Workspace, phrase: PhraseInput): Promise<Plan<ItemDetail>> {
  const { kind, input, notices } = await understand(workspace, phrase);
  const plan = await planSchedule(workspace, kind, { ...input, calendar: phrase.calendar });
  return { ...plan, notices: [...notices, ...plan.notices] };
}
