import { roomByEmail, sameName, userByEmail } from '../../directory/directory.ts';
import { type Attendee, compareVersions, type Entry, entriesOf, type Item, mapEntries } from '../../item/item.ts';
import { ownAppearance } from '../../recurrence/expand.ts';
import { entryKey, restamped } from '../../recurrence/item-versions.ts';
import type { Workspace } from '../../workspace.ts';
import { attendeeFor } from '../people.ts';
import { answering, changeFollowing, changeOne, counterpart, isOn, occurrenceNamed, sameTimes } from '../versions.ts';
import { askedAt, attendeeAt, type Sent } from './message.ts';
import { hasJoined, type Received, rankOf, type Verdict, withVersion } from './received.ts';

/**
 * What the organiser's CANCEL makes of the stored meeting (RFC 5546, 3.2.5): the whole, an occurrence, or it and all
 * later ones are marked as cancelled. Nothing is deleted.
 */
export function takeCancel({ directory, user }: Workspace, stored: Item, message: Item, known: Received): Verdict {
  // Without STATUS:CANCELLED, it takes only those whom it names off the meeting.
  const isListed = entriesOf(stored).some((entry) => !hasJoined(entry) && attendeeFor(directory, entry, user));
  const meant = entriesOf(message).filter(
    (entry) => !isOn(entry) || !isListed || entry.attendees.length === 0 || attendeeFor(directory, entry, user),
  );
  if (meant.length === 0) return { refusal: 'it withdraws the invitation of someone else' };
  const current = meant.filter((entry) => rankOf(known, stored, entry) >= 0);
  let [item, received] = [stored, known];
  for (const cancel of current) {
    const change = (entry: Entry): Entry =>
      isOn(entry)
        ? {
            ...entry,
            status: 'cancelled',
            sequence: Math.max(entry.sequence, cancel.sequence),
            stamp: cancel.stamp ?? entry.stamp,
          }
        : entry;
    const at = occurrenceNamed(item, cancel);
    if (!cancel.recurrenceId) item = mapEntries(item, change);
    else if (at) item = (cancel.thisAndFuture ? changeFollowing : changeOne)(item, at, change);
    received = withVersion(received, entryKey(cancel, stored.main), cancel);
  }
  const old = new Set(entriesOf(stored));
  if (entriesOf(item).some((entry) => !old.has(entry))) return { item, received };
  return { stale: current.length === 0 && [...old].some(isOn) ? 'older' : 'known' };
}

/** Who answers: a REPLY names one attendee, and beside them at most those to whom they hand it on. Else a clause. */
export function replierOf(message: Item, sender: string | undefined): Attendee | string {
  const named = entriesOf(message).flatMap(({ attendees }) => attendees);
  const answered = named.filter(({ answer }) => answer !== 'needs-action');
  const [first] = [...answered, ...named];
  if (!first) return 'the answer names no attendee';
  if (sender !== undefined) return named.find(({ email }) => sameName(email, sender)) ?? first;
  return answered.every(({ email }) => sameName(email, first.email))
    ? first
    : 'it answers for several attendees at once';
}

/** An answer to the series holds for each occurrence at its usual time that has no answer of its own. */
function answerSeries(item: Item, change: (entry: Entry) => Entry, hasOwn: (entry: Entry) => boolean): Item {
  const series = { ...item, overrides: [] };
  return mapEntries(item, (entry) => {
    const usual = entry.recurrenceId ? occurrenceNamed(series, entry) : null;
    return !entry.recurrenceId || (usual && sameTimes(usual, ownAppearance(item, entry)) && !hasOwn(entry))
      ? change(entry)
      : entry;
  });
}

/** What an attendee's REPLY makes of the organiser's meeting (RFC 5546, 3.2.3): their answer changes, and no more. */
export function takeReply(
  { directory, now }: Workspace,
  stored: Item,
  message: Item,
  { email }: Attendee,
  known: Received,
  sent: Sent | null,
): Verdict {
  const inside = userByEmail(directory, email)?.id ?? roomByEmail(directory, email)?.name;
  if (inside) return { refusal: `${email} is ${inside}, who is registered here and does not answer by mail` };
  const keyOf = (entry: Entry): string => `${email.toLowerCase()} ${entryKey(entry, stored.main)}`;
  let [item, received] = [stored, known];
  const refusals: string[] = [];
  let stale: 'known' | 'older' = 'known';
  for (const reply of entriesOf(message)) {
    const [answer, at] = [attendeeAt(reply, email)?.answer, counterpart(item, reply)];
    const asked = counterpart(stored, reply)?.entry;
    const earlier = known.versions[keyOf(reply)];
    if (!answer) continue;
    if (!at || !asked) refusals.push('it answers an occurrence that the meeting does not have');
    else if (!attendeeAt(asked, email)) refusals.push(`${email} is not invited`);
    else if (reply.sequence < askedAt(sent, stored, asked) || (earlier && compareVersions(reply, earlier) < 0))
      stale = 'older';
    else {
      const change = answering((person) => sameName(person.email, email), answer);
      if (reply.recurrenceId) item = (reply.thisAndFuture ? changeFollowing : changeOne)(item, at, change);
      else item = answerSeries(item, change, (entry) => keyOf(entry) in known.versions);
      received = withVersion(received, keyOf(reply), reply);
    }
  }
  const [refusal] = refusals;
  if (received === known) return refusal ? { refusal } : { stale };
  return { item: restamped(item, stored, now), received };
}
