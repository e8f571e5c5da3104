import { plainBytes } from '../../../interchange/decode.ts';
import { REPLIED, readAttendee, STATUS } from '../../../interchange/ical/entry/properties.ts';
import { addressIn, isLeftToServer, mapPeople, peopleOfItem } from '../../../interchange/ical/entry/scheduling.ts';
import { entryText } from '../../../interchange/ical/entry/write-entry.ts';
import { type Component, parseComponent, unfoldBytes } from '../../../interchange/ical/syntax/component.ts';
import { type Line, newLine, param } from '../../../interchange/ical/syntax/content-line.ts';
import { zoneFinder } from '../../../interchange/ical/zones/find-zone.ts';
import { isMailable } from '../../../mail/send.ts';
import { calendarsOf } from '../../../model/access/rights.ts';
import { itemsByUid } from '../../../model/calendar/find-item.ts';
import { roomByEmail, userByEmail } from '../../../model/directory/directory.ts';
import { type Entry, entriesOf, type Item } from '../../../model/item/item.ts';
import { copiesOf } from '../../../model/meetings/copies.ts';
import { entryFor } from '../../../model/meetings/mail/message.ts';
import { owedMessages } from '../../../model/meetings/mail/outgoing.ts';
import { invitedUsers, isUser } from '../../../model/meetings/people.ts';
import { occurrenceNamed } from '../../../model/meetings/versions.ts';
import type { ChangeSet } from '../../../model/storage/change-set.ts';
import { Draft } from '../../../model/storage/draft.ts';
import type { Workspace } from '../../../model/workspace.ts';
import { versionOf } from '../../../store/derive/derive.ts';
import { type Exchange, etagOf, listsVersion, preconditionFailed } from '../exchange.ts';
import { itemIn } from '../resources/members.ts';

type Viewer = Pick<Workspace, 'directory' | 'user'>;

const STAMPS = ['DTSTAMP', 'LAST-MODIFIED'];
const OF_AN_ANSWER = /^(PARTSTAT|RSVP|SCHEDULE-STATUS|X-CALTOOL-.*)$/;

/** The same in whatever order a program writes it, and whatever the others have answered. */
function essence(viewer: Viewer, { name, lines, children }: Component): string {
  const spelled = (line: Line): string => {
    const person = line.name === 'ATTENDEE' ? readAttendee(line) : null;
    const params = Object.entries(line.params).filter(([key]) => !OF_AN_ANSWER.test(key));
    const answer = isUser(viewer.directory, person, viewer.user) && person?.answer;
    return JSON.stringify([line.name, params.sort(), line.value, answer]);
  };
  const own = lines.filter((line) => !STAMPS.includes(line.name)).map(spelled);
  return `${name}(${[...own, ...children.map((child) => essence(viewer, child))].sort().join()})`;
}

/** Someone's answer for a single occurrence adds an override, so one that holds nothing else does not count. */
export function tagOfItem(viewer: Viewer, item: Item): string {
  const findZone = zoneFinder(item.envelope.zones);
  const essenceOf = (entry: Entry): string => essence(viewer, parseComponent(entryText(item, entry, findZone)));
  const ranges = item.overrides.filter(({ thisAndFuture }) => thisAndFuture);
  const parts = entriesOf(item).flatMap((entry) => {
    const [own, series] = [essenceOf(entry), { ...item, overrides: ranges.filter((range) => range !== entry) }];
    const usual = item.main && entry !== item.main ? occurrenceNamed(series, entry) : null;
    return usual && essenceOf({ ...entryFor(series, usual), thisAndFuture: entry.thisAndFuture }) === own ? [] : own;
  });
  return versionOf(Buffer.from(parts.sort().join('\n')));
}

/** Like an ETag, but the same after someone else has answered (RFC 6638, 3.2.10). Null for what has no organiser. */
export function scheduleTag(viewer: Viewer, content: Uint8Array): string | null {
  const item = /^ORGANIZER[:;]/im.test(unfoldBytes(plainBytes(content))) ? itemIn(content) : null;
  return item && tagOfItem(viewer, item);
}

export function scheduleTagHeader(viewer: Viewer, content: Uint8Array): Record<string, string> {
  const tag = scheduleTag(viewer, content);
  return tag ? { 'schedule-tag': etagOf(tag) } : {};
}

export function checkScheduleTag({ header, workspace }: Exchange, content: Uint8Array | null): void {
  const wanted = header('if-schedule-tag-match');
  if (wanted !== undefined && !listsVersion(wanted, content && scheduleTag(workspace, content)))
    throw preconditionFailed('The meeting has changed since you read it.');
}

// A client leaves the sending of messages to us, and shows what became of them by SCHEDULE-STATUS (RFC 6638, 3.2.9).

const FORCE = 'SCHEDULE-FORCE-SEND';

const PENDING = '1.0';
const DELIVERED = '1.2';
const PARAMETER_IGNORED = '2.3';
const UNKNOWN_ADDRESS = '3.7';
const FAILED = '5.1';
const UNDELIVERABLE = '5.2';
const REJECTED = '5.3';

const forcedMethod = (line: Line): string | undefined => param(line, FORCE)?.toUpperCase();

/** An organiser can force a REQUEST to an attendee, and an attendee a REPLY to the organiser (RFC 6638, 7.2). */
export const isForced = (line: Line): boolean =>
  isLeftToServer(line) && forcedMethod(line) === (line.name === 'ATTENDEE' ? 'REQUEST' : 'REPLY');

/** Gives each person a status, or with null none. No SCHEDULE-FORCE-SEND stays. `content` itself if nothing changes. */
function restated(content: Uint8Array, statusOf: (person: Line) => string | null): Uint8Array {
  return mapPeople(content, (line) => {
    const status = isLeftToServer(line) ? statusOf(line) : param(line, STATUS);
    const { [STATUS]: _, [FORCE]: force, ...params } = line.params;
    if (status === param(line, STATUS) && force === undefined) return line;
    const value = status && /[^\d.]/.test(status) ? `"${status}"` : status;
    return newLine(line.name, line.value, value ? { ...params, [STATUS]: value } : params);
  });
}

const ownersIn = ({ changes }: ChangeSet): Set<string> =>
  new Set(changes.flatMap((change) => (change.type === 'item' ? change.calendar.owner : [])));

/** By the id of each invited user, whether they have the organiser's meeting, or something else under its UID. */
async function deliveries(workspace: Workspace, item: Item, reached: Set<string>): Promise<Map<string, string>> {
  const found = new Map<string, string>();
  for (const user of invitedUsers(workspace.directory, entriesOf(item))) {
    const stored = reached.has(user.id) ? null : await copiesOf(workspace, user, item.uid, workspace.user);
    if (!stored || stored.copies.length > 0) found.set(user.id, DELIVERED);
    else if (stored.isTaken) found.set(user.id, REJECTED);
  }
  return found;
}

/**
 * The content of a PUT, with the status of each person to whom the draft sends something: the attendees in an
 * organiser's copy, and the organiser in an attendee's. The others keep the status that they had `before`.
 */
export async function withStatuses(
  { workspace, canMail }: Exchange,
  draft: Draft,
  { before, after }: { readonly before: Item | null; readonly after: Item },
  content: Uint8Array,
): Promise<Uint8Array> {
  const { directory, user } = workspace;
  const organizer = entriesOf(after).find((entry) => entry.organizer)?.organizer;
  if (!organizer) return content;
  const organizes = isUser(directory, organizer, user);
  const { changeSet } = draft.plan('', null);
  const reached = ownersIn(changeSet);
  const recipients = owedMessages(directory, draft.codec, changeSet).flatMap(({ to }) => to);
  const mailed = new Set(recipients.map(({ email }) => email.toLowerCase()));
  const delivered = organizes && !after.isTask ? await deliveries(workspace, after, reached) : null;
  const earlier = peopleOfItem(before);

  return restated(content, (line) => {
    const stated = param(line, STATUS);
    if (line.name !== (organizes ? 'ATTENDEE' : 'ORGANIZER')) return stated;
    const address = addressIn(line);
    const known = userByEmail(directory, address);
    const stored = earlier.get(address);
    const unchanged = (stored && param(stored, STATUS)) ?? (organizes ? null : stated);
    if (known?.id === user.id) return null;
    if (after.isTask) return organizes ? REJECTED : unchanged;
    if (forcedMethod(line) !== undefined && !isForced(line)) return PARAMETER_IGNORED;
    if (mailed.has(address)) return isMailable(address) ? (canMail ? PENDING : UNDELIVERABLE) : UNKNOWN_ADDRESS;
    if (!organizes) return known && (reached.has(known.id) || isForced(line)) ? DELIVERED : unchanged;
    if (roomByEmail(directory, address)) return DELIVERED;
    const hasAnswered = readAttendee(line).answer !== 'needs-action';
    if (known) return hasAnswered ? REPLIED : (delivered?.get(known.id) ?? unchanged);
    return unchanged === REPLIED && !hasAnswered ? null : unchanged;
  });
}

/**
 * Effect: in the user's copies of the meetings that the change set mailed, what was pending for these addresses has
 * failed. That is no step of the history.
 */
export async function noteUnreached(
  workspace: Workspace,
  mailed: ChangeSet,
  unreached: ReadonlySet<string>,
): Promise<void> {
  if (unreached.size === 0) return;
  const missed = new Set([...unreached].map((email) => email.toLowerCase()));
  const statusOf = (line: Line): string | null =>
    missed.has(addressIn(line)) && param(line, STATUS) === PENDING ? FAILED : param(line, STATUS);
  await workspace.store.exclusive({ user: workspace.user.id }, async (store) => {
    const draft = await Draft.begin({ ...workspace, store });
    const calendars = (await calendarsOf(store, workspace.user.id)).filter(({ settings }) => !settings.readOnly);
    for (const uid of new Set(owedMessages(workspace.directory, draft.codec, mailed).map(({ item }) => item.uid))) {
      for (const { calendar, file, content } of await itemsByUid(store, calendars, uid))
        draft.setFile(calendar, file, content, restated(content, statusOf));
    }
    const { changeSet } = draft.plan('Note mail that was not sent', null, 'unlisted');
    if (changeSet.changes.length > 0) await store.commit(changeSet);
  });
}
