import { violation } from '../model/violation.ts';
import { readIfThere, remove, replaceFile } from './files/disk.ts';
import { Layout } from './files/layout.ts';

// After a copy between a config dir and a database, one of the two is left behind. A file in history/ says which,
// and holds the place of the database: never its URL, which may have a password in it.

export type Direction = 'to-database' | 'from-database';

const markerOf = (home: string, direction: Direction): string => new Layout(home).moveNote(direction);
const placeIn = (home: string, direction: Direction): string | undefined =>
  readIfThere(markerOf(home, direction))?.toString().trim();

export function noteMove(home: string, direction: Direction, place: string): void {
  replaceFile(markerOf(home, direction), `${place}\n`, true);
  remove(markerOf(home, direction === 'to-database' ? 'from-database' : 'to-database'));
}

/** Precondition: the data of the config dir has not moved to a database (`moved-to-database`). */
export function checkNotMoved(home: string): void {
  const place = placeIn(home, 'to-database');
  if (place === undefined) return;
  const ways = `Give --database or set CALTOOL_DATABASE_URL. To go back to files, run "caltool server from-database", or delete ${markerOf(home, 'to-database')} to take the old ones as they are.`;
  throw violation('moved-to-database', 'database', `The data has moved to the database ${place}. ${ways}`);
}

/** Tells the user if the data of the config dir has moved to a database. */
export function noteIfOld(home: string, notify: (notice: string) => void): void {
  const place = placeIn(home, 'to-database');
  if (place !== undefined) notify(`Without --database, this is the old copy of what moved to the database ${place}.`);
}

/** Other machines may still use a database from which this one took a copy, so using it is no fault. */
export function noteIfLeft(home: string, place: string, notify: (notice: string) => void): void {
  if (placeIn(home, 'from-database') !== place) return;
  const ways = `Leave out --database and CALTOOL_DATABASE_URL to use those, or delete ${markerOf(home, 'from-database')} if the database is still the one in use.`;
  notify(`The data of the database ${place} has moved to the files in ${home}. ${ways}`);
}
