import { DIRECTORY_KEY, type Directory, directoryRecord } from '../directory/directory.ts';
import { type Calendar, type CalendarRef, calendarKey, sameCalendar } from '../storage/calendar.ts';
import type { Change, ChangeSet } from '../storage/change-set.ts';
import { decodeRecord } from '../storage/records.ts';
import type { Store } from '../storage/store.ts';

export type State = Change['before'];

/** Names the thing that a change is about. */
export function subjectOf(change: Change): string {
  if (change.type === 'record') return `record/${change.key}`;
  return `${change.type}/${calendarKey(change.calendar)}${change.type === 'item' ? `/${change.file}` : ''}`;
}

/** Null if the changes leave the directory as it is. */
export function directoryAfter(changes: readonly Change[]): Directory | null {
  const change = changes.find((one) => one.type === 'record' && one.key === DIRECTORY_KEY);
  return change?.type === 'record' ? decodeRecord(directoryRecord(), change.after) : null;
}

/** The store as it is now, or as it would be after some change sets that are only previewed. */
export class Present {
  private readonly store: Store;
  private readonly stored: readonly Calendar[];
  private readonly previewed: ReadonlyMap<string, Change>;

  constructor(store: Store, stored: readonly Calendar[], previewed: readonly ChangeSet[]) {
    this.store = store;
    this.stored = stored;
    this.previewed = new Map(previewed.flatMap(({ changes }) => changes.map((change) => [subjectOf(change), change])));
  }

  calendars(): Calendar[] {
    const changed = [...this.previewed.values()].filter((change) => change.type === 'calendar');
    return [
      ...this.stored.filter((calendar) => !changed.some((change) => sameCalendar(change.calendar, calendar))),
      ...changed.flatMap(({ calendar, after }) => (after ? [{ ...calendar, settings: after }] : [])),
    ];
  }

  /** What each change's thing is now. A file in a folder that no calendar leads to yet is taken to be as expected. */
  async statesOf(changes: readonly Change[]): Promise<State[]> {
    const calendars = new Map(this.calendars().map((calendar) => [calendarKey(calendar), calendar]));
    const opened = new Map(
      changes.flatMap((change) => (change.type === 'calendar' ? [[calendarKey(change.calendar), change.after]] : [])),
    );
    const contents = await this.contentsOf(changes);
    const states: State[] = [];
    for (const change of changes) {
      const previewed = this.previewed.get(subjectOf(change));
      if (change.type === 'record') {
        states.push(previewed ? previewed.after : await this.store.record(change.key));
        continue;
      }
      const key = calendarKey(change.calendar);
      const settings = calendars.get(key)?.settings ?? null;
      if (change.type === 'calendar') states.push(settings);
      else if (previewed) states.push(previewed.after);
      else if (this.isOutOfReach(change.calendar, (settings ?? opened.get(key))?.folder ?? null))
        states.push(change.before);
      else states.push(contents.get(subjectOf(change)) ?? null);
    }
    return states;
  }

  /** The files that a calendar of our own holds. */
  async filesOf(calendar: CalendarRef): Promise<Map<string, Uint8Array>> {
    const isOwn = this.stored.some((known) => sameCalendar(known, calendar) && known.settings.folder === null);
    const names = isOwn ? (await this.store.files(calendar)).map(({ file }) => file) : [];
    const files = new Map((await this.store.read(calendar, names)).map(({ file, content }) => [file, content]));
    for (const change of this.previewed.values()) {
      if (change.type !== 'item' || !sameCalendar(change.calendar, calendar)) continue;
      if (change.after) files.set(change.file, change.after);
      else files.delete(change.file);
    }
    return files;
  }

  private isOutOfReach(calendar: CalendarRef, folder: string | null): boolean {
    return (
      folder !== null && !this.stored.some((known) => sameCalendar(known, calendar) && known.settings.folder === folder)
    );
  }

  private async contentsOf(changes: readonly Change[]): Promise<Map<string, Uint8Array>> {
    const contents = new Map<string, Uint8Array>();
    const items = changes.filter((change) => change.type === 'item');
    for (const calendar of this.stored) {
      const names = items.filter((change) => sameCalendar(change.calendar, calendar)).map(({ file }) => file);
      // A preview may have put another calendar in this one's place.
      const isReplaced = this.previewed.get(`calendar/${calendarKey(calendar)}`)?.after === null;
      for (const { file, content } of names.length === 0 || isReplaced ? [] : await this.store.read(calendar, names)) {
        contents.set(`item/${calendarKey(calendar)}/${file}`, content);
      }
    }
    return contents;
  }
}
