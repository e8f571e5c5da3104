import type { CalendarRef } from '../model/storage/calendar.ts';
import { type Change, describeChange, sameState } from '../model/storage/change-set.ts';
import { PreconditionViolation, violation } from '../model/violation.ts';
import { quoted } from '../model/wording.ts';

type State = Change['before'];

/** Throws `changed-meanwhile` for each change whose thing is now neither as the change found it nor as it leaves it. */
export function refuseConflicts<T extends Change>(changes: readonly T[], stateOf: (change: T) => State): void {
  const conflicts = changes.filter((change) => {
    const state = stateOf(change);
    return !sameState(state, change.before) && !sameState(state, change.after);
  });
  if (conflicts.length === 0) return;
  throw new PreconditionViolation(
    conflicts.map((change) => ({
      code: 'changed-meanwhile',
      field: null,
      message: `Something else has changed ${describeChange(change)} in the meantime, so it was not overwritten.`,
    })),
  );
}

export function vanishedCalendar({ name }: CalendarRef): PreconditionViolation {
  return violation('calendar-unknown', 'calendar', `There is no calendar ${quoted(name)} any more.`);
}
