import { followInFilters } from '../directory/follow-in-filters.ts';
import { sameValue } from '../item/same-value.ts';
import type { Calendar, CalendarSettings } from '../storage/calendar.ts';
import { Draft, type Plan } from '../storage/draft.ts';
import { Violations } from '../violation.ts';
import { counted, fieldRef, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import {
  allFiles,
  calendarRecordNames,
  createCalendar,
  moveCalendar,
  removeCalendar,
  showCalendar,
} from './calendar-changes.ts';
import { type CalendarOutcome, calendarNames, outcomeOf } from './list-calendars.ts';
import { readCalendarColor, readCalendarName, sameCalendarName, spareCalendarColor } from './name-and-color.ts';
import { chosenCalendar, namedCalendar } from './open-calendars.ts';

export interface SettingsInput {
  readonly color?: string | undefined;
  readonly displayName?: string | undefined;
  readonly readOnly?: boolean | undefined;
}

type CalendarPlan = Promise<Plan<CalendarOutcome>>;

/** Only the settings that were given. */
export function readSettings(
  { color, displayName, readOnly }: SettingsInput,
  violations: Violations,
): Partial<CalendarSettings> {
  return {
    ...(color !== undefined && { color: readCalendarColor(color, violations.at('color')) }),
    ...(displayName !== undefined && { displayName: displayName.replace(/\s+/g, ' ').trim() || null }),
    ...(readOnly !== undefined && { readOnly }),
  };
}

/**
 * Precondition: the name is valid and free (`name-empty`, `name-invalid`, `name-taken`), and so is the colour
 * (`color-invalid`).
 * Effect: the user has an empty calendar, by default in the colour that is used least, and it is the current one.
 */
export async function planNewCalendar(workspace: Workspace, text: string, input: SettingsInput = {}): CalendarPlan {
  const { store, user } = workspace;
  const violations = new Violations();
  const read = readCalendarName(text, await calendarNames(workspace), violations.at('name'));
  const given = readSettings(input, violations);
  const name = violations.require(read, 'make the calendar');
  const draft = await Draft.begin(workspace);
  const settings = { displayName: name, color: spareCalendarColor(await store.calendars(user.id)), ...given };
  const calendar = await createCalendar(draft, { owner: user.id, name }, settings, 'current');
  return draft.plan(`Make the calendar ${quoted(name)}`, await outcomeOf(workspace, draft, calendar));
}

/**
 * Precondition: the calendar exists (`calendar-unknown`); without a name, there is a current one (`no-active-calendar`).
 * Effect: it is the current one, or is closed. Its items stay as they are.
 */
export async function planShowCalendar(
  workspace: Workspace,
  name: string | undefined,
  showing: 'current' | 'closed',
): CalendarPlan {
  const violations = new Violations();
  const calendar = violations.require(await chosenCalendar(workspace, name, violations.at('name')));
  const draft = await Draft.begin(workspace);
  await showCalendar(draft, calendar, showing);
  const label = `${showing === 'closed' ? 'Close' : 'Open'} the calendar ${quoted(calendar.name)}`;
  return draft.plan(label, await outcomeOf(workspace, draft, calendar));
}

/**
 * Precondition: the calendar exists (`calendar-unknown`), the colour is valid (`color-invalid`), something differs
 * (`nothing-changed`), and a subscription or a folder of vCards stays read-only (`calendar-read-only`).
 * Effect: it has the new settings. A folder that is used in place is not written to.
 */
export async function planChangeCalendar(
  workspace: Workspace,
  name: string | undefined,
  input: SettingsInput,
): CalendarPlan {
  const violations = new Violations();
  const found = await chosenCalendar(workspace, name, violations.at('name'));
  const given = readSettings(input, violations);
  if ((found?.settings.subscription || found?.settings.cards) && given.readOnly === false) {
    const source = found.settings.cards ? 'a folder of vCards' : 'a feed';
    const message = `${quoted(found.name)} follows ${source}. "caltool file save-as" makes a copy that you can change.`;
    violations.at('writable')('calendar-read-only', message);
  }
  const calendar = violations.require(found, 'change the calendar');
  const settings = { ...calendar.settings, ...given };
  if (sameValue(settings, calendar.settings)) {
    violations.at(null)(
      'nothing-changed',
      `Nothing would change: give a new ${fieldRef('color')} or ${fieldRef('displayName')}.`,
    );
  }
  violations.check('change the calendar');
  const draft = await Draft.begin(workspace);
  draft.setCalendar(calendar, settings);
  const outcome = await outcomeOf(workspace, draft, { ...calendar, settings });
  return draft.plan(`Change the calendar ${quoted(calendar.name)}`, outcome);
}

/** A name that differs only in letter case counts as taken: on macOS and Windows it is the same folder. */
async function readSourceAndName(workspace: Workspace, from: string | undefined, to: string, action: string) {
  const violations = new Violations();
  const source = await chosenCalendar(workspace, from, violations.at('calendar'));
  const name = readCalendarName(to, await calendarNames(workspace), violations.at('name'));
  return violations.require(source && name ? { source, target: { owner: source.owner, name } } : null, action);
}

/**
 * Precondition: the calendar exists, and the new name is valid and free.
 * Effect: it has the new name, with the same files, records and place among the open calendars.
 */
export async function planRenameCalendar(workspace: Workspace, from: string | undefined, to: string): CalendarPlan {
  const { source, target } = await readSourceAndName(workspace, from, to, 'rename the calendar');
  const draft = await Draft.begin(workspace);
  const calendar = await moveCalendar(draft, source, target);
  await followInFilters(draft, source.owner, 'calendars', (name) =>
    sameCalendarName(name, source.name) ? target.name : name,
  );
  const label = `Rename the calendar ${quoted(source.name)} to ${quoted(target.name)}`;
  return draft.plan(label, await outcomeOf(workspace, draft, calendar, source));
}

/**
 * Precondition: the calendar exists, and the new name is valid and free.
 * Effect: a new calendar of our own, which is synced with nothing, has the same files. Since the two share their UIDs,
 * only one is left open: the copy, as the current one, or with `stay` the original.
 */
export async function planSaveCalendarAs(
  workspace: Workspace,
  from: string | undefined,
  to: string,
  stay = false,
): CalendarPlan {
  const { source, target } = await readSourceAndName(workspace, from, to, 'copy the calendar');
  const draft = await Draft.begin(workspace);
  const settings = { displayName: target.name, color: source.settings.color };
  const calendar = await createCalendar(draft, target, settings, stay ? 'closed' : 'current');
  for (const { file, content } of await allFiles(workspace.store, source)) draft.setFile(calendar, file, null, content);
  if (!stay) await showCalendar(draft, source, 'closed');
  const label = `Save the calendar ${quoted(source.name)} as ${quoted(target.name)}`;
  return draft.plan(label, await outcomeOf(workspace, draft, calendar, source));
}

/**
 * Precondition: the calendar is named (`name-empty`) and exists (`calendar-unknown`).
 * Effect: it is gone with its items, here alone: a folder that is used in place, a server's copy and other attendees'
 * copies of its meetings all stay. `tell` may first tell the attendees of some, and gives their number.
 */
export async function planDeleteCalendar(
  workspace: Workspace,
  name: string,
  tell: (draft: Draft, calendar: Calendar) => Promise<number> = async () => 0,
): CalendarPlan {
  const { store, user } = workspace;
  const violations = new Violations();
  const report = violations.at('name');
  const calendar = violations.require(
    name === '' ? report('name-empty', 'Name the calendar to delete.') : await namedCalendar(workspace, name, report),
  );
  const draft = await Draft.begin(workspace);
  const told = await tell(draft, calendar);
  await removeCalendar(draft, calendar);
  const meetings = user.email === null ? [] : await store.itemsWith([calendar], 'person', user.email);
  if (meetings.length > told)
    draft.notice(
      `It held ${counted(meetings.length - told, told > 0 ? 'more meeting' : 'meeting')}. The other attendees are not told.`,
    );
  if (!calendar.settings.subscription && (await calendarRecordNames(store, calendar)).length > 0) {
    draft.notice('A server that it was synced with keeps its copy.');
  }
  return draft.plan(`Delete the calendar ${quoted(calendar.name)}`, await outcomeOf(workspace, draft, calendar));
}
