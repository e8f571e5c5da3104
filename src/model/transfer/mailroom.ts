import { calendarsOf } from '../access/rights.ts';
import { sameName } from '../directory/directory.ts';
import { entriesOf, type Item } from '../item/item.ts';
import { deliver } from '../meetings/deliver.ts';
import { sentRecord } from '../meetings/mail/message.ts';
import { NOTHING_RECEIVED, type Received, receivedRecord, type Verdict } from '../meetings/mail/received.ts';
import { replierOf, takeCancel, takeReply } from '../meetings/mail/take-answer.ts';
import { disarmed, noting, takeRequest } from '../meetings/mail/take-request.ts';
import { isUser, organizerOf } from '../meetings/people.ts';
import { withOwnText } from '../meetings/versions.ts';
import { mergeVersions } from '../recurrence/item-versions.ts';
import type { Calendar } from '../storage/calendar.ts';
import { sameBytes } from '../storage/change-set.ts';
import type { Draft } from '../storage/draft.ts';
import type { Workspace } from '../workspace.ts';
import { type Held, ImportTarget } from './import-target.ts';
import {
  cancelReports,
  hostFault,
  invitationReport,
  organizerFault,
  replyReports,
  requestReport,
  senderFault,
  staleReport,
  statedOrganizer,
} from './mail-reports.ts';
import type { FoundItem } from './reading.ts';

/** `plain` is to be imported as any item is. `notices` say what happened. A refusal is a clause. */
export type Outcome =
  | { readonly plain: Item; readonly notices: readonly string[] }
  | { readonly change: 'updated' | 'unchanged'; readonly calendar: Calendar; readonly notices: readonly string[] }
  | { readonly refusal: string };

interface Copy {
  readonly calendar: Calendar;
  readonly target: ImportTarget;
  readonly held: Held;
  readonly item: Item;
}

type Judgement = Verdict & { readonly notices?: readonly string[] };

const HANDLED = ['REQUEST', 'REPLY', 'CANCEL'];

/** Methods that are about a stored meeting, but are no version of it. */
const UNHANDLED: Readonly<Record<string, string>> = {
  COUNTER: 'it proposes a change (COUNTER): if you agree, make it with "caltool edit change"',
  DECLINECOUNTER: 'it turns down a proposal (DECLINECOUNTER), so the meeting stays as it is',
  REFRESH: 'it asks for the meeting to be sent again (REFRESH), and an import sends nothing',
  ADD: 'it adds occurrences (ADD): ask the organiser to send the whole meeting again',
};

/** Where the scheduling messages of one import (RFC 5546) go, each to the meeting that it is about. It sends nothing. */
export interface Mailroom {
  readonly workspace: Workspace;
  readonly draft: Draft;
  readonly targets: ReadonlyMap<Calendar, ImportTarget>;
}

/** `own` is the calendar that the import adds to. */
export async function openMailroom(workspace: Workspace, draft: Draft, own: ImportTarget): Promise<Mailroom> {
  const calendars = await calendarsOf(workspace.store, workspace.user.id);
  const targetOf = (one: Calendar): ImportTarget =>
    one.name === own.calendar.name ? own : new ImportTarget(draft, one);
  return { workspace, draft, targets: new Map(calendars.map((one) => [one, targetOf(one)])) };
}

/**
 * Effect: a REQUEST or CANCEL from its organiser, or a REPLY from one of its attendees, has changed the meeting in
 * whichever of the user's calendars have it. `old` is what the import's own calendar has under the UID.
 */
export async function takeMessage(mailroom: Mailroom, found: FoundItem, old: Item | undefined): Promise<Outcome> {
  const { workspace, draft } = mailroom;
  const { method = '', sender, item } = found;
  if (!HANDLED.includes(method) && !Object.hasOwn(UNHANDLED, method) && sender === undefined)
    return takePlain(workspace, found, old);
  const copies = await copiesOf(mailroom, item.uid);
  const [first] = copies;
  if (!first) return takeUnknown(mailroom, found);
  if (first.item.isTask !== item.isTask)
    return { refusal: `you have ${item.isTask ? 'an event' : 'a task'} with the same UID` };
  if (Object.hasOwn(UNHANDLED, method)) return { refusal: UNHANDLED[method] ?? '' };
  if (!HANDLED.includes(method) && !statedOrganizer(first.item) && !statedOrganizer(item))
    return { plain: disarmed(item), notices: [] };
  const writable = copies.filter(({ calendar }) => !calendar.settings.readOnly);
  const record = receivedRecord(workspace.user.id, item.uid);
  const received = (await draft.record(record)) ?? NOTHING_RECEIVED;
  let outcome: Outcome = { refusal: `the meeting is in ${first.calendar.name}, which is read-only` };
  for (const copy of writable) {
    const judgement = await judge(mailroom, copy.item, found, received);
    if ('received' in judgement) await draft.setRecord(record, judgement.received);
    const own = await carryOut(mailroom, copy, found, judgement);
    if (!('change' in outcome) || ('change' in own && outcome.change === 'unchanged')) outcome = own;
  }
  return outcome;
}

async function copiesOf({ draft, targets }: Mailroom, uid: string): Promise<Copy[]> {
  const copies: Copy[] = [];
  for (const [calendar, target] of targets) {
    const held = await target.find(uid);
    if (held) copies.push({ calendar, target, held, item: draft.codec.read(held.content) });
  }
  return copies;
}

/** A file that is no message is no way round another user's say over their meeting either. */
async function takePlain(workspace: Workspace, { item, revise }: FoundItem, old: Item | undefined): Promise<Outcome> {
  const { directory, user } = workspace;
  const changes =
    old && !isUser(directory, organizerOf(old), user) && (revise?.(old) ?? mergeVersions(old, item).item) !== old;
  const refusal = changes ? await hostFault(workspace, old) : null;
  return refusal ? { refusal } : { plain: item, notices: [] };
}

async function takeUnknown({ workspace, draft }: Mailroom, { method, sender, item }: FoundItem): Promise<Outcome> {
  if (method === 'REPLY' || method === 'CANCEL')
    return {
      refusal: `it ${method === 'REPLY' ? 'answers' : 'cancels'} a meeting that is in none of your calendars`,
    };
  const organizer = statedOrganizer(item);
  if (!organizer) return { plain: disarmed(item), notices: [] };
  const refusal = await hostFault(workspace, item);
  if (refusal) return { refusal };
  const inviter = sender && !sameName(sender, organizer.email) ? sender : undefined;
  const received: Received = { ...noting(entriesOf(item), item.main), inviter };
  await draft.setRecord(receivedRecord(workspace.user.id, item.uid), received);
  const report = method === 'REQUEST' ? invitationReport(workspace, item) : null;
  const doubt = `The mail is from ${sender}, not from the organiser. Both may update it. An answer goes to ${organizer.email}.`;
  return { plain: disarmed(item), notices: [report ?? [], report && inviter ? doubt : []].flat() };
}

async function judge(mailroom: Mailroom, stored: Item, found: FoundItem, received: Received): Promise<Judgement> {
  const { workspace } = mailroom;
  const message = disarmed(found.item);
  if (found.method === 'REPLY') return judgeReply(mailroom, stored, found, received);
  const cancels = found.method === 'CANCEL';
  const verdict = (cancels ? takeCancel : takeRequest)(workspace, stored, message, received);
  const host = await hostFault(workspace, stored);
  const refusal = organizerFault(workspace, stored, found, received) ?? ('stale' in verdict ? null : host);
  if (refusal) return { refusal: host ?? refusal };
  if (!('item' in verdict)) return verdict;
  const notices = cancels
    ? cancelReports(workspace, stored, message)
    : [requestReport(workspace, stored, verdict.item, message)];
  return { ...verdict, notices };
}

async function judgeReply(
  { workspace, draft }: Mailroom,
  stored: Item,
  { item, sender }: FoundItem,
  received: Received,
): Promise<Judgement> {
  const { directory, user } = workspace;
  const organizer = statedOrganizer(stored);
  if (!isUser(directory, organizer, user))
    return {
      refusal: `it is an answer, and the meeting is organised by ${organizer?.email ?? 'nobody'}, not by you`,
    };
  const replier = replierOf(item, sender);
  if (typeof replier === 'string') return { refusal: replier };
  const refusal = senderFault(workspace, sender, replier, 'the attendee who answers');
  if (refusal) return { refusal };
  const sent = await draft.record(sentRecord(user.id, item.uid));
  const verdict = takeReply(workspace, stored, item, replier, received, sent);
  return 'item' in verdict ? { ...verdict, notices: replyReports(workspace, verdict.item, item, replier) } : verdict;
}

async function carryOut(
  { workspace, draft }: Mailroom,
  { calendar, target, held, item: stored }: Copy,
  found: FoundItem,
  judgement: Judgement,
): Promise<Outcome> {
  const { method = 'REQUEST', line, file } = found;
  if ('refusal' in judgement) return judgement;
  const unchanged = { change: 'unchanged', calendar } as const;
  if ('stale' in judgement)
    return { ...unchanged, notices: judgement.stale === 'older' ? [staleReport(stored, method)] : [] };
  const { notices = [] } = judgement;
  const item = method === 'REPLY' ? judgement.item : withOwnText(draft.codec, judgement.item, stored, null);
  if (sameBytes(draft.codec.write(item), draft.codec.write(stored)))
    return { ...unchanged, notices: method === 'REPLY' ? notices : [] };
  target.write(item, file === undefined ? { line } : { line, file }, held);
  if (method === 'REPLY') await deliver(workspace, draft, { prior: stored, after: item, retimed: [] });
  return { change: 'updated', calendar, notices };
}
