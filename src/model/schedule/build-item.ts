import { randomUUID } from 'node:crypto';
import { readReminders } from '../input/reminders.ts';
import { EMPTY_ENTRY, EMPTY_ENVELOPE, type Entry, type Item, type Kind, securityOf } from '../item/item.ts';
import { timesAt } from '../recurrence/entry-times.ts';
import { withImpliedDays } from '../recurrence/rule-days.ts';
import type { Draft } from '../storage/draft.ts';
import { dateOf } from '../time/wall-time.ts';
import type { Violations } from '../violation.ts';
import type { Workspace } from '../workspace.ts';
import type { ItemInput } from './item-input.ts';
import { aKind, readTitle } from './read-choices.ts';
import { readFields } from './read-fields.ts';
import { type Recurrence, readRule, startsRepeating } from './read-rule.ts';
import { readTimes } from './read-times.ts';

/** A rule skips the dates that do not exist, which surprises those who meant "at the end of each month". */
export function noteSkippedMonths(draft: Draft, { rule, start }: Recurrence): void {
  const { byMonth, byMonthDay } = withImpliedDays(rule, dateOf(start.wall));
  const day = Math.min(...byMonthDay);
  if (rule.frequency === 'YEARLY' && day === 29 && byMonth.join() === '2') {
    draft.notice('Years without a 29 February are skipped. "--on last" is the last day of each February.');
  }
  if (rule.frequency !== 'MONTHLY' || day < 29 || day > 31) return;
  draft.notice(`Months without a ${day}${day === 31 ? 'st' : 'th'} are skipped. "--on last" is each month’s last day.`);
}

/** An entry with just the times and the rule of a new item. Null after a violation. */
function readPlacement(workspace: Workspace, kind: Kind, input: ItemInput, violations: Violations): Entry | null {
  const repeats = startsRepeating(input);
  const times = readTimes(workspace, kind, EMPTY_ENTRY, input, repeats, violations);
  if (kind === 'event' && input.time) violations.at('time')('time-invalid', `${aKind(kind)} has no time of day.`);
  const entry = times && { ...EMPTY_ENTRY, ...times };
  if (!repeats) return entry;
  const recurrence = readRule(workspace, input, null, entry?.start ?? null, violations);
  if (!entry || !recurrence) return null;
  return { ...entry, ...timesAt(entry, recurrence.start, kind === 'task'), rules: [recurrence.rule] };
}

function defaults(workspace: Workspace, kind: Kind, { start, end }: Entry, stated: Partial<Entry>): Partial<Entry> {
  const { options } = workspace;
  const usual = options['default-reminder'];
  const isTimed = ((end ?? start)?.type ?? 'date') !== 'date';
  const security = stated.security ?? securityOf(kind, options['default-security']);
  return {
    security,
    markedBusy: kind === 'appointment' && security === 'private' && options['private-time'] === 'busy',
    reminders: usual && isTimed ? readReminders(workspace, [usual], kind === 'task', () => null) : [],
  };
}

/**
 * A new item from raw input, with every field checked and the user's defaults filled in. Nothing is stored, but a new
 * category is drafted. Null if its title or its times cannot be read; other violations leave a field out.
 */
export async function buildItem(
  workspace: Workspace,
  draft: Draft,
  kind: Kind,
  input: ItemInput,
  violations: Violations,
  uid: string = randomUUID(),
): Promise<Item | null> {
  const itemOf = (main: Entry): Item => ({
    uid,
    isTask: kind === 'task',
    main,
    overrides: [],
    envelope: EMPTY_ENVELOPE,
  });
  const title = readTitle(input.title, violations.at('title'));
  const entry = readPlacement(workspace, kind, input, violations);
  const subject = { uid, kind, entry: EMPTY_ENTRY, placed: entry && itemOf(entry) };
  const fields = await readFields(workspace, draft, input, subject, violations);
  if (title === null || entry === null) return null;
  const [rule] = entry.rules;
  if (rule && entry.start) noteSkippedMonths(draft, { rule, start: entry.start });
  const main = { ...entry, ...defaults(workspace, kind, entry, fields), ...fields, title, stamp: workspace.now };
  // Where a host would hide an item that states no level, `public` can only be the user's own option.
  const isChosen = !!input.security || workspace.hosts?.teams.some((team) => team.defaultSecurity !== 'public');
  return itemOf(main.security === 'public' && isChosen ? { ...main, isPublicByChoice: true } : main);
}
