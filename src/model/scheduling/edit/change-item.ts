import { whenOf } from '../../agenda/occurrence.ts';
import { type ItemDetail, itemDetail } from '../../agenda/read-occurrence.ts';
import { targetCalendar } from '../../calendar/open-calendars.ts';
import { durationText, parseMinutes } from '../../input/duration.ts';
import { DURATION_RANGE, type Item, leadEntry } from '../../item/item.ts';
import { ITEM_FIELDS, type ItemInput, mentions, TIME_FIELDS } from '../../item/item-input.ts';
import { appearanceAt, appearances } from '../../recurrence/expand.ts';
import type { Calendar } from '../../storage/calendar.ts';
import { Draft, type Plan } from '../../storage/draft.ts';
import { windowOf } from '../../storage/slot.ts';
import { isoDate } from '../../time/plain-date.ts';
import { Violations } from '../../violation.ts';
import { counted, didYouMean, fieldName, fieldRef, listed, quoted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import { noteDoubts } from '../note-doubts.ts';
import { currentInput } from './current-input.ts';
import { partsOf, type Scope } from './parts.ts';
import { revise } from './revise.ts';
import { changesNothing, savePart } from './save-part.ts';
import { byItem, distinct, findTarget, type Target, type TargetInput, together } from './target.ts';

export interface ChangeInput extends TargetInput {
  readonly fields?: ItemInput;
  /** Fields to clear, by the names of their flags. */
  readonly clear?: readonly string[];
  /** The calendar to move it to. */
  readonly moveTo?: string | undefined;
  /** The new start comes of an offset, so every occurrence of a series goes as far, whatever days its rule names. */
  readonly isShift?: boolean | undefined;
}

export interface Changed {
  readonly scope: Scope;
  /** The first occurrence that was changed. After a split, it has the new id. */
  readonly detail: ItemDetail;
  /** It was as asked already. */
  readonly isSame?: boolean | undefined;
  /** Of a series or its rest that is deleted: how many occurrences go. Null if it has no end, or too many to count. */
  readonly occurrences?: number | null;
}

/** An item always has a title and a length, and `anyRoom` is no field. */
const NEVER_EMPTY: readonly (keyof ItemInput)[] = ['title', 'duration', 'endTime', 'anyRoom'];
const CLEARED_FIELDS = ITEM_FIELDS.filter((field) => !NEVER_EMPTY.includes(field));
export const CLEARABLE: readonly string[] = CLEARED_FIELDS.map(fieldName);
const OTHER_NAMES = new Map([
  ['reminder', 'remind'],
  ['reminders', 'remind'],
  ['recurrence', 'repeat'],
  ['title', 'title'],
]);

function withCleared(fields: ItemInput, names: readonly string[], violations: Violations): ItemInput {
  const invalid = (message: string): null => violations.at('clear')('field-invalid', message);
  const cleared: Record<string, null> = {};
  for (const typed of names.flatMap((list) => list.split(',')).map((name) => name.trim().toLowerCase())) {
    const name = OTHER_NAMES.get(typed) ?? typed;
    const field = [...CLEARED_FIELDS, 'title' as const].find((known) => fieldName(known) === name);
    const hint = didYouMean(typed, CLEARABLE) || ` Name ${listed(CLEARABLE, 'or')}.`;
    if (!field) invalid(`${quoted(typed)} cannot be cleared.${hint}`);
    else if (mentions(fields, [field])) invalid(`${fieldRef(field)} is both given and cleared.`);
    else cleared[field] = null;
  }
  return { ...fields, ...cleared };
}

/** Whether the input asks for any change. */
export function asksForChange({ fields = {}, clear = [], moveTo }: Omit<ChangeInput, 'id'>): boolean {
  return mentions(fields, ITEM_FIELDS) || clear.length > 0 || moveTo !== undefined;
}

/** The fields with a duration such as "+15m" or "-1d" worked out from the length that the target has. */
export function withWholeLength(
  workspace: Workspace,
  target: Target,
  fields: ItemInput,
  violations: Violations,
): ItemInput {
  const [, sign, amount = ''] = /^\s*([+-])(.+)$/.exec(fields.duration ?? '') ?? [];
  const [more, own] = [amount, sign ? currentInput(workspace, target).values.duration : ''].map((text) =>
    parseMinutes(text ?? ''),
  );
  if (typeof more !== 'number' || typeof own !== 'number' || target.stored.item.isTask) return fields;
  const minutes = Math.round(sign === '-' ? own - more : own + more);
  if (minutes >= 1) return { ...fields, duration: durationText(minutes) };
  const title = quoted(leadEntry(target.stored.item).title);
  violations.at('duration')(
    'duration-invalid',
    `${title} lasts only ${durationText(own)}, and a duration must be ${DURATION_RANGE}.`,
  );
  return { ...fields, duration: undefined };
}

/** A target with what is asked of it. */
interface Request extends Target {
  readonly input: ItemInput;
  readonly destination: Calendar | null;
  readonly isShift: ChangeInput['isShift'];
}

async function readRequest(workspace: Workspace, change: ChangeInput, violations: Violations): Promise<Request | null> {
  const target = await findTarget(workspace, change, violations);
  const input = withCleared(change.fields ?? {}, change.clear ?? [], violations);
  if (!asksForChange(change))
    violations.at(null)('nothing-changed', `Say what to change, with a flag such as ${fieldRef('time')}.`);
  const named =
    change.moveTo === undefined ? undefined : await targetCalendar(workspace, change.moveTo, violations.at('move-to'));
  if (!target) return null;
  const destination = named === undefined ? target.calendar : named;
  return {
    ...target,
    destination,
    isShift: change.isShift,
    input: withWholeLength(workspace, target, input, violations),
  };
}

interface Step {
  readonly workspace: Workspace;
  readonly draft: Draft;
  readonly violations: Violations;
  /** The UIDs of all the items that it changes. */
  readonly alongside: readonly string[];
}

/** Revises each of the requests for one item, and saves the item once. */
async function changeItem(step: Step, requests: readonly [Request, ...Request[]]): Promise<Changed[]> {
  const { workspace, draft, violations, alongside } = step;
  const target = together(requests);
  const { destination } = target;
  const parts = partsOf(target);
  const revised: Item[] = [];
  for (const request of requests) {
    const { part, rest } = requests.length > 1 ? partsOf(request) : parts;
    const fromOccurrence = request.occurrence !== null;
    const { input, isShift } = request;
    const one = await revise({ workspace, draft, input, violations, fromOccurrence, isShift }, part, rest);
    if (one) revised.push(one);
  }
  const [first] = revised;
  if (!first || revised.length < requests.length || !destination) return [];
  const changed = { ...first, overrides: revised.flatMap(({ overrides }) => overrides) };
  const part = { target, parts, changed, destination, alongside };
  const detail = await savePart(workspace, draft, part, violations);
  const result = { scope: parts.scope, detail, isSame: changesNothing(part) };
  const whole = requests.length > 1 && detail.occurrence.uid === changed.uid && parts.rejoin?.(changed);
  if (!whole) return [result];
  return requests.map(({ occurrence }) => {
    const moved = occurrence?.original && appearanceAt(whole, occurrence.original);
    return { ...result, detail: itemDetail(workspace, destination, whole, moved ?? undefined) };
  });
}

/** The store cannot tell where the items of one step run into each other, or into the rest of their own series. */
function noteOwnOverlaps(
  { workspace: { zone }, draft }: Step,
  moved: readonly Request[],
  results: readonly Changed[],
): void {
  const rests = byItem(moved).flatMap((own) => partsOf(together(own)).rest ?? []);
  const placed = results
    .map(({ detail }) => detail.occurrence)
    .filter((one) => one.kind !== 'task' && !one.transparent);
  for (const [index, { title, when }] of placed.entries()) {
    if (when.type !== 'timed') continue;
    const staying = rests
      .flatMap((rest) =>
        rest.isTask ? [] : appearances(rest, windowOf({ from: when.first, to: when.last }, zone)).list,
      )
      .filter(({ entry }) => entry.status !== 'cancelled' && !entry.transparent)
      .map((one) => ({ title: one.entry.title, when: whenOf(one, zone) }));
    const other = [...placed.slice(index + 1), ...staying].find(
      ({ when: its }) => its.type === 'timed' && its.start < when.end && when.start < its.end,
    );
    if (other) draft.notice(`${quoted(title ?? '')} overlaps ${quoted(other.title ?? '')} on ${isoDate(when.first)}.`);
  }
}

/**
 * Precondition: for each change, that of `findTarget`; a change is asked for (`nothing-changed`); and the fields that it sets meet the
 * clauses of scheduling. Those that it leaves alone are not checked.
 * Effect: the occurrences in scope have the new values, and the others are as they were. This and the following
 * become a series with a new UID, unless there are no earlier ones.
 */
export async function planChanges(
  workspace: Workspace,
  changes: readonly ChangeInput[],
  verb: 'Change' | 'Move',
): Promise<Plan<Changed[]>> {
  const violations = new Violations();
  const read: Request[] = [];
  for (const change of changes) read.push(...[(await readRequest(workspace, change, violations)) ?? []].flat());
  const requests = distinct(read);
  const draft = await Draft.begin(workspace);
  const step = { workspace, draft, violations, alongside: requests.map(({ stored }) => stored.item.uid) };
  const results: Changed[] = [];
  for (const own of byItem(requests)) results.push(...(await changeItem(step, own)));
  // A faulty field is reported for each item, but is one fault.
  const faults = new Map(violations.list.splice(0).map((fault) => [`${fault.field} ${fault.message}`, fault]));
  violations.list.push(...faults.values());
  const first = violations.require(
    requests[0] ?? null,
    `${verb.toLowerCase()} the ${changes.length > 1 ? 'items' : 'item'}`,
  );

  if (verb === 'Change') noteDoubts(workspace, draft, first.input, results[0]?.detail.occurrence.title ?? null);
  const moved = requests.filter(({ input }) => mentions(input, TIME_FIELDS));
  if (moved.length > 0) noteOwnOverlaps(step, moved, results);
  const what = requests.length > 1 ? counted(requests.length, 'item') : quoted(leadEntry(partsOf(first).part).title);
  return draft.plan(`${verb} ${what}`, results);
}

/** Likewise for one change. */
export async function planChange(workspace: Workspace, change: ChangeInput): Promise<Plan<Changed>> {
  const plan = await planChanges(workspace, [change], 'Change');
  return { ...plan, result: plan.result[0] as Changed };
}
