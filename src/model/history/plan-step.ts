import { userById } from '../directory/directory.ts';
import { readCount } from '../input/choices.ts';
import { isLeftNote, owesMail } from '../meetings/mail/owed.ts';
import type { Change, ChangeSet, HistoryEntry } from '../storage/change-set.ts';
import { Draft, type Plan } from '../storage/draft.ts';
import { itemIn } from '../storage/store.ts';
import { PreconditionViolation, type Violation, Violations, violation } from '../violation.ts';
import { asFlag, counted, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { type Effects, effectsOf, type Reader } from './effects.ts';
import { directoryAfter, Present } from './present.ts';
import { type Obstacle, type Retracing, retrace, roomObstacles } from './retrace.ts';
import { type Direction, entriesBy, madeOnHost, type Step, stepsAhead, stepsOf } from './steps.ts';

export interface StepInput {
  /** Pass over the step, and change nothing. */
  readonly skip?: boolean;
  /** Leave out the items that are in the way. */
  readonly partly?: boolean;
  /** Change sets to take as committed, to preview several steps in a row. */
  readonly previewed?: readonly ChangeSet[];
}

export interface StepOutcome {
  /** In the state that the plan leaves it in. */
  readonly step: Step;
  readonly effects: Effects;
  /** The step that would be taken next, in the same direction. */
  readonly next: Step | null;
  /** The user has another id afterwards, so further steps are for that one to take. */
  readonly changesId: boolean;
}

const NAMED_OBSTACLES = 10;
const UNREADABLE: Violation = { code: 'step-unreadable', field: null, message: 'Its journal entry is damaged.' };

/** The actor's steps, oldest first. */
export async function readSteps({ store, actor }: Workspace, previewed: readonly ChangeSet[] = []): Promise<Step[]> {
  const pretended = previewed.map((header): HistoryEntry => ({ ...header, number: 0, items: 0 }));
  const history = await store.history();
  return stepsOf([...history, ...pretended], await entriesBy(store, actor.id, history));
}

function messagesOf(obstacles: readonly Obstacle[]): Violation[] {
  const named = obstacles
    .slice(0, NAMED_OBSTACLES)
    .map(({ code, message }) => ({ code, field: null, message: message() }));
  const [unnamed] = obstacles.slice(NAMED_OBSTACLES);
  const more = `Likewise ${counted(obstacles.length - NAMED_OBSTACLES, 'more item')}.`;
  return unnamed ? [...named, { code: unnamed.code, field: null, message: more }] : named;
}

function refusal(direction: Direction, step: Step, found: readonly Violation[], hasRest: boolean): Error {
  const partly = `\n"caltool ${direction} ${asFlag('partly')}" leaves that as it is, and ${direction}es the rest.`;
  const ways = `${hasRest ? partly : ''}\n"caltool ${direction} ${asFlag('skip')}" passes over this step, and changes nothing.`;
  const violations = found.map((one, index) =>
    index < found.length - 1 ? one : { ...one, message: one.message + ways },
  );
  return new PreconditionViolation(violations, `${direction} step ${step.number}, ${step.label}`);
}

/** Without the items in the way, in whichever calendar: half of a move or of a meeting would be worse than none. */
function theRest({ codec }: Reader, { changes, obstacles }: Retracing): Change[] | null {
  if (obstacles.some(({ item }) => item === null) || changes.some(({ type, after }) => type === 'calendar' && !after)) {
    return null;
  }
  const identify = (change: Change | null): string | null =>
    change?.type === 'item' ? (itemIn(codec, change.after ?? change.before)?.uid ?? change.file) : null;
  const blocked = new Set(obstacles.map(({ item }) => identify(item)));
  return changes.filter((change) => change.type !== 'item' || !blocked.has(identify(change)));
}

/**
 * Precondition: the user has a step to undo or redo (`nothing-to-undo`, `nothing-to-redo`) whose journal entry can be
 * read (`step-unreadable`), it was made here (`made-on-host`), nothing else has changed what it changed
 * (`changed-meanwhile`), and it books no room that
 * is taken by now (`room-busy`). With `skip`, only the first of these.
 * Effect: every file of the step is byte for byte as it was before it (undo) or after it (redo). What the step
 * mailed is owed a correction.
 */
export async function planStep(
  workspace: Workspace,
  direction: Direction,
  { skip = false, partly = false, previewed = [] }: StepInput = {},
): Promise<Plan<StepOutcome>> {
  const { store, actor, now } = workspace;
  const [step, next = null] = stepsAhead(await readSteps(workspace, previewed), direction);
  if (!step) throw violation(`nothing-to-${direction}`, null, `There is nothing to ${direction}.`);
  const reader = { ...workspace, codec: await store.codec() };
  const plan = (changes: readonly Change[], notices: readonly string[] = []): Plan<StepOutcome> => {
    const directory = directoryAfter(changes);
    const changesId = directory !== null && userById(directory, actor.id) === null;
    const states = direction === 'undo' ? (['undone', 'skipped'] as const) : (['done', 'dropped'] as const);
    return {
      changeSet: {
        user: actor.id,
        label: step.label,
        at: now,
        role: skip ? 'skip' : direction,
        target: step.number,
        changes,
      },
      result: { step: { ...step, state: states[skip ? 1 : 0] }, effects: effectsOf(reader, changes), next, changesId },
      notices,
    };
  };
  if (skip) return plan([]);

  const made = await store.changeSet(step.number);
  if (!made) throw refusal(direction, step, [UNREADABLE], false);
  const elsewhere = madeOnHost(made);
  if (elsewhere) throw refusal(direction, step, [elsewhere], false);
  const present = new Present(store, await store.calendars(), previewed);
  const { changes, obstacles: overwritten } = await retrace(reader, present, made.changes, direction);
  const obstacles = [...overwritten, ...(await roomObstacles(workspace, reader, changes, previewed))];
  const mailing = async (planned: Plan<StepOutcome>): Promise<Plan<StepOutcome>> => {
    const { changeSet } = planned;
    const draft = await Draft.begin(workspace);
    if (made.changes.some(isLeftNote))
      await (await import('../meetings/mail/left-to-server.ts')).leaveAgain(workspace, draft, made, changeSet);
    if (owesMail(made))
      await (await import('../meetings/mail/note-mail.ts')).noteAgain(workspace, draft, made, changeSet);
    const notes = draft.plan(step.label, null).changeSet.changes;
    return { ...planned, changeSet: { ...changeSet, changes: [...changeSet.changes, ...notes] } };
  };
  if (obstacles.length === 0) return mailing(plan(changes));

  const rest = theRest(reader, { changes, obstacles });
  const found = messagesOf(obstacles);
  if (!partly || !rest) throw refusal(direction, step, found, rest?.some(({ type }) => type === 'item') ?? false);
  const notices = found.map(({ message }) => `Left as it is: ${message}`);
  return mailing(plan(rest, notices));
}

/** A whole number from 1 up. Throws the violation `<field>-invalid`. */
export function requireCount(text: string, field: string): number {
  const violations = new Violations();
  return violations.require(
    readCount(text, Number.POSITIVE_INFINITY, [`${field}-invalid`, 'a number of steps'], violations.at(field)),
  );
}

/** What one of the user's steps did. Precondition: it is still kept (`step-unknown`). */
export async function readStep(workspace: Workspace, text: string): Promise<{ step: Step; effects: Effects }> {
  const { store } = workspace;
  const step = (await readSteps(workspace)).find(({ number }) => String(number) === text.trim());
  const made = step && (await store.changeSet(step.number));
  if (!made)
    throw violation('step-unknown', 'step', `You have no step ${quoted(text)}. "caltool history" lists yours.`);
  return { step, effects: effectsOf({ ...workspace, codec: await store.codec() }, made.changes) };
}
