import { EMPTY_ENTRY, type Entry, type Item } from '../../../model/item/item.ts';
import { sameValue } from '../../../model/item/same-value.ts';
import { type Component, componentText, firstLine, parseComponent, UNREAD } from '../syntax/component.ts';
import { escapeText, type Line, newLine, unescapeText } from '../syntax/content-line.ts';
import type { FindZone } from '../syntax/time-values.ts';
import { withAlarms } from './alarms.ts';
import { PROPERTY_GROUPS } from './properties.ts';
import { readEntry } from './read-entry.ts';
import { updateTwins } from './twins.ts';

/** Puts the new lines where the old ones stood. */
function replaceLines(component: Component, isOld: (line: Line) => boolean, lines: readonly Line[]): void {
  const index = component.lines.findIndex(isOld);
  const kept = component.lines.filter((line) => !isOld(line));
  component.lines = index < 0 ? kept.concat(lines) : kept.slice(0, index).concat(lines, kept.slice(index));
}

/** Gives the component this UID. */
export function identify(component: Component, uid: string): void {
  const old = firstLine(component, 'UID');
  if (!old || unescapeText(old.value.trim()) !== uid) {
    replaceLines(component, ({ name }) => name === 'UID', [newLine('UID', escapeText(uid))]);
  }
}

/** The entries that are just as they were read, with the UID that they were read under. */
const untouched = new WeakMap<Entry, string>();

export function noteUntouched(entry: Entry, uid: string): void {
  untouched.set(entry, uid);
}

export function isUntouched(entry: Entry, uid: string): boolean {
  return untouched.get(entry) === uid;
}

/** The entry as it will read once it is written as a part of this item. Each line that this replaces is kept aside. */
export function reread(item: Item, entry: Entry, findZone: FindZone): Entry {
  const component = parseComponent(patched(item, entry, findZone));
  const kept = new Set(component.lines.map(({ text }) => text));
  for (const { text } of parseComponent(entry.source ?? '').lines)
    if (!kept.has(text)) component.lines.push(newLine(UNREAD, escapeText(text)));
  const read = readEntry(component, findZone);
  noteUntouched(read, item.uid);
  return read;
}

function patched(item: Item, entry: Entry, findZone: FindZone): string {
  const name = item.isTask ? 'VTODO' : 'VEVENT';
  const source: Component = entry.source === null ? { name, lines: [], children: [] } : parseComponent(entry.source);
  const before = entry.source === null ? EMPTY_ENTRY : readEntry(source, findZone);
  const component = { ...source, name };
  identify(component, item.uid);
  for (const { fields, owns, write } of PROPERTY_GROUPS) {
    if (source.name === name && fields.every((field) => sameValue(before[field], entry[field]))) continue;
    const old = entry.source === null ? [] : component.lines.filter(owns);
    const lines = write(entry, old, item.isTask).filter((line) => !!line);
    if (old.length > 0) replaceLines(component, owns, lines);
    else for (const line of lines) component.lines.push(line);
  }
  if (entry.source !== null) updateTwins(component, before, entry);
  if (!sameValue(before.reminders, entry.reminders)) component.children = withAlarms(component.children, entry);
  return componentText(component);
}

/** The entry as unfolded text: its source, with the properties of the fields that differ from it written anew. */
export function entryText(item: Item, entry: Entry, findZone: FindZone): string {
  const text = entry.source !== null && isUntouched(entry, item.uid) ? entry.source : patched(item, entry, findZone);
  // DTSTAMP is required. The earliest there is wins over no other version, as having none did.
  return /^DTSTAMP[:;]/m.test(text) ? text : text.replace('\n', '\nDTSTAMP:19700101T000000Z\n');
}
