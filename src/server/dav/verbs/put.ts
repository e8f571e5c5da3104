import { type Calendar, sameCalendar } from '../../../model/calendar/calendar.ts';
import { itemsByUid } from '../../../model/calendar/find-item.ts';
import { calendarsOf } from '../../../model/directory/calendars.ts';
import { type Item, leadEntry } from '../../../model/item/item.ts';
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
import { withoutStatuses, withStatuses } from '../scheduling/status.ts';
import { checkScheduleTag, scheduleTag } from '../scheduling/tag.ts';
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
  throw conflictWith(copy, near ? 'c:no-uid-conflict' : 'c:unique-scheduling-object-resource', message);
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

  const { result } = await exchange.apply<Answer>(async (workspace) => {
    const { calendar, stored } = await findStored(workspace, target, 409);
    checkConditions(exchange, stored?.version ?? null);
    checkScheduleTag(exchange, stored?.content ?? null);
    requireComponent(calendar, sent.item);
    if (stored && stored.item.uid !== sent.item.uid)
      throw conflictWith(stored, 'c:no-uid-conflict', 'An item with another UID has this name.');
    const file = stored?.file ?? requireFileName(target.name);
    const before = stored ?? (await copyToReplace(exchange, workspace, calendar, sent.item));
    const upload = withSecurity(exchange, workspace, sent, before?.item ?? null);

    const draft = await Draft.begin(workspace);
    const violations = new Violations();
    const isOrganizer = organizes(workspace, upload.item);
    const after = isOrganizer ? draft.codec.read(withoutStatuses(upload.content)) : upload.item;
    const silent = exchange.header('schedule-reply')?.toUpperCase() === 'F';
    const saved = await saveItem(workspace, draft, violations, {
      calendar,
      before,
      after,
      file,
      fromClient: true,
      silent,
    });
    checkViolations(violations, organizes(workspace, before?.item ?? after));
    const plain = saved && saved !== after ? draft.codec.write(saved) : upload.content;
    const content = isOrganizer ? withStatuses(workspace, plain, exchange.canMail) : plain;
    if (before && !stored) draft.remove(before);
    draft.setFile(calendar, file, stored?.content ?? null, content);

    // Without an ETag a client fetches the item again, and so learns what was changed in it (RFC 4791, 5.3.4).
    const tag = organizerOf(after) && scheduleTag(content);
    const headers = {
      ...(sameBytes(content, body) && { etag: etagOf(versionOf(content)) }),
      ...(tag && { 'schedule-tag': etagOf(tag) }),
    };
    const label = `${before ? 'Change' : 'Add'} ${quoted(leadEntry(after).title)} over CalDAV`;
    return draft.plan(label, { status: stored ? 204 : 201, headers });
  });
  return result;
}
