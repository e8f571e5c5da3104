import { rightsOn } from '../../model/access/rights.ts';
import { checkWritable } from '../../model/calendar/open-calendars.ts';
import type { Calendar } from '../../model/storage/calendar.ts';
import type { Workspace } from '../../model/workspace.ts';
import { unmet } from './exchange.ts';
import type { Target } from './paths.ts';

export function requireWriter({ actor }: Workspace, target: Target): void {
  if (target.type === 'nothing' || ('owner' in target && rightsOn(actor, target).write)) return;
  throw unmet('d:need-privileges', 'You may change only your own calendars.');
}

/** Anyone may look into a calendar, as far as its items allow. An inbox and an outbox are their owner's alone. */
export function requireReader({ actor }: Workspace, target: Target): void {
  const isPrivate = target.type === 'inbox' || target.type === 'message' || target.type === 'outbox';
  if (isPrivate && !rightsOn(actor, target).read) throw unmet('d:need-privileges', 'This is another user’s.');
}

export function requireWritable(calendar: Calendar): void {
  checkWritable(calendar, (_code, message) => {
    throw unmet('d:need-privileges', message);
  });
}
