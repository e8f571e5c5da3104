import { PROPERTY_GROUPS } from '../../interchange/ical/entry/properties.ts';
import { standardName } from '../../interchange/ical/entry/twins.ts';
import { type Component, componentText, parseComponent } from '../../interchange/ical/syntax/component.ts';
import { type Line, param, unescapeText } from '../../interchange/ical/syntax/content-line.ts';
import { groupBy } from '../../model/grouping.ts';
import { type MergeSources, mapVersions } from '../../model/transfer/merge-item.ts';

/** These change with every save, or the model merges their members. Theirs stand, for the writer to bring up to date. */
const PASSED_OVER = /^(DTSTAMP|LAST-MODIFIED|CREATED|SEQUENCE|CATEGORIES|EXDATE|RDATE|X-MOZ-GENERATION)$/;
/** A field covers only some of their values. */
const PARTLY_READ = /^(PERCENT-COMPLETE|PRIORITY|STATUS)$/;

/** A twin goes with the property that it repeats, so that one side's twin never stands beside the other's value. */
function keyOf({ name, value }: Line): string {
  if (name === 'ATTENDEE') return `${name}:${value.toLowerCase()}`;
  return name === 'DUE' || name === 'DURATION' ? 'DTEND' : standardName(name);
}

/** The same however a server orders, quotes and escapes it. */
function meaningOf({ lines, children }: Pick<Component, 'lines' | 'children'>): string {
  const spelled = lines.map((line) => {
    const params = Object.keys(line.params).filter((name) => name !== 'VALUE' && name !== 'SCHEDULE-STATUS');
    const value = line.name === 'RRULE' ? line.value.split(';').sort() : unescapeText(line.value);
    return JSON.stringify([line.name, params.sort().map((name) => [name, param(line, name)]), value]);
  });
  return [...spelled, ...children.map(meaningOf)].sort().join();
}

/** Null where the model's own fields tell whether it is a clash, and for alarms that each side has dismissed. */
function clashName(line: Line | undefined): string | null {
  if (!line || line.name.startsWith('X-MOZ-')) return null;
  const name = standardName(line.name);
  return PROPERTY_GROUPS.some(({ owns }) => owns({ ...line, name })) && !PARTLY_READ.test(name) ? null : name;
}

/** Merges an entry's text property by property, so that what we do not understand merges as well. */
export const mergeSources: MergeSources = (sources, merging) => {
  const components = mapVersions(sources, (source) => parseComponent(source ?? ''));
  const lines = merging.members(
    mapVersions(components, (component) => [...groupBy(component.lines, keyOf)]),
    ([key]) => key,
    (versions, key) =>
      PASSED_OVER.test(key)
        ? versions.theirs
        : merging.choose(
            clashName((versions.theirs ?? versions.ours)?.[1][0]),
            versions,
            (group) => group && meaningOf({ lines: group[1], children: [] }),
          ),
  );
  const children = merging.members(
    mapVersions(components, (component) => [...groupBy(component.children, ({ name }) => name)]),
    ([name]) => name,
    (versions, name) =>
      merging.choose(name === 'VALARM' ? null : name, versions, (group) => group?.[1].map(meaningOf).sort()),
  );
  return componentText({
    name: components.theirs.name,
    lines: lines.flatMap(([, members]) => members),
    children: children.flatMap(([, members]) => members),
  });
};
