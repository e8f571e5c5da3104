import { formatHistory, formatOutcomes, formatStep, stepJson } from '../../format/reports/history.ts';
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
import { defineCommand, type Flag, noEffect, type Operand, switchFlag, UsageError, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';

const COUNT_OPERAND: Operand = { syntax: '[count]', help: 'how many steps (default: 1)' };

function stepFlags(direction: Direction): Record<'partly' | 'skip', Flag<boolean>> {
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

async function takeSteps(context: Context, direction: Direction, text: string, input: StepInput): Promise<void> {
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
    (display) => formatOutcomes(outcomes, direction, display),
  );
}

export const undoCommand = defineCommand({
  description:
    'A step is all that one of your commands changed, a whole import included. Its files come back byte for byte. If something else has changed one of them since, undo names it and changes nothing.',
  operands: [COUNT_OPERAND],
  flags: stepFlags('undo'),
  examples: [
    'caltool undo',
    'caltool undo 3 --dry-run  # see what going three steps back would do',
    'caltool undo --skip',
  ],
  run: (context, [count = '1'], flags) => takeSteps(context, 'undo', count, flags),
});

export const redoCommand = defineCommand({
  description: 'What you undid can be redone until you change something else.',
  operands: [COUNT_OPERAND],
  flags: stepFlags('redo'),
  examples: ['caltool redo', 'caltool redo 3'],
  run: (context, [count = '1'], flags) => takeSteps(context, 'redo', count, flags),
});

const SHOWN_ON_A_TERMINAL = 20;

export const historyCommand = defineCommand({
  description:
    'The latest comes first. A step is done, undone, skipped (it stays, and can no longer be undone) or dropped (it was undone, and can no longer be redone).',
  operands: [{ syntax: '[step]', help: 'the number of a step, to see the items that it changed' }],
  flags: { limit: valueFlag('N', `list so many steps (default: ${SHOWN_ON_A_TERMINAL} on a terminal, else all)`) },
  examples: ['caltool history', 'caltool history 12', 'caltool history --limit 100'],
  async run(context, [number], flags) {
    const workspace = await context.workspace();
    if (number !== undefined) {
      if (flags.limit !== undefined) context.notice(noEffect('limit', 'on a single step'));
      const { step, effects } = await readStep(workspace, number);
      return context.print(
        () => ({ ...stepJson(step, workspace.zone), ...effects }),
        (display) => formatStep(step, effects, display),
      );
    }
    const all = (await readSteps(workspace)).reverse();
    const usual = context.surface().isTerminal && !context.flags.json ? SHOWN_ON_A_TERMINAL : all.length;
    const steps = all.slice(0, flags.limit === undefined ? usual : requireCount(flags.limit, 'limit'));
    await context.print(
      () => steps.map((step) => stepJson(step, workspace.zone)),
      (display) => formatHistory(steps, display),
    );
    if (flags.limit === undefined && steps.length < all.length) {
      context.notice(`--limit ${all.length} shows ${counted(all.length - steps.length, 'earlier step')} as well.`);
    }
  },
});
