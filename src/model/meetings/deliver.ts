import { changeNews, newsRecord } from '../agenda/invitations.ts';
import { type User, userByEmail } from '../directory/directory.ts';
import { type Entry, entriesOf, type Item, leadEntry, mapEntries } from '../item/item.ts';
import { itemId } from '../item/item-id.ts';
import { nextStamp } from '../recurrence/item-versions.ts';
import type { Draft } from '../storage/draft.ts';
import { readRecord } from '../storage/records.ts';
import { instantFor } from '../time/moment.ts';
import { quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { copiesOf, copyFor, inboxOf, updateCopy } from './copies.ts';
import { invitedUsers } from './people.ts';
import { type ClientWishes, comingOf, counterpart, isOn, lackedBy, NO_WISHES, withOwnText } from './versions.ts';

/**
 * Effect: the user has news of it, if their copy of a meeting has lost occurrences: that it was moved if it gained
 * others, or else cancelled. With another UID, `after` is the second half that was split from `before`.
 */
async function reportNews(workspace: Workspace, draft: Draft, user: string, before: Item, after: Item): Promise<void> {
  const { store, now, zone } = workspace;
  const isSplit = before.uid !== after.uid;
  const [gained] = lackedBy(before, comingOf(after, now));
  let lost = lackedBy(after, comingOf(before, now));
  if (isSplit) {
    // Saving the first half took the rest for cancelled.
    const record = newsRecord(user, itemId(before.uid));
    const cut = (await draft.record(record))?.at(-1)?.was ?? now;
    await draft.setRecord(record, await readRecord(store, record));
    lost = gained ? lost.filter(({ start }) => start && instantFor(start, zone) >= cut) : [];
  }
  const [first, more] = lost;
  const start = gained?.start ? instantFor(gained.start, zone) : null;
  if (!first?.start && start === null) return;
  const id = itemId(after.uid);
  const { title, organizer } = (gained ?? first)?.entry ?? leadEntry(after);
  const by = organizer?.name ?? organizer?.email ?? '';
  const was = first?.start ? instantFor(first.start, zone) : null;
  await changeNews(workspace, draft, user, id, (known) => {
    if (was === null) return known.filter((news) => news.was !== start);
    const change = start === null ? 'cancelled' : 'moved';
    const others = known.filter((news) => news.start !== was && news.was !== was && news.was !== start);
    return [...others, { change, id, title, by, was, start, following: more !== undefined, at: now }];
  });
}

/** A meeting as its organiser has changed it. */
export interface Delivery {
  /** With another UID than `after`, the series that this was split from. */
  readonly prior: Item | null;
  readonly after: Item | null;
  /** The entries of `after` that have new times. */
  readonly retimed: readonly Entry[];
  readonly wishes?: ClientWishes;
}

function cancelled({ now }: Workspace, copy: Item): Item {
  return mapEntries(copy, (entry) =>
    isOn(entry) ? { ...entry, status: 'cancelled', sequence: entry.sequence + 1, stamp: nextStamp(entry, now) } : entry,
  );
}

async function deliverTo(
  workspace: Workspace,
  draft: Draft,
  user: User,
  delivery: Delivery,
  isAsked: boolean,
): Promise<void> {
  const { directory, user: organizer } = workspace;
  const { prior, after } = delivery;
  const uid = after?.uid ?? prior?.uid ?? '';
  const { copies, isTaken } = await copiesOf(workspace, user, uid, organizer);
  const renewed = (old: Item | null): Item | null => {
    const copy = after && copyFor(directory, user, after, prior, old);
    return copy && withOwnText(draft.codec, copy, old, prior);
  };
  for (const stored of copies) {
    const copy = renewed(stored.item) ?? cancelled(workspace, stored.item);
    updateCopy(draft, stored, copy);
    await reportNews(workspace, draft, user.id, stored.item, copy);
  }
  if (copies.length > 0 || !after) return;

  const [firstHalf] = prior && prior.uid !== uid ? (await copiesOf(workspace, user, prior.uid, organizer)).copies : [];
  // Someone who deleted the meeting does not get it back with each small change.
  const copy = isAsked || firstHalf ? renewed(firstHalf?.item ?? null) : null;
  if (!copy) return;
  if (isTaken) {
    draft.notice(`${quoted(leadEntry(after).title)} did not reach ${user.id}, who has another item with its UID.`);
    return;
  }
  draft.add(firstHalf?.calendar ?? (await inboxOf(workspace, draft, user)), copy);
  if (firstHalf) await reportNews(workspace, draft, user.id, firstHalf.item, copy);
}

/**
 * Effect: each registered attendee has the organiser's version, with their own category and reminders, and news of
 * what was moved or cancelled. Whoever is no longer invited keeps a cancelled copy, and so does someone whom a client
 * takes over from the server (RFC 6638, 3.2.1.2). Those who are left to the client get nothing.
 */
export async function deliver(workspace: Workspace, draft: Draft, delivery: Delivery): Promise<void> {
  const { directory } = workspace;
  const { prior, after, retimed, wishes = NO_WISHES } = delivery;
  const usersAt = (addresses: ReadonlySet<string>): User[] =>
    [...addresses].flatMap((address) => userByEmail(directory, address) ?? []);
  const present = after ? entriesOf(after) : [];
  const asked = new Set([...invitedUsers(directory, retimed), ...usersAt(wishes.askedAgain)]);
  for (const entry of present) {
    const was = counterpart(prior, entry)?.entry;
    const earlier = invitedUsers(directory, was ? [was] : []);
    for (const user of invitedUsers(directory, [entry])) if (!earlier.includes(user)) asked.add(user);
  }
  const ours = (entries: readonly Entry[], left: ReadonlySet<string>): User[] => {
    const others = usersAt(left);
    return invitedUsers(directory, entries).filter((user) => !others.includes(user));
  };
  const leftOut = (side: 'before' | 'after'): Set<string> =>
    new Set([...wishes.leftToClient[side]].filter((address) => !wishes.restored?.has(address)));
  const told = ours(present, leftOut('after'));
  for (const user of new Set([...told, ...ours(prior ? entriesOf(prior) : [], leftOut('before'))])) {
    const isTakenOver = usersAt(leftOut('after')).includes(user);
    await deliverTo(workspace, draft, user, isTakenOver ? { ...delivery, after: null } : delivery, asked.has(user));
  }
}
