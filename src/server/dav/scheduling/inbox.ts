import { messageText } from '../../../interchange/mail/write-message.ts';
import { actingAs, calendarsOf } from '../../../model/access/rights.ts';
import { addressesOf, userByEmail } from '../../../model/directory/directory.ts';
import { type Entry, entriesOf, type Item } from '../../../model/item/item.ts';
import type { Message } from '../../../model/meetings/mail/message.ts';
import { attendeeFor, isUser, organizerOf } from '../../../model/meetings/people.ts';
import { extentOf } from '../../../model/recurrence/item-slots.ts';
import { withEntries } from '../../../model/recurrence/item-versions.ts';
import { DAY } from '../../../model/time/wall-time.ts';
import type { Workspace } from '../../../model/workspace.ts';
import { versionOf } from '../../../store/derive/derive.ts';
import type { WholeMember } from '../resources/members.ts';

// Meetings and answers are delivered straight into calendars, by commands on the host too. An inbox only tells a
// client what is new there, so it is worked out from them, and all that is kept is which messages were deleted.

const DISMISSED = 'inbox-dismissed';
const RECENT = 30 * DAY;

type InboxMessage = WholeMember & { readonly uid: string };

/** `news` is what makes it another message than an earlier one about the same meeting. */
function message(item: Item, method: Message['method'], news: (entry: Entry) => unknown): InboxMessage {
  const content = Buffer.from(messageText({ method, item }));
  const about = entriesOf(item).map((entry) => [entry.recurrenceId?.wall, entry.sequence, news(entry)]);
  const name = versionOf(Buffer.from(JSON.stringify([item.uid, method, about])));
  return { name: `${name}.ics`, version: versionOf(content), content, uid: item.uid };
}

function replies({ directory, user }: Workspace, item: Item): InboxMessage[] {
  const answered = entriesOf(item)
    .flatMap(({ attendees }) => attendees)
    .filter((attendee) => attendee.answer !== 'needs-action' && !isUser(directory, attendee, user));
  return [...new Set(answered.map(({ email }) => email))].map((address) => {
    const entries = entriesOf(item)
      .map((entry) => ({ ...entry, attendees: entry.attendees.filter(({ email }) => email === address) }))
      .filter(({ attendees }) => attendees.length > 0);
    return message(withEntries(item, entries), 'REPLY', ({ attendees }) => attendees);
  });
}

function messagesAbout(workspace: Workspace, item: Item): InboxMessage[] {
  const { directory, user, now } = workspace;
  const organizer = organizerOf(item);
  const entries = entriesOf(item);
  const isCurrent = extentOf(item).to > now || entries.some(({ stamp }) => stamp !== null && stamp > now - RECENT);
  if (!organizer || !isCurrent) return [];
  if (isUser(directory, organizer, user)) return replies(workspace, item);
  const live = entries.filter(({ status }) => status !== 'cancelled');
  if (live.length === 0) return [message(item, 'CANCEL', () => null)];
  const isAwaited = live.some((entry) => attendeeFor(directory, entry, user)?.answer === 'needs-action');
  return isAwaited ? [message(item, 'REQUEST', ({ start }) => start?.wall)] : [];
}

async function allMessages(workspace: Workspace): Promise<{ messages: InboxMessage[]; dismissed: Set<string> }> {
  const { store, user } = workspace;
  const calendars = await calendarsOf(store, user.id);
  const found = await Promise.all(addressesOf(user).map((address) => store.itemsWith(calendars, 'person', address)));
  const items = new Map(found.flat().map(({ item }) => [item.uid, item]));
  return {
    messages: [...items.values()].flatMap((item) => messagesAbout(workspace, item)),
    dismissed: new Set((await store.memo(user.id, DISMISSED))?.split('\n')),
  };
}

/** The caller's unanswered invitations, cancelled meetings, and the answers to their own. */
export async function inboxMessages(workspace: Workspace): Promise<WholeMember[]> {
  const { messages, dismissed } = await allMessages(workspace);
  return messages.filter(({ name }) => !dismissed.has(name));
}

/** Clients delete several messages at once, hence the lock. */
function keepDismissed(workspace: Workspace, stays: (message: InboxMessage, was: boolean) => boolean): Promise<void> {
  return workspace.store.exclusive({ user: workspace.user.id }, async (store) => {
    const { messages, dismissed } = await allMessages({ ...workspace, store });
    const names = messages.filter((one) => stays(one, dismissed.has(one.name))).map(({ name }) => name);
    await store.setMemo(workspace.user.id, DISMISSED, names.join('\n'));
  });
}

/** The meeting stays as it is. */
export function dismissMessage(workspace: Workspace, name: string): Promise<void> {
  return keepDismissed(workspace, (message, was) => was || message.name === name);
}

/** Effect: the users with these addresses have the messages about this meeting again, although they deleted them. */
export async function renewMessages(workspace: Workspace, addresses: Iterable<string>, uid: string): Promise<void> {
  for (const user of [...addresses].flatMap((address) => userByEmail(workspace.directory, address) ?? [])) {
    await keepDismissed(actingAs(workspace, user), (message, was) => was && message.uid !== uid);
  }
}
