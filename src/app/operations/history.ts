import {
  planStep,
  readStep,
  readSteps,
  requireCount,
  type StepInput,
  type StepOutcome,
} from '../../model/history/plan-step.ts';
import type { Direction } from '../../model/history/steps.ts';
import type { ChangeSet } from '../../model/storage/change-set.ts';
import { counted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import type { Application } from '../application.ts';
import { changing, type Given, reading } from '../operation.ts';

/** The change sets of up to so many steps. Throws if any would be refused, before the first is made. */
async function preview(workspace: Workspace, direction: Direction, input: StepInput, count: number) {
  const previewed: ChangeSet[] = [];
  for (;;) {
    const { changeSet, result } = await planStep(workspace, direction, { ...input, previewed });
    if (previewed.push(changeSet) === count) return previewed;
    if (result.next !== null && !result.changesId) continue;
    const why = result.changesId
      ? `that changes your id, so ${direction} the rest under the other`
      : `there is no more to ${direction}`;
    workspace.notify(`Stopping after ${counted(previewed.length, 'step')}: ${why}.`);
    return previewed;
  }
}

/** Each step is a commit of its own, so that each can be taken back on its own. */
async function takeSteps(app: Application, direction: Direction, { count = '1', ...input }: Given<'steps'>) {
  const wanted = requireCount(count, 'count');
  const workspace = await app.workspace();
  const planned = wanted > 1 ? await preview(workspace, direction, input, wanted) : null;
  const outcomes: StepOutcome[] = [];
  while (outcomes.length < (planned?.length ?? 1)) {
    const previewed = app.dryRun ? planned?.slice(0, outcomes.length) : [];
    const progress = app.progress(direction === 'undo' ? 'Undoing' : 'Redoing');
    outcomes.push(await app.commit((now) => planStep(now, direction, { ...input, previewed }), progress));
  }
  const touched = outcomes.flatMap(({ effects }) => effects.items.map(({ calendar }) => calendar));
  for (const { name, calendars } of app.dryRun ? [] : (workspace.hosts?.teams ?? [])) {
    if (touched.some((calendar) => calendars.has(calendar))) app.notify(`${name} hears of this at the next sync.`);
  }
  return outcomes;
}

// biome-ignore format: a table
export const HISTORY = {
  undo: changing((s) => s.steps, (app, input) => takeSteps(app, 'undo', input)),
  redo: changing((s) => s.steps, (app, input) => takeSteps(app, 'redo', input)),
  step: reading((s) => s.step, (ws, { step }) => readStep(ws, step)),
  /** The latest step comes first. */
  list: reading((s) => s.limited, async (ws, { limit }) => {
    const all = (await readSteps(ws)).reverse();
    return { steps: limit === undefined ? all : all.slice(0, requireCount(limit, 'limit')), total: all.length };
  }),
};
