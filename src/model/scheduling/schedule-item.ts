import { randomUUID } from 'node:crypto';
import { type ItemDetail, itemDetail } from '../agenda/read-occurrence.ts';
import { targetCalendar } from '../calendar/open-calendars.ts';
import { readReminders } from '../input/reminders.ts';
import { EMPTY_ENTRY, EMPTY_ENVELOPE, type Entry, type Item, type Kind, securityOf } from '../item/item.ts';
import type { ItemInput } from '../item/item-input.ts';
import { saveItem } from '../meetings/save-item.ts';
import { withImpliedDays } from '../recurrence/rule-days.ts';
import { timesAt } from '../recurrence/timing.ts';
import { Draft, type Plan } from '../storage/draft.ts';
import { isoDate } from '../time/plain-date.ts';
import { dateOf } from '../time/wall-time.ts';
import { Violations } from '../violation.ts';
import { fieldRef, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { checkNotScheduled, noteOverlaps } from './clashes.ts';
import { aKind, readTitle } from './fields/read-choices.ts';
import { onDates, readDates } from './fields/read-dates.ts';
import { readFields } from './fields/read-fields.ts';
import { type Recurrence, readRule, startsRepeating } from './fields/read-rule.ts';
import { readTimes } from './fields/read-times.ts';
import { noteDoubts } from './note-doubts.ts';
import { keptOffHolidays } from './on-holiday.ts';

/** A rule skips the dates that do not exist, which surprises those who meant "at the end of each month". */
export function noteSkippedMonths(draft: Draft, { rule, start }: Recurrence): void {
  const { byMonth, byMonthDay } = withImpliedDays(rule, dateOf(start.wall));
  const day = Math.min(...byMonthDay);
  if (rule.frequency === 'YEARLY' && day === 29 && byMonth.join() === '2') {
    draft.notice(`Years without a 29 February are skipped. "${fieldRef('on')} last" is the last day of each February.`);
  }
  if (rule.frequency !== 'MONTHLY' || day < 29 || day > 31) return;
  draft.notice(
    `Months without a ${day}${day === 31 ? 'st' : 'th'} are skipped. "${fieldRef('on')} last" is each month’s last day.`,
  );
}

/** An entry with just the times of a new item that is on the listed days. Null after a violation. */
function readRota(workspace: Workspace, kind: Kind, input: ItemInput, violations: Violations): Entry | null {
  const dates = readDates(workspace, input, violations);
  const first =
    dates && readPlacement(workspace, kind, { ...input, dates: undefined, date: isoDate(dates[0]) }, violations);
  return first && onDates(first, kind === 'task', dates[0], dates);
}

/** An entry with just the times and the rule of a new item. Null after a violation. */
function readPlacement(workspace: Workspace, kind: Kind, input: ItemInput, violations: Violations): Entry | null {
  if (typeof input.dates === 'string') return readRota(workspace, kind, input, violations);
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
  const byRule = readPlacement(workspace, kind, input, violations);
  const entry = byRule && (await keptOffHolidays(workspace, draft, itemOf(byRule), input, violations)).main;
  const subject = { uid, kind, entry: { ...EMPTY_ENTRY, marks: entry?.marks ?? {} }, placed: entry && itemOf(entry) };
  const fields = await readFields(workspace, draft, input, subject, violations);
  if (title === null || entry === null) return null;
  const [rule] = entry.rules;
  if (rule && entry.start) noteSkippedMonths(draft, { rule, start: entry.start });
  const main = { ...entry, ...defaults(workspace, kind, entry, fields), ...fields, title, stamp: workspace.now };
  // Where a host would hide an item that states no level, `public` can only be the user's own option.
  const isChosen = !!input.security || workspace.hosts?.teams.some((team) => team.defaultSecurity !== 'public');
  return itemOf(main.security === 'public' && isChosen ? { ...main, isPublicByChoice: true } : main);
}

export interface ScheduleInput extends ItemInput {
  /** By default, the current one. */
  readonly calendar?: string | undefined;
}

/** Checks a built item against its calendar and drafts it. Null if that, or building it, met a violation. */
export async function placeItem(
  workspace: Workspace,
  draft: Draft,
  item: Item | null,
  calendarName: string | undefined,
  violations: Violations,
  { notesOverlaps = true } = {},
): Promise<ItemDetail | null> {
  const calendar = await targetCalendar(workspace, calendarName, violations.at('calendar'));
  if (!item || !calendar) return null;
  await checkNotScheduled(workspace, calendar, item, violations);
  const saved = await saveItem(workspace, draft, violations, { calendar, before: null, after: item });
  if (!saved || violations.list.length > 0) return null;
  if (notesOverlaps) await noteOverlaps(workspace, draft, calendar, saved);
  return itemDetail(workspace, calendar, saved);
}

/**
 * Precondition: every field is valid for the kind, the calendar can be written to, and no occurrence is a duplicate.
 * Effect: the calendar has the item, and the user has its category. An overlap is a notice.
 */
export async function planSchedule(workspace: Workspace, kind: Kind, input: ScheduleInput): Promise<Plan<ItemDetail>> {
  const violations = new Violations();
  const draft = await Draft.begin(workspace);
  const item = await buildItem(workspace, draft, kind, input, violations);
  const placed = await placeItem(workspace, draft, item, input.calendar, violations);
  const detail = violations.require(placed, `schedule the ${kind}`);
  noteDoubts(workspace, draft, input, detail.occurrence.title);
  return draft.plan(`Schedule ${quoted(detail.occurrence.title ?? '')}`, detail);
}
