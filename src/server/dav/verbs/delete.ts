import { planDeleteCalendar } from '../../../model/calendar/keep-calendars.ts';
import { leadEntry } from '../../../model/item/item.ts';
import { saveItem } from '../../../model/saving/save-item.ts';
import { Draft } from '../../../model/storage/draft.ts';
import type { Plan } from '../../../model/storage/plan.ts';
import { Violations } from '../../../model/violation.ts';
import { quoted } from '../../../model/wording.ts';
import type { Workspace } from '../../../model/workspace.ts';
import { notFound } from '../../refusal.ts';
import { findStored, type ObjectTarget } from '../changing/stored.ts';
import { checkConditions } from '../conditions.ts';
import type { Answer, Exchange } from '../exchange.ts';
import { requireOwner } from '../permission.ts';
import { findPlace, lookUp } from '../resources/resource.ts';
import { calendarToken } from '../resources/tokens.ts';
import { dismissMessage } from '../scheduling/inbox.ts';
import { checkScheduleTag } from '../scheduling/tag.ts';
import { notAllowed } from './options.ts';

/** An organiser's deletion cancels the meeting, and an attendee's declines it. */
async function deleteItem(exchange: Exchange, workspace: Workspace, target: ObjectTarget): Promise<Plan<null>> {
  const { calendar, stored } = await findStored(workspace, target, 404);
  if (!stored) throw notFound();
  checkConditions(exchange, stored.version);
  checkScheduleTag(exchange, stored.content);
  const draft = await Draft.begin(workspace);
  const violations = new Violations();
  const silent = exchange.header('schedule-reply')?.toUpperCase() === 'F';
  await saveItem(workspace, draft, violations, { calendar, before: stored, after: null, fromClient: true, silent });
  violations.check();
  return draft.plan(`Delete ${quoted(leadEntry(stored.item).title)} over CalDAV`, null);
}

export async function remove(exchange: Exchange): Promise<Answer> {
  const { target } = exchange;
  requireOwner(exchange.workspace, target);
  if (target.type === 'object') await exchange.apply((workspace) => deleteItem(exchange, workspace, target));
  else if (target.type === 'calendar') {
    await exchange.apply(async (workspace) => {
      const place = await findPlace(workspace, target);
      if (!place) throw notFound();
      checkConditions(exchange, await calendarToken(workspace, place));
      return planDeleteCalendar(workspace, target.calendar);
    });
  } else if (target.type === 'message') {
    await lookUp(exchange);
    await dismissMessage(exchange.workspace, target.name);
  } else throw notAllowed(target);
  return { status: 204 };
}
