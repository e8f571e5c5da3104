import { type Entry, entriesOf, type Item } from '../../../model/item/item.ts';
import { plainBytes } from '../../decode.ts';
import {
  allLines,
  type Component,
  componentText,
  firstLine,
  parseComponent,
  unfoldBytes,
} from '../syntax/component.ts';
import { foldAll, type Line, newLine, param, parseLine } from '../syntax/content-line.ts';
import { readPerson, STATUS } from './properties.ts';

// The parameters SCHEDULE-AGENT, SCHEDULE-STATUS and SCHEDULE-FORCE-SEND are between one client and its server
// (RFC 6638, 7). No field of the model has them, so they are read from the text of an entry.

export function withoutScheduling(line: Line): Line {
  const params = Object.entries(line.params).filter(([name]) => !name.startsWith('SCHEDULE-'));
  return params.length < Object.keys(line.params).length
    ? newLine(line.name, line.value, Object.fromEntries(params))
    : line;
}

/** Whether it is for the server to send messages to this person. An unknown agent counts as NONE. */
export const isLeftToServer = (line: Line): boolean =>
  (param(line, 'SCHEDULE-AGENT') ?? 'SERVER').toUpperCase() === 'SERVER';

/** Beside a SCHEDULE-AGENT, it says that caltool set it, and not a program that does its own mailing. */
export const COPY = 'X-CALTOOL-COPY';
/** Its value in a meeting that a host had lost by a restore. Colleagues get that back, although nobody is mailed. */
export const RESTORED = 'RESTORED';

export const addressIn = (line: Line): string => readPerson(line).email.toLowerCase();

/** The line of each person, by their address in lower case. For an organiser who also attends, it is ORGANIZER. */
export function peopleLines({ source }: Entry): Map<string, Line> {
  const lines = source === null ? [] : parseComponent(source).lines;
  const people = ['ATTENDEE', 'ORGANIZER'].flatMap((name) => lines.filter((line) => line.name === name));
  return new Map(people.map((line) => [addressIn(line), line]));
}

/** Likewise of a whole item, from the first entry that names the person. */
export function peopleOfItem(item: Item | null): Map<string, Line> {
  return new Map((item ? entriesOf(item) : []).toReversed().flatMap((entry) => [...peopleLines(entry)]));
}

/** An email alarm's ATTENDEE is no part of the meeting. */
const PEOPLE = /^BEGIN:VALARM$.*?^END:VALARM$|^(?:ATTENDEE|ORGANIZER)[;:][^\n]*/gims;

/** A file with the line of each person changed. It is `content` itself if no line changes. */
export function mapPeople<T extends Uint8Array>(content: T, change: (line: Line) => Line): T | Buffer {
  const text = unfoldBytes(plainBytes(content));
  const changed = text.replace(PEOPLE, (row) => {
    const line = /^BEGIN/i.test(row) ? null : parseLine(row);
    const next = line && change(line);
    return next && next !== line ? next.text : row;
  });
  return changed === text ? content : Buffer.from(foldAll(changed.trimEnd()));
}

/** What concerns only the owner of a copy: its colour, their programs' state, and how they travel to it. */
const PERSONAL =
  /^(COLOR|ACKNOWLEDGED|X-(MOZ|EVOLUTION|APPLE-TRAVEL)-.*|X-APPLE-NEEDS-REPLY|X-CALENDARSERVER-PRIVATE-COMMENT)$/;

/** Extensions that describe the meeting itself, such as its place or how to dial in. They are the organiser's. */
const SHARED =
  /^X-(CALTOOL|ALT|GOOGLE|LOTUS|MS|MICROSOFT(?!-CDO-BUSYSTATUS))-|LOCATION|CONFERENCE|MEETING|ZOOM|WEBEX|JITSI/;

export const isPersonal = (name: string): boolean => PERSONAL.test(name);

const NOTHING: Component = { name: '', lines: [], children: [] };
const componentOf = (entry: Entry | null): Component => (entry?.source ? parseComponent(entry.source) : NOTHING);
const isAlarm = ({ name }: Component): boolean => name === 'VALARM';

/**
 * See `Codec.personalize`. Any program may add extensions of its own, so one that is not known here counts as the
 * attendee's unless the organiser has just added, changed or removed it.
 */
export function personalize(entry: Entry, own: Entry | null, prior: Entry | null): Entry {
  if (entry.source === null) return entry;
  const [theirs, mine, earlier] = [componentOf(entry), componentOf(own), componentOf(prior)];
  const stated = (component: Component, name: string): string =>
    JSON.stringify(allLines(component, name).map(({ text }) => text));
  const extensions = [...new Set(mine.lines.map(({ name }) => name))].filter(
    (name) => name.startsWith('X-') && !SHARED.test(name) && stated(theirs, name) === stated(earlier, name),
  );
  const isOwn = ({ name }: Line): boolean => isPersonal(name) || extensions.includes(name);
  const status = firstLine(mine, 'ORGANIZER')?.params[STATUS];
  const shared = theirs.lines
    .filter((line) => !isOwn(line))
    .map(withoutScheduling)
    .map((line) =>
      line.name === 'ORGANIZER' && status ? newLine(line.name, line.value, { ...line.params, [STATUS]: status }) : line,
    );
  const source = componentText({
    name: theirs.name,
    lines: [...shared, ...mine.lines.filter(isOwn)],
    children: [...theirs.children.filter((child) => !isAlarm(child)), ...mine.children.filter(isAlarm)],
  });
  return source === entry.source ? entry : { ...entry, source };
}
