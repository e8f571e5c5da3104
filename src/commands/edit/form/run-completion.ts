import { itemJson, occurrenceJson } from '../../../format/occurrence/occurrence-json.ts';
import { formatCompletion } from '../../../format/reports/edit-report.ts';
import { type CompletionsInput, planCompletions } from '../../../model/edit/tasks/complete.ts';
import type { Context } from '../../context.ts';

export async function runCompletion(context: Context, input: CompletionsInput, completed: boolean): Promise<void> {
  const completions = await context.apply((workspace) => planCompletions(workspace, input, completed));
  const { zone } = await context.workspace();
  await context.print(
    () => {
      const rows = completions.map(({ detail, next }) => ({
        ...itemJson(detail, zone),
        next: next && occurrenceJson(next, zone),
      }));
      return input.ids.length > 1 ? rows : rows[0];
    },
    (look) => completions.map((one) => formatCompletion(completed ? 'Completed' : 'Reopened', one, look)).join('\n'),
  );
}
