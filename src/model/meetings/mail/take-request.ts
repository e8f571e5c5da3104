import { compareVersions, type Entry, entriesOf, type Item, leadEntry, mapEntries } from '../../item/item.ts';
import { sameValue } from '../../item/same-value.ts';
import { ownAppearance } from '../../recurrence/expand.ts';
import { entryKey, withEntries } from '../../recurrence/item-versions.ts';
import type { Workspace } from '../../workspace.ts';
import { without } from '../copies.ts';
import { attendeeFor, isUser } from '../people.ts';
import {
  answering,
  changeFollowing,
  changeOne,
  comingOf,
  counterpart,
  entryNaming,
  isOn,
  lackedBy,
  occurrenceNamed,
  ownFields,
  sameTimes,
} from '../versions.ts';
import { hasJoined, joined, NOTHING_RECEIVED, type Received, rankOf, type Verdict, withVersion } from './received.ts';

/** The entry with what is the user's own in `own`. Their answer holds only if the time does. */
function withOwn({ directory, user }: Workspace, sent: Entry, own: Entry, holds: boolean): Entry {
  const entry = hasJoined(own) ? joined({ directory, user }, sent) : sent;
  const given = attendeeFor(directory, own, user)?.answer ?? 'needs-action';
  const kept = sameValue(ownFields(entry), ownFields(own)) ? entry : { ...entry, ...ownFields(own) };
  // They may have answered somewhere else, and the organiser says so.
  if (holds && given === 'needs-action') return kept;
  return answering((person) => isUser(directory, person, user), holds ? given : 'needs-action')(kept);
}

/** An entry of the organiser's `message`, as it takes its place in the user's copy. */
function adopted(workspace: Workspace, stored: Item, message: Item, entry: Entry): Entry {
  const was = counterpart(stored, entry);
  const bare = (item: Item): Item => ({ ...item, main: item.main && { ...item.main, exceptDates: [] }, overrides: [] });
  const gainsTimes = (): boolean => lackedBy(bare(stored), comingOf(bare(message), workspace.now)).length > 0;
  const holds =
    was !== null &&
    isOn(was.entry) &&
    sameTimes(was, ownAppearance(message, entry)) &&
    !(entry === message.main && gainsTimes());
  return withOwn(workspace, entry, was?.entry ?? leadEntry(stored), holds);
}

/** A series that has been replaced, with what the user had set, answered or deleted of single occurrences. */
function withOwnOccurrences(workspace: Workspace, stored: Item, next: Item, { excepted }: Received): Item {
  const stated = new Set(next.overrides.map((entry) => entryKey(entry, next.main)));
  const dropped = stored.overrides.filter((entry) => isOn(entry) && !stated.has(entryKey(entry, next.main)));
  let item = next;
  for (const own of dropped.toSorted((a, b) => Number(b.thisAndFuture) - Number(a.thisAndFuture))) {
    const at = occurrenceNamed(item, own);
    if (!at) continue;
    const holds = sameTimes(at, ownAppearance(stored, own));
    const change = (entry: Entry): Entry =>
      stated.has(entryKey(entry, next.main)) && next.overrides.includes(entry)
        ? entry
        : withOwn(workspace, entry, own, holds);
    item = (own.thisAndFuture ? changeFollowing : changeOne)(item, at, change);
  }
  const deleted = (stored.main?.exceptDates ?? []).filter((recurrenceId) => {
    const named = entryNaming(recurrenceId);
    const key = entryKey(named, stored.main);
    return excepted && !excepted.includes(key) && !stated.has(key) && occurrenceNamed(item, named);
  });
  return without(item, deleted);
}

/** Our own marks book rooms and invite groups, which no message may. A room is then only a place. */
export function disarmed(message: Item): Item {
  return mapEntries(message, (entry) =>
    entry.room === null && Object.keys(entry.marks).length === 0
      ? entry
      : { ...entry, room: null, location: entry.location ?? entry.room, marks: {} },
  );
}

/** The record once these entries of the organiser's are taken. */
export function noting(entries: readonly Entry[], main: Entry | null, received: Received = NOTHING_RECEIVED): Received {
  const noted = entries.reduce((sum, entry) => withVersion(sum, entryKey(entry, main), entry), received);
  if (!main || !entries.includes(main)) return noted;
  return {
    ...noted,
    excepted: main.exceptDates.map((recurrenceId) => entryKey(entryNaming(recurrenceId), main)),
  };
}

/**
 * What the organiser's REQUEST makes of the stored meeting (RFC 5546, 3.2.2). A newer series replaces the old one with
 * its changed occurrences, but for those that a still later message brought. An occurrence replaces only itself.
 */
export function takeRequest(workspace: Workspace, stored: Item, message: Item, received: Received): Verdict {
  const rank = (entry: Entry): number => rankOf(received, stored, entry);
  const series = message.main && rank(message.main) > 0 ? message.main : null;
  const main = series ?? stored.main;
  const keyOf = (entry: Entry): string | number => entryKey(entry, main);
  const isLater = (entry: Entry): boolean => {
    const noted = received.versions[keyOf(entry)];
    return !series || (noted !== undefined && compareVersions(noted, series) > 0);
  };
  const isOutdated = message.main !== null && rank(message.main) < 0;
  const taken = entriesOf(message).filter((entry) => {
    if (!entry.recurrenceId) return entry === series;
    return series && !isLater(entry) ? true : rank(entry) > 0 && !isOutdated;
  });
  if (taken.length === 0) return { stale: entriesOf(message).some((entry) => rank(entry) < 0) ? 'older' : 'known' };

  const entries = new Map<string | number, Entry>();
  for (const entry of entriesOf(stored).filter(isLater)) entries.set(keyOf(entry), entry);
  for (const entry of taken) entries.set(keyOf(entry), adopted(workspace, stored, message, entry));
  const zones = new Map([...stored.envelope.zones, ...message.envelope.zones]);
  let item = withEntries({ ...stored, envelope: { ...stored.envelope, zones } }, [...entries.values()]);
  if (series) item = withOwnOccurrences(workspace, stored, item, received);
  else if (item.main) {
    // An occurrence that the user had deleted is put to them again.
    const exceptDates = item.main.exceptDates.filter((recurrenceId) =>
      taken.every((entry) => keyOf(entry) !== keyOf(entryNaming(recurrenceId))),
    );
    if (exceptDates.length < item.main.exceptDates.length) item = { ...item, main: { ...item.main, exceptDates } };
    // An override shows even off its series, so the new ones must not vouch for themselves.
    const known = { ...item, overrides: stored.overrides };
    if (!taken.some((entry) => occurrenceNamed(known, entry)))
      return { refusal: 'the stored meeting has no such occurrence: ask its organiser to send the whole series again' };
  }
  return { item, received: noting(taken, main, received) };
}
