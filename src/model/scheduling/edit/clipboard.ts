import { whenOf } from '../../agenda/occurrence.ts';
import type { ItemDetail } from '../../agenda/read-occurrence.ts';
import { targetCalendar } from '../../calendar/open-calendars.ts';
import { readDate } from '../../input/date.ts';
import { readTime } from '../../input/time.ts';
import { type Entry, type Item, mapEntries } from '../../item/item.ts';
import { itemId } from '../../item/item-id.ts';
import type { TimeInput } from '../../item/item-input.ts';
import { isOutside, isUser, organizerOf, outsideGuests } from '../../meetings/people.ts';
import { firstAppearance } from '../../recurrence/expand.ts';
import { taskAppearance } from '../../recurrence/item-slots.ts';
import type { Calendar } from '../../storage/calendar.ts';
import { Draft, type Plan } from '../../storage/draft.ts';
import { readMemo } from '../../storage/records.ts';
import { addDays, isoDate } from '../../time/plain-date.ts';
import { DAY, dateOf, isoTime, timeOf } from '../../time/wall-time.ts';
import { addSeconds, wallTimeAt } from '../../time/zone.ts';
import { Violations } from '../../violation.ts';
import { asFlag, listed } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import { noteDoubts } from '../note-doubts.ts';
import { placeItem } from '../schedule-item.ts';
import type { Changed } from './change-item.ts';
import { describeTarget, type ItemsInput, namesOf } from './delete-items.ts';
import { partsOf, standalone } from './parts.ts';
import { revise } from './revise.ts';
import { rolledForward } from './roll-task.ts';
import { savePart } from './save-part.ts';
import { byItem, findTarget, findTargets, inputFor, type Target, type TargetInput, together } from './target.ts';

const MEMO = 'clipboard';

/** A cut names its items, which move as they are by then. A copy holds their text, so it outlives them. */
export type Clipboard =
  | { readonly mode: 'cut'; readonly targets: readonly TargetInput[] }
  | { readonly mode: 'copy'; readonly copies: readonly { readonly calendar: string; readonly text: string }[] };

interface PickedUp {
  readonly clipboard: Clipboard;
  readonly items: readonly Changed[];
}

/**
 * Precondition: that of `findTarget`, for every id. What is copied may be in a read-only calendar.
 * Effect: none. `keepClipboard` keeps the result for a later paste.
 */
export async function pickUp(workspace: Workspace, mode: Clipboard['mode'], input: ItemsInput): Promise<PickedUp> {
  const violations = new Violations();
  const targets = await findTargets(workspace, input.ids, input, violations, mode === 'cut' ? 'write' : 'read');
  violations.check(`${mode} that`);
  const items = targets.map((target) => describeTarget(workspace, target));
  if (mode === 'cut') return { items, clipboard: { mode, targets: targets.map((one) => inputFor(workspace, one)) } };
  const codec = await workspace.store.codec();
  const copies = targets.map((target) => ({
    calendar: target.calendar.name,
    text: Buffer.from(codec.write(partsOf(target).part)).toString(),
  }));
  return { items, clipboard: { mode, copies } };
}

/** Effect: this is what the user pastes; null empties the clipboard. It is no part of the history. */
export function keepClipboard({ store, user }: Workspace, clipboard: Clipboard | null): Promise<void> {
  return store.setMemo(user.id, MEMO, clipboard && JSON.stringify(clipboard));
}

/** Null if it is empty, or cannot be read. */
async function readClipboard(workspace: Workspace): Promise<Clipboard | null> {
  const kept = await readMemo<Clipboard>(workspace.store, workspace.user.id, MEMO);
  return kept && Array.isArray(kept.mode === 'cut' ? kept.targets : kept.copies) ? kept : null;
}

interface PasteInput {
  readonly date?: string | undefined;
  readonly time?: string | undefined;
  /** By default the current one; but what gets a new date or time stays in its own, if that can be written to. */
  readonly calendar?: string | undefined;
}

export interface Pasted {
  /** After a cut, the clipboard is to be emptied. */
  readonly mode: Clipboard['mode'];
  readonly items: readonly Changed[];
}

/** An item from the clipboard. Without a target, it is a copy. */
interface Clip {
  readonly part: Item;
  readonly from: string;
  readonly target: Target | null;
}

const withoutPeople = (entry: Entry): Entry => ({ ...entry, organizer: null, attendees: [] });

/**
 * A copy mails nobody, so it is without those whom only mail would reach. That includes an outside organiser, who
 * would otherwise get answers to a meeting that they never called.
 */
function withoutOutsiders({ directory, user }: Workspace, draft: Draft, copy: Item): Item {
  const organizer = organizerOf(copy);
  if (organizer && isOutside(directory, organizer.email)) {
    draft.notice(`The copy is your own, and no meeting: ${organizer.email} knows nothing of it.`);
    return mapEntries(copy, withoutPeople);
  }
  const guests = outsideGuests(directory, user, copy);
  if (guests.length === 0) return copy;
  const command = `caltool edit change ${itemId(copy.uid)} ${asFlag('attendees')} +ADDRESS`;
  draft.notice(`A copy mails nobody, so it is without ${listed(guests)}. To invite them: ${command}`);
  return mapEntries(copy, (entry) => {
    const attendees = entry.attendees.filter(({ email }) => !guests.includes(email));
    const isAlone = attendees.every((one) => isUser(directory, one, user));
    return isAlone ? withoutPeople(entry) : { ...entry, attendees };
  });
}

async function clipsOf(
  workspace: Workspace,
  draft: Draft,
  clipboard: Clipboard,
  violations: Violations,
): Promise<Clip[]> {
  if (clipboard.mode === 'copy') {
    const originals = clipboard.copies.map(({ text, calendar }) => ({
      item: draft.codec.read(Buffer.from(text)),
      calendar,
    }));
    const copies = originals.map(({ item, calendar }) => ({
      part: withoutOutsiders(workspace, draft, standalone(item, workspace.now)),
      from: calendar,
      target: null,
    }));
    // A subtask that is copied with its parent belongs to the parent's copy.
    const uids = new Map(originals.map(({ item }, index) => [item.uid, copies[index]?.part.uid]));
    return copies.map((clip) => ({
      ...clip,
      part: mapEntries(clip.part, (entry) => ({ ...entry, parent: uids.get(entry.parent ?? '') ?? entry.parent })),
    }));
  }
  const targets: Target[] = [];
  for (const input of clipboard.targets) {
    const target = await findTarget(workspace, input, violations);
    if (target) targets.push(target);
  }
  return byItem(targets)
    .map(together)
    .map((target) => ({ part: partsOf(target).part, from: target.calendar.name, target }));
}

/** The date and time of each clip: the earliest goes where the user says, and the others keep their distance. */
function placesOf(
  workspace: Workspace,
  clips: readonly Clip[],
  input: PasteInput,
  violations: Violations,
): TimeInput[] {
  const { zone } = workspace;
  const date = input.date === undefined ? null : readDate(input.date, workspace, violations.at('date'));
  const time = input.time === undefined ? null : readTime(input.time, violations.at('time'));
  const whens = clips.map(({ part }) => {
    const first = taskAppearance(part) ?? firstAppearance(part);
    return first ? whenOf(first, zone) : ({ type: 'undated' } as const);
  });
  const dated = whens.filter((when) => when.type !== 'undated').sort((a, b) => a.start - b.start);
  const days = date === null ? 0 : date - (dated[0]?.first ?? date);
  const firstTimed = dated.find(({ type }) => type === 'timed');
  const seconds = time === null || !firstTimed ? 0 : time - timeOf(wallTimeAt(firstTimed.start, zone));
  return whens.map((when): TimeInput => {
    if (when.type === 'timed') {
      const wall = addSeconds(wallTimeAt(when.start, zone), days * DAY + seconds);
      const isOtherDay = dateOf(wall) !== when.first;
      return {
        date: isOtherDay ? isoDate(dateOf(wall)) : undefined,
        time: time === null ? undefined : isoTime(timeOf(wall)),
      };
    }
    const day = date === null ? undefined : isoDate(when.type === 'undated' ? date : addDays(when.first, days));
    return { date: day, time: time === null || firstTimed ? undefined : isoTime(time) };
  });
}

async function destinationOf(
  workspace: Workspace,
  { from }: Clip,
  input: PasteInput,
  violations: Violations,
): Promise<Calendar | null> {
  const stays = input.calendar === undefined && (input.date ?? input.time) !== undefined;
  const own = stays ? await targetCalendar(workspace, from, () => null) : null;
  return own ?? targetCalendar(workspace, input.calendar, violations.at('calendar'));
}

/**
 * Precondition: something was cut or copied (`clipboard-empty`), what was cut is still there (`item-unknown`), the date
 * and time are valid, the calendar can be written to, and no duplicate comes of it (`already-scheduled`).
 * Effect: what was cut has moved, and keeps its id; what was copied is there once more, with a new UID.
 */
export async function planPaste(workspace: Workspace, input: PasteInput): Promise<Plan<Pasted>> {
  const violations = new Violations();
  const kept = (await readClipboard(workspace)) ?? violations.at(null)('clipboard-empty', 'Nothing was cut or copied.');
  const clipboard = violations.require(kept, 'paste');
  const draft = await Draft.begin(workspace);
  const clips = await clipsOf(workspace, draft, clipboard, violations);
  const places = placesOf(workspace, clips, input, violations);
  const alongside = clips.map(({ part }) => part.uid);

  const items: Changed[] = [];
  for (const [index, clip] of clips.entries()) {
    const { part, target } = clip;
    const destination = await destinationOf(workspace, clip, input, violations);
    if (!destination || violations.list.some(({ code }) => code !== 'already-scheduled')) break;
    const parts = target && partsOf(target);
    const changed = await revise(
      { workspace, draft, input: places[index] ?? {}, violations, fromOccurrence: !part.isTask },
      part,
      parts?.rest,
    );
    if (!changed) continue;
    const detail: ItemDetail | null =
      target && parts
        ? await savePart(workspace, draft, { target, parts, changed, destination, alongside }, violations)
        : await placeItem(workspace, draft, rolledForward(changed), destination.name, violations);
    if (detail) items.push({ scope: parts?.scope ?? (detail.occurrence.recurring ? 'series' : 'item'), detail });
  }
  violations.check('paste');
  noteDoubts(workspace, draft, input, items[0]?.detail.occurrence.title ?? null);
  return draft.plan(`${clipboard.mode === 'cut' ? 'Move' : 'Paste'} ${namesOf(items)}`, {
    mode: clipboard.mode,
    items,
  });
}
