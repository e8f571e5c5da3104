import type { z } from 'zod';
import type { Plan } from '../model/storage/draft.ts';
import type { Workspace } from '../model/workspace.ts';
import type { Application } from './application.ts';

type Inputs = typeof import('./schemas/inputs.ts');
type Results = typeof import('./schemas/results.ts');

/**
 * What an operation works on, which decides whether a caltool host does it: the `directory`; other people's
 * `calendars`; a `meeting` or another `new-item`, whose input may name a `calendar`; or a stored `item`, whose input
 * has its `id`.
 */
export type Subject = 'directory' | 'calendars' | 'meeting' | 'new-item' | 'item';

/** A schema is built from a module that the caller loads, so that only foreign input costs the start of a validator. */
export type InputSchema<Input> = (from: Inputs) => z.ZodType<Input>;

/** The input that the schema of this name lets through. */
export type Given<Name extends keyof Inputs> = z.output<Inputs[Name]>;

/** One thing that caltool can do. */
export interface Operation<Input = unknown, Result = unknown> {
  readonly input: InputSchema<Input>;
  readonly effect: 'reads' | 'changes';
  /** Present if a caltool host can do it. Its name is then a route of the host's API, and public. */
  readonly onHost?: { readonly subject: Subject; result(from: Results): z.ZodType<Result> };
  /** What is done here first, wherever the operation itself is done. */
  before?(app: Application, input: Input): Promise<void>;
  /** Does it here. */
  run(app: Application, input: Input): Promise<Result>;
}

/** An operation that only reads, with a model method. */
export function reading<Input, Result>(
  input: InputSchema<Input>,
  read: (workspace: Workspace, input: Input, app: Application) => Result | Promise<Result>,
): Operation<Input, Result> {
  return { input, effect: 'reads', run: async (app, given) => read(await app.workspace(), given, app) };
}

/** An operation whose model method gives a plan, which is then committed. */
export function planning<Input, Result>(
  input: InputSchema<Input>,
  plan: (workspace: Workspace, input: Input) => Promise<Plan<Result>>,
): Operation<Input, Result> {
  return { input, effect: 'changes', run: (app, given) => app.commit((workspace) => plan(workspace, given)) };
}

/** An operation that changes more than one plan can hold, such as a secret or a server. It must heed `app.dryRun`. */
export function changing<Input, Result>(
  input: InputSchema<Input>,
  run: Operation<Input, Result>['run'],
): Operation<Input, Result> {
  return { input, effect: 'changes', run };
}

/** The same operation, which a host may do. The result's type is the model's, and the compiler holds the schema to it. */
export function onHost<Input, Result>(
  subject: Subject,
  result: (from: Results) => z.ZodType<NoInfer<Result>>,
  operation: Operation<Input, Result>,
): Operation<Input, Result> {
  return { ...operation, onHost: { subject, result } };
}

/** The same operation, with a step that is taken here before it is done here or on a host. */
export function preceded<Input, Result>(
  before: (app: Application, input: NoInfer<Input>) => Promise<void>,
  operation: Operation<Input, Result>,
): Operation<Input, Result> {
  return { ...operation, before };
}

/** What a change says in place of being made. */
export const DRY_RUN_NOTICE = 'Dry run: nothing was changed.';
