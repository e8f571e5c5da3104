import { rightsOn } from '../../model/access/rights.ts';
import { checkWritable } from '../../model/calendar/open-calendars.ts';
import type { Calendar } from '../../model/storage/calendar.ts';
import type { Planner } from '../../model/storage/draft.ts';
import type { Workspace } from '../../model/workspace.ts';
import type { Caller } from '../access/gate.ts';
import { Refusal } from '../refusal.ts';
import type { Target } from './paths.ts';
import type { Listings } from './resources/listings.ts';
import { element, XML_TYPE, xmlDocument } from './xml.ts';

/** One request, as a verb or a report gets it. */
export interface Exchange extends Caller {
  /** Commits the plan, if the request's If header holds. */
  commit<T>(planner: Planner<T>): Promise<T>;
  readonly target: Target;
  readonly body: Buffer;
  readonly bodyBytes: number;
  readonly canMail: boolean;
  readonly listings: Listings;
  header(name: string): string | undefined;
}

export interface Answer {
  readonly status: number;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: string | Uint8Array;
}

export const CALENDAR_TYPE = 'text/calendar; charset=utf-8';

export function xmlAnswer(status: number, root: string, parts: readonly string[]): Answer {
  return { status, headers: { 'content-type': XML_TYPE }, body: xmlDocument(root, parts) };
}

export const multistatus = (parts: readonly string[]): Answer => xmlAnswer(207, 'd:multistatus', parts);

/** The refusal for a precondition that an RFC names. `content` is XML. */
export function unmet(condition: string, message: string, { status = 403, content = '' } = {}): Refusal {
  return new Refusal(status, condition.replace(/^\w+:/, ''), message, { condition: element(condition, content) });
}

export const etagOf = (version: string): string => `"${version}"`;

/** A proxy that compresses may have weakened the tag, and some clients drop its quotes. */
export function listsVersion(header: string, version: string | null): boolean {
  const tags = header.split(',').map((tag) => tag.trim().replace(/^W\/|"/g, ''));
  return version !== null && (header === '*' || tags.includes(version));
}

export const preconditionFailed = (message: string): Refusal => new Refusal(412, 'precondition-failed', message);

/** If-Match and If-None-Match, for a change to something that has this version, or with null is not there. */
export function checkConditions({ header }: Exchange, version: string | null): void {
  const [wanted, unwanted] = [header('if-match'), header('if-none-match')];
  if (wanted !== undefined && !listsVersion(wanted, version))
    throw preconditionFailed('It has changed since you read it.');
  if (unwanted !== undefined && listsVersion(unwanted, version)) throw preconditionFailed('It exists already.');
}

export function requireWriter({ actor }: Workspace, target: Target): void {
  if (target.type === 'nothing' || ('owner' in target && rightsOn(actor, target).write)) return;
  throw unmet('d:need-privileges', 'You may change only your own calendars.');
}

export function requireWritable(calendar: Calendar): void {
  checkWritable(calendar, (_code, message) => {
    throw unmet('d:need-privileges', message);
  });
}
