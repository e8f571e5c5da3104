import { type Entry, type Item, leadEntry } from '../../item/item.ts';
import { sameValue } from '../../item/same-value.ts';
import { answering, changeFollowing, changeOne } from '../../meeting/answers.ts';
import { attendeeFor, isUser } from '../../meeting/people.ts';
import { without } from '../../meeting/saving/copy-for.ts';
import { ownFields } from '../../meeting/saving/own-fields.ts';
import {
  comingOf,
  counterpart,
  entryNaming,
  isOn,
  lackedBy,
  occurrenceNamed,
  sameTimes,
} from '../../meeting/versions.ts';
import { entryKey } from '../../merge/item-versions.ts';
import { ownAppearance } from '../../recurrence/expand.ts';
import type { Workspace } from '../../workspace.ts';
import { hasJoined, joined } from '../mailing-list.ts';
import type { Received } from './received.ts';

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
export function adopted(workspace: Workspace, stored: Item, message: Item, entry: Entry): Entry {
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
export function withOwnOccurrences(workspace: Workspace, stored: Item, next: Item, { excepted }: Received): Item {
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
