import { plainBytes } from '../../../interchange/decode.ts';
import { readAttendee } from '../../../interchange/ical/entry/people.ts';
import { entryText } from '../../../interchange/ical/entry/write-entry.ts';
import { type Component, parseComponent, unfoldBytes } from '../../../interchange/ical/syntax/component.ts';
import type { Line } from '../../../interchange/ical/syntax/content-line.ts';
import { zoneFinder } from '../../../interchange/ical/zones/find-zone.ts';
import { entryFor } from '../../../model/invitations/outgoing/versions.ts';
import { type Entry, entriesOf, type Item } from '../../../model/item/item.ts';
import { isUser } from '../../../model/meeting/people.ts';
import { occurrenceNamed } from '../../../model/meeting/versions.ts';
import type { Workspace } from '../../../model/workspace.ts';
import { versionOf } from '../../../store/derive/derive.ts';
import { etagOf, listsVersion, preconditionFailed } from '../conditions.ts';
import type { Exchange } from '../exchange.ts';
import { itemIn } from '../resources/members.ts';

type Viewer = Pick<Workspace, 'directory' | 'user'>;

const STAMPS = ['DTSTAMP', 'LAST-MODIFIED'];
const OF_AN_ANSWER = /^(PARTSTAT|RSVP|SCHEDULE-STATUS|X-CALTOOL-.*)$/;

/** The same in whatever order a program writes it, and whatever the others have answered. */
function essence(viewer: Viewer, { name, lines, children }: Component): string {
  const spelled = (line: Line): string => {
    const person = line.name === 'ATTENDEE' ? readAttendee(line) : null;
    const params = Object.entries(line.params).filter(([key]) => !OF_AN_ANSWER.test(key));
    const answer = isUser(viewer.directory, person, viewer.user) && person?.answer;
    return JSON.stringify([line.name, params.sort(), line.value, answer]);
  };
  const own = lines.filter((line) => !STAMPS.includes(line.name)).map(spelled);
  return `${name}(${[...own, ...children.map((child) => essence(viewer, child))].sort().join()})`;
}

/** Someone's answer for a single occurrence adds an override, so one that holds nothing else does not count. */
export function tagOfItem(viewer: Viewer, item: Item): string {
  const findZone = zoneFinder(item.envelope.zones);
  const essenceOf = (entry: Entry): string => essence(viewer, parseComponent(entryText(item, entry, findZone)));
  const ranges = item.overrides.filter(({ thisAndFuture }) => thisAndFuture);
  const parts = entriesOf(item).flatMap((entry) => {
    const [own, series] = [essenceOf(entry), { ...item, overrides: ranges.filter((range) => range !== entry) }];
    const usual = item.main && entry !== item.main ? occurrenceNamed(series, entry) : null;
    return usual && essenceOf({ ...entryFor(series, usual), thisAndFuture: entry.thisAndFuture }) === own ? [] : own;
  });
  return versionOf(Buffer.from(parts.sort().join('\n')));
}

/** Like an ETag, but the same after someone else has answered (RFC 6638, 3.2.10). Null for what has no organiser. */
export function scheduleTag(viewer: Viewer, content: Uint8Array): string | null {
  const item = /^ORGANIZER[:;]/im.test(unfoldBytes(plainBytes(content))) ? itemIn(content) : null;
  return item && tagOfItem(viewer, item);
}

export function scheduleTagHeader(viewer: Viewer, content: Uint8Array): Record<string, string> {
  const tag = scheduleTag(viewer, content);
  return tag ? { 'schedule-tag': etagOf(tag) } : {};
}

export function checkScheduleTag({ header, workspace }: Exchange, content: Uint8Array | null): void {
  const wanted = header('if-schedule-tag-match');
  if (wanted !== undefined && !listsVersion(wanted, content && scheduleTag(workspace, content)))
    throw preconditionFailed('The meeting has changed since you read it.');
}
