import type { Context } from '../../commands/context.ts';
import { DRY_RUN_NOTICE } from '../../format/reports/dry-run.ts';
import type { Workspace } from '../../model/workspace.ts';
import { changes } from '../operation.ts';
import { type InputOf, type OperationName, operationNamed, type ResultOf } from '../table.ts';

export interface Performance {
  /** Only find out what would come of it, and say nothing: for a form that checks its answers. */
  readonly rehearsal?: boolean;
}

async function performHere<N extends OperationName>(
  context: Context,
  workspace: Workspace,
  name: N,
  input: InputOf<N>,
  rehearsal: boolean,
): Promise<ResultOf<N>> {
  const operation = operationNamed(name);
  if ('plan' in operation) {
    if (rehearsal) return (await operation.plan(workspace, input)).result;
    return context.apply((held) => operation.plan(held, input));
  }
  const result = await operation.run(workspace, input, { dryRun: rehearsal || context.flags.dryRun });
  if (changes(operation) && context.flags.dryRun) context.notice(DRY_RUN_NOTICE);
  return result;
}

/** The one place where a command's call goes either to the model here or to a caltool host. */
export async function perform<N extends OperationName>(
  context: Context,
  name: N,
  input: InputOf<N>,
  { rehearsal = false }: Performance = {},
): Promise<ResultOf<N>> {
  const workspace = await context.workspace();
  if (workspace.hosts && !context.flags.local) {
    const { performOnHost } = await import('./on-host.ts');
    const done = await performOnHost(context, workspace, name, input, rehearsal);
    if (done) return done.result;
  }
  return performHere(context, workspace, name, input, rehearsal);
}

export const rehearse = <N extends OperationName>(context: Context, name: N, input: InputOf<N>): Promise<ResultOf<N>> =>
  perform(context, name, input, { rehearsal: true });

/** The directory that the admin commands work on, as it is now, and the user in it. */
export async function currentDirectory(context: Context): Promise<Workspace> {
  const workspace = await context.workspace();
  if (!workspace.hosts || context.flags.local) return workspace;
  return (await import('./on-host.ts')).withHostsDirectory(context, workspace);
}
