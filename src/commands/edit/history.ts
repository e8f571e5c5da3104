import { formatHistory, formatStep, stepJson } from '../../format/reports/history.ts';
import { readSteps } from '../../model/history/plan-step.ts';
import { readStep, requireCount } from '../../model/history/read-history.ts';
import { counted } from '../../model/wording.ts';
import { defineCommand, noEffect, valueFlag } from '../command.ts';

const SHOWN_ON_A_TERMINAL = 20;

export const command = defineCommand({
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
        (look) => formatStep(step, effects, look),
      );
    }
    const all = (await readSteps(workspace)).reverse();
    const usual = context.surface().isTerminal && !context.flags.json ? SHOWN_ON_A_TERMINAL : all.length;
    const steps = all.slice(0, flags.limit === undefined ? usual : requireCount(flags.limit, 'limit'));
    await context.print(
      () => steps.map((step) => stepJson(step, workspace.zone)),
      (look) => formatHistory(steps, look),
    );
    if (flags.limit === undefined && steps.length < all.length) {
      context.notice(`--limit ${all.length} shows ${counted(all.length - steps.length, 'earlier step')} as well.`);
    }
  },
});
