import { decodeText, isLegacyText } from '../../../interchange/decode.ts';
import { icalCodec } from '../../../interchange/ical/codec.ts';
import { OWN_SECURITY } from '../../../interchange/ical/entry/properties.ts';
import { firstLine, keyword } from '../../../interchange/ical/syntax/component.ts';
import { calendarsOf } from '../../../model/access/rights.ts';
import { itemsByUid } from '../../../model/calendar/find-item.ts';
import { userByEmail } from '../../../model/directory/directory.ts';
import { type Entry, entriesOf, type Item, leadEntry } from '../../../model/item/item.ts';
import { sameValue } from '../../../model/item/same-value.ts';
import { type IsChosen, withDefaultSecurity } from '../../../model/meetings/default-security.ts';
import { isUser, organizerOf } from '../../../model/meetings/people.ts';
import { saveItem } from '../../../model/meetings/save-item.ts';
import { counterpart } from '../../../model/meetings/versions.ts';
import { type Calendar, sameCalendar } from '../../../model/storage/calendar.ts';
import { sameBytes } from '../../../model/storage/change-set.ts';
import { Draft } from '../../../model/storage/draft.ts';
import { type StoredItem, UnreadableItem } from '../../../model/storage/store.ts';
import { Violations } from '../../../model/violation.ts';
import { asWords, quoted, worded } from '../../../model/wording.ts';
import type { Workspace } from '../../../model/workspace.ts';
import { versionOf } from '../../../store/derive/derive.ts';
import { type Answer, checkConditions, type Exchange, etagOf, requireWriter, unmet } from '../exchange.ts';
import { componentIn } from '../query/filter.ts';
import { renewMessages } from '../scheduling/inbox.ts';
import { checkScheduleTag, scheduleTagHeader, withStatuses } from '../scheduling/status.ts';
import { wishesOfUpload } from '../scheduling/wishes.ts';
import { conflictWith, findStored, requireComponent, requireFileName } from '../stored-object.ts';
import { notAllowed } from './options.ts';

/** The item that a PUT brings, and the bytes to store for it. */
interface Upload {
  readonly item: Item;
  readonly content: Uint8Array;
}

/** Another caltool sends the files of its folders as they are, and reads whatever this one can. */
const isFromCaltool = ({ header }: Exchange): boolean => /^caltool\b/.test(header('user-agent') ?? '');

/** Throws `UnreadableItem` if the body is not in the character set that it claims, which by default is UTF-8. */
function bodyInUtf8(exchange: Exchange): Buffer {
  const { body, header } = exchange;
  if (!isLegacyText(body) || isFromCaltool(exchange)) return body;
  const [, charset = 'utf-8'] = /;\s*charset="?([\w.:-]+)/i.exec(header('content-type') ?? '') ?? [];
  try {
    const decoder = new TextDecoder(charset, { fatal: true });
    // Node 20 decodes this code page wrongly, and Latin-1 is one of its names.
    return Buffer.from(decoder.encoding === 'windows-1252' ? decodeText(body) : decoder.decode(body));
  } catch {
    throw new UnreadableItem(`its text cannot be read as ${charset}`);
  }
}

/** RFC 4791, 5.3.2.1. The bytes are the client's own, unless they state a METHOD or are not UTF-8. */
function readUpload(exchange: Exchange): Upload {
  try {
    // Clients are careless with Content-Type, so it counts only against a body that is no iCalendar.
    const claimsCalendar = /^text\/calendar\b/i.test(exchange.header('content-type') ?? 'text/calendar');
    if (!claimsCalendar && componentIn(exchange.body).name !== 'VCALENDAR')
      throw unmet('c:supported-calendar-data', 'A calendar holds text/calendar alone.');
    const body = bodyInUtf8(exchange);
    const calendar = componentIn(body);
    const parts = calendar.children.filter(({ name }) => name !== 'VTIMEZONE');
    if (calendar.name !== 'VCALENDAR') throw new UnreadableItem('it is not iCalendar');
    if (keyword(calendar, 'VERSION') === '1.0' && !isFromCaltool(exchange))
      throw unmet('c:supported-calendar-data', 'A calendar holds iCalendar 2.0, and this is vCalendar 1.0.');
    if (parts.some(({ name }) => name === 'VJOURNAL' || name === 'VFREEBUSY'))
      throw unmet('c:supported-calendar-component', 'A calendar here holds events and tasks alone.');
    const items = parts.filter(({ name }) => name === 'VEVENT' || name === 'VTODO');
    const uids = new Set(items.map((part) => firstLine(part, 'UID')?.value.trim() ?? ''));
    if (uids.size > 1 || uids.has('') || new Set(items.map(({ name }) => name)).size > 1)
      throw unmet('c:valid-calendar-object-resource', 'A resource is one event or one task, with one UID.');
    const item = icalCodec.read(body, { strict: true });
    return { item, content: firstLine(calendar, 'METHOD') ? icalCodec.write(item) : body };
  } catch (error) {
    if (!(error instanceof UnreadableItem)) throw error;
    throw unmet('c:valid-calendar-data', `The item cannot be read: ${error.message}.`);
  }
}

/** A client that drops the properties which it does not know sends a title-only entry back as a confidential one. */
function hasLostTitleOnly(entry: Entry, stored: Item | null): boolean {
  const isBare = entry.security === 'confidential' && !entry.source?.includes(OWN_SECURITY);
  return isBare && counterpart(stored, entry)?.entry.security === 'title-only';
}

/** Where the upload states no security level, it gets that of the item which it replaces, or the owner's default. */
function withSecurity(exchange: Exchange, { options }: Workspace, upload: Upload, stored: Item | null): Upload {
  const isChosen: IsChosen = (entry) =>
    icalCodec.statesSecurity(entry) && (isFromCaltool(exchange) || !hasLostTitleOnly(entry, stored));
  const item = withDefaultSecurity(upload.item, stored, options['default-security'], isChosen);
  return item === upload.item ? upload : { item, content: icalCodec.write(item) };
}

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
    throw unmet(
      `c:allowed-${isOrganizer ? 'organizer' : 'attendee'}-scheduling-object-change`,
      worded(refused.message, asWords),
    );
  violations.check();
}

export async function put(exchange: Exchange): Promise<Answer> {
  const { target, body } = exchange;
  requireWriter(exchange.workspace, target);
  if (target.type !== 'object') throw notAllowed(target);
  const sent = readUpload(exchange);

  const result = await exchange.commit(async (workspace) => {
    const { calendar, stored } = await findStored(workspace, target, 409);
    checkConditions(exchange, stored?.version ?? null);
    checkScheduleTag(exchange, stored?.content ?? null);
    requireComponent(calendar, sent.item);
    requireOneOrganizer(workspace, sent.item);
    if (stored && stored.item.uid !== sent.item.uid)
      throw conflictWith(stored, 'c:no-uid-conflict', 'An item with another UID has this name.');
    const file = stored?.file ?? requireFileName(target.name);
    const before = stored ?? (await copyToReplace(exchange, workspace, calendar, sent.item));
    const was = before?.item ?? null;
    const upload = withSecurity(exchange, workspace, sent, was);

    const draft = await Draft.begin(workspace);
    const violations = new Violations();
    const { after, wishes } = wishesOfUpload(exchange, was, upload.item);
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
    checkViolations(violations, organizes(workspace, was ?? after));
    const plain = saved && !sameValue(saved, upload.item) ? draft.codec.write(saved) : upload.content;
    const content = await withStatuses({ ...exchange, workspace }, draft, { before: was, after }, plain);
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
