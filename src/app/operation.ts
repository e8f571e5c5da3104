import type { z } from 'zod';
import type { Plan } from '../model/storage/draft.ts';
import type { Workspace } from '../model/workspace.ts';

type Inputs = typeof import('./schemas/inputs.ts');
type Results = typeof import('./schemas/results.ts');

/**
 * What an operation works on, which decides where it is done: the `directory`; people's `calendars`; a `meeting` or another `new-item`, whose
 * input may name a `calendar`; or a stored `item`, whose input has its `id`.
 */
export type Subject = 'directory' | 'calendars' | 'meeting' | 'new-item' | 'item';

/** The schemas are picked from modules that the caller loads, so that an operation done locally needs no validator. */
interface Described<Input, Result> {
  readonly on: Subject;
  input(from: Inputs): z.ZodType<Input>;
  result(from: Results): z.ZodType<Result>;
}

export interface Planned<Input, Result> extends Described<Input, Result> {
  plan(workspace: Workspace, input: Input): Promise<Plan<Result>>;
}

/** It only reads, unless it `setsSecret`: secrets are in no change set. */
export interface Direct<Input, Result> extends Described<Input, Result> {
  readonly setsSecret?: true;
  run(workspace: Workspace, input: Input, options: { readonly dryRun: boolean }): Promise<Result>;
}

export type Operation<Input = unknown, Result = unknown> = Planned<Input, Result> | Direct<Input, Result>;

/** The result's type is that of the model, and the compiler holds the schema to it. */
export function reading<Input, Result>(
  on: Subject,
  input: (from: Inputs) => z.ZodType<Input>,
  result: (from: Results) => z.ZodType<NoInfer<Result>>,
  run: Direct<Input, Result>['run'],
): Direct<Input, Result> {
  return { on, input, result, run };
}

export function changing<Input, Result>(
  on: Subject,
  input: (from: Inputs) => z.ZodType<Input>,
  result: (from: Results) => z.ZodType<NoInfer<Result>>,
  plan: Planned<Input, Result>['plan'],
): Planned<Input, Result> {
  return { on, input, result, plan };
}

export function changes(operation: Operation): boolean {
  return 'plan' in operation || operation.setsSecret === true;
}
