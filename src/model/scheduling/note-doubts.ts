import type { Today } from '../input/date.ts';
import { loneDateDoubts } from '../input/doubts.ts';
import { timeDoubts } from '../input/settle-clock.ts';
import type { ItemInput } from '../item/item-input.ts';
import type { Draft } from '../storage/draft.ts';
import { fieldRef } from '../wording.ts';
import { weekendDoubts } from './fields/read-pattern.ts';

/** The fields that take the place of these parts of a rule that is given whole. */
const RULE_PARTS = {
  every: /\bINTERVAL=/i,
  on: /\bBY(DAY|MONTHDAY|YEARDAY|SETPOS)=/i,
  until: /\b(COUNT|UNTIL)=/i,
  count: /\b(COUNT|UNTIL)=/i,
} as const;

/** Effect: the draft has a notice for each valid field of the input that may not do what the user expects. */
export function noteDoubts(workspace: Today, draft: Draft, input: ItemInput, title: string | null): void {
  const { date, time, endDate, endTime, rrule } = input;
  const overridden = Object.entries(RULE_PARTS)
    .filter(([field, part]) => input[field as keyof typeof RULE_PARTS] && part.test(rrule ?? ''))
    .map(([field]) => `${fieldRef(field)} takes the place of what the rule itself says of that.`);
  const notices = [
    ...loneDateDoubts(workspace, date),
    ...timeDoubts(workspace, time, title, endTime),
    // Without a day of its own, an end follows its start within 12 hours, which leaves no doubt.
    ...(endDate ? timeDoubts(workspace, endTime) : []),
    ...overridden,
    ...weekendDoubts(workspace, input),
  ];
  for (const notice of notices) draft.notice(notice);
}
