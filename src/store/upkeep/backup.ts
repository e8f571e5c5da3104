import { existsSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { create, extract, type ReadEntry } from 'tar';
import { commitRestore, readLink } from '../../model/calendar/link.ts';
import { CONFIG_KEY } from '../../model/directory/config.ts';
import { DIRECTORY_KEY, directoryRecord, passwordKey, type User } from '../../model/directory/directory.ts';
import { recordName } from '../../model/history/effects.ts';
import { sameValue } from '../../model/item/same-value.ts';
import { SENT_FOLDER } from '../../model/meetings/mail/owed.ts';
import type { Calendar } from '../../model/storage/calendar.ts';
import type { Change } from '../../model/storage/change-set.ts';
import { readRecord } from '../../model/storage/records.ts';
import type { Progress, Store } from '../../model/storage/store.ts';
import type { Instant } from '../../model/time/zone.ts';
import { violation } from '../../model/violation.ts';
import { counted, listedFew, quoted } from '../../model/wording.ts';
import {
  flush,
  namesIn,
  PRIVATE_FILE,
  readIfThere,
  remove,
  rename,
  replaceFile,
  storageFailure,
  temporaryBeside,
} from '../files/disk.ts';
import { openFileStore } from '../files/file-store.ts';
import { allEntries, entryName } from '../files/journal/entry-names.ts';
import { Layout } from '../files/layout.ts';
import { isItemFile } from '../names.ts';
import { defaultUserOf } from './check.ts';
import { mirrorChanges } from './mirror.ts';

/** Passwords, and what is made again by itself. */
const LEFT_OUT = /^(credentials.*|index\.sqlite.*|lock)$/;
/** At any depth: what is being written, and the note that the data has moved to or from a database. */
const PASSING = /\.tmp$|^history[\\/]moved-/;
const MOST_UNPACKED_GIGABYTES = 16;
const MOST_FILES = 5_000_000;

/** Runs `work` with a private folder, which is removed afterwards. */
async function withScratchFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  const folder = mkdtempSync(join(tmpdir(), 'caltool-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Writes a config dir as a .tar.gz, wholly or not at all, and gives its size. The caller holds the lock. */
function packConfigDir(home: string, path: string): number {
  const temporary = temporaryBeside(path);
  const filter = (name: string): boolean => !PASSING.test(name) && resolve(home, name) !== path;
  try {
    const names = namesIn(home).filter((name) => !LEFT_OUT.test(name));
    create(
      {
        file: temporary,
        cwd: home,
        gzip: true,
        sync: true,
        follow: true,
        portable: true,
        strict: true,
        mode: PRIVATE_FILE,
        filter,
      },
      names.map((name) => `./${name}`),
    );
    flush(temporary);
    rename(temporary, path);
    flush(dirname(path));
  } catch (error) {
    if (existsSync(temporary)) remove(temporary);
    throw storageFailure(error, dirname(path), 'No backup was made.');
  }
  return statSync(path).size;
}

/** Unpacks a backup into an empty folder. Only plain files and folders come out, and none outside it. */
async function unpackConfigDir(path: string, folder: string): Promise<void> {
  const refuse = (why: string): Error => violation('backup-invalid', 'path', `${path} cannot be restored: ${why}.`);
  if (!statSync(path, { throwIfNoEntry: false })?.isFile())
    throw violation('file-missing', 'path', `There is no file ${path}.`);
  let [bytes, files] = [0, 0];
  const isTooLarge = (): boolean => bytes > MOST_UNPACKED_GIGABYTES * 1024 ** 3 || files > MOST_FILES;
  const filter = (name: string, entry: unknown): boolean => {
    const { type, size } = entry as ReadEntry;
    [bytes, files] = [bytes + size, files + 1];
    if (isTooLarge())
      throw refuse(`it unpacks to more than ${MOST_UNPACKED_GIGABYTES} GB or ${counted(MOST_FILES, 'file')}`);
    return (type === 'File' || type === 'Directory') && !LEFT_OUT.test(name.replace(/^\.\//, ''));
  };
  try {
    extract({ file: path, cwd: folder, sync: true, strict: true, preserveOwner: false, filter });
  } catch (error) {
    if (isTooLarge() || 'syscall' in (error as Error)) throw error;
    throw refuse(`it is damaged, or no backup (${(error as Error).message})`);
  }
  if (!existsSync(join(folder, 'format-version')) || !existsSync(join(folder, 'directory.json')))
    throw refuse('it is not a backup that caltool made');
}

const OUTBOX = 'outbox';

export interface Place {
  readonly home: string;
  /** False where the store is a database. */
  readonly usesFiles: boolean;
  readonly now: Instant;
}

interface Contents {
  readonly calendars: number;
  readonly items: number;
  /** Their items are not in the config dir, and so not in a backup. */
  readonly inPlace: readonly Calendar[];
}

export async function contentsOf(store: Store): Promise<Contents> {
  const all = await store.calendars();
  const own = all.filter(({ settings }) => settings.folder === null);
  let items = 0;
  for (const calendar of own) items += (await store.files(calendar)).length;
  return { calendars: own.length, items, inPlace: all.filter((calendar) => !own.includes(calendar)) };
}

async function withStore<T>(home: string, work: (store: Store) => Promise<T>): Promise<T> {
  const store = await openFileStore(home);
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}

/** Writes the store as it is at one moment, and gives the size. A database is written as the config dir it would be. */
export function backUp(store: Store, { home, usesFiles, now }: Place, path: string): Promise<number> {
  return store.exclusive('everything', async (held) => {
    if (usesFiles) return packConfigDir(home, path);
    return withScratchFolder((folder) =>
      withStore(folder, async (copy) => {
        const changes = await mirrorChanges(held, copy);
        await copy.commit({
          user: await defaultUserOf(held),
          at: now,
          label: 'Copy',
          role: 'unlisted',
          target: null,
          changes,
        });
        return packConfigDir(folder, path);
      }),
    );
  });
}

/** What no change set covers, such as another program's notes in a calendar's folder, comes back where nothing is in its place. */
function copyOtherFiles(from: string, to: string, wanted: (name: string) => boolean): void {
  for (const entry of readdirSync(from, { recursive: true, withFileTypes: true })) {
    const name = relative(from, join(entry.parentPath, entry.name));
    if (entry.isFile() && wanted(name) && !existsSync(join(to, name)))
      replaceFile(join(to, name), readIfThere(join(from, name)) ?? '', true);
  }
}

/** As done, whatever their stage was: an entry out of a file must never be replayed. */
function copyHistory(from: Layout, to: Layout): void {
  for (const { number, path } of allEntries(from))
    replaceFile(entryName(to, number, 'done').path, readIfThere(path) ?? '', true);
}

/** Mail that waited at the time of the backup may have gone out since, so it is set aside instead of being sent again. */
function setMailAside(from: string, home: string): string[] {
  const names = namesIn(join(from, OUTBOX)).filter((name) => !existsSync(join(home, OUTBOX, name)));
  if (names.length === 0) return [];
  const folder = join(new Layout(home).setAside, OUTBOX);
  copyOtherFiles(join(from, OUTBOX), folder, (name) => names.includes(name));
  const waited = `The backup’s outbox held ${counted(names.length, 'message')}, which may have been sent since.`;
  return [`${waited} To send one, move it from ${folder} to ${join(home, OUTBOX)}.`];
}

/** What a restore would replace or remove. */
interface Losses {
  readonly items: number;
  /** In words: `the calendar "work"`. */
  readonly others: readonly string[];
}

interface RestoreInput {
  readonly path: string;
  readonly dryRun: boolean;
  readonly user: string | undefined;
  readonly progress: Progress;
  /** Called before anything is changed. Gives whether the consent also covers what others change meanwhile. */
  agree(losses: Losses): Promise<boolean>;
  /** The keys of the backup's records by which a sync would do again what may be long done. */
  staleRecords(backup: Store): Promise<string[]>;
  notify(message: string): void;
}

interface RestoreResult extends Contents {
  readonly added: number;
  readonly updated: number;
  readonly deleted: number;
}

function tally(changes: readonly Change[]): Pick<RestoreResult, 'added' | 'updated' | 'deleted'> {
  const items = changes.filter(({ type }) => type === 'item');
  const added = items.filter(({ before }) => before === null).length;
  const deleted = items.filter(({ after }) => after === null).length;
  return { added, updated: items.length - added - deleted, deleted };
}

/** The records of what has gone out into the world, which no restore takes back: invitations and reminders. */
const DELIVERED = new RegExp(`^users/([^/]+)/(${SENT_FOLDER}/|reminders$)`);
/** The records that hold a person's own work. */
const HANDMADE = new RegExp(`^(${DIRECTORY_KEY}|${CONFIG_KEY}|users/[^/]+/(categories|filters))$`);

const usersOf = async (store: Store): Promise<readonly User[]> =>
  (await readRecord(store, directoryRecord()))?.users ?? [];

async function restoringChanges(backup: Store, store: Store, except: string[], stale: string[]): Promise<Change[]> {
  const ids = new Set((await usersOf(backup)).map(({ id }) => id));
  const delivered = (await store.recordKeys('')).filter((key) => ids.has(DELIVERED.exec(key)?.[1] ?? ''));
  const changes = await mirrorChanges(backup, store, { exceptRecords: [...except, ...delivered, ...stale] });
  for (const key of stale) {
    const before = await store.record(key);
    if (before) changes.push({ type: 'record', key, before, after: null });
  }
  return changes;
}

/** A store without a history holds only what caltool sets up by itself, but for items that other programs put there. */
async function lossesIn(store: Store, changes: readonly Change[]): Promise<Losses> {
  const { updated, deleted } = tally(changes);
  const isUsed = (await store.history()).length > 0;
  const others = changes.flatMap((change) => {
    if (!isUsed || change.before === null) return [];
    if (change.type === 'calendar' && change.after === null) return `the calendar ${quoted(change.calendar.name)}`;
    return change.type === 'record' && HANDMADE.test(change.key) ? recordName(change.key).replace(/ \(.*/, '') : [];
  });
  return { items: updated + deleted, others: [...new Set(others)] };
}

/** What the person who restores has to know of servers and of other computers. */
async function consequences(store: Store): Promise<string[]> {
  const notices: string[] = [];
  const links = await Promise.all((await store.calendars()).map((calendar) => readLink(store, calendar)));
  if (links.some((link) => link?.account))
    notices.push('The next sync fetches what has changed on the server since the backup, deletions too.');
  const [users, secrets] = [await usersOf(store), new Set(await store.secretKeys())];
  const lockedOut = users.filter((user) => !secrets.has(passwordKey(user))).map(({ id }) => id);
  if (lockedOut.length === users.length) return notices;
  notices.push('Connected computers ask before they give up newer items. Phones and older releases of caltool do not.');
  if (lockedOut.length > 0) notices.push(`No password is set for ${listedFew(lockedOut, 5)}.`);
  return notices;
}

/** Makes the store hold what the backup holds, in one change that can be undone. It tells nobody outside. */
export function restore(store: Store, { home, usesFiles, now }: Place, input: RestoreInput): Promise<RestoreResult> {
  return withScratchFolder(async (folder) => {
    await unpackConfigDir(input.path, folder);
    return withStore(folder, async (backup) => {
      const [contents, stale] = [await contentsOf(backup), await input.staleRecords(backup)];
      const changesTo = (target: Store): Promise<Change[]> =>
        restoringChanges(backup, target, usesFiles ? [] : [CONFIG_KEY], stale);
      const preview = await changesTo(store);
      const losses = await lossesIn(store, preview);
      const coversAll = await input.agree(losses);
      if (input.dryRun) return { ...contents, ...tally(preview) };
      return store.exclusive('everything', async (held) => {
        const changes = await changesTo(held);
        if (!coversAll && !sameValue(await lossesIn(held, changes), losses))
          throw violation(
            'changed-meanwhile',
            null,
            'Something has changed meanwhile, so nothing was restored. Try again.',
          );
        // Two histories cannot be woven together, so the backup's comes back only where there is none.
        if (usesFiles && (await held.history()).length === 0) copyHistory(new Layout(folder), new Layout(home));
        const user = input.user ?? (await defaultUserOf(backup));
        const changeSet = { user, at: now, label: 'Restore a backup', role: 'do', target: null, changes } as const;
        if (changes.length > 0) await commitRestore(held, changeSet, input.progress);
        const isCovered = (name: string): boolean =>
          /^(history|index\.|lock$|outbox)/.test(name) ||
          stale.includes(name.replaceAll(sep, '/').replace(/\.json$/, '')) ||
          (name.startsWith('calendars') && isItemFile(name));
        if (usesFiles) copyOtherFiles(folder, home, (name) => !isCovered(name));
        for (const notice of [...setMailAside(folder, home), ...(await consequences(held))]) input.notify(notice);
        return { ...contents, ...tally(changes) };
      });
    });
  });
}
