import type { Item } from '../../model/item/item.ts';
import type { Message } from '../../model/meetings/mail/message.ts';
import { isPersonalField, OWN_PREFIX } from '../ical/entry/properties.ts';
import { isLeftToServer, isPersonal, peopleOfItem, withoutScheduling } from '../ical/entry/scheduling.ts';
import { type Component, componentText, firstLine, parseComponent, unfoldBytes } from '../ical/syntax/component.ts';
import { foldAll, type Line, newLine } from '../ical/syntax/content-line.ts';
import { calendarText } from '../ical/write-calendar.ts';

/**
 * Whether a client has told its server not to mail this person, as it does so itself or wants none (RFC 6638, 7.1).
 * Of these versions of a meeting, the last one that names the person decides.
 */
export function isLeftToClient(meetings: readonly Item[], address: string): boolean {
  const line = meetings.flatMap((item) => peopleOfItem(item).get(address.toLowerCase()) ?? []).at(-1);
  return line !== undefined && !isLeftToServer(line);
}

const isPrivate = (line: Line): boolean =>
  isPersonal(line.name) || isPersonalField(line) || line.name.startsWith(OWN_PREFIX);

function published(component: Component): Component {
  const { name, lines, children } = component;
  const sequence = name === 'VEVENT' && !firstLine(component, 'SEQUENCE') ? [newLine('SEQUENCE', '0')] : [];
  return {
    name,
    lines: [...lines.filter((line) => !isPrivate(line)).map(withoutScheduling), ...sequence],
    children: children.filter((child) => child.name !== 'VALARM').map(published),
  };
}

/** The iCalendar object of a message, without the sender's private matters. */
export function messageText({ method, item }: Pick<Message, 'method' | 'item'>): string {
  const text = calendarText([{ ...item, envelope: { ...item.envelope, properties: [] } }], method);
  return foldAll(componentText(published(parseComponent(unfoldBytes(Buffer.from(text))))));
}
