import { existsSync } from 'node:fs';
import { sep } from 'node:path';
import type { CalendarRef } from '../../model/storage/calendar.ts';
import { type SpareFile, spareNotices } from '../../model/storage/spare-files.ts';
import { isJournal, type Progress } from '../../model/storage/store.ts';
import { counted, quoted } from '../../model/wording.ts';
import { folderOf, statedSettings } from './calendar-folders.ts';
import { codeOf, fileStamp, fileStats, folderStamp, ifSettled, isUnwritable } from './disk.ts';
import { IndexDatabase, OutdatedIndex } from './index/database.ts';
import { type IndexedCalendar, indexedCalendar, isFresh, type Located, SMALL_CALENDAR } from './index/freshness.ts';
import { type Indexed, spareFiles, unreadableFiles } from './index/queries.ts';
import { needsRecovery } from './journal/entry-names.ts';
import type { Layout } from './layout.ts';
import { cannotWrite, IN_MEMORY, isDamaged, Lock } from './sqlite.ts';

export interface Listeners {
  readonly notify: (notice: string) => void;
  readonly progress: (label: string) => Progress;
  /** Called before a change to anything but config.json, which counts with a database too. It may throw to refuse. */
  readonly beforeChange?: (() => Promise<void>) | undefined;
}

/** A look at the index of some calendars. It takes each result through `rely`, which checks the files that it comes from. */
export type Query<T> = (
  index: IndexDatabase,
  calendars: readonly IndexedCalendar[],
  rely: <R>(calendar: IndexedCalendar, result: Indexed<R>) => R,
) => T;

const NAMED_UNREADABLE = 3;
/** After so many rescans a result stands, even if another program is still editing. */
const MOST_ROUNDS = 2;
/** One view asks several queries, and for them one look at every card of a large address book is enough. */
const CARDS_TRUSTED_MS = 500;

/** The index, kept in step with the files and the journal, and replaced when it is damaged. */
export class LiveIndex {
  readonly layout: Layout;
  readonly lock: Lock;
  readonly listeners: Listeners;
  /** Folders in which a watcher saw an edit in place, which their stamps do not show. The next query rescans them. */
  readonly editedIn = new Set<string>();
  /** When each large folder of vCards was last checked, card by card, and its stamp then. */
  private readonly largeBooks = new Map<string, { stamp: string | null; at: number }>();
  private database: IndexDatabase | null = null;
  /** Where the config dir cannot be written to, an index in memory serves. */
  private inMemory = false;
  /** The stamp of the journal's folder when nothing in it needed recovery. */
  private settledAt: string | null = null;

  constructor(layout: Layout, listeners: Listeners) {
    this.layout = layout;
    this.listeners = listeners;
    this.lock = new Lock(layout, listeners.notify);
  }

  /** Waits for a writer to finish, and completes the work of one that was cut off. */
  async settle(): Promise<void> {
    const stamp = folderStamp(this.layout.history);
    if (stamp === this.settledAt) return;
    // Judged before the look, so that a write during it cannot share the stamp.
    const trusted = ifSettled(stamp);
    if (!needsRecovery(this.layout)) {
      this.settledAt = trusted;
      return;
    }
    const { recover } = await import('./journal/recover.ts');
    try {
      await this.lock.hold(() => recover(this.layout, this.listeners.notify));
    } catch (error) {
      if (!isUnwritable(error)) throw error;
      this.listeners.notify(`A change may be incomplete until ${this.layout.home} can be written to again.`);
    }
  }

  /** The folders that have the calendars' items. The birthdays from a folder of vCards are brought up to date first. */
  async locate(calendars: readonly CalendarRef[]): Promise<Located[]> {
    const { layout } = this;
    const located: Located[] = [];
    for (const { owner, name } of calendars) {
      const settings = statedSettings(layout, { owner, name });
      if (!settings) continue;
      const folder = folderOf(layout, { owner, name, settings });
      located.push({ owner, name, folder: settings.cards ? await this.birthdaysOf(folder) : folder });
    }
    return located;
  }

  /** Runs `work` on an index that can be opened, and again on a new one if this proves damaged or unwritable. */
  async use<T>(work: (index: IndexDatabase) => T | Promise<T>): Promise<T> {
    for (let discarded = false; ; ) {
      try {
        if (this.database?.isOrphaned()) this.close();
        this.database ??= new IndexDatabase(this.inMemory ? IN_MEMORY : this.layout.index);
        return await work(this.database);
      } catch (error) {
        const isBroken = error instanceof OutdatedIndex || error instanceof SyntaxError || isDamaged(error);
        if (this.inMemory || !(isBroken || cannotWrite(error) || isUnwritable(error))) throw error;
        if (codeOf(error) === 'storage-no-locks') this.listeners.notify((error as Error).message);
        this.close();
        this.inMemory = discarded || !isBroken || !(await this.discard());
        discarded = true;
      }
    }
  }

  /** Gives what the query finds once the index agrees with the files. `thorough` checks every file first, and leaves it to the caller to speak of unreadable ones. */
  async query<T>(refs: readonly CalendarRef[], query: Query<T>, thorough = false): Promise<T> {
    await this.settle();
    const located = await this.locate(refs);
    return this.use(async (index) => {
      const isStale = (calendar: Located): boolean =>
        this.editedIn.delete(calendar.folder) || !isFresh(index, calendar);
      let stale = thorough ? located : index.read(() => located.filter(isStale));
      for (let round = 0; ; round++) {
        const display = (): { found: T; edited: Located[] } =>
          index.read(() => this.display(index, located, query, !thorough));
        const { found, edited } = stale.length === 0 ? display() : await this.afterRescan(index, stale, display);
        if (edited.length === 0 || round >= MOST_ROUNDS) return found;
        stale = edited;
      }
    });
  }

  close(): void {
    this.database?.close();
    this.database = null;
  }

  private async birthdaysOf(cards: string): Promise<string> {
    const { birthdayFolder, followCards } = await import('./card-folders.ts');
    const [stamp, seen] = [folderStamp(cards), this.largeBooks.get(cards)];
    if (this.editedIn.delete(cards) || seen?.stamp !== stamp || Date.now() - seen.at > CARDS_TRUSTED_MS) {
      const rewrite = async (birthdays: string) => {
        const { writeBirthdays } = await import('./write-birthdays.ts');
        return this.lock.hold(() => writeBirthdays(cards, birthdays));
      };
      const size = await followCards(this.layout, cards, rewrite, this.listeners.notify);
      if (size > SMALL_CALENDAR) this.largeBooks.set(cards, { stamp: ifSettled(stamp), at: Date.now() });
    }
    return birthdayFolder(this.layout, cards);
  }

  private display<T>(
    index: IndexDatabase,
    located: readonly Located[],
    query: Query<T>,
    mentions: boolean,
  ): { found: T; edited: Located[] } {
    const calendars = located.flatMap((calendar) => indexedCalendar(index, calendar) ?? []);
    const edited = new Set<Located>();
    const rely: Parameters<Query<T>>[2] = (calendar, { found, origins }) => {
      if (calendar.size <= SMALL_CALENDAR) return found;
      const folder = calendar.folder + sep;
      if (origins.some(({ name, stamp }) => fileStamp(fileStats(folder + name)) !== stamp)) edited.add(calendar);
      return found;
    };
    for (const calendar of calendars) {
      const unreadable = rely(calendar, unreadableFiles(index, calendar));
      if (mentions && !edited.has(calendar)) this.mention(calendar, unreadable, spareFiles(index, calendar));
    }
    return { found: query(index, calendars, rely), edited: [...edited] };
  }

  private mention(
    { name, folder, size }: IndexedCalendar,
    unreadable: readonly { name: string; problem: string }[],
    spares: readonly SpareFile[],
  ): void {
    const { notify } = this.listeners;
    if (size === 0 && !existsSync(folder)) notify(`The folder of the calendar ${quoted(name)} is not there: ${folder}`);
    const damaged = unreadable.filter(({ problem }) => !isJournal(problem));
    for (const file of damaged.slice(0, NAMED_UNREADABLE))
      notify(`${folder}${sep}${file.name} is not shown: ${file.problem}.`);
    const more = damaged.length - NAMED_UNREADABLE;
    if (more > 0) notify(`Nor can ${counted(more, 'more file')} be read. "caltool file check" lists them.`);
    const hidden = spares.filter(({ file, shown }) => file !== shown);
    for (const notice of spareNotices(hidden, ({ file }) => folder + sep + file)) notify(notice);
    for (const { file } of spares.filter(({ file, shown }) => file === shown).slice(0, NAMED_UNREADABLE)) {
      const fix = 'Delete the item, or give the file a plain name to keep it.';
      notify(`${folder}${sep}${file} is a conflict copy, and is shown because its original is gone. ${fix}`);
    }
  }

  /** Under the lock, so that a change that is under way is seen whole. */
  private async afterRescan<T>(index: IndexDatabase, stale: readonly Located[], display: () => T): Promise<T> {
    const { rescan } = await import('./index/update.ts');
    const work = async (): Promise<T> => {
      await this.settle();
      for (const calendar of stale)
        rescan(
          index,
          calendar,
          ifSettled(folderStamp(calendar.folder)),
          this.listeners.progress(`Reading ${calendar.name}`),
        );
      return display();
    };
    try {
      return await this.lock.hold(work);
    } catch (error) {
      if (this.inMemory && isUnwritable(error)) return work();
      throw error;
    }
  }

  private async discard(): Promise<boolean> {
    try {
      await this.lock.hold(() => IndexDatabase.discard(this.layout.index));
      return true;
    } catch (error) {
      if (isUnwritable(error)) return false;
      throw error;
    }
  }
}
