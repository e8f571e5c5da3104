import { whenOf } from '../../agenda/occurrence.ts';
import { itemDetail } from '../../agenda/read-occurrence.ts';
import { durationText } from '../../input/duration.ts';
import { type Kind, kindOf, leadEntry } from '../../item/item.ts';
import type { ItemInput } from '../../item/item-input.ts';
import { onHolidayOf } from '../../item/on-holiday.ts';
import { ruleText } from '../../item/rule.ts';
import { firstAppearance, ownAppearance } from '../../recurrence/expand.ts';
import { taskAppearance } from '../../recurrence/item-slots.ts';
import { isoDate } from '../../time/plain-date.ts';
import { clockText, MINUTE, timeOf } from '../../time/wall-time.ts';
import { wallTimeAt } from '../../time/zone.ts';
import type { Workspace } from '../../workspace.ts';
import { typedFields } from '../fields/read-fields.ts';
import { partsOf, type Scope } from './parts.ts';
import type { Target } from './target.ts';

/** What the flags would have to say for the item to be as it is. A form shows these, and sends back those that differ. */
export interface CurrentInput {
  readonly kind: Kind;
  readonly scope: Scope;
  readonly values: Partial<Record<keyof ItemInput, string>>;
}

export function currentInput(workspace: Pick<Workspace, 'zone' | 'directory'>, target: Target): CurrentInput {
  const { zone } = workspace;
  const { part, scope } = partsOf(target);
  const shown =
    target.occurrence ?? taskAppearance(part) ?? firstAppearance(part) ?? ownAppearance(part, leadEntry(part));
  const entry = target.occurrence?.entry ?? leadEntry(part);
  const kind = kindOf(part, entry);
  const when = whenOf(shown, zone);
  const [rule] = part.main?.rules ?? [];
  const { dates, endZone } = itemDetail(workspace, target.calendar, part, shown);
  const values = {
    title: entry.title,
    ...(when.type !== 'undated' && { date: isoDate(when.first), duration: `${when.last - when.first + 1}d` }),
    ...(when.type === 'timed' && {
      time: clockText(timeOf(wallTimeAt(when.start, zone))),
      duration: durationText(Math.round((when.end - when.start) / MINUTE)),
    }),
    ...(endZone && { endZone }),
    ...(dates && { dates: dates.map(isoDate).join(',') }),
    rrule: rule && ruleText(rule),
    onHoliday: rule && (onHolidayOf(entry)?.how ?? 'keep'),
    ...typedFields(entry, kind),
  };
  return { kind, scope, values };
}
