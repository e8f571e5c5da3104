import type { ChalkInstance } from 'chalk';
import { calendarsFor } from '../model/access/rights.ts';
import { readCategories } from '../model/calendar/categories.ts';
import { type Calendar, COLOR_VALUES } from '../model/storage/calendar.ts';
import { ianaZone, type Zone } from '../model/time/zone.ts';
import type { Workspace } from '../model/workspace.ts';

/** Where the text goes. */
export interface Surface {
  /** In terminal cells. */
  readonly width: number;
  /** False when piped: a list then gives one untruncated line an occurrence. */
  readonly isTerminal: boolean;
  /** Adds nothing where colour is off. */
  readonly paint: ChalkInstance;
}

/** All that a formatter knows besides the value that it formats. */
export interface Display extends Surface, Pick<Workspace, 'zone' | 'now' | 'today' | 'conventions' | 'options'> {
  /** The viewer's id. */
  readonly user: string;
  readonly secondZone: Zone | null;
  /** How much of an id to print. */
  readonly idLength: number;
  /** The viewer's calendars. */
  readonly calendars: readonly Calendar[];
  /** #RRGGBB by the category's name in lower case. */
  readonly categoryColors: ReadonlyMap<string, string>;
}

export async function displayOf(workspace: Workspace, surface: Surface): Promise<Display> {
  const { store, user, zone, now, today, conventions, options } = workspace;
  const categories = await readCategories(store, user.id);
  return {
    ...surface,
    zone,
    now,
    today,
    conventions,
    options,
    user: user.id,
    secondZone: options['second-zone'] === null ? null : ianaZone(options['second-zone']),
    idLength: await store.idLength(),
    calendars: await calendarsFor(workspace, 'read'),
    categoryColors: new Map(categories.map(({ name, color }) => [name.toLowerCase(), COLOR_VALUES[color]])),
  };
}
