import { whenOf } from '../../agenda/occurrence.ts';
import { durationText } from '../../input/duration.ts';
import { type Kind, kindOf, leadEntry, type Reminder, securityOf } from '../../item/item.ts';
import { itemId } from '../../item/item-id.ts';
import type { ItemInput } from '../../item/item-input.ts';
import { ruleText } from '../../item/rule.ts';
import { firstAppearance, ownAppearance } from '../../recurrence/expand.ts';
import { taskAppearance } from '../../recurrence/item-slots.ts';
import { totalSeconds } from '../../time/moment.ts';
import { isoDate } from '../../time/plain-date.ts';
import { clockText, MINUTE, timeOf } from '../../time/wall-time.ts';
import { wallTimeAt } from '../../time/zone.ts';
import type { Workspace } from '../../workspace.ts';
import { partsOf, type Scope } from './parts.ts';
import type { Target } from './target.ts';

/** What the flags would have to say for the item to be as it is. A form shows these, and sends back those that differ. */
export interface CurrentInput {
  readonly kind: Kind;
  readonly scope: Scope;
  readonly values: Partial<Record<keyof ItemInput, string>>;
}

function reminderText({ kind, trigger }: Reminder): string {
  const minutes = trigger.from === 'instant' ? -1 : -totalSeconds(trigger.offset) / MINUTE;
  return minutes < 0 ? '(other)' : `${durationText(Math.round(minutes))}:${kind}`;
}

export function currentInput({ zone }: Pick<Workspace, 'zone'>, target: Target): CurrentInput {
  const { part, scope } = partsOf(target);
  const shown =
    target.occurrence ?? taskAppearance(part) ?? firstAppearance(part) ?? ownAppearance(part, leadEntry(part));
  const entry = target.occurrence?.entry ?? leadEntry(part);
  const kind = kindOf(part, entry);
  const when = whenOf(shown, zone);
  const [rule] = part.main?.rules ?? [];
  const values = {
    title: entry.title,
    ...(when.type !== 'undated' && { date: isoDate(when.first), duration: `${when.last - when.first + 1}d` }),
    ...(when.type === 'timed' && {
      time: clockText(timeOf(wallTimeAt(when.start, zone))),
      duration: durationText(Math.round((when.end - when.start) / MINUTE)),
    }),
    rrule: rule && ruleText(rule),
    location: entry.location ?? undefined,
    room: entry.room ?? undefined,
    priority: kind === 'task' ? entry.taskPriority?.toString() : entry.priority,
    parent: entry.parent === null ? undefined : itemId(entry.parent),
    category: entry.categories[0],
    security: securityOf(kind, entry.security),
    remind: entry.reminders.map(reminderText).join(','),
    details: entry.details ?? undefined,
  };
  return { kind, scope, values };
}
