import { planDeleteCalendar } from '../../../model/calendar/keep-calendars.ts';
import { addressesOf } from '../../../model/directory/directory.ts';
import { leadEntry } from '../../../model/item/item.ts';
import { saveItem } from '../../../model/meetings/save-item.ts';
import { comingOf } from '../../../model/meetings/versions.ts';
import { type Calendar, sameCalendar } from '../../../model/storage/calendar.ts';
import { Draft, type Plan } from '../../../model/storage/draft.ts';
import type { StoredItem } from '../../../model/storage/store.ts';
import { Violations } from '../../../model/violation.ts';
import { quoted } from '../../../model/wording.ts';
import type { Workspace } from '../../../model/workspace.ts';
import { notFound } from '../../refusal.ts';
import { type Answer, checkConditions, type Exchange, requireWriter } from '../exchange.ts';
import { calendarToken } from '../resources/members.ts';
import { findPlace, lookUp } from '../resources/resource.ts';
import { dismissMessage } from '../scheduling/inbox.ts';
import { checkScheduleTag } from '../scheduling/status.ts';
import { wishesOfDeletion } from '../scheduling/wishes.ts';
import { findStored, type ObjectTarget } from '../stored-object.ts';
import { notAllowed } from './options.ts';

/** An organiser's deletion cancels the meeting, and an attendee's declines it. */
async function drop(
  exchange: Exchange,
  workspace: Workspace,
  draft: Draft,
  calendar: Calendar,
  before: StoredItem,
): Promise<void> {
  const violations = new Violations();
  const silent = exchange.header('schedule-reply')?.toUpperCase() === 'F';
  const wishes = wishesOfDeletion(before.item);
  await saveItem(workspace, draft, violations, { calendar, before, after: null, fromClient: true, wishes, silent });
  violations.check();
}

async function deleteItem(exchange: Exchange, workspace: Workspace, target: ObjectTarget): Promise<Plan<null>> {
  const { calendar, stored } = await findStored(workspace, target, 404);
  if (!stored) throw notFound();
  checkConditions(exchange, stored.version);
  checkScheduleTag(exchange, stored.content);
  const draft = await Draft.begin(workspace);
  await drop(exchange, workspace, draft, calendar, stored);
  return draft.plan(`Delete ${quoted(leadEntry(stored.item).title)} over CalDAV`, null);
}

/**
 * Each of its meetings that is still to come is cancelled or declined (RFC 6638, 3.2.3.2). A folder that is used in
 * place keeps its files, and a subscription holds nobody's own meetings, so those tell nobody.
 */
async function deleteCalendar(exchange: Exchange, workspace: Workspace, calendar: Calendar): Promise<Plan<unknown>> {
  const { store, user, now } = workspace;
  const { folder, subscription, readOnly } = calendar.settings;
  const addresses = folder !== null || subscription || readOnly ? [] : addressesOf(user);
  const found = await Promise.all(addresses.map((address) => store.itemsWith([calendar], 'person', address)));
  const draft = await Draft.begin(workspace);
  for (const stored of new Map(found.flat().map((one) => [one.file, one])).values()) {
    if (comingOf(stored.item, now, 1).length > 0) await drop(exchange, workspace, draft, calendar, stored);
  }
  const plan = await planDeleteCalendar(workspace, calendar.name);
  const told = draft
    .plan('', null)
    .changeSet.changes.filter((change) => change.type !== 'item' || !sameCalendar(change.calendar, calendar));
  return { ...plan, changeSet: { ...plan.changeSet, changes: [...plan.changeSet.changes, ...told] } };
}

export async function remove(exchange: Exchange): Promise<Answer> {
  const { target } = exchange;
  requireWriter(exchange.workspace, target);
  if (target.type === 'object') await exchange.commit((workspace) => deleteItem(exchange, workspace, target));
  else if (target.type === 'calendar') {
    await exchange.commit(async (workspace) => {
      const place = await findPlace(workspace, target);
      if (!place) throw notFound();
      checkConditions(exchange, await calendarToken(workspace, place));
      return deleteCalendar(exchange, workspace, place.calendar);
    });
  } else if (target.type === 'message') {
    await lookUp(exchange);
    await dismissMessage(exchange.workspace, target.name);
  } else throw notAllowed(target);
  return { status: 204 };
}
