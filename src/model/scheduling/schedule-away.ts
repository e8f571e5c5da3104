import { bookingsOf } from '../agenda/busy.ts';
import { byStart, isOff, type Occurrence, ownersAnswer, placeSlot, whenOf } from '../agenda/occurrence.ts';
import type { ItemDetail } from '../agenda/read-occurrence.ts';
import { itemsByUid } from '../calendar/find-item.ts';
import { openCalendars } from '../calendar/open-calendars.ts';
import { groupBy } from '../grouping.ts';
import { type Item, mapEntries, type Person } from '../item/item.ts';
import { answerable } from '../meetings/mail/received.ts';
import { isUser } from '../meetings/people.ts';
import { saveItem } from '../meetings/save-item.ts';
import { answering, changeOne } from '../meetings/versions.ts';
import { appearanceAt } from '../recurrence/expand.ts';
import type { Calendar } from '../storage/calendar.ts';
import { Draft, type Plan } from '../storage/draft.ts';
import { windowOf } from '../storage/slot.ts';
import { Violations } from '../violation.ts';
import { quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { partsOf } from './edit/parts.ts';
import { finished } from './edit/save-part.ts';
import { noteDoubts } from './note-doubts.ts';
import { buildItem, placeItem, type ScheduleInput } from './schedule-item.ts';

export type AwayInput = Pick<
  ScheduleInput,
  'title' | 'date' | 'endDate' | 'time' | 'endTime' | 'location' | 'details' | 'category' | 'security' | 'calendar'
>;

/** The occurrences of one item that fall in the time off, and are treated alike. */
export interface Clash {
  /** The same in each plan for this time off. */
  readonly key: string;
  /** An invitation can be declined, and the user's own series skipped. Null for anything else. */
  readonly offer: 'decline' | 'skip' | null;
  /** Whether the offer was taken. */
  readonly isTaken: boolean;
  readonly occurrences: readonly [Occurrence, ...Occurrence[]];
}

export interface TimeOff {
  readonly detail: ItemDetail;
  readonly clashes: readonly Clash[];
}

const ACTION = 'schedule the time off';
const USUAL_TITLE = 'Away';

function isInvitation(occurrence: Occurrence): boolean {
  const { organizer, attendees, owner, login = owner } = occurrence;
  return attendees !== null && organizer !== null && organizer.user !== login;
}

/**
 * A one-off of the user's own may be the very flight to the holiday, and a meeting that they organise may go ahead
 * without them. So neither is offered.
 */
function offerFor({ user }: Workspace, occurrence: Occurrence, calendar: Calendar): Clash['offer'] {
  if (calendar.settings.readOnly) return null;
  if (isInvitation(occurrence)) return (ownersAnswer(occurrence) ?? user.email) === null ? null : 'decline';
  return occurrence.recurring && occurrence.kind === 'appointment' ? 'skip' : null;
}

/** What is still to come during the time off: invitations, and whatever else takes up time. */
async function duringTimeOff(workspace: Workspace, calendars: Calendar[], { when }: Occurrence): Promise<Occurrence[]> {
  const { store, zone, now } = workspace;
  if (when.type === 'undated') return [];
  const slots = await store.slots(calendars, windowOf({ from: when.first, to: when.last }, zone));
  return slots
    .filter((slot) => {
      const its = whenOf(slot, zone);
      return its.type !== 'undated' && its.start < when.end && its.end > Math.max(when.start, now);
    })
    .map((slot) => placeSlot(slot, workspace))
    .filter((one) => bookingsOf([one], []).length > 0 || (one.kind === 'meeting' && isInvitation(one) && !isOff(one)))
    .sort(byStart);
}

function declined(workspace: Workspace, stored: Item, occurrences: Clash['occurrences']): Item {
  const [{ attendees, owner, login = owner }] = occurrences;
  // A host may know the user by another address than this computer does.
  const own = attendees?.find(({ user }) => user === login)?.email;
  const isMe = (person: Person): boolean => person.email === own || isUser(workspace.directory, person, workspace.user);
  const decline = answering(isMe, 'declined');
  let item = own ? stored : answerable(workspace, stored);
  for (const { original } of occurrences) {
    const at = original && appearanceAt(item, original);
    if (at) item = changeOne(item, at, decline);
    else if (!original) item = mapEntries(item, decline);
  }
  return item;
}

async function takeOffer(
  workspace: Workspace,
  draft: Draft,
  calendar: Calendar,
  { offer, occurrences }: Clash,
  violations: Violations,
): Promise<void> {
  const [stored] = await itemsByUid(workspace.store, [calendar], occurrences[0].uid ?? '');
  if (!stored) return;
  const [occurrence = null, ...others] = occurrences.flatMap(
    ({ original }) => (original && appearanceAt(stored.item, original)) ?? [],
  );
  if (offer === 'skip' && !occurrence) return;
  const item =
    offer === 'decline'
      ? declined(workspace, stored.item, occurrences)
      : partsOf({ stored, calendar, occurrence, others, following: false }).rest;
  const after = item && finished(stored.item, item, workspace);
  await saveItem(workspace, draft, violations, { calendar, before: stored, after });
}

/**
 * Precondition: that of scheduling an event or, with a time of day, an appointment.
 * Effect: in one step, the calendar has the time off, which is busy to everyone, and the offers that `takes` agrees
 * to are carried out. The organisers hear of what is declined.
 */
export async function planAway(
  workspace: Workspace,
  input: AwayInput,
  takes: (key: string) => boolean,
): Promise<Plan<TimeOff>> {
  const violations = new Violations();
  const draft = await Draft.begin(workspace);
  // Leaving at noon means for the rest of the day, and being back at noon means from its start.
  const time = input.time ?? (input.endTime ? '00:00' : undefined);
  const endTime = input.endTime ?? (time ? '24:00' : undefined);
  const kind = time ? 'appointment' : 'event';
  const fields = { ...input, title: input.title ?? USUAL_TITLE, showAs: 'busy', remind: ['none'] };
  const built = await buildItem(workspace, draft, kind, { ...fields, time, endTime }, violations);
  const item = built && mapEntries(built, (entry) => ({ ...entry, isAway: true }));
  const placed = await placeItem(workspace, draft, item, input.calendar, violations, { notesOverlaps: false });
  const detail = violations.require(placed, ACTION);
  noteDoubts(workspace, draft, input, detail.occurrence.title);

  const calendars = (await openCalendars(workspace)).filter(({ settings }) => !settings.subscription);
  const during = await duringTimeOff(workspace, calendars, detail.occurrence);
  const clashes: Clash[] = [];
  for (const [key, occurrences] of groupBy(during, ({ calendar, id }) => `${calendar}/${id}`)) {
    const calendar = calendars.find(({ name }) => name === occurrences[0].calendar);
    if (!calendar) continue;
    // A series may have guests on some of its days alone.
    for (const [offer, alike] of groupBy(occurrences, (one) => offerFor(workspace, one, calendar))) {
      const isFirst = !clashes.some((clash) => clash.key === key && clash.offer !== null);
      const offered = isFirst ? offer : null;
      const clash = { key, offer: offered, isTaken: offered !== null && takes(key), occurrences: alike };
      if (clash.isTaken) await takeOffer(workspace, draft, calendar, clash, violations);
      clashes.push(clash);
    }
  }
  violations.check(ACTION);
  return draft.plan(`Schedule ${quoted(detail.occurrence.title ?? '')}`, { detail, clashes });
}
