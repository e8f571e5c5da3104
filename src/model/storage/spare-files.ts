import { type Item, leadEntry } from '../item/item.ts';
import { asFlag, counted } from '../wording.ts';
import type { CalendarRef } from './calendar.ts';

/** A file that is not shown, because another file of its calendar has the same UID and a higher rank. */
export interface SpareFile {
  readonly calendar: CalendarRef;
  readonly file: string;
  /** The name of the file that is shown instead. */
  readonly shown: string;
}

/**
 * The names that programs which sync folders give to the losing side of a conflict: Syncthing's
 * `x.sync-conflict-20270228-101500-ABCDEF1.ics`, ownCloud's `x_conflict-20270228-101500.ics`, and the
 * `x (conflicted copy).ics` of Dropbox and Nextcloud, where the brackets may also hold a name, a date or a translation.
 */
const CONFLICT_COPY = /\.sync-conflict-|_conflict-\d{8}|\(.*(confli[ct]|konflikt).*\)/i;
const NAMED_SPARES = 3;

/**
 * Of several files with one UID, the one with the highest rank is shown: a plain name comes before a conflict copy,
 * then the higher SEQUENCE, then the later DTSTAMP. The rank of a conflict copy is negative.
 */
export function rankOf(file: string, item: Item): number {
  const { sequence, stamp } = leadEntry(item);
  const version = Math.max(0, Math.min(sequence, 2 ** 16) * 2 ** 36 + (stamp ?? 0));
  return CONFLICT_COPY.test(file) ? version - 2 ** 53 : version;
}

/** What a store tells the user of these files. `place` says where a file is. */
export function spareNotices(spares: readonly SpareFile[], place: (spare: SpareFile) => string): string[] {
  const more = spares.length - NAMED_SPARES;
  const named = spares.slice(0, NAMED_SPARES).map((spare) => {
    const fact = `${place(spare)} has the same UID as ${spare.shown}, and only ${spare.shown} is shown and synced.`;
    return `${fact} "caltool file check ${asFlag('repair')}" sets the other aside.`;
  });
  return more > 0 ? [...named, `Likewise ${counted(more, 'more file')}. "caltool file check" lists them.`] : named;
}
