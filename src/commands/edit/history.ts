import type { InputOf } from '../../app/table.ts';
import { formatHistory, formatOutcomes, formatStep, stepJson } from '../../format/reports/history.ts';
import type { Direction } from '../../model/history/steps.ts';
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

async function takeSteps(context: Context, direction: Direction, input: InputOf<'history/undo'>): Promise<void> {
  if (input.skip && input.partly) throw new UsageError('Give --skip or --partly, not both.');
  const { zone } = await context.workspace();
  const outcomes = await context.app.call(`history/${direction}`, input);
  await context.print(
    () => outcomes.map(({ step, effects }) => ({ ...stepJson(step, zone), ...effects })),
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
  run: (context, [count], flags) => takeSteps(context, 'undo', { ...flags, count }),
});

export const redoCommand = defineCommand({
  description: 'What you undid can be redone until you change something else.',
  operands: [COUNT_OPERAND],
  flags: stepFlags('redo'),
  examples: ['caltool redo', 'caltool redo 3'],
  run: (context, [count], flags) => takeSteps(context, 'redo', { ...flags, count }),
});

const SHOWN_ON_A_TERMINAL = 20;

export const historyCommand = defineCommand({
  description:
    'The latest comes first. A step is done, undone, skipped (it stays, and can no longer be undone) or dropped (it was undone, and can no longer be redone).',
  operands: [{ syntax: '[step]', help: 'the number of a step, to see the items that it changed' }],
  flags: { limit: valueFlag('N', `list so many steps (default: ${SHOWN_ON_A_TERMINAL} on a terminal, else all)`) },
  examples: ['caltool history', 'caltool history 12', 'caltool history --limit 100'],
  async run(context, [number], flags) {
    const { zone } = await context.workspace();
    if (number !== undefined) {
      if (flags.limit !== undefined) context.notice(noEffect('limit', 'on a single step'));
      const { step, effects } = await context.app.call('history/step', { step: number });
      return context.print(
        () => ({ ...stepJson(step, zone), ...effects }),
        (display) => formatStep(step, effects, display),
      );
    }
    const usual = context.surface().isTerminal && !context.flags.json ? String(SHOWN_ON_A_TERMINAL) : undefined;
    const { steps, total } = await context.app.call('history/list', { limit: flags.limit ?? usual });
    await context.print(
      () => steps.map((step) => stepJson(step, zone)),
      (display) => formatHistory(steps, display),
    );
    if (flags.limit === undefined && steps.length < total) {
      context.notice(`--limit ${total} shows ${counted(total - steps.length, 'earlier step')} as well.`);
    }
  },
});
