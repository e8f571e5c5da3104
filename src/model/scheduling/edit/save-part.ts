import { type ItemDetail, itemDetail } from '../../agenda/read-occurrence.ts';
import { itemsByUid } from '../../calendar/find-item.ts';
import { entriesOf, type Item, leadEntry } from '../../item/item.ts';
import { outsideGuests } from '../../meetings/people.ts';
import { saveItem } from '../../meetings/save-item.ts';
import { appearanceAt, firstAppearance } from '../../recurrence/expand.ts';
import { taskAppearance } from '../../recurrence/item-slots.ts';
import { type Calendar, sameCalendar } from '../../storage/calendar.ts';
import type { Draft } from '../../storage/draft.ts';
import type { Slot } from '../../storage/slot.ts';
import type { Violations } from '../../violation.ts';
import { listed, quoted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import { checkNotScheduled, noteOverlaps } from '../clashes.ts';
import { type Parts, standalone } from './parts.ts';
import { isUnchanged, stamped } from './revise.ts';
import { rolledForward } from './roll-task.ts';
import type { Target } from './target.ts';

/** A part of an item with its changes, and where it is to be. */
export interface ChangedPart {
  readonly target: Target;
  readonly parts: Parts;
  readonly changed: Item;
  readonly destination: Calendar;
  /** The UIDs of other items that move in the same step, and so are in nobody's way. */
  readonly alongside?: readonly string[];
}

/** The item as it is stored after a change. */
export function finished(before: Item, item: Item, { now }: Pick<Workspace, 'now'>): Item {
  return stamped(before, rolledForward(item), now);
}

const timesText = (item: Item): string =>
  JSON.stringify(
    entriesOf(item).map(({ start, end, duration, rules, extraDates }) => [start, end, duration, rules, extraDates]),
  );
const namesText = (item: Item): string =>
  JSON.stringify(entriesOf(item).map(({ title, taskPriority }) => [title, taskPriority]));

export function changesNothing({ target, parts, changed, destination }: ChangedPart): boolean {
  return sameCalendar(target.calendar, destination) && isUnchanged(parts.part, changed);
}

/** A change answers only for the clauses of what it changes. */
async function checkAgainstOthers(
  workspace: Workspace,
  draft: Draft,
  change: ChangedPart,
  violations: Violations,
): Promise<void> {
  const { target, parts, changed, destination, alongside = [] } = change;
  const moves = !sameCalendar(target.calendar, destination);
  const isRetimed = timesText(parts.part) !== timesText(changed);
  const own = parts.scope === 'occurrence' ? [target.occurrence, ...(target.others ?? [])] : null;
  const exempt = ({ summary: { uid }, original }: Slot): boolean =>
    uid === changed.uid
      ? !own || own.some((one) => one?.original?.seconds === original?.seconds)
      : alongside.includes(uid);
  if (moves || isRetimed || namesText(parts.part) !== namesText(changed)) {
    await checkNotScheduled(workspace, destination, changed, violations, exempt);
  }
  if (isRetimed) await noteOverlaps(workspace, draft, destination, changed, [changed.uid, ...alongside]);
}

/**
 * Precondition: a new title, time or calendar makes no duplicate (`already-scheduled`); and nobody has to be mailed
 * for what is only a move to another calendar (`not-allowed`).
 * Effect: the draft has the changed part back in its item; or, if it is the second half of a series or leaves the rest
 * for another calendar, as a new item. Returns the first changed occurrence.
 */
export async function savePart(
  workspace: Workspace,
  draft: Draft,
  change: ChangedPart,
  violations: Violations,
): Promise<ItemDetail> {
  const { target, parts, changed, destination } = change;
  const { stored, calendar } = target;
  const moves = !sameCalendar(calendar, destination);
  const detailOf = (item: Item): ItemDetail => {
    const original = changed.main ? null : firstAppearance(changed)?.original;
    return itemDetail(
      workspace,
      destination,
      item,
      (original && appearanceAt(item, original)) ?? taskAppearance(item) ?? undefined,
    );
  };
  if (changesNothing(change)) {
    draft.notice(`${quoted(leadEntry(changed).title)} was like that already.`);
    return itemDetail(workspace, calendar, stored.item, target.occurrence ?? undefined);
  }
  await checkAgainstOthers(workspace, draft, change, violations);

  if (parts.rejoin && (!moves || !parts.rest)) {
    const after = finished(stored.item, parts.rejoin(changed), workspace);
    if (
      moves &&
      violations.list.length === 0 &&
      (await itemsByUid(workspace.store, [destination], after.uid)).length > 0
    ) {
      violations.at('calendar')(
        'already-scheduled',
        `The calendar ${quoted(destination.name)} has a version of it already.`,
      );
    }
    return detailOf(
      (await saveItem(workspace, draft, violations, { calendar: destination, before: stored, after })) ?? after,
    );
  }
  const guests = outsideGuests(workspace.directory, workspace.user, changed);
  if (moves && parts.rest && guests.length > 0 && isUnchanged(parts.part, changed)) {
    const harm = `In another calendar, this part would be a new meeting, and ${listed(guests)} would be invited again.`;
    violations.at('occurrence')('not-allowed', `${harm} Move the whole series, which mails nobody.`);
  }
  const rest = parts.rest && finished(stored.item, parts.rest, workspace);
  const after = standalone(rolledForward(changed), workspace.now);
  await saveItem(workspace, draft, violations, { calendar, before: stored, after: rest });
  const saved = await saveItem(workspace, draft, violations, {
    calendar: destination,
    before: null,
    after,
    splitFrom: stored,
  });
  return detailOf(saved ?? after);
}
