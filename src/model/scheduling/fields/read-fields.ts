import { calendarsFor } from '../../access/rights.ts';
import { findItem, itemsByUid } from '../../calendar/find-item.ts';
import { readReminders } from '../../input/reminders.ts';
import { type Entry, type Item, type Kind, leadEntry } from '../../item/item.ts';
import { type ItemInput, mentions } from '../../item/item-input.ts';
import type { Draft } from '../../storage/draft.ts';
import type { Violations } from '../../violation.ts';
import { fieldRef, quoted } from '../../wording.ts';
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

type Patch = Partial<Entry> | null;

const textOrNull = (text: string | null): string | null => (text?.trim() ? text : null);

/** The UID of the task with this id, unless that would make a task a part of itself. */
async function readParent(
  workspace: Workspace,
  id: string,
  { uid, kind }: Pick<Subject, 'uid' | 'kind'>,
  violations: Violations,
): Promise<string | null> {
  const invalid = (message: string): null => violations.at('parent')('parent-invalid', message);
  if (kind !== 'task') return invalid(`${aKind(kind)} has no parent: only a task does.`);
  const parent = (await findItem(workspace, id, [], violations, 'parent'))?.item;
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

async function readPlace(ws: Workspace, input: ItemInput, subject: Subject, violations: Violations): Promise<Patch> {
  const { location, room, anyRoom } = input;
  if (subject.kind === 'task' && (location || room || anyRoom)) {
    return violations.at(location ? 'location' : 'room')('location-invalid', 'A task has no location or room.');
  }
  if (room && anyRoom)
    return violations.at('room')('room-invalid', `Give ${fieldRef('room')} or ${fieldRef('anyRoom')}, not both.`);
  return {
    ...(location !== undefined && { location: textOrNull(location)?.trim() ?? null }),
    ...(mentions(input, ['room', 'anyRoom']) && {
      room: room || anyRoom ? await chooseRoom(ws, input, subject.placed, violations) : null,
    }),
  };
}

function readRemind(ws: Workspace, texts: readonly string[], { kind, placed }: Subject, violations: Violations): Patch {
  const report = violations.at('remind');
  const reminders = readReminders(ws, texts, kind === 'task', report);
  const entry = placed && leadEntry(placed);
  if (reminders.length === 0 || !entry || entry.start || entry.end) return { reminders };
  return report(
    'reminder-invalid',
    `A task without a due date has nothing to remind you of: give it a ${fieldRef('date')}.`,
  );
}

/** How the time of an appointment that becomes private shows to others, where the user does not say. */
function privateTime({ options }: Workspace, draft: Draft, { kind, entry }: Subject): Patch {
  if (kind !== 'appointment') return null;
  const markedBusy = options['private-time'] === 'busy' && !entry.transparent;
  if (entry.markedBusy && !markedBusy)
    draft.notice(`Others see the time of a private item as free. "${fieldRef('showAs')} busy" keeps it taken.`);
  return { markedBusy };
}

/** The fields that the input sets or clears, other than the title, the times and the rule. A new category is drafted. */
export async function readFields(
  workspace: Workspace,
  draft: Draft,
  input: ItemInput,
  subject: Subject,
  violations: Violations,
): Promise<Partial<Entry>> {
  const { kind, entry } = subject;
  const { priority, security, status, showAs, details, category, parent, attendees } = input;
  const patches: Patch[] = [await readPlace(workspace, input, subject, violations)];
  // An event says that it is free, since other programs and servers take it for busy otherwise.
  if (kind !== 'task' && (kind === 'event') !== (entry.start?.type === 'date'))
    patches.push(kind === 'event' ? { transparent: true, markedBusy: false } : { transparent: false });
  if (priority !== undefined) patches.push(readPriority(priority, kind, violations.at('priority')));
  if (security !== undefined) {
    const level = readSecurity(security ?? 'public', kind, violations.at('security'));
    patches.push(level && { security: level });
    if (level === 'private' && entry.security !== level && showAs === undefined)
      patches.push(privateTime(workspace, draft, subject));
  }
  if (status !== undefined) patches.push(readStatus(status, kind, violations.at('status')));
  if (showAs !== undefined) patches.push(readShowAs(showAs, kind, violations.at('show-as')));
  if (details !== undefined) patches.push({ details: textOrNull(details) });
  if (mentions(input, ['remind'])) patches.push(readRemind(workspace, input.remind ?? [], subject, violations));
  if (category !== undefined) {
    const name = category?.trim() ? await useCategory(workspace, draft, category) : null;
    // An imported item may have further categories, which are not this flag's to drop.
    patches.push({ categories: name === null ? [] : [...new Set([name, ...entry.categories.slice(1)])] });
  }
  if (parent !== undefined) {
    patches.push({ parent: parent ? await readParent(workspace, parent, subject, violations) : null });
  }
  if (attendees && (kind === 'task' || kind === 'event')) {
    violations.at('attendees')('attendees-invalid', `${aKind(kind)} has no attendees.`);
  } else if (attendees !== undefined) {
    patches.push(readAttendees(workspace, attendees, entry, violations));
  }
  return Object.assign({}, ...patches);
}
