import { asFlag, type Naming, worded } from './wording.ts';

/** One failed clause of a precondition. `code` is public; `field` names the input at fault, as its flag does. */
export interface Violation {
  readonly code: string;
  readonly field: string | null;
  readonly message: string;
  /** With `item-ambiguous`: the first of the items that may be meant, with these fields as an occurrence's JSON has them. */
  readonly candidates?: readonly Readonly<Record<'id' | 'ref' | 'title' | 'start' | 'calendar', string | null>>[];
}

/** Thrown by a model method with every clause that failed. Nothing has changed. */
export class PreconditionViolation extends Error {
  override readonly name = 'PreconditionViolation';
  readonly violations: readonly Violation[];
  /** What was attempted, to follow "Cannot": "schedule the event". */
  readonly action: string | null;
  readonly #unworded: Pick<PreconditionViolation, 'violations' | 'action'>;

  /** Its texts name fields as flags do, unless a front end asks for another way. */
  constructor(violations: readonly Violation[], action: string | null = null, naming: Naming = asFlag) {
    const said = violations.map((violation) => ({ ...violation, message: worded(violation.message, naming) }));
    super(said.map(({ message }) => message).join(' '));
    this.violations = said;
    this.action = action && worded(action, naming);
    this.#unworded = { violations, action };
  }

  /** The clauses with their references to fields, to be passed on in another list. */
  clauses(): readonly Violation[] {
    return this.#unworded.violations;
  }

  /** The same, with the fields named in this way. */
  worded(naming: Naming): PreconditionViolation {
    return new PreconditionViolation(this.clauses(), this.#unworded.action, naming);
  }
}

/** Records a failed clause of one field. Returns null, so that a reader can `return report(…)`. */
export type Report = (code: string, message: string) => null;

/** Collects failed clauses, so that the user hears of all of them at once. */
export class Violations {
  readonly list: Violation[] = [];

  at(field: string | null): Report {
    return (code, message) => {
      this.list.push({ code, field, message });
      return null;
    };
  }

  /** Throws if any clause failed. */
  check(action: string | null = null): void {
    if (this.list.length > 0) throw new PreconditionViolation(this.list, action);
  }

  /** Throws if any clause failed; otherwise returns a value that a reader gives as null only after a report. */
  require<T>(value: T | null, action: string | null = null): T {
    this.check(action);
    if (value === null) throw new Error('A value is missing, but no violation was reported.');
    return value;
  }
}

/** The violation of a single clause. */
export function violation(code: string, field: string | null, message: string): PreconditionViolation {
  return new PreconditionViolation([{ code, field, message }]);
}

/** What a model method has against its input. The messages are not yet worded. */
export async function violationsOf(attempt: Promise<unknown>): Promise<readonly Violation[]> {
  try {
    await attempt;
    return [];
  } catch (error) {
    if (error instanceof PreconditionViolation) return error.clauses();
    throw error;
  }
}
