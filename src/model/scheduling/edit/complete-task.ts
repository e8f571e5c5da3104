import { type Occurrence, placeSlot } from '../../agenda/occurrence.ts';
import { type ItemDetail, itemDetail } from '../../agenda/read-occurrence.ts';
import { subtasksOf } from '../../calendar/find-item.ts';
import { readDate } from '../../input/date.ts';
import { type Entry, type Item, isRecurring, kindOf, leadEntry } from '../../item/item.ts';
import { saveItem } from '../../meetings/save-item.ts';
import {
  type Appearance,
  appearanceAt,
  appearances,
  firstAppearance,
  lastAppearance,
} from '../../recurrence/expand.ts';
import { slotOf, taskAppearance } from '../../recurrence/item-slots.ts';
import { isPlainOverride, singleOut } from '../../recurrence/overrides.ts';
import { Draft, type Plan } from '../../storage/draft.ts';
import { ALL_TIME } from '../../storage/slot.ts';
import { timeOfDay, wallTime } from '../../time/wall-time.ts';
import { type Instant, instantOf } from '../../time/zone.ts';
import { type Report, Violations } from '../../violation.ts';
import { counted, fieldRef, quoted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import { aKind } from '../fields/read-choices.ts';
import { isUnchanged, stamped } from './revise.ts';
import { rolledBack, rolledForward, spelledOut } from './roll-task.ts';
import { findTargets, type Target, type TargetInput } from './target.ts';

export interface CompletionInput extends TargetInput {
  /** By default, now. "none" records no date. */
  readonly completedOn?: string | undefined;
}

export interface CompletionsInput extends Omit<CompletionInput, 'id'> {
  readonly ids: readonly string[];
}

export interface Completion {
  /** The occurrence that was completed or reopened; of several, the first. */
  readonly detail: ItemDetail;
  /** Of a repeating task, the first occurrence that is open afterwards. */
  readonly next: Occurrence | null;
  /** It was so already. */
  readonly isSame: boolean;
}

type State = Pick<Entry, 'completed' | 'completedAt'>;

const MOST_AT_ONCE = 1000;

function readCompletedAt(workspace: Workspace, text: string | undefined, report: Report): Instant | null {
  const { now, today, zone } = workspace;
  if (text === undefined) return now;
  if (text.trim().toLowerCase() === 'none') return null;
  const date = readDate(text, workspace, report, 'date-invalid', { from: today, direction: -1 });
  // Noon is on that day in most other zones too.
  return date === null || date === today ? now : instantOf(wallTime(date, timeOfDay(12)), zone);
}

function withState(item: Item, { original }: Appearance, state: State): Item {
  const occurrence = original && appearanceAt(item, original);
  if (!original || !occurrence) return { ...item, main: item.main && { ...item.main, ...state } };
  const { own, others } = singleOut(item, { ...occurrence, original });
  const entry = { ...own, ...state };
  const { main } = item;
  const hasRange = others.some(({ thisAndFuture }) => thisAndFuture);
  const isNeeded = !main || main.completed || state.completed || hasRange || !isPlainOverride(main, entry, true);
  const changed = { ...item, overrides: isNeeded ? [...others, entry] : others };
  return state.completed || !own.recurrenceId ? changed : rolledBack(changed, own.recurrenceId);
}

/** The series with every occurrence open, started again as early as its rule allows. */
function allReopened(item: Item): Item {
  const state: State = { completed: false, completedAt: null };
  const main = item.main && { ...item.main, ...state };
  const hasRange = item.overrides.some(({ thisAndFuture }) => thisAndFuture);
  const overrides = item.overrides.flatMap((entry) => {
    if (!entry.completed) return entry;
    const open = { ...entry, ...state };
    return main && !hasRange && isPlainOverride(main, open, true) ? [] : open;
  });
  const reopened = { ...item, main, overrides };
  const starts = item.overrides.flatMap(({ completed, recurrenceId }) => (completed && recurrenceId) || []);
  for (const start of starts.sort((a, b) => a.wall - b.wall)) {
    const restarted = rolledBack(reopened, start);
    if (restarted !== reopened) return restarted;
  }
  return reopened;
}

/** The occurrences that are meant: by default the first that is not yet as it is to be. */
function chosen(item: Item, { occurrence, following }: Target, completing: boolean, report: Report): Appearance[] {
  const needsIt = ({ completed, status }: Entry): boolean =>
    completed !== completing && (!completing || status !== 'cancelled');
  if (!occurrence?.original) {
    const one =
      firstAppearance(item, needsIt) ?? (completing ? lastAppearance(item, ALL_TIME) : null) ?? firstAppearance(item);
    return one ? [one] : [];
  }
  const from = occurrence.original.seconds;
  if (!following) return [occurrence];
  const window = { from: Math.min(from, occurrence.start?.seconds ?? from), to: ALL_TIME.to };
  const { list, truncated } = appearances(item, window, MOST_AT_ONCE, needsIt);
  if (truncated) report('too-many-occurrences', 'Too many follow. To end the series there, use "caltool edit delete".');
  return truncated ? [] : [occurrence, ...list.filter(({ original }) => original && original.seconds > from)];
}

/** One step over some tasks. */
interface Step {
  readonly workspace: Workspace;
  readonly draft: Draft;
  readonly violations: Violations;
  readonly targets: readonly Target[];
  readonly state: State;
  /** The day was named, so it is set on what is completed already, too. */
  readonly isDated: boolean;
}

async function noteOpenSubtasks({ workspace, draft, targets }: Step, task: Item): Promise<void> {
  const subtasks = await subtasksOf(workspace, task.uid);
  const open = subtasks
    .filter(({ item }) => isRecurring(item) || !targets.some(({ stored }) => stored.item.uid === item.uid))
    .filter(({ item }) => firstAppearance(item, ({ completed }) => !completed));
  const subject = targets.length > 1 ? quoted(leadEntry(task).title) : 'It';
  if (open.length > 0) draft.notice(`${subject} has ${counted(open.length, 'subtask')} still open.`);
}

/** `latest` has the tasks of which this step has changed an occurrence already. */
async function setState(step: Step, target: Target, latest: Map<string, Item>): Promise<Completion> {
  const { workspace, draft, violations, state, isDated } = step;
  const { completed } = state;
  const { calendar } = target;
  const key = `${calendar.name}/${target.stored.file}`;
  const stored = { ...target.stored, item: latest.get(key) ?? target.stored.item };
  let item = spelledOut(stored.item);
  const occurrences = chosen(item, target, completed, violations.at('following'));
  if (!completed && !target.occurrence && isRecurring(item)) {
    const { length } = item.overrides.filter((entry) => entry.completed);
    if (length > 1)
      draft.notice(
        `All ${counted(length, 'completed occurrence')} are open again. ${fieldRef('occurrence')} reopens just one.`,
      );
    item = allReopened(item);
  } else {
    for (const occurrence of occurrences) {
      if (occurrence.entry.completed !== completed || isDated) item = withState(item, occurrence, state);
    }
  }

  const after = stamped(stored.item, rolledForward(item), workspace.now);
  const isSame = isUnchanged(spelledOut(stored.item), item);
  if (isSame) draft.notice(`${quoted(leadEntry(item).title)} was ${completed ? 'done' : 'open'} already.`);
  else await saveItem(workspace, draft, violations, { calendar, before: stored, after });

  latest.set(key, after);

  const original = occurrences[0]?.original;
  const detail = itemDetail(workspace, calendar, after, (original && appearanceAt(after, original)) ?? undefined);
  const next = isRecurring(after) ? taskAppearance(after) : null;
  if (completed && !next) await noteOpenSubtasks(step, after);
  return { detail, next: next && placeSlot(slotOf(calendar, after, next), workspace), isSame };
}

/**
 * Precondition: that of `findTarget` for every id; each item is a task (`not-a-task`), and the date is one (`date-invalid`).
 * Effect: in one step, the tasks are completed, or are open and have no day of completion. Unless an occurrence is named,
 * a repeating task is completed at its first open one, and reopened as a whole.
 */
export async function planCompletions(
  workspace: Workspace,
  input: CompletionsInput,
  completed: boolean,
): Promise<Plan<Completion[]>> {
  const verb = completed ? 'Complete' : 'Reopen';
  const action = `${verb.toLowerCase()} the ${input.ids.length > 1 ? 'tasks' : 'task'}`;
  const violations = new Violations();
  const wanted = completed ? 'open task' : 'completed task';
  const targets = await findTargets(workspace, input.ids, input, violations, 'write', wanted);
  const completedAt = completed ? readCompletedAt(workspace, input.completedOn, violations.at('completed-on')) : null;
  for (const { item } of targets.map(({ stored }) => stored).filter(({ item }) => !item.isTask)) {
    const entry = leadEntry(item);
    violations.at('id')(
      'not-a-task',
      `${quoted(entry.title)} is ${aKind(kindOf(item, entry)).toLowerCase()}, not a task.`,
    );
  }
  violations.check(action);

  const draft = await Draft.begin(workspace);
  const isDated = input.completedOn !== undefined;
  const step = { workspace, draft, violations, targets, state: { completed, completedAt }, isDated };
  const completions: Completion[] = [];
  const latest = new Map<string, Item>();
  for (const target of targets) completions.push(await setState(step, target, latest));
  violations.check(action);
  const [only, another] = targets;
  const what = only && !another ? quoted(leadEntry(only.stored.item).title) : counted(targets.length, 'task');
  return draft.plan(`${verb} ${what}`, completions);
}
