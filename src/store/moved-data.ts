import { CONFIG_KEY } from '../model/options/config.ts';
import type { Store } from '../model/storage/store.ts';
import { violation } from '../model/violation.ts';
import { overriding } from './contract/overriding.ts';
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

function refusingChanges(files: Store, home: string): Store {
  return overriding(files, {
    exclusive: (work) => files.exclusive((held) => work(refusingChanges(held, home))),
    async commit(changeSet, progress) {
      // config.json stays on this machine, and counts with the database too.
      if (!changeSet.changes.every((change) => change.type === 'record' && change.key === CONFIG_KEY))
        checkNotMoved(home);
      await files.commit(changeSet, progress);
    },
    async setSecret(key, value) {
      checkNotMoved(home);
      await files.setSecret(key, value);
    },
  });
}

/** The store of a config dir. If its data has moved to a database, the user is told, and it can only be read. */
export function mindingMove(files: Store, home: string, notify: (notice: string) => void): Store {
  const place = placeIn(home, 'to-database');
  if (place === undefined) return files;
  notify(`Without --database, this is the old copy of what moved to the database ${place}.`);
  return refusingChanges(files, home);
}

/** Other machines may still use a database from which this one took a copy, so using it is no fault. */
export function noteIfLeft(home: string, place: string, notify: (notice: string) => void): void {
  if (placeIn(home, 'from-database') !== place) return;
  const ways = `Leave out --database and CALTOOL_DATABASE_URL to use those, or delete ${markerOf(home, 'from-database')} if the database is still the one in use.`;
  notify(`The data of the database ${place} has moved to the files in ${home}. ${ways}`);
}
