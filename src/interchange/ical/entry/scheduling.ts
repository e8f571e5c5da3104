import { type Entry, entriesOf, type Item } from '../../../model/item/item.ts';
import { parseComponent } from '../syntax/component.ts';
import { type Line, newLine, param } from '../syntax/content-line.ts';
import { readPerson } from './people.ts';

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
