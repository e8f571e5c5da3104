import { readdirSync } from 'node:fs';
import { sep } from 'node:path';
import { Failure } from '../../model/failure.ts';
import { type CalendarRef, isPathStep } from '../../model/storage/calendar.ts';
import { quoted } from '../../model/wording.ts';
import { step, steps } from '../names.ts';
import { below, isFolder, namesIn, readIfThere, replaceFile } from './disk.ts';

const FORMAT_VERSION = 1;

/** Every record's key begins with one of these. */
const RECORDS_AT_TOP = ['config.json', 'directory.json', 'users', 'shared'];

/** Where everything lies in a config dir. */
export class Layout {
  readonly home: string;
  readonly formatVersion: string;
  readonly calendars: string;
  /** The settings of calendars for which a vdir has no place. */
  readonly calendarSettings: string;
  /** What is derived from folders of vCards. It is disposable. */
  readonly birthdays: string;
  readonly history: string;
  readonly index: string;
  readonly lock: string;
  readonly setAside: string;

  constructor(home: string) {
    this.home = home;
    this.formatVersion = below(home, 'format-version');
    this.calendars = below(home, 'calendars');
    this.calendarSettings = below(home, 'calendar-settings');
    this.birthdays = below(home, 'birthdays');
    this.history = below(home, 'history');
    this.index = below(home, 'index.sqlite');
    this.lock = below(home, 'lock');
    this.setAside = below(home, 'set-aside');
  }

  /** The folder of a calendar of our own. */
  folder({ owner, name }: CalendarRef): string {
    return below(this.calendars, step(owner), step(name));
  }

  settingsFile({ owner, name }: CalendarRef): string {
    return below(this.calendarSettings, step(owner), `${step(name)}.json`);
  }

  recordFolder(key: string): string {
    return below(this.home, ...steps(key));
  }

  record(key: string): string {
    return `${this.recordFolder(key)}.json`;
  }

  /** With an empty prefix, all. */
  recordKeys(prefix: string): string[] {
    const keys = namesIn(prefix === '' ? this.home : this.recordFolder(prefix)).flatMap((name) => {
      const key = prefix === '' ? name : `${prefix}/${name}`;
      if (!isPathStep(name) || (prefix === '' && !RECORDS_AT_TOP.includes(name))) return [];
      return name.endsWith('.json') && !isFolder(this.recordFolder(key))
        ? key.slice(0, -'.json'.length)
        : this.recordKeys(key);
    });
    return keys.sort();
  }

  memo(user: string, name: string): string {
    return below(this.home, 'memos', step(user), step(name));
  }

  /** The file that says that the data has moved in this direction, and names the database. */
  moveNote(direction: 'to-database' | 'from-database'): string {
    return below(this.history, `moved-${direction}`);
  }

  secret(key: string): string {
    return below(this.home, 'credentials', ...steps(key));
  }

  secretKeys(): string[] {
    const folder = below(this.home, 'credentials');
    const names = isFolder(folder) ? readdirSync(folder, { recursive: true, encoding: 'utf8' }) : [];
    return names
      .filter((name) => !name.endsWith('.tmp') && !isFolder(below(folder, name)))
      .map((name) => name.replaceAll(sep, '/'))
      .sort();
  }

  /** Whether the config dir states its format. Throws if that is one which this release does not know. */
  checkFormat(): boolean {
    const stated = readIfThere(this.formatVersion)?.toString().trim();
    if (!stated) return false;
    if (stated === String(FORMAT_VERSION)) return true;
    throw new Failure(
      'storage-too-new',
      `${this.home} has format version ${quoted(stated)}, and this caltool knows only version ${FORMAT_VERSION}. Update caltool; nothing was changed.`,
    );
  }

  markFormat(): void {
    if (!this.checkFormat()) replaceFile(this.formatVersion, `${FORMAT_VERSION}\n`, true);
  }
}
