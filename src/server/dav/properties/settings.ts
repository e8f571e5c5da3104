import { readCalendarColor } from '../../../model/calendar/name-and-color.ts';
import type { CalendarSettings } from '../../../model/storage/calendar.ts';
import { element, nameIn, partsOf, propstat, type XmlNode } from '../xml.ts';
import { TIME_ZONE, zoneIn } from './time-zone.ts';

export const COMPONENTS = ['VEVENT', 'VTODO'] as const;
export const COMPONENT_SET = 'c:supported-calendar-component-set';

/** Of all the properties that clients have set on one calendar. */
const MOST_BYTES = 256 * 1024;

/** `CalendarSettings.properties` holds each property's content as XML, under `{namespace}name`. */
function keyOf(name: string): string {
  const { namespace, local } = partsOf(name);
  return `{${namespace}}${local}`;
}

const languageKey = (name: string): string => `lang ${keyOf(name)}`;

/** The `xml:lang` with which a client set the property. */
export const languageOf = ({ properties }: CalendarSettings, name: string): string | null =>
  properties[languageKey(name)] ?? null;

export function storedProperties({ properties }: CalendarSettings): Map<string, string> {
  return new Map(
    Object.entries(properties).flatMap(([key, xml]) => {
      const { namespace, local } = partsOf(key);
      return key.startsWith('{') ? [[nameIn(namespace, local), xml] as const] : [];
    }),
  );
}

export const componentSet = (names: readonly string[]): string =>
  names.map((name) => `<c:comp name="${name}"/>`).join('');

/** What may be put into the calendar. */
export function componentsOf({ properties }: CalendarSettings): string[] {
  return COMPONENTS.filter((name) => properties[keyOf(COMPONENT_SET)]?.includes(name) ?? true);
}

/** One property to set, or with null to remove. */
export interface Update {
  readonly name: string;
  readonly node: XmlNode | null;
}

/** The `set` and `remove` children of a request, in their order. */
export function readUpdates(root: XmlNode | null): Update[] {
  return (root?.all() ?? [])
    .filter(({ name }) => name === 'd:set' || name === 'd:remove')
    .flatMap((step) =>
      (step.one('d:prop')?.all() ?? []).map((node) => ({ name: node.name, node: step.name === 'd:set' ? node : null })),
    );
}

/** The new settings, or else the status that says why not. */
function updated(settings: CalendarSettings, { name, node }: Update): CalendarSettings | number {
  const text = node?.text.trim() || null;
  if (name === 'd:displayname') return { ...settings, displayName: text?.replace(/\p{Cc}+/gu, ' ') ?? null };
  if (name === 'a:calendar-color') {
    // Apple adds the opacity, and expects it back.
    const color = text && (/^#([\da-f]{2}){3,4}$/i.test(text) ? text : readCalendarColor(text, () => null));
    return text !== null && color === null ? 409 : { ...settings, color };
  }
  const { [keyOf(name)]: _, [languageKey(name)]: __, ...properties } = settings.properties;
  if (!node) return { ...settings, properties };
  if (name === TIME_ZONE && text !== null && !zoneIn(text)) return 403;
  const language = node.language ? { [languageKey(name)]: node.language } : {};
  if (name !== COMPONENT_SET)
    return { ...settings, properties: { ...properties, [keyOf(name)]: node.inner, ...language } };
  const asked = node.all('c:comp').map((comp) => comp.attribute('name')?.toUpperCase());
  const taken = COMPONENTS.filter((component) => asked.includes(component));
  if (taken.length === 0) return 403;
  return { ...settings, properties: { ...properties, [keyOf(name)]: componentSet(taken) } };
}

/** All the updates or none (RFC 4918, 9.2). `settings` is null if any fails; `propstats` tells the client of each. */
export function applyUpdates(
  before: CalendarSettings,
  updates: readonly Update[],
  isProtected: (name: string) => boolean,
): { settings: CalendarSettings | null; propstats: string[] } {
  let settings = before;
  const failed = new Map<string, number>();
  for (const update of updates) {
    const after = isProtected(update.name) ? 403 : updated(settings, update);
    if (typeof after === 'number') failed.set(update.name, after);
    else if (JSON.stringify(after).length > MOST_BYTES) failed.set(update.name, 507);
    else settings = after;
  }
  const propstats = [...new Set(updates.map(({ name }) => name))].map((name) => {
    const isBadZone = name === TIME_ZONE && failed.get(name) === 403;
    const condition = isProtected(name) ? 'd:cannot-modify-protected-property' : isBadZone && 'c:valid-calendar-data';
    const why = condition ? element('d:error', element(condition)) : '';
    return propstat(failed.get(name) ?? (failed.size > 0 ? 424 : 200), [element(name)], why);
  });
  return { settings: failed.size > 0 ? null : settings, propstats };
}
