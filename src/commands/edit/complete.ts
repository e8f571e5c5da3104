import { itemJson, occurrenceJson } from '../../format/occurrence/occurrence-json.ts';
import { formatCompletion } from '../../format/reports/edit-report.ts';
import type { CompletionsInput } from '../../model/scheduling/edit/complete-task.ts';
import { defineCommand, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { IDS_OPERAND, SCOPE_FLAGS, targetsFrom } from './scope-flags.ts';

async function runCompletion(context: Context, input: CompletionsInput, completed: boolean): Promise<void> {
  const completions = await context.app.call(completed ? 'items/complete' : 'items/reopen', input);
  const { zone } = await context.workspace();
  await context.print(
    () => {
      const rows = completions.map(({ detail, next }) => ({
        ...itemJson(detail, zone),
        next: next && occurrenceJson(next, zone),
      }));
      return input.ids.length > 1 ? rows : rows[0];
    },
    (display) =>
      completions.map((one) => formatCompletion(completed ? 'Completed' : 'Reopened', one, display)).join('\n'),
  );
}

export const completeCommand = defineCommand({
  description: 'Of a repeating task, the first open occurrence is completed, and the next stays open.',
  operands: [IDS_OPERAND],
  flags: { completedOn: valueFlag('DATE', 'the day on which it was done, or none (default: today)'), ...SCOPE_FLAGS },
  examples: ['caltool done k3f9 m2xq', 'caltool edit complete k3f9 --completed-on yesterday'],
  async run(context, ids, flags) {
    await runCompletion(
      context,
      { ...(await targetsFrom(context, ids, flags, 'open task')), completedOn: flags.completedOn },
      true,
    );
  },
});

export const reopenCommand = defineCommand({
  description:
    'The day of completion is cleared. A repeating task is reopened as a whole unless you name an --occurrence.',
  operands: [IDS_OPERAND],
  flags: SCOPE_FLAGS,
  examples: ['caltool edit reopen k3f9', 'caltool edit reopen k3f9 --occurrence 2027-02-15'],
  async run(context, ids, flags) {
    await runCompletion(context, await targetsFrom(context, ids, flags, 'completed task'), false);
  },
});
