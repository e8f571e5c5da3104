import { type Calendar, sameCalendar } from '../../../model/calendar/calendar.ts';
import { itemsByUid } from '../../../model/calendar/find-item.ts';
import { calendarsOf } from '../../../model/directory/calendars.ts';
import { userByEmail } from '../../../model/directory/directory.ts';
import { entriesOf, type Item, leadEntry } from '../../../model/item/item.ts';
import { sameValue } from '../../../model/item/same-value.ts';
import { isUser, organizerOf } from '../../../model/meeting/people.ts';
import { saveItem } from '../../../model/saving/save-item.ts';
import { sameBytes } from '../../../model/storage/change-set.ts';
import { Draft } from '../../../model/storage/draft.ts';
import type { StoredItem } from '../../../model/storage/store.ts';
import { Violations } from '../../../model/violation.ts';
import { quoted } from '../../../model/wording.ts';
import type { Workspace } from '../../../model/workspace.ts';
import { versionOf } from '../../../store/derive/derive.ts';
import { conflictWith, findStored, requireComponent, requireFileName } from '../changing/stored.ts';
import { readUpload, withSecurity } from '../changing/upload.ts';
import { checkConditions, etagOf } from '../conditions.ts';
import { type Answer, type Exchange, unmet } from '../exchange.ts';
import { requireOwner } from '../permission.ts';
import { renewMessages } from '../scheduling/inbox.ts';
import { withStatuses } from '../scheduling/status.ts';
import { checkScheduleTag, scheduleTagHeader } from '../scheduling/tag.ts';
import { wishesOfUpload } from '../scheduling/wishes.ts';
import { notAllowed } from './options.ts';

const organizes = ({ directory, user }: Workspace, item: Item): boolean => isUser(directory, organizerOf(item), user);

/**
 * A UID is once in a calendar, and a meeting once among a user's. Some clients answer an invitation by saving it
 * under a name of their own, so that replaces the copy which is returned, unless they ask for something new.
 */
async function copyToReplace(
  exchange: Exchange,
  workspace: Workspace,
  calendar: Calendar,
  item: Item,
): Promise<StoredItem | null> {
  const { store, user } = workspace;
  const organizer = organizerOf(item);
  const writable = organizer
    ? (await calendarsOf(store, user.id)).filter(({ settings }) => !settings.readOnly)
    : [calendar];
  const copies = await itemsByUid(store, writable, item.uid);
  const near = copies.find((copy) => sameCalendar(copy.calendar, calendar));
  const copy = near ?? copies.find((other) => organizerOf(other.item));
  if (!copy) return null;
  const isAnswer = organizer && organizerOf(copy.item)?.email === organizer.email && !organizes(workspace, item);
  if (isAnswer && exchange.header('if-none-match') === undefined) return copy;
  const message = `The calendar ${quoted(copy.calendar.name)} has an item with this UID already.`;
  throw near
    ? conflictWith(copy, 'c:no-uid-conflict', message)
    : conflictWith(copy, 'c:unique-scheduling-object-resource', message, 403);
}

function requireOneOrganizer({ directory }: Workspace, item: Item): void {
  const addresses = entriesOf(item).flatMap(({ organizer }) => organizer?.email.toLowerCase() ?? []);
  if (new Set(addresses.map((address) => userByEmail(directory, address) ?? address)).size > 1)
    throw unmet('c:same-organizer-in-all-components', 'The occurrences of a meeting have one ORGANIZER.');
}

function checkViolations(violations: Violations, isOrganizer: boolean): void {
  const refused = violations.list.find(({ code }) => code === 'not-allowed');
  if (refused)
    throw unmet(`c:allowed-${isOrganizer ? 'organizer' : 'attendee'}-scheduling-object-change`, refused.message);
  violations.check();
}

export async function put(exchange: Exchange): Promise<Answer> {
  const { target, body } = exchange;
  requireOwner(exchange.workspace, target);
  if (target.type !== 'object') throw notAllowed(target);
  const sent = readUpload(exchange);

  const { result } = await exchange.apply(async (workspace) => {
    const { calendar, stored } = await findStored(workspace, target, 409);
    checkConditions(exchange, stored?.version ?? null);
    checkScheduleTag(exchange, stored?.content ?? null);
    requireComponent(calendar, sent.item);
    requireOneOrganizer(workspace, sent.item);
    if (stored && stored.item.uid !== sent.item.uid)
      throw conflictWith(stored, 'c:no-uid-conflict', 'An item with another UID has this name.');
    const file = stored?.file ?? requireFileName(target.name);
    const before = stored ?? (await copyToReplace(exchange, workspace, calendar, sent.item));
    const upload = withSecurity(exchange, workspace, sent, before?.item ?? null);

    const draft = await Draft.begin(workspace);
    const violations = new Violations();
    const { after, wishes } = wishesOfUpload(exchange, before?.item ?? null, upload.item);
    const silent = exchange.header('schedule-reply')?.toUpperCase() === 'F';
    const saved = await saveItem(workspace, draft, violations, {
      calendar,
      before,
      after,
      file,
      fromClient: true,
      wishes,
      silent,
    });
    checkViolations(violations, organizes(workspace, before?.item ?? after));
    const plain = saved && !sameValue(saved, upload.item) ? draft.codec.write(saved) : upload.content;
    const content = await withStatuses(
      { ...exchange, workspace },
      draft,
      { before: before?.item ?? null, after },
      plain,
    );
    if (before && !stored) draft.remove(before);
    draft.setFile(calendar, file, stored?.content ?? null, content);

    // Without an ETag a client fetches the item again, and so learns what was changed in it (RFC 4791, 5.3.4).
    const headers = {
      ...(sameBytes(content, body) && { etag: etagOf(versionOf(content)) }),
      ...scheduleTagHeader(workspace, content),
    };
    const label = `${before ? 'Change' : 'Add'} ${quoted(leadEntry(after).title)} over CalDAV`;
    return draft.plan(label, { answer: { status: stored ? 204 : 201, headers }, wishes });
  });
  await renewMessages(exchange.workspace, result.wishes.askedAgain, sent.item.uid);
  return result.answer;
}
