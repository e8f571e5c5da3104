import { formatOutcomes, stepJson } from '../../../format/reports/history.ts';
import { planStep, type StepInput, type StepOutcome } from '../../../model/history/plan-step.ts';
import { requireCount } from '../../../model/history/read-history.ts';
import type { Direction } from '../../../model/history/steps.ts';
import type { ChangeSet } from '../../../model/storage/change-set.ts';
import { counted } from '../../../model/wording.ts';
import { type Flag, type Operand, switchFlag, UsageError } from '../../command.ts';
import type { Context } from '../../context.ts';

export const COUNT_OPERAND: Operand = { syntax: '[count]', help: 'how many steps (default: 1)' };

export function stepFlags(direction: Direction): Record<'partly' | 'skip', Flag<boolean>> {
  return {
    partly: switchFlag(`leave the items that something else has changed since, and ${direction} the rest`),
    skip: switchFlag('pass over the step for good and change nothing, to reach the next'),
  };
}

/** The change sets of up to so many steps. Throws if any would be refused, before the first is made. */
async function preview(context: Context, direction: Direction, input: StepInput, count: number): Promise<ChangeSet[]> {
  const workspace = await context.workspace();
  const previewed: ChangeSet[] = [];
  for (;;) {
    const { changeSet, result } = await planStep(workspace, direction, { ...input, previewed });
    if (previewed.push(changeSet) === count) return previewed;
    if (result.next !== null && !result.changesId) continue;
    const why = result.changesId
      ? `that changes your id, so ${direction} the rest under the other`
      : `there is no more to ${direction}`;
    context.notice(`Stopping after ${counted(previewed.length, 'step')}: ${why}.`);
    return previewed;
  }
}

export async function takeSteps(context: Context, direction: Direction, text: string, input: StepInput): Promise<void> {
  if (input.skip && input.partly) throw new UsageError('Give --skip or --partly, not both.');
  const count = requireCount(text, 'count');
  const planned = count > 1 ? await preview(context, direction, input, count) : null;
  const workspace = await context.workspace();
  const outcomes: StepOutcome[] = [];
  while (outcomes.length < (planned?.length ?? 1)) {
    const previewed = context.flags.dryRun ? planned?.slice(0, outcomes.length) : [];
    const progress = context.progress(direction === 'undo' ? 'Undoing' : 'Redoing');
    outcomes.push(await context.apply((now) => planStep(now, direction, { ...input, previewed }), progress));
  }
  const touched = outcomes.flatMap(({ effects }) => effects.items.map(({ calendar }) => calendar));
  for (const { name, calendars } of context.flags.dryRun ? [] : (workspace.hosts?.teams ?? [])) {
    if (touched.some((calendar) => calendars.has(calendar))) context.notice(`${name} hears of this at the next sync.`);
  }
  await context.print(
    () => outcomes.map(({ step, effects }) => ({ ...stepJson(step, workspace.zone), ...effects })),
    (look) => formatOutcomes(outcomes, direction, look),
  );
}
