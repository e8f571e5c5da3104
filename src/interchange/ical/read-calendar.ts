import { joined } from '../../model/grouping.ts';
import { compareVersions, type Entry, type Envelope } from '../../model/item/item.ts';
import { uidDeriver } from '../../model/item/item-id.ts';
import { entryKey, sameContent, withEntries } from '../../model/recurrence/item-versions.ts';
import { seriesOf } from '../../model/recurrence/overrides.ts';
import { UnreadableItem } from '../../model/storage/store.ts';
import type { FoundItem, Reading, Skip } from '../../model/transfer/reading.ts';
import { counted, quoted } from '../../model/wording.ts';
import { isLegacyText, LEGACY_NOTICE, plainBytes } from '../decode.ts';
import { checkItemSize, LIMITS } from '../limits.ts';
import { unpackCompletions } from './entry/done-entries.ts';
import { OWN_SECURITY } from './entry/properties.ts';
import { readEntry } from './entry/read-entry.ts';
import { repair, withDaysSpelledOut } from './entry/repair.ts';
import { mendSlips, type Slip, slipsLeft, straySlips } from './entry/slips.ts';
import { upgrade } from './entry/version-one.ts';
import { identify, isUntouched, noteUntouched, reread } from './entry/write-entry.ts';
import { envelopesOf, isForeign, methodOf, type Surroundings } from './read-envelope.ts';
import { itemsAmong, type Version } from './shared-uid.ts';
import { type Component, keyword, unfoldBytes } from './syntax/component.ts';
import { newLine, unescapeText } from './syntax/content-line.ts';
import { isVersionOne, readBlock } from './syntax/read-block.ts';
import { type Block, type ScannedCalendar, scanCalendars } from './syntax/scan.ts';

/** A notice that says more to those who read a single item. */
interface Remark {
  readonly notice: string;
  /** Why the text is refused if its author can still correct it, as a clause. */
  readonly refusal?: string;
  /** The UID that the items which follow had in common. */
  readonly sharedUid?: string;
  /** It is about how the file was saved, and not about an item. */
  readonly isOfFile?: boolean;
}

type CalendarFinding = FoundItem | { readonly skip: Skip } | Remark;
type Around = (of: ScannedCalendar) => Surroundings;

export interface CalendarReading extends Reading {
  findings(): Iterable<CalendarFinding>;
  /** Whether another program wrote it. */
  readonly isForeign: boolean;
  /** False if there is no iCalendar in the text at all. */
  readonly isCalendar: boolean;
  /** The unfolded components that are neither items nor zones, by name. */
  otherComponents(): { name: string; text: string }[];
}

const isItem = ({ name }: Block): boolean => name === 'VEVENT' || name === 'VTODO';
const isOther = (block: Block): boolean => !isItem(block) && block.name !== 'VTIMEZONE';
const textOf = (bytes: Buffer, block: Block): string => unfoldBytes(bytes.subarray(block.start, block.end));

/** The blocks of one item. Most have one, and an array for each would double what a large file takes. */
type Group = Block | Block[];

/** An item without a UID gets one from its text and its place among identical ones, so it imports only once. */
function groupByUid(bytes: Buffer, blocks: readonly Block[]): Map<string, Group> {
  const groups = new Map<string, Group>();
  const derive = uidDeriver();
  const taskUids = new Set(blocks.filter(({ name }) => name === 'VTODO').map(({ uid }) => uid));
  for (const block of blocks) {
    let uid = block.uid && unescapeText(block.uid);
    // An event and a task cannot be versions of one item.
    if (uid && block.name === 'VEVENT' && taskUids.has(block.uid)) uid += '-event';
    if (!uid) {
      const text = block.end - block.start > LIMITS.itemBytes ? '' : textOf(bytes, block);
      uid = derive(text.replace(/^DTSTAMP[:;].*\n/gim, '').trim());
    }
    const group = groups.get(uid);
    if (Array.isArray(group)) group.push(block);
    else groups.set(uid, group ? [group, block] : block);
  }
  return groups;
}

const ABOUT_AN_ITEM = /^(REPLY|CANCEL|ADD|REFRESH|COUNTER|DECLINECOUNTER)$/;

/** A message about an item is no version of it: in a file of several calendars, each stands apart, after the item. */
function apartByMessage([uid, blocks]: [string, Group]): [string, Group][] {
  if (!Array.isArray(blocks)) return [[uid, blocks]];
  const parts = new Map<ScannedCalendar | null, Block[]>([[null, []]]);
  for (const block of blocks) {
    const message = ABOUT_AN_ITEM.test(methodOf(block.calendar) ?? '') ? block.calendar : null;
    const part = parts.get(message) ?? [];
    part.push(block);
    parts.set(message, part);
  }
  return [...parts.values()].filter(({ length }) => length > 0).map((part) => [uid, part]);
}

function isPrivateByAnother(component: Component, { security, start, transparent, markedBusy }: Entry): boolean {
  if (security !== 'private' || component.name !== 'VEVENT' || start?.type === 'date') return false;
  return !transparent && !markedBusy && keyword(component, OWN_SECURITY) !== 'PRIVATE';
}

function readVersion(bytes: Buffer, block: Block, uid: string, around: Surroundings): { entry: Entry; slips: Slip[] } {
  const { findZone, room, method } = around;
  const component = readBlock(bytes, block, room);
  if (isVersionOne(block)) upgrade(component, block.calendar);
  const strays = straySlips(component, bytes.subarray(block.start, block.end));
  repair(component);
  const mended = mendSlips(component);
  if (mended.length > 0) repair(component);
  identify(component, uid);
  // These only name an item and need no start (RFC 5546, 3.2.3 and 3.2.5). Nothing stores the one that stands in.
  const isMention = room === 1 && (method === 'REPLY' || method === 'CANCEL');
  if (isMention && !component.lines.some(({ name }) => name === 'DTSTART' || name === 'RECURRENCE-ID'))
    component.lines.push(newLine('DTSTART', '19700101T000000Z'));
  let entry = readEntry(component, findZone);
  const slips = [...strays, ...mended, ...(isMention ? [] : slipsLeft(component, entry))];
  // Time is opaque unless stated otherwise (RFC 5545, 3.8.2.7), so another program's private item takes it up. Ours
  // does only if it says so, and once stored, the two could not be told apart.
  if (isPrivateByAnother(component, entry) && isForeign(block.calendar)) {
    component.lines = [...component.lines.filter(({ name }) => name !== 'TRANSP'), newLine('TRANSP', 'OPAQUE')];
    entry = readEntry(component, findZone);
  }
  noteUntouched(entry, uid);
  return { entry, slips };
}

function skipOf(bytes: Buffer, block: Block, reason: string): CalendarFinding {
  const head = unfoldBytes(bytes.subarray(block.start, Math.min(block.end, block.start + 65_536)));
  const title = /^SUMMARY(?:;[^:\n]*)?:(.+)/im.exec(head)?.[1];
  return { skip: { line: block.line, reason, ...(title ? { title: unescapeText(title) } : {}) } };
}

/** Where an entry is kept as it came, but does not show as its author meant. */
function noticesOf({ name, line }: Block, entry: Entry): string[] {
  const scale = entry.rules.flatMap(({ otherParts }) => otherParts).find((part) => /^RSCALE=(?!GREGOR)/.test(part));
  const isUndated = name === 'VTODO' && !entry.end && /^DUE[:;]/m.test(entry.source ?? '');
  if (!scale && !isUndated) return [];
  const which = `${quoted(entry.title)} on line ${line}`;
  return [
    ...(scale ? [`${which} repeats by another calendar (${scale}): its later dates show as if by the Gregorian.`] : []),
    ...(isUndated ? [`The due date of ${which} cannot be read, so the task is undated.`] : []),
  ];
}

const whichOf = ({ block, entry }: Version): string => `${quoted(entry.title)} on line ${block.line}`;

/** So many slips of one entry are named. */
const MOST_SLIPS = 10;

/** The item that these versions make: of each occurrence, the newest. */
function* itemOf(uid: string, given: readonly Version[], around: Around): Generator<CalendarFinding> {
  const [any] = given;
  if (!any) return;
  const main = given.find(({ entry }) => entry.recurrenceId === null)?.entry ?? null;
  const bare = { uid, isTask: any.block.name === 'VTODO', main: null, overrides: [] };
  const winners = new Map<number | 'main', Version>();
  for (const { block, entry: stated } of given) {
    const { envelope, findZone, ownZones } = around(block.calendar);
    const meant = main ? withDaysSpelledOut(stated, main, ownZones) : stated;
    // What is read must be what is stored, or the next import would take it for a new version.
    const entry =
      meant === stated && isUntouched(stated, uid) ? stated : reread({ ...bare, envelope }, meant, findZone);
    const version = { block, entry };
    const key = entryKey(entry, main);
    const rival = winners.get(key);
    const order = rival ? compareVersions(entry, rival.entry) : 1;
    const [winner, loser] = rival && order < 0 ? [rival, version] : [version, rival];
    winners.set(key, winner);
    if (loser && !sameContent(winner.entry, loser.entry))
      yield { notice: `${whichOf(loser)} is replaced by its newer version on line ${winner.block.line}.` };
  }
  const kept = [...winners.values()];
  const { envelope: own, method, findZone } = around((kept[0] ?? any).block.calendar);
  const envelopes = [...new Set(kept.map(({ block }) => around(block.calendar).envelope))].reverse();
  const envelope: Envelope =
    envelopes.length === 1 ? own : { ...own, zones: new Map(envelopes.flatMap(({ zones }) => [...zones])) };
  const entries = kept.map(({ entry }) => entry);
  const item = withEntries({ ...bare, envelope }, entries);
  const series = item.overrides.length > 0 ? seriesOf(item) : null;
  for (const version of kept) {
    if (version.entry.status !== 'cancelled' && series?.hasDeleted(version.entry))
      yield {
        notice: `${whichOf(version)} changes an occurrence that was deleted from its series, so it is not shown.`,
      };
  }
  yield { item: unpackCompletions(item, findZone), line: (kept[0] ?? any).block.line, ...(method ? { method } : {}) };
}

function* readGroup(bytes: Buffer, uid: string, blocks: readonly Block[], around: Around): Generator<CalendarFinding> {
  const versions: Version[] = [];
  const size = blocks.reduce((sum, { start, end }) => sum + end - start, 0);
  for (const block of blocks) {
    try {
      checkItemSize(size, around(block.calendar).room * LIMITS.itemBytes);
      const { entry, slips } = readVersion(bytes, block, uid, around(block.calendar));
      versions.push({ block, entry });
      for (const notice of noticesOf(block, entry)) yield { notice };
      slips.sort((a, b) => Number(b.isGrave ?? false) - Number(a.isGrave ?? false));
      for (const { fault, outcome, isGrave } of slips.slice(0, MOST_SLIPS)) {
        const notice = `${whichOf({ block, entry })}: ${fault}, so ${outcome}.`;
        yield isGrave ? { notice, refusal: `line ${block.line}: ${fault}` } : { notice };
      }
    } catch (error) {
      if (!(error instanceof UnreadableItem)) throw error;
      yield skipOf(bytes, block, error.message);
    }
  }
  if (versions.length === 1) return yield* itemOf(uid, versions, around);
  const items = itemsAmong(uid, versions);
  if (items.size > 1) {
    const fault = `${counted(items.size, 'item')} have the same UID`;
    const notice = `${fault}, ${quoted(uid)}, from line ${blocks[0]?.line} on. All of them are kept.`;
    yield { notice, refusal: fault, sharedUid: uid };
  }
  for (const [own, part] of items) yield* itemOf(own, part, around);
}

/** Text that was pasted may be indented, which makes one folded line of it all. */
function scanned(bytes: Buffer): [Buffer, ScannedCalendar[]] {
  const calendars = scanCalendars(bytes);
  if (bytes.length > LIMITS.itemBytes || calendars.some(({ blocks }) => blocks.some(isItem))) return [bytes, calendars];
  const text = bytes.toString('latin1');
  if (!/^[ \t]+BEGIN:(VEVENT|VTODO)/im.test(text)) return [bytes, calendars];
  const flush = Buffer.from(text.replace(/^[ \t]+(?=[A-Z][A-Z-]*[:;])/gm, ''), 'latin1');
  return [flush, scanCalendars(flush)];
}

/**
 * Not inside `readCalendar`: V8 gives each new generator function a prototype, which for a calendar of many files
 * costs a tenth of the time and much memory.
 */
function* findingsIn(
  bytes: Buffer,
  calendars: readonly ScannedCalendar[],
  groups: Iterable<readonly [uid: string, group: Group]>,
  others: readonly Block[],
  room: number,
): Generator<CalendarFinding> {
  const unknownZones = new Set<string>();
  const around = envelopesOf(bytes, calendars, room, (tzid) => unknownZones.add(tzid));
  for (const [uid, group] of groups) yield* readGroup(bytes, uid, Array.isArray(group) ? group : [group], around);
  for (const block of others) yield skipOf(bytes, block, `a ${block.name} is neither an event nor a task`);
  for (const tzid of unknownZones)
    yield { notice: `The time zone ${quoted(tzid)} is not known, so its times are read as local wherever you are.` };
  if (isLegacyText(bytes)) yield { notice: LEGACY_NOTICE, isOfFile: true };
  const last = calendars.at(-1);
  if (last?.isOpen && last.blocks.at(-1)?.lacks !== 'END')
    yield { notice: 'The file has no END:VCALENDAR, so it may have been cut short.', isOfFile: true };
}

/** Reads iCalendar item by item: one that cannot be read is a skip, and harms no other. Throws `RefusedFile`. */
export function readCalendar(content: Uint8Array, room = 1): CalendarReading {
  const [bytes, calendars] = scanned(plainBytes(content));
  const blocks = joined(calendars.map((calendar) => calendar.blocks));
  const others = blocks.filter(isOther);
  const byUid = groupByUid(bytes, blocks.filter(isItem));
  const apart = calendars.length > 1 ? [...byUid].flatMap(apartByMessage) : null;
  return {
    isCalendar: calendars.length > 0,
    isForeign: calendars.some(isForeign),
    size: apart?.length ?? byUid.size,
    otherComponents: () => others.map((block) => ({ name: block.name, text: textOf(bytes, block).trim() })),
    findings: () => findingsIn(bytes, calendars, apart ?? byUid, others, room),
  };
}
