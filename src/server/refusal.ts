import { Failure } from '../model/failure.ts';
import { PreconditionViolation, type Violation } from '../model/violation.ts';
import { asWords } from '../model/wording.ts';
import { faultText } from './log.ts';
import { MEGABYTE } from './options.ts';
import type { Service } from './service.ts';

interface Extras {
  readonly headers?: Readonly<Record<string, string>>;
  /** The XML of the WebDAV precondition that failed. */
  readonly condition?: string;
  readonly violations?: readonly Violation[];
}

/** A request that is answered with an error status. Nothing has changed. */
export class Refusal extends Error {
  readonly status: number;
  readonly code: string;
  readonly extras: Extras;

  constructor(status: number, code: string, message: string, extras: Extras = {}) {
    super(message);
    this.status = status;
    this.code = code;
    this.extras = extras;
  }

  /** As a command's `--json` gives them. */
  get errors(): readonly Violation[] {
    return this.extras.violations ?? [{ code: this.code, field: null, message: this.message }];
  }
}

export const badRequest = (message: string): Refusal => new Refusal(400, 'request-invalid', message);
export const notFound = (): Refusal => new Refusal(404, 'not-found', 'There is nothing at this address.');

/** What the client is told of any error. The cause of a fault on our side goes to the log alone. */
export function refusalOf(error: unknown, { log, options }: Service): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof PreconditionViolation) {
    const { violations, message } = error.worded(asWords);
    const code = violations[0]?.code ?? 'not-allowed';
    return new Refusal(code === 'changed-meanwhile' ? 409 : 403, code, message, { violations });
  }
  const { statusCode = 500, message } = error as Error & { statusCode?: number };
  if (statusCode === 413)
    return new Refusal(413, 'body-too-large', `A request may have ${options.bodyBytes / MEGABYTE} MB at most.`);
  if (statusCode < 500) return new Refusal(statusCode, 'request-invalid', message);
  log.notice(faultText(error));
  if (!(error instanceof Failure)) return new Refusal(500, 'server-failed', 'The server failed. Its log says why.');
  const status = error.code === 'disk-full' ? 507 : 503;
  return new Refusal(status, error.code, 'The server cannot use its storage. Its log says why.');
}
