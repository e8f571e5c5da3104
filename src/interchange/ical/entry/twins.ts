import type { Entry } from '../../../model/item/item.ts';
import { sameValue } from '../../../model/item/same-value.ts';
import type { Component } from '../syntax/component.ts';
import { newLine } from '../syntax/content-line.ts';

/**
 * Properties in which Outlook, Apple and others say again what a standard property says. Those programs show the twin
 * in its place, so a twin must never outlive the value that it repeats.
 */
interface Twin {
  readonly names: RegExp;
  /** The standard property that they repeat. */
  readonly of: string;
  /** What they depend on. */
  stated(entry: Entry): unknown;
  /** The new value. Without one, the twin is removed. */
  value?(entry: Entry, old: string): string | null;
}

const placeOf = ({ location, room }: Entry): string | null => location ?? room;
const isAllDay = ({ start }: Entry): boolean => start?.type === 'date';

/** "Out of office" is a kind of busy, and stays for as long as the time is. */
function busyStatus({ transparent, markedBusy, status }: Entry, old: string): string | null {
  if (transparent) return 'FREE';
  if (!markedBusy) return null;
  return old === 'OOF' ? old : status === 'tentative' ? 'TENTATIVE' : 'BUSY';
}

const TWINS: readonly Twin[] = [
  { names: /^(X-ALT-DESC|STYLED-DESCRIPTION)$/, of: 'DESCRIPTION', stated: ({ details }) => details },
  {
    names: /^(GEO|X-APPLE-STRUCTURED-LOCATION|X-MICROSOFT-(LOCATION[A-Z]*|LATITUDE|LONGITUDE))$/,
    of: 'LOCATION',
    stated: placeOf,
  },
  {
    names: /^X-MICROSOFT-(CDO|MSNCALENDAR)-(BUSY|INTENDED)STATUS$/,
    of: 'TRANSP',
    stated: ({ transparent, markedBusy, status }) => [transparent, markedBusy, markedBusy && status === 'tentative'],
    value: busyStatus,
  },
  {
    names: /^X-MICROSOFT-(CDO|MSNCALENDAR)-ALLDAYEVENT$/,
    of: 'DTSTART',
    stated: isAllDay,
    value: (entry) => (isAllDay(entry) ? 'TRUE' : 'FALSE'),
  },
  { names: /^X-FUNAMBOL-ALLDAY$/, of: 'DTSTART', stated: isAllDay, value: (entry) => (isAllDay(entry) ? '1' : '0') },
  {
    names: /^X-MICROSOFT-(CDO|MSNCALENDAR)-IMPORTANCE$/,
    of: 'PRIORITY',
    stated: ({ priority, taskPriority }) => [priority, taskPriority],
  },
  {
    names: /^X-MICROSOFT-(CDO|MSNCALENDAR)-INSTTYPE$/,
    of: 'RRULE',
    stated: ({ rules, recurrenceId }) => [rules.length > 0, recurrenceId !== null],
  },
  {
    names: /^X-MICROSOFT-CDO-APPT-SEQUENCE$/,
    of: 'SEQUENCE',
    stated: ({ sequence }) => sequence,
    value: ({ sequence }) => String(sequence),
  },
  { names: /^X-CALENDARSERVER-ACCESS$/, of: 'CLASS', stated: ({ security }) => security },
];

const twinNamed = (name: string): Twin | undefined => TWINS.find(({ names }) => names.test(name));

/** The standard property that this one repeats, or else its own name. */
export function standardName(name: string): string {
  return twinNamed(name)?.of ?? name;
}

/** Updates or removes each twin of what differs between the two entries. */
export function updateTwins(component: Component, before: Entry, entry: Entry): void {
  component.lines = component.lines.flatMap((line) => {
    const twin = twinNamed(line.name);
    if (!twin || sameValue(twin.stated(before), twin.stated(entry))) return line;
    const value = twin.value?.(entry, line.value.trim().toUpperCase());
    return value ? newLine(line.name, value) : [];
  });
  if (placeOf(before) !== placeOf(entry))
    component.children = component.children.filter(({ name }) => name !== 'VLOCATION');
}
