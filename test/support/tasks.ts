import { planCompletions } from '../../src/model/scheduling/edit/complete-task.ts';

/** The planner for one task, whose result is that task's alone. */
const forOne =
  (completed: boolean) =>
  async (workspace, { id, ...input }) => {
    const plan = await planCompletions(workspace, { ...input, ids: [id] }, completed);
    return { ...plan, result: plan.result[0] };
  };

export const planComplete = forOne(true);
export const planReopen = forOne(false);
