import type { Team } from '../calendar/team.ts';
import type { ChangeSet, HistoryEntry } from '../storage/change-set.ts';
import { Draft, type Plan } from '../storage/draft.ts';
import { decodeRecord, defineRecord, isList, isObject, readRecord, userRecord } from '../storage/records.ts';
import type { RecordStore } from '../storage/store.ts';
import type { Violation } from '../violation.ts';
import type { Workspace } from '../workspace.ts';

export type Direction = 'undo' | 'redo';

/** `skipped` stays in force and can no longer be undone; `dropped` was undone and can no longer be redone. */
export type StepState = 'done' | 'undone' | 'skipped' | 'dropped';

/** What one command of a user's changed, and what has become of it. */
export interface Step extends Pick<HistoryEntry, 'number' | 'label' | 'at' | 'items'> {
  readonly state: StepState;
}

const SKIPPED: Readonly<Record<StepState, StepState>> = {
  done: 'skipped',
  skipped: 'skipped',
  undone: 'dropped',
  dropped: 'dropped',
};

/** A user's steps, oldest first. Doing something new drops whatever was undone, as in an editor. */
export function stepsOf(history: readonly HistoryEntry[], own: ReadonlySet<HistoryEntry>): Step[] {
  const steps = new Map<number, Step>();
  for (const entry of history) {
    const { number, label, at, items, role, target } = entry;
    if (role === 'do' && own.has(entry)) {
      for (const step of steps.values()) {
        if (step.state === 'undone') steps.set(step.number, { ...step, state: 'dropped' });
      }
      steps.set(number, { number, label, at, items, state: 'done' });
    }
    // Whoever made it: taking back a change of one's own id is made under another id than the change was.
    const step = target === null ? undefined : steps.get(target);
    if (!step) continue;
    steps.set(step.number, {
      ...step,
      state: role === 'undo' ? 'undone' : role === 'redo' ? 'done' : SKIPPED[step.state],
    });
  }
  return [...steps.values()];
}

/** The steps that can be undone or redone, the next one first. */
export function stepsAhead(steps: readonly Step[], direction: Direction): Step[] {
  if (direction === 'redo') return steps.filter(({ state }) => state === 'undone');
  return steps.filter(({ state }) => state === 'done').reverse();
}

/** The last history entry before something happened. Its time tells it from one of another journal, after a restore. */
type Mark = Pick<HistoryEntry, 'number' | 'at'>;

/** For how long an id was one user's. An id can be changed, and then given to somebody else. */
interface Tenure {
  readonly id: string;
  readonly since: Mark | null;
  /** Absent while it lasts. */
  readonly until?: Mark | null;
}

const tenuresRecord = defineRecord({
  key: (user: string) => userRecord(user, 'ids'),
  version: 1,
  check: isList<Tenure>,
});

async function readTenures(store: RecordStore, user: string): Promise<readonly Tenure[]> {
  return (await readRecord(store, tenuresRecord(user))) ?? [{ id: user, since: null }];
}

function lastMark(history: readonly HistoryEntry[]): Mark | null {
  const last = history.at(-1);
  return last ? { number: last.number, at: last.at } : null;
}

/** The entries that the user made, under whichever id. Changing one's own id is the last thing done under the old. */
export async function entriesBy(
  store: RecordStore,
  user: string,
  history: readonly HistoryEntry[],
): Promise<Set<HistoryEntry>> {
  const after = (mark: Mark | null): number =>
    history.findIndex(({ number, at }) => number === mark?.number && at === mark.at) + 1;
  const spans = (await readTenures(store, user)).flatMap(({ id, since, until }) =>
    history
      .slice(after(since), until === undefined ? undefined : after(until) + 1)
      .filter((entry) => entry.user === id),
  );
  return new Set(spans);
}

/** Effect: a new user's history begins here, whoever had their id before. */
export async function startHistory(draft: Draft, id: string): Promise<void> {
  await draft.setRecord(tenuresRecord(id), [{ id, since: lastMark(await draft.store.history()) }]);
}

/** Effect: what the user did under the old id is in their history under the new. Call it once their records have moved. */
export async function carryHistory(draft: Draft, from: string, to: string): Promise<void> {
  const mark = lastMark(await draft.store.history());
  const ended = (await readTenures(draft.store, from)).map((tenure) => ({ until: mark, ...tenure }));
  await draft.setRecord(tenuresRecord(to), [...ended, { id: to, since: mark }]);
}

interface HostStep {
  readonly host: string;
  readonly count: number;
}

const stepRecord = defineRecord({
  key: (user: string) => userRecord(user, 'host-step'),
  version: 1,
  check: isObject<HostStep>,
});

/**
 * Precondition: none.
 * Effect: the history has a step for a change to a host's directory. Without one, an undo that was meant for that
 * change would take back whatever was done here before it.
 */
export async function planHostStep(workspace: Workspace, { name }: Team, label: string): Promise<Plan<null>> {
  const draft = await Draft.begin(workspace);
  const record = stepRecord(workspace.user.id);
  const step: HostStep = { host: name, count: ((await draft.record(record))?.count ?? 0) + 1 };
  await draft.setRecord(record, step);
  return draft.plan(label, null);
}

/** Why the step cannot be undone, if it stands for a change to a host's directory. */
export function madeOnHost({ changes, user }: ChangeSet): Violation | null {
  const [change, ...others] = changes;
  const record = stepRecord(user);
  if (change?.type !== 'record' || change.key !== record.key || others.length > 0) return null;
  const step = decodeRecord(record, change.after);
  if (!step) return null;
  const message = `That changed the directory of ${step.host}. Change it back with an admin command, or undo it on the host itself.`;
  return { code: 'made-on-host', field: null, message };
}
