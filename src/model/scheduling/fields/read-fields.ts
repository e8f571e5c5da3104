import { calendarsFor } from '../../access/rights.ts';
import { findRef } from '../../agenda/find-ref.ts';
import { itemsByUid } from '../../calendar/find-item.ts';
import { durationText } from '../../input/duration.ts';
import { readReminders } from '../../input/reminders.ts';
import type { Facts, InputOf } from '../../item/fields.ts';
import { type Entry, type Item, type Kind, leadEntry, type Reminder, securityOf } from '../../item/item.ts';
import { itemId } from '../../item/item-id.ts';
import { type ItemInput, kindsTaking, mentions } from '../../item/item-input.ts';
import { readLink } from '../../item/links.ts';
import type { Draft } from '../../storage/draft.ts';
import { totalSeconds } from '../../time/moment.ts';
import { MINUTE } from '../../time/wall-time.ts';
import type { Report, Violations } from '../../violation.ts';
import { fieldName, fieldRef, quoted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import { useCategory } from '../keep-categories.ts';
import { chooseRoom, readAttendees } from './read-attendees.ts';
import { aKind, readPriority, readSecurity, readShowAs, readStatus } from './read-choices.ts';

/** Whose fields are being read. */
export interface Subject {
  readonly uid: string;
  readonly kind: Kind;
  /** As it is now; empty for a new item. */
  readonly entry: Entry;
  /** The occurrences that get the fields, at their new times; null if those could not be read. */
  readonly placed: Item | null;
}

/** All that a reader may need. `report` records a violation of the field that it reads. */
interface Reading extends Subject {
  readonly workspace: Workspace;
  readonly draft: Draft;
  readonly input: ItemInput;
  readonly violations: Violations;
  readonly report: Report;
}

type Patch = Partial<Facts> | null;

/** The UID of the task with this id, unless that would make a task a part of itself. */
async function readParent(id: string, { workspace, uid, violations, report }: Reading): Promise<string | null> {
  const invalid = (message: string): null => report('parent-invalid', message);
  const parent = (await findRef(workspace, id, { field: 'parent', wanted: 'task' }, violations))?.stored.item;
  if (!parent) return null;
  const title = quoted(leadEntry(parent).title);
  if (!parent.isTask) return invalid(`${title} is not a task, so it cannot have subtasks.`);

  const calendars = await calendarsFor(workspace, 'read');
  const above = new Set<string>();
  for (let next: string | null = parent.uid; next !== null && !above.has(next); ) {
    if (next === uid) return invalid(`${title} is this task or a part of it, so it cannot be its parent.`);
    above.add(next);
    const [found] = await itemsByUid(workspace.store, calendars, next);
    next = found ? leadEntry(found.item).parent : null;
  }
  return parent.uid;
}

const NO_PLACE = ['location-invalid', 'A task has no location or room.'] as const;

async function readRoom(
  text: string | null,
  { workspace, input, kind, placed, violations, report }: Reading,
): Promise<Patch> {
  if (!text && !input.anyRoom) return { room: null };
  // Where there is a location as well, that has been refused already.
  if (kind === 'task') return input.location ? null : report(...NO_PLACE);
  if (text && input.anyRoom)
    return report('room-invalid', `Give ${fieldRef('room')} or ${fieldRef('anyRoom')}, not both.`);
  return { room: await chooseRoom(workspace, input, placed, violations) };
}

function readRemind(texts: readonly string[] | null, { workspace, kind, placed, report }: Reading): Patch {
  const reminders = readReminders(workspace, texts ?? [], kind === 'task', report);
  const entry = placed && leadEntry(placed);
  if (reminders.length === 0 || !entry || entry.start || entry.end) return { reminders };
  return report(
    'reminder-invalid',
    `A task without a due date has nothing to remind you of: give it a ${fieldRef('date')}.`,
  );
}

function reminderText({ kind, trigger }: Reminder): string {
  const minutes = trigger.from === 'instant' ? -1 : -totalSeconds(trigger.offset) / MINUTE;
  return minutes < 0 ? '(other)' : `${durationText(Math.round(minutes))}:${kind}`;
}

/** How the time of an appointment that becomes private shows to others, where the user does not say. */
function privateTime({ workspace: { options }, draft, kind, entry }: Reading): Patch {
  if (kind !== 'appointment') return null;
  const markedBusy = options['private-time'] === 'busy' && !entry.transparent;
  if (entry.markedBusy && !markedBusy)
    draft.notice(`Others see the time of a private item as free. "${fieldRef('showAs')} busy" keeps it taken.`);
  return { markedBusy };
}

interface Reader<Text> {
  /** What the text changes. Null text clears the field. */
  read(text: Text | null, reading: Reading): Patch | Promise<Patch>;
  /** The text that would give the entry its present value. Null for a field that no form shows so. */
  readonly typed: ((entry: Entry, kind: Kind) => string | null | undefined) | null;
  /** Whether `read` refuses the kinds that lack the field in words of its own. */
  readonly checksKind?: true;
}

function linkReader(field: 'url' | 'conference'): Reader<string> {
  return {
    read: (text, { report }) => ({ [field]: text?.trim() ? readLink(field, text, report) : null }),
    typed: (entry) => entry[field],
  };
}

type ReadInput = Exclude<InputOf, 'title'>;

/** In the order in which violations are listed. */
const READERS: { readonly [N in ReadInput]: Reader<NonNullable<ItemInput[N]>> } = {
  location: {
    read: (text, { kind, report }) =>
      kind === 'task' && text ? report(...NO_PLACE) : { location: text?.trim() || null },
    typed: ({ location }) => location,
    checksKind: true,
  },
  room: { read: readRoom, typed: ({ room }) => room, checksKind: true },
  priority: {
    read: (text, { kind, report }) => readPriority(text, kind, report),
    typed: ({ priority, taskPriority }, kind) => (kind === 'task' ? taskPriority?.toString() : priority),
    checksKind: true,
  },
  security: {
    read(text, reading) {
      const security = readSecurity(text ?? 'public', reading.kind, reading.report);
      const turnsPrivate = security === 'private' && reading.entry.security !== security;
      return security && { security, ...(turnsPrivate && reading.input.showAs === undefined && privateTime(reading)) };
    },
    typed: ({ security }, kind) => securityOf(kind, security),
  },
  status: { read: (text, { kind, report }) => readStatus(text, kind, report), typed: null },
  showAs: { read: (text, { kind, report }) => readShowAs(text, kind, report), typed: null, checksKind: true },
  details: { read: (text) => ({ details: text?.trim() ? text : null }), typed: ({ details }) => details },
  url: linkReader('url'),
  conference: linkReader('conference'),
  remind: { read: readRemind, typed: ({ reminders }) => reminders.map(reminderText).join(',') },
  category: {
    async read(text, { workspace, draft, entry }) {
      const name = text?.trim() ? await useCategory(workspace, draft, text) : null;
      // An imported item may have further categories, which are not this flag's to drop.
      return { categories: name === null ? [] : [...new Set([name, ...entry.categories.slice(1)])] };
    },
    typed: ({ categories }) => categories[0],
  },
  parent: {
    read: async (id, reading) => ({ parent: id ? await readParent(id, reading) : null }),
    typed: ({ parent }) => parent && itemId(parent),
  },
  attendees: {
    read: (text, { workspace, entry, violations }) => readAttendees(workspace, text, entry, violations),
    typed: null,
  },
};

const READ_INPUTS = Object.keys(READERS) as ReadInput[];

function readField<N extends ReadInput>(name: N, reading: Reading): Patch | Promise<Patch> {
  const { input, kind, report } = reading;
  const { read, checksKind } = READERS[name];
  const [text, kinds, word] = [input[name] ?? null, kindsTaking(name), fieldName(name)];
  if (!text || checksKind || kinds.includes(kind)) return read(text as NonNullable<ItemInput[N]> | null, reading);
  const only = kinds.length === 1 ? `: only a ${kinds[0]} does` : '';
  return report(`${word}-invalid`, `${aKind(kind)} has no ${word}${only}.`);
}

/** The fields that the input sets or clears, other than the title, the times and the rule. A new category is drafted. */
export async function readFields(
  workspace: Workspace,
  draft: Draft,
  input: ItemInput,
  subject: Subject,
  violations: Violations,
): Promise<Partial<Facts>> {
  const { kind, entry } = subject;
  const patches: Patch[] = [];
  // An event says that it is free, since other programs and servers take it for busy otherwise.
  if (kind !== 'task' && (kind === 'event') !== (entry.start?.type === 'date'))
    patches.push(kind === 'event' ? { transparent: true, markedBusy: false } : { transparent: false });
  for (const name of READ_INPUTS) {
    if (!mentions(input, name === 'room' ? [name, 'anyRoom'] : [name])) continue;
    const report = violations.at(fieldName(name));
    patches.push(await readField(name, { ...subject, workspace, draft, input, violations, report }));
  }
  return Object.assign({}, ...patches);
}

/** What would have to be typed for the entry to have these fields as they are. */
export function typedFields(entry: Entry, kind: Kind): Partial<Record<ReadInput, string>> {
  const shown = READ_INPUTS.filter((name) => READERS[name].typed);
  return Object.fromEntries(shown.map((name) => [name, READERS[name].typed?.(entry, kind) ?? undefined]));
}
