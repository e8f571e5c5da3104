import { itemsByUid } from '../../model/calendar/find-item.ts';
import type { Unreached } from '../../model/calendar/sync-report.ts';
import { sameName } from '../../model/directory/directory.ts';
import { entriesOf, type Item, leadEntry, type Person } from '../../model/item/item.ts';
import { itemId } from '../../model/item/item-id.ts';
import { type LeftToServer, leftRecord } from '../../model/meetings/mail/left-to-server.ts';
import { comingOf } from '../../model/meetings/versions.ts';
import type { CalendarRef } from '../../model/storage/calendar.ts';
import { readRecord } from '../../model/storage/records.ts';
import type { Codec, Store } from '../../model/storage/store.ts';
import { quoted } from '../../model/wording.ts';
import type { Outgoing } from '../decide/outgoing.ts';
import { actsFor, convenerOf, isOwn, type Scheduler, type ServerForm, toServer } from './server-form.ts';

/** How one change to a meeting goes to a scheduling server, so that people hear of it only if it is news. */
export interface Dispatch {
  readonly form: ServerForm;
  /** What to store quietly beforehand. The stored text decides who hears that a meeting is off for them. */
  readonly first: Buffer | null;
  /** Null for a deletion. */
  readonly content: Buffer | null;
  /** Whether the server is asked to tell nobody. */
  readonly isQuiet: boolean;
  /** The note of the user's change, which is settled once the server has taken this. */
  readonly note: LeftToServer | null;
  /** Those who should hear of it, and whom the server will not even try to tell. */
  readonly unreached: readonly Unreached[];
  readonly notice: string | null;
}

export interface Sending {
  readonly store: Store;
  readonly codec: Codec;
  readonly calendar: CalendarRef;
  readonly change: Outgoing;
  /** As it is here, or for a deletion as it was. */
  readonly item: Item;
  /** Null for a deletion. */
  readonly content: Buffer | null;
  /** What the server has. */
  readonly base: Buffer | null;
  readonly form: ServerForm | undefined;
  /** This is the calendar's first sync. */
  readonly isFirst: boolean;
}

const attendeesOf = (item: Item) => entriesOf(item).flatMap(({ attendees }) => attendees);

/** Whether taking the meeting off the server would cancel it for people who still expect it. */
export function wouldCancel(scheduler: Scheduler, item: Item, form: ServerForm | undefined): boolean {
  const organises = isOwn(scheduler, convenerOf(item)?.email ?? '');
  const isToCome = item.isTask || comingOf(item, scheduler.workspace.now, 1).length > 0;
  return organises && isToCome && !form?.isCopy && !scheduler.deletesQuietly;
}

/** Another program that puts a meeting into the folder leaves no note. It is taken for new while nobody has answered. */
function isNewFromElsewhere({ change, item, form, isFirst }: Sending, organizer: string): boolean {
  if (isFirst || form?.isCopy || change.local?.file.startsWith(itemId(item.uid))) return false;
  return attendeesOf(item).every(({ email, answer }) => answer === 'needs-action' || sameName(email, organizer));
}

/** A server sends nothing for an organiser whose address the account does not have. */
function renaming(scheduler: Scheduler, item: Item, here: string): ServerForm['renamed'] {
  const there = scheduler.addresses.find((address) => sameName(address, here)) ?? scheduler.addresses[0];
  if (there === undefined || there === here || !isOwn(scheduler, here)) return null;
  return { here, there, attends: attendeesOf(item).some(({ email }) => sameName(email, here)) };
}

/** The others in a meeting in which the user takes part under an address that is not the account's. */
function beyondReach(scheduler: Scheduler, item: Item, organizer: string): Unreached[] {
  const attendees = [...new Set(attendeesOf(item).map(({ email }) => email))];
  const organises = isOwn(scheduler, organizer);
  const own = organises ? [organizer] : attendees.filter((email) => isOwn(scheduler, email));
  if (scheduler.addresses.length === 0 || own.length === 0 || own.some((email) => actsFor(scheduler, email))) return [];
  const reason = `the account does not send for ${own[0]}, your address in this meeting`;
  const others = organises ? attendees.filter((email) => !isOwn(scheduler, email)) : [organizer];
  return others.map((email) => ({ email, status: null, reason }));
}

async function isKeptElsewhere({ store, calendar, item }: Sending): Promise<boolean> {
  const others = (await store.calendars(calendar.owner)).filter(
    ({ name, settings }) => name !== calendar.name && !settings.readOnly && !settings.subscription,
  );
  return (await itemsByUid(store, others, item.uid)).length > 0;
}

/** One change to one meeting, as far as it is known before deciding how to send it. */
interface Case extends Sending {
  readonly was: ServerForm;
  readonly organizer: string;
  readonly organises: boolean;
  readonly note: LeftToServer | null;
  /** Of those who are to hear of it. */
  readonly unreached: readonly Unreached[];
}

async function deleting(scheduler: Scheduler, meeting: Case): Promise<Dispatch | string> {
  const { item, base, was, organises, note } = meeting;
  const isQuiet = !note && (was.isCopy || (await isKeptElsewhere(meeting)));
  if (isQuiet && wouldCancel(scheduler, item, was)) {
    return 'taking it off this server would cancel it for the attendees, so move it back';
  }
  const isRestated = isQuiet ? !was.isCopy && organises && scheduler.deletesQuietly : was.isCopy;
  const first = isRestated && base ? toServer(base, { ...was, isCopy: isQuiet }, organises) : null;
  return { form: was, first, content: null, isQuiet, note, unreached: note ? meeting.unreached : [], notice: null };
}

const restored = ({ isCopy, isRestored }: ServerForm) => (isCopy && isRestored ? { isRestored } : {});

function senderNotice({ account }: Scheduler, item: Item, renamed: ServerForm['renamed']): string | null {
  if (!renamed || sameName(renamed.here, renamed.there)) return null;
  const why = `${account.name} does not send for ${renamed.here}`;
  return `${quoted(leadEntry(item).title)} is sent from ${renamed.there}, since ${why}.`;
}

function adding(scheduler: Scheduler, meeting: Case, content: Buffer): Dispatch {
  const { item, was, organizer, organises, note } = meeting;
  const isCopy = !note && !was.invites && !isNewFromElsewhere(meeting, organizer);
  const renamed = renaming(scheduler, item, organizer);
  const form: ServerForm = { isCopy, renamed, unreached: [], ...(isCopy ? restored(was) : { invites: true }) };
  const notice = isCopy ? null : senderNotice(scheduler, item, renamed);
  const unreached = note && !renamed ? meeting.unreached : [];
  return { form, first: null, content: toServer(content, form, organises), isQuiet: isCopy, note, unreached, notice };
}

/** The organiser's address stays as the server has it, since servers refuse to change that. */
function updating(scheduler: Scheduler, meeting: Case, content: Buffer): Dispatch {
  const { item, codec, base, was, organises, note, unreached } = meeting;
  const form = { isCopy: was.isCopy && !note, ...restored(was), renamed: was.renamed, unreached: [] };
  const stays = ({ email }: Person): boolean => attendeesOf(item).some((one) => sameName(one.email, email));
  const dropsAny = base && was.isCopy && note && !attendeesOf(codec.read(base)).every(stays);
  const first = dropsAny ? toServer(base, form, organises) : null;
  const stored = toServer(content, form, organises);
  const notice = was.isCopy && note ? senderNotice(scheduler, item, was.renamed) : null;
  return { form, first, content: stored, isQuiet: form.isCopy, note, unreached: note ? unreached : [], notice };
}

/** Null if the item is no meeting, and was none. A text says, as a clause, why the change has to wait. */
export async function dispatchOf(scheduler: Scheduler, sending: Sending): Promise<Dispatch | string | null> {
  const { store, codec, calendar, change, item, content, base } = sending;
  const organizer = (convenerOf(item) ?? (base && convenerOf(codec.read(base))))?.email;
  if (organizer === undefined) return null;
  const was = sending.form ?? { isCopy: false, renamed: null, unreached: [] };
  const note = await readRecord(store, leftRecord(calendar.owner, item.uid));
  const meeting: Case = {
    ...sending,
    was,
    organizer,
    organises: isOwn(scheduler, organizer),
    // A note of a deletion says nothing of a meeting that an import has brought back, and the other way round.
    note: note?.deleted === (content === null) ? note : null,
    unreached: was.renamed ? [] : beyondReach(scheduler, item, organizer),
  };
  if (!content) return deleting(scheduler, meeting);
  return change.type === 'added' ? adding(scheduler, meeting, content) : updating(scheduler, meeting, content);
}
