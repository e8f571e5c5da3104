import { Failure } from '../../model/failure.ts';
import { PreconditionViolation, type Violation } from '../../model/violation.ts';
import { Cancelled, UsageError } from '../command.ts';

/** How a command that threw ends. */
export interface Outcome {
  readonly status: 1 | 2 | 3 | 130;
  /** The line above the list of errors. */
  readonly heading: string | null;
  readonly errors: readonly Violation[];
}

const single = (status: Outcome['status'], code: string, message: string): Outcome => ({
  status,
  heading: null,
  errors: [{ code, field: null, message }],
});

export function outcomeOf(error: unknown, path: string): Outcome {
  if (error instanceof PreconditionViolation) {
    const heading = error.action ? `Cannot ${error.action}:` : error.violations.length > 1 ? 'Cannot do that:' : null;
    return { status: 1, heading, errors: error.violations };
  }
  if (error instanceof UsageError) {
    return single(2, 'usage', `${error.message} See "${`caltool ${path}`.trim()} --help".`);
  }
  if (error instanceof Cancelled) return single(130, 'cancelled', 'Cancelled. Nothing was changed.');
  if (error instanceof Failure) return single(3, error.code, error.message);
  const { name, message, syscall } = error as NodeJS.ErrnoException;
  if (name === 'ExitPromptError') return outcomeOf(new Cancelled(), path);
  if (syscall) return single(3, 'storage-failed', message);
  return single(3, 'internal-error', `Something went wrong in caltool: ${message}. Set CALTOOL_DEBUG=1 to see where.`);
}
