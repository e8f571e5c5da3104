import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { DIRECTORY_KEY, type Directory } from '../../model/directory/directory.ts';
import type { ChangeHeader } from '../../model/storage/change-set.ts';
import { isObject, parseRecord } from '../../model/storage/records.ts';
import type { RecordStore, Store } from '../../model/storage/store.ts';
import { replaceFile } from '../files/disk.ts';
import { Layout } from '../files/layout.ts';
import type { Place } from './backup.ts';
import { checkConfigDir, checkRecords, checkSettingsFiles, isJson } from './check-config-dir.ts';
import { checkItems, noteLostFiles } from './check-items.ts';
import { lastGoodIn, type Problem } from './problem.ts';

export interface CheckInput extends Pick<Place, 'home' | 'usesFiles'> {
  /** Who repairs, and when; null to change nothing. Without a user, the default one. */
  readonly repairAs: (Pick<ChangeHeader, 'at'> & { readonly user: string | undefined }) | null;
}

export interface CheckResult {
  readonly calendars: number;
  readonly files: number;
  readonly problems: readonly Problem[];
  /** The folder that holds what was moved aside, if anything was. */
  readonly setAside: string | null;
}

/** It must work however damaged the directory is. */
export async function defaultUserOf(store: RecordStore): Promise<string> {
  const content = await store.record(DIRECTORY_KEY);
  const directory = content && isJson(content) ? parseRecord(DIRECTORY_KEY, content) : null;
  return isObject<Directory>(directory) ? directory.defaultUser : '';
}

/**
 * Reads every file. A repair first copies whatever it will replace or remove to set-aside/, and then makes one
 * change, which can be undone.
 */
export async function check(store: Store, { home, usesFiles, repairAs }: CheckInput): Promise<CheckResult> {
  const layout = new Layout(home);
  const setAside = join(
    layout.setAside,
    `repair-${new Date((repairAs?.at ?? 0) * 1000).toISOString().slice(0, 10)}-${Math.random().toString(36).slice(2, 8)}`,
  );
  const problems: Problem[] = [];
  const found = (some: readonly Problem[]): void => {
    for (const problem of some) {
      problems.push(problem);
      if (repairAs) problem.repair?.run?.(setAside);
    }
  };

  if (usesFiles) found(checkSettingsFiles(layout));
  if (problems.length > 0 && !repairAs) return { calendars: 0, files: 0, problems, setAside: null };
  if (usesFiles) found(checkConfigDir(layout));
  const lastGood = lastGoodIn(store);
  found(await checkRecords(store, lastGood));
  const calendars = await store.calendars();
  let files = 0;
  for (const calendar of calendars) {
    const listed = await store.files(calendar);
    files += listed.length;
    found(await checkItems(store, calendar, listed, lastGood));
  }

  const changes = problems.flatMap(({ repair }) => repair?.changes ?? []);
  if (repairAs && changes.length > 0) {
    for (const [path, content] of problems.flatMap(({ repair }) => Object.entries(repair?.keep ?? {})))
      replaceFile(join(setAside, path), content, true);
    for (const calendar of calendars) changes.push(...(await noteLostFiles(store, calendar, problems)));
    const user = repairAs.user ?? (await defaultUserOf(store));
    await store.commit({ user, at: repairAs.at, label: 'Repair', role: 'do', target: null, changes });
  }
  return { calendars: calendars.length, files, problems, setAside: existsSync(setAside) ? setAside : null };
}
