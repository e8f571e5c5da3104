import type { Entry } from '../../../model/item/item.ts';
import { allLines, type Component, componentText, firstLine, parseComponent } from '../syntax/component.ts';
import { type Line, newLine } from '../syntax/content-line.ts';
import { STATUS } from './people.ts';
import { withoutScheduling } from './scheduling.ts';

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
