import { busyTime, meets, spanOf, workingTime } from '../../busy/availability.ts';
import { isHeldIn, roomLabel } from '../../directory/directory.ts';
import { type Entry, entriesOf, type Item, isRecurring } from '../../item/item.ts';
import { type Appearance, appearances } from '../../recurrence/expand.ts';
import type { Draft } from '../../storage/draft.ts';
import { ALL_TIME } from '../../storage/slot.ts';
import { isoDate } from '../../time/plain-date.ts';
import { mergeSpans, subtractSpans, type TimeSpan } from '../../time/spans.ts';
import { DAY } from '../../time/wall-time.ts';
import { dateAt } from '../../time/zone.ts';
import { listed, quoted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import { headcount } from '../invitees.ts';
import { attendeeFor, invitedUsers, isOutside } from '../people.ts';
import { whoIs } from '../span-words.ts';
import { comingOf, counterpart, isOn, lackedBy } from '../versions.ts';

const LOOKED_AT = 366 * DAY;

function timedOccurrences({ now }: Workspace, item: Item): Appearance[] {
  const list = isRecurring(item) ? comingOf(item, now) : appearances(item, ALL_TIME, 1, isOn).list;
  const until = (list[0]?.start?.seconds ?? 0) + LOOKED_AT;
  return list.filter(({ start }) => start && start.type !== 'date' && start.seconds < until);
}

async function noteBusy(workspace: Workspace, draft: Draft, prior: Item | null, item: Item): Promise<void> {
  const { directory, zone } = workspace;
  const all = timedOccurrences(workspace, item);
  const moved = new Set(lackedBy(prior, all));
  const own = new Set([item.uid, prior?.uid ?? item.uid]);
  const [busy, off]: [string[], string[]] = [[], []];
  for (const user of invitedUsers(directory, entriesOf(item))) {
    const invites = (entry: Entry | undefined): boolean => Boolean(entry && attendeeFor(directory, entry, user));
    const newly = entriesOf(item).filter((entry) => !invites(counterpart(prior, entry)?.entry));
    const times = all
      .filter((one) => invites(one.entry) && (moved.has(one) || newly.includes(one.entry)))
      .flatMap((one) => spanOf(one, zone));
    const [first] = times;
    if (!first) continue;
    const span = { from: first.start, to: Math.max(...times.map(({ end }) => end)) };
    const named = (time: TimeSpan | undefined): string[] =>
      time ? [isRecurring(item) ? `${user.id} (first on ${isoDate(dateAt(time.start, zone))})` : user.id] : [];
    const taken = mergeSpans(await busyTime(workspace, user, span, own));
    busy.push(...named(times.find((time) => meets(taken, time))));
    off.push(...named(subtractSpans(times, workingTime(workspace, user, span))[0]));
  }
  if (busy.length > 0) draft.notice(`It is booked although ${whoIs(busy, 'busy')} then.`);
  if (off.length > 0) draft.notice(`It is outside the working hours of ${listed(off)}.`);
}

/** Effect: the draft has notices of who may not be able to come to what is new, and of a room that is too small. */
export async function noteAttendance(
  workspace: Workspace,
  draft: Draft,
  prior: Item | null,
  item: Item,
): Promise<void> {
  const { directory } = workspace;
  await noteBusy(workspace, draft, prior, item);
  const addresses = (entries: readonly Entry[]): string[] =>
    entries.flatMap(({ organizer, attendees }) => [organizer ?? [], attendees].flat().map(({ email }) => email));
  const known = addresses(prior ? entriesOf(prior) : []);
  const outside = [...new Set(addresses(entriesOf(item)))].filter(
    (email) => !known.includes(email) && isOutside(directory, email),
  );
  if (outside.length > 0) draft.notice(`Invited from outside, with unknown availability: ${listed(outside)}.`);

  for (const entry of entriesOf(item)) {
    const was = counterpart(prior, entry)?.entry;
    const room = directory.rooms.find((one) => isHeldIn(entry, roomLabel(one)));
    const people = headcount(workspace, addresses([entry]));
    const isNew = was?.room !== entry.room || was.attendees.length < entry.attendees.length;
    if (isNew && room?.capacity && room.capacity < people) {
      draft.notice(`The room ${quoted(roomLabel(room))} holds ${room.capacity}, and the meeting has ${people} people.`);
    }
  }
}
