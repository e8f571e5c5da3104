import { calendarsOf } from '../access/rights.ts';
import type { Occurrence } from '../agenda/occurrence.ts';
import { itemDetail } from '../agenda/read-occurrence.ts';
import { itemsByUid } from '../calendar/find-item.ts';
import { targetCalendar } from '../calendar/open-calendars.ts';
import { entriesOf, type Item, type Kind, kindOf, leadEntry, stricter } from '../item/item.ts';
import { sameValue } from '../item/same-value.ts';
import { type IsChosen, withDefaultSecurity } from '../meetings/default-security.ts';
import { organizerOf } from '../meetings/people.ts';
import { mergeVersions, restamped } from '../recurrence/item-versions.ts';
import { sameBytes } from '../storage/change-set.ts';
import { Draft, type Plan } from '../storage/draft.ts';
import type { Codec, Progress } from '../storage/store.ts';
import type { DateRange, PlainDate } from '../time/plain-date.ts';
import { dateOf } from '../time/wall-time.ts';
import { dateAt, type Instant, instantOf, type Zone } from '../time/zone.ts';
import { Violations } from '../violation.ts';
import { counted, fieldRef, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { ImportTarget } from './import-target.ts';
import type { Mailroom } from './mailroom.ts';
import { type FoundItem, type Place, placeText, type Reading, reportSkips, type Skip } from './reading.ts';

/** Outlook marks every invitation as public. Its sender may hide it further, but may not show what the user hides. */
const hidesMore: IsChosen = ({ security }, otherwise) => stricter(security, otherwise) === security;

/** What a file brings, with the security level that it is to be imported at. `old` is what its calendar has. */
async function withImportedSecurity(
  { store, user, options }: Workspace,
  codec: Codec,
  found: FoundItem,
  old: Item | undefined,
): Promise<FoundItem> {
  const usual = options['default-security'];
  const isMessage = (found.method ?? 'PUBLISH') !== 'PUBLISH' || found.sender !== undefined;
  // A message reaches its meeting in whichever calendar that is.
  const [copy] = isMessage && !old ? await itemsByUid(store, await calendarsOf(store, user.id), found.item.uid) : [];
  const stored = old ?? copy?.item ?? null;
  const isChosen = isMessage ? hidesMore : codec.statesSecurity;
  const item = withDefaultSecurity(found.item, stored, usual, isChosen);
  const choosesPublic = entriesOf(item).some(({ isPublicByChoice }) => isPublicByChoice);
  const { revise } = found;
  if (!revise) {
    // It is compared with the stored item by its text, which must therefore have the level too.
    return { ...found, item: stored && (item !== found.item || choosesPublic) ? codec.read(codec.write(item)) : item };
  }
  const revised = (before: Item): Item => {
    const isStated: IsChosen = ({ security }) => choosesPublic || security !== 'public';
    const after = withDefaultSecurity(revise(before), before, usual, isStated);
    return sameValue(entriesOf(after), entriesOf(before)) ? before : after;
  };
  return { ...found, item, revise: revised };
}

export interface ImportInput {
  readonly reading: Reading;
  /** What is imported, for the history. */
  readonly name: string;
  readonly calendar?: string | undefined;
  /** Import nothing if anything would be skipped. */
  readonly strict?: boolean;
  /** How many of the changes to describe. */
  readonly previewed?: number;
  readonly progress?: Progress;
}

export interface ImportResult {
  /** Where new items go; or where the meeting is, if there was only a message about one. */
  calendar: string;
  added: number;
  updated: number;
  unchanged: number;
  /** In the order of the files and their lines. */
  readonly skipped: Skip[];
  /** Of the items added: how many of each kind, and the days on which the first and the last start. */
  readonly kinds: Record<Kind, number>;
  span: DateRange | null;
  readonly preview: { readonly change: 'added' | 'updated'; readonly occurrence: Occurrence }[];
}

const MOST_NOTICES = 100;

/** What an item of a file makes of the one with its UID. Every import, whatever its `method`, is decided here. */
function reconcile(stored: Item, found: FoundItem, now: Instant): { item: Item; keptNewer: boolean } {
  if (!found.revise) return mergeVersions(stored, found.item);
  const revised = found.revise(stored);
  return { item: revised === stored ? stored : restamped(revised, stored, now), keptNewer: false };
}

function tally(result: ImportResult, item: Item, zone: Zone): void {
  const entry = leadEntry(item);
  result.kinds[kindOf(item, entry)]++;
  const start = item.isTask ? entry.end : entry.start;
  if (!start) return;
  const day = start.type === 'zoned' ? dateAt(instantOf(start.wall, start.zone), zone) : dateOf(start.wall);
  const { from = day, to = day } = result.span ?? {};
  result.span = { from: Math.min(from, day) as PlainDate, to: Math.max(to, day) as PlainDate };
}

function isOtherItem({ main: a }: Item, { main: b }: Item): boolean {
  return a !== null && b !== null && (a.title !== b.title || !sameValue(a.start, b.start));
}

/**
 * Precondition: the calendar can be written to (`calendar-unknown`, `no-active-calendar`, `calendar-read-only`), and
 * with `strict`, nothing is skipped (`item-skipped`).
 * Effect: adds each item whose UID is new to the calendar, and brings the others up to date, in one change. A
 * scheduling message goes through the `Mailroom`.
 */
export async function importItems(workspace: Workspace, input: ImportInput): Promise<Plan<ImportResult>> {
  const { reading, progress, previewed = 0 } = input;
  const violations = new Violations();
  const calendar = violations.require(
    await targetCalendar(workspace, input.calendar, violations.at('calendar')),
    'import',
  );
  const draft = await Draft.begin(workspace);
  const target = new ImportTarget(draft, calendar);
  const counts = { added: 0, updated: 0, unchanged: 0 };
  const kinds = { appointment: 0, meeting: 0, event: 0, task: 0 };
  const result: ImportResult = { calendar: calendar.name, ...counts, skipped: [], kinds, span: null, preview: [] };
  const notices = new Set<string>();
  let older = 0;

  const changedIn = new Set<string>();
  let mailroom: Mailroom | undefined;
  const hasRooms = workspace.directory.rooms.length > 0;
  const book = hasRooms ? (await import('./imported-meetings.ts')).roomBooker(workspace, notices) : null;

  /** The item, if it is to be imported as any other. */
  const screen = async (found: FoundItem, old: Item | undefined, place: Place): Promise<Item | null> => {
    const isPublished = (found.method ?? 'PUBLISH') === 'PUBLISH' && found.sender === undefined;
    if (isPublished && !(old && organizerOf(old))) return found.item;
    const { openMailroom, takeMessage } = await import('./mailroom.ts');
    mailroom ??= await openMailroom(workspace, draft, target);
    const outcome = await takeMessage(mailroom, found, old);
    if ('refusal' in outcome) {
      result.skipped.push({ ...place, reason: outcome.refusal, title: leadEntry(found.item).title });
      return null;
    }
    for (const notice of outcome.notices) notices.add(notice);
    if ('plain' in outcome) return outcome.plain;
    result[outcome.change]++;
    changedIn.add(outcome.calendar.name);
    return null;
  };

  const take = async (given: FoundItem): Promise<void> => {
    const { line, file } = given;
    const place = file === undefined ? { line } : { line, file };
    const held = await target.find(given.item.uid);
    const old = held && draft.codec.read(held.content);
    const guarded = await withImportedSecurity(workspace, draft.codec, given, old);
    const item = await screen(guarded, old, place);
    if (!item) return;
    const found = { ...guarded, item };
    changedIn.add(calendar.name);
    if (old && old.isTask !== item.isTask) {
      const reason = `the calendar has ${old.isTask ? 'a task' : 'an event'} with the same UID`;
      result.skipped.push({ ...place, reason, title: leadEntry(item).title });
      return;
    }
    const merged = old ? reconcile(old, found, workspace.now) : { item, keptNewer: false };
    if (old && held.from && isOtherItem(old, item)) {
      const kept = quoted(leadEntry(merged.item).title);
      notices.add(`The items at ${placeText(held.from)} and ${placeText(place)} have one UID: ${kept} was kept.`);
    } else older += Number(merged.keptNewer);
    const booked = book && merged.item !== old ? await book(merged.item, old ?? null) : merged.item;
    // The file lacks the answers that its rooms gave when it was first imported.
    const isSame =
      booked === old || (held && booked !== merged.item && sameBytes(draft.codec.write(booked), held.content));
    const change = !old ? 'added' : isSame ? 'unchanged' : 'updated';
    result[change]++;
    if (change === 'unchanged') return;
    target.write(booked, place, held);
    if (change === 'added') tally(result, item, workspace.zone);
    if (result.preview.length < previewed)
      result.preview.push({ change, occurrence: itemDetail(workspace, calendar, booked).occurrence });
  };
  // These are about items that may come later in the same import, as a mail folder has no order.
  const followUps: FoundItem[] = [];
  for await (const finding of reading.findings()) {
    if ('notice' in finding) notices.add(finding.notice);
    else if ('skip' in finding) result.skipped.push(finding.skip);
    else if (finding.method === 'REPLY' || finding.method === 'CANCEL') followUps.push(finding);
    else await take(finding);
    progress?.(result.added + result.updated + result.unchanged + result.skipped.length, reading.size);
  }
  for (const finding of followUps) await take(finding);
  progress?.(1, 1);
  if (changedIn.size === 1) [result.calendar = calendar.name] = changedIn;

  const files = new Map([...new Set(result.skipped.map(({ file }) => file))].map((file, index) => [file, index]));
  result.skipped.sort((a, b) => (files.get(a.file) ?? 0) - (files.get(b.file) ?? 0) || a.line - b.line);
  if (input.strict) reportSkips(result.skipped, violations.at('path'));
  violations.check(`import with ${fieldRef('strict')}`);
  for (const notice of [...notices].slice(0, MOST_NOTICES)) draft.notice(notice);
  if (notices.size > MOST_NOTICES) draft.notice(`And ${counted(notices.size - MOST_NOTICES, 'more notice')}.`);
  if (older > 0) draft.notice(`The calendar already has a newer version of ${counted(older, 'item')}, which was kept.`);
  return draft.plan(`Import ${input.name}`, result);
}
