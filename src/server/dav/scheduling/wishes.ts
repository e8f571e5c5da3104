import { REPLIED, STATUS } from '../../../interchange/ical/entry/properties.ts';
import {
  COPY,
  isLeftToServer,
  peopleLines,
  peopleOfItem,
  RESTORED,
} from '../../../interchange/ical/entry/scheduling.ts';
import { type Line, param } from '../../../interchange/ical/syntax/content-line.ts';
import { type Entry, entriesOf, type Item, mapEntries, type Person } from '../../../model/item/item.ts';
import { isUser, organizerOf } from '../../../model/meetings/people.ts';
import {
  answering,
  type ClientWishes,
  counterpart,
  isAmong,
  NO_WISHES,
  sameTimes,
} from '../../../model/meetings/versions.ts';
import { ownAppearance } from '../../../model/recurrence/expand.ts';
import { nextStamp } from '../../../model/recurrence/item-versions.ts';
import type { Exchange } from '../exchange.ts';
import { isForced, tagOfItem } from './status.ts';

// A client's copy of a meeting may be older than the answers that have come in. This file tells what the client
// means from what it has merely not seen.

const statusIn = (line: Line | undefined): string | null => (line ? param(line, STATUS) : null);

function leftIn(item: Item | null): Set<string> {
  return new Set([...peopleOfItem(item)].flatMap(([address, line]) => (isLeftToServer(line) ? [] : address)));
}

function restoredIn(...items: (Item | null)[]): Set<string> {
  const people = items.flatMap((item) => [...peopleOfItem(item)]);
  return new Set(people.flatMap(([address, line]) => (param(line, COPY) === RESTORED ? address : [])));
}

export function wishesOfDeletion(before: Item): ClientWishes {
  const left = leftIn(before);
  return { ...NO_WISHES, leftToClient: { before: left, after: left }, restored: restoredIn(before) };
}

/**
 * Whether an organiser who says NEEDS-ACTION of someone who has answered means to ask again. They do if they have read
 * the answer, as the current ETag or the status of a reply shows. Under a schedule tag, or with the status from before
 * the reply, they have not. With no sign either way, they mean it if the PUT has no other point.
 */
function isReset({ header }: Exchange, line: Line | undefined, stored: Line | undefined, isSame: boolean): boolean {
  if (statusIn(line) === REPLIED) return true;
  if (header('if-schedule-tag-match') !== undefined) return false;
  if ((header('if-match') ?? '*') !== '*') return true;
  return isSame && (statusIn(line) === null || statusIn(line) === statusIn(stored));
}

function resetIn(exchange: Exchange, before: Item, after: Item): string[] {
  const { workspace } = exchange;
  const isSame = tagOfItem(workspace, before) === tagOfItem(workspace, after);
  return entriesOf(after).flatMap((entry) => {
    const was = counterpart(before, entry);
    if (!was || !sameTimes(was, ownAppearance(after, entry))) return [];
    const [lines, stored] = [peopleLines(entry), peopleLines(was.entry)];
    const answered = addressesIn(was.entry, true);
    return [...addressesIn(entry, false)].filter(
      (address) => answered.has(address) && isReset(exchange, lines.get(address), stored.get(address), isSame),
    );
  });
}

/** The addresses of the attendees who have answered, or of those who have not. */
function addressesIn({ attendees }: Entry, hasAnswered: boolean): Set<string> {
  const found = attendees.filter(({ answer }) => (answer !== 'needs-action') === hasAnswered);
  return new Set(found.map(({ email }) => email.toLowerCase()));
}

/**
 * Under a schedule tag, the stored answers stand (RFC 6638, 3.2.10.1). But the reply of someone outside is mailed to
 * the organiser, whose client may be the one to record it; so an answer is taken from the client if we have had no reply.
 */
function keptIn({ header }: Exchange, before: Item, after: Item, organizes: boolean): Set<string> {
  if (header('if-schedule-tag-match') === undefined) return new Set();
  const answered = new Set(entriesOf(after).flatMap((entry) => [...addressesIn(entry, true)]));
  const lines = entriesOf(before).flatMap((entry) => [...peopleLines(entry)]);
  const kept = lines.filter(([address, line]) => !organizes || !answered.has(address) || statusIn(line) === REPLIED);
  return new Set(kept.map(([address]) => address));
}

/** What a PUT asks for, and its item, in which an attendee to whom a request is forced has not answered. */
export function wishesOfUpload(
  exchange: Exchange,
  before: Item | null,
  upload: Item,
): { wishes: ClientWishes; after: Item } {
  const { directory, user, now } = exchange.workspace;
  const organizes = isUser(directory, organizerOf(upload), user);
  const leftToClient = { before: leftIn(before), after: leftIn(upload) };
  const askedAgain = new Set(before && organizes ? [...resetIn(exchange, before, upload), ...leftToClient.before] : []);
  const after = mapEntries(upload, (entry) => {
    const lines = [...peopleLines(entry)].filter(
      ([, line]) => isForced(line) && organizes === (line.name === 'ATTENDEE'),
    );
    const forced = new Set(lines.map(([address]) => address));
    if (forced.size === 0) return entry;
    for (const address of forced) askedAgain.add(address);
    const isAsked = (one: Person): boolean => organizes && isAmong(forced, one) && !isUser(directory, one, user);
    // Mail is owed by a change to the stored file, and there may be no other change than this.
    const stamp = nextStamp(counterpart(before, entry)?.entry ?? entry, now);
    return answering(isAsked, 'needs-action')({ ...entry, stamp });
  });
  const named = peopleOfItem(upload);
  for (const address of askedAgain)
    if (!named.has(address) || leftToClient.after.has(address)) askedAgain.delete(address);
  const keptAnswers = before ? keptIn(exchange, before, upload, organizes) : new Set<string>();
  return { wishes: { askedAgain, keptAnswers, leftToClient, restored: restoredIn(before, upload) }, after };
}
