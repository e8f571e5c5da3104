import { calendarsOf } from '../../access/rights.ts';
import { itemsByUid } from '../../calendar/find-item.ts';
import { serverSchedules } from '../../calendar/link.ts';
import type { User } from '../../directory/directory.ts';
import { type Entry, entriesOf, type Item } from '../../item/item.ts';
import type { Frequency, Rule } from '../../item/rule.ts';
import type { CalendarRef } from '../../storage/calendar.ts';
import type { ChangeSet } from '../../storage/change-set.ts';
import type { Draft } from '../../storage/draft.ts';
import { readRecord } from '../../storage/records.ts';
import type { Workspace } from '../../workspace.ts';
import { copiesOf } from '../copies.ts';
import { attendeeFor, isUser, organizerOf, organizingUser } from '../people.ts';
import type { Saving } from '../save-item.ts';
import { comingOf } from '../versions.ts';
import { nextSent, type Sent, sentRecord, type Versions } from './message.ts';
import { messagesFor, messagesWithRepeats, notedVersions } from './outgoing.ts';

/** Outlook's longest periods are 999 days, 99 weeks and 99 months. It has none shorter than a day. */
const LONGEST_INTERVAL: Partial<Record<Frequency, number>> = { DAILY: 999, WEEKLY: 99, MONTHLY: 99, YEARLY: 8 };
const LARGEST_COUNT = 999;
const PLACES_IN_MONTH = [1, 2, 3, 4, -1];
/** Any day, a weekday and a weekend day. Sunday is 0. */
const KINDS_OF_DAY = ['0123456', '12345', '06'];

/** Whether the rule picks one day of a month: by its number, as the last, or as "the second Tuesday". */
function picksOneDay({ byMonthDay, byDay, bySetPos }: Rule): boolean {
  if (byDay.length === 0) return bySetPos.length === 0 && byMonthDay.length <= 1 && (byMonthDay[0] ?? 1) >= -1;
  const [place = 0, another] = [...bySetPos, ...byDay.flatMap(({ ordinal }) => ordinal || [])];
  if (byMonthDay.length > 0 || another !== undefined || !PLACES_IN_MONTH.includes(place)) return false;
  const weekdays = byDay.map(({ weekday }) => weekday).sort();
  return weekdays.length === 1 || (bySetPos.length === 1 && KINDS_OF_DAY.includes(weekdays.join('')));
}

function fitsTemplate(rule: Rule): boolean {
  const { frequency, byMonth, byMonthDay, byDay, bySetPos } = rule;
  if (rule.interval > (LONGEST_INTERVAL[frequency] ?? 0) || (rule.count ?? 0) > LARGEST_COUNT) return false;
  if ([rule.byWeekNo, rule.byYearDay, rule.bySecond, rule.otherParts].some((part) => part.length > 0)) return false;
  if (rule.byHour.length > 1 || rule.byMinute.length > 1) return false;
  // Without BYMONTH, the days of a yearly rule are not those of one month.
  if (frequency === 'YEARLY')
    return picksOneDay(rule) && (byMonth.length === 1 || byMonth.length + byMonthDay.length + byDay.length === 0);
  if (byMonth.length > 0) return false;
  if (frequency === 'MONTHLY') return picksOneDay(rule);
  return byMonthDay.length + bySetPos.length === 0 && (frequency === 'WEEKLY' || byDay.length === 0);
}

/**
 * Whether Outlook and Exchange can hold this entry's recurrence. They take a single rule, and only one that fits the
 * six templates of MS-OXCICAL, 2.1.3.2.2: daily, weekly on some days, and monthly or yearly on one day.
 */
function outlookTakes({ rules, exceptRules, extraDates }: Entry): boolean {
  return rules.length <= 1 && exceptRules.length + extraDates.length === 0 && rules.every(fitsTemplate);
}

/**
 * The registered user who keeps this meeting here as its organiser, so that it needs no mail. Null also for one who
 * organises it from another program.
 */
export async function hostOf(workspace: Workspace, meeting: Item): Promise<User | null> {
  const organizer = organizingUser(workspace.directory, meeting);
  if (!organizer) return null;
  return (await copiesOf(workspace, organizer, meeting.uid, organizer)).copies.length > 0 ? organizer : null;
}

const NOT_FOR_OUTLOOK =
  'Outlook and Exchange cannot take this way of repeating, so someone outside who uses them may not get the series. ' +
  'They take a daily or weekly rule, and a monthly or yearly one on a single day.';

/** The address under which the user organises the meeting, or answers an organiser who is not to be reached here. */
async function ownAddress(workspace: Workspace, meeting: Item, after: Item | null): Promise<string | null> {
  const { directory, user } = workspace;
  const organizer = organizerOf(meeting);
  if (isUser(directory, organizer, user)) return organizer?.email ?? null;
  if (await hostOf(workspace, meeting)) return null;
  // One who was invited through a mailing list is named only once they have answered.
  const entries = [meeting, after ?? []].flat().flatMap(entriesOf);
  return entries.flatMap((entry) => attendeeFor(directory, entry, user) ?? [])[0]?.email ?? null;
}

async function note(
  workspace: Workspace,
  draft: Draft,
  calendar: CalendarRef,
  { uid, address }: Pick<Sent, 'uid' | 'address'>,
  versions: Versions,
  askedAgain: readonly string[] = [],
): Promise<void> {
  const { store, directory, now } = workspace;
  const owed = messagesWithRepeats(directory, { address, askedAgain }, versions, now);
  const series = versions.after?.main;
  if (series && !outlookTakes(series) && owed.some(({ method }) => method === 'REQUEST')) draft.notice(NOT_FOR_OUTLOOK);
  if (owed.length === 0 || (await serverSchedules(store, calendar))) return;
  const record = sentRecord(calendar.owner, uid);
  // A repeated request keeps its SEQUENCE, or the answers of those who do not get it would be out of date.
  const messages = askedAgain.length > 0 ? messagesFor(directory, address, versions, now) : owed;
  const sent = nextSent(await draft.record(record), { uid, address }, versions, messages, now);
  await draft.setRecord(record, askedAgain.length > 0 ? { ...sent, askedAgain } : sent, { bookkeeping: true });
}

/**
 * Effect: if someone outside has to be told of this saving, the draft holds a note of it, by which `owedMessages` finds
 * what to send. What changes items in any other way (an import, a sync, deleting a calendar) so sends nothing.
 */
export async function noteMail(workspace: Workspace, draft: Draft, saving: Saving): Promise<void> {
  const { store, directory, user, now } = workspace;
  const { calendar, before, after, splitFrom, fromClient, silent } = saving;
  const meeting = [before?.item, after].find((item) => item && organizerOf(item));
  if (!meeting) return;
  const { uid } = meeting;
  const organises = isUser(directory, organizerOf(meeting), user);
  if (!organises && splitFrom) {
    // The occurrences that the first half lost were not declined.
    const record = sentRecord(user.id, splitFrom.item.uid);

    await draft.setRecord(record, await readRecord(store, record), { bookkeeping: true });
    return;
  }
  // A pasted copy answers nothing, and neither does another program that uploads its old meetings.
  if (!before && (fromClient ? comingOf(meeting, now, 1).length === 0 : !organises)) return;
  if (silent && !organises) return;
  if (!after && (await itemsByUid(store, await calendarsOf(store, user.id), uid)).length > 1) return;
  const address = await ownAddress(workspace, meeting, after);
  const askedAgain = [...(saving.wishes?.askedAgain ?? [])];
  const versions = { before: before?.item ?? null, after };
  if (address) await note(workspace, draft, calendar, { uid, address }, versions, askedAgain);
}

/** Effect: the draft has a note for each meeting of which `made` told someone outside. `retraced` undoes or redoes it. */
export async function noteAgain(workspace: Workspace, draft: Draft, made: ChangeSet, retraced: ChangeSet) {
  for (const { sent, calendar, versions } of notedVersions(draft.codec, made.changes, retraced)) {
    await note(workspace, draft, calendar, sent, versions);
  }
}
