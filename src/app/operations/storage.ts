import { resolve } from 'node:path';
import type { Store } from '../../model/storage/store.ts';
import { isoDate } from '../../model/time/plain-date.ts';
import { UTC } from '../../model/time/zone.ts';
import { Violations, violation } from '../../model/violation.ts';
import { counted, fieldRef, listedFew, quoted } from '../../model/wording.ts';
import { isUnwritable } from '../../store/files/disk.ts';
import { openFileStore } from '../../store/files/file-store.ts';
import { type Direction, noteMove } from '../../store/moved-data.ts';
import { backUp, contentsOf, restore } from '../../store/upkeep/backup.ts';
import { check } from '../../store/upkeep/check.ts';
import { copyStore } from '../../store/upkeep/mirror.ts';
import { staleRecords } from '../../sync/state/links.ts';
import type { Application } from '../application.ts';
import { outputFile } from '../disk/output-file.ts';
import { changing, DRY_RUN_NOTICE, type Given } from '../operation.ts';

async function writeBackup(app: Application, { path: named, yes }: Given<'backup'>) {
  if (named === '') throw violation('path-missing', 'path', 'Name the backup to write.');
  const { home, database } = app.computer;
  const { store, now, today } = await app.workspace();
  const violations = new Violations();
  const report = violations.at('path');
  const file = await outputFile(app, named, report, `caltool-${isoDate(today)}.tar.gz`);
  if (file?.isStream) report('path-invalid', `${quoted(named)} is a pipe or a device: name a file.`);
  const { path, exists } = violations.require(file, 'back up');
  if (exists) await app.confirm(`Replace ${path}?`, { yes, required: true });
  const { calendars, items, inPlace } = await contentsOf(store);
  const bytes = app.dryRun ? null : await backUp(store, { home, usesFiles: !database, now }, path);
  for (const { name, settings } of inPlace)
    app.notify(`The items of ${quoted(name)} stay in ${settings.folder}, and are not in the backup.`);
  if (app.dryRun) app.notify(DRY_RUN_NOTICE);
  return { path, calendars, items, bytes };
}

/** It opens no workspace, since it must work however damaged the store is. */
async function restoreBackup(app: Application, { path, yes = false }: Given<'backup'>) {
  if (path === '') throw violation('path-missing', 'path', 'Name the backup to restore.');
  const [{ home, database, runtime }, { settings }] = [app.computer, app.setup];
  const { calendars, items, added, updated, deleted } = await restore(
    await app.setup.store(),
    { home, usesFiles: !database, now: settings.clock(settings.zone?.(null) ?? UTC) },
    {
      path: resolve(runtime.cwd, path),
      dryRun: app.dryRun,
      user: settings.user,
      progress: app.progress('Restoring'),
      notify: app.notify,
      staleRecords: (backup) => staleRecords(backup, app.notify),
      async agree({ items, others }) {
        const lost = [...(items > 0 ? [counted(items, 'item')] : []), ...others];
        const question = `Replace or remove what changed since the backup: ${listedFew(lost, 6)}?`;
        if (lost.length > 0) await app.confirm(question, { yes, required: true });
        return yes;
      },
    },
  );
  if (app.dryRun) app.notify(DRY_RUN_NOTICE);
  return { calendars, items, added, updated, deleted };
}

async function checkStore(app: Application, { repair = false }: { readonly repair?: boolean }) {
  const [{ home, database }, { settings }] = [app.computer, app.setup];
  const repairs = repair && !app.dryRun;
  const input = {
    home,
    usesFiles: !database,
    repairAs: repairs ? { user: settings.user, at: settings.clock(UTC) } : null,
  };
  const store = await app.setup.store();
  const { calendars, files, problems, setAside } = await store
    .exclusive('everything', (held) => check(held, input))
    .catch((error) => {
      // A config dir that cannot be locked cannot be written to either, so it holds still.
      if (repairs || !isUnwritable(error)) throw error;
      return check(store, input);
    });
  const rows = problems.map(({ kind, path, message, repair }) => ({
    kind,
    path,
    message,
    repair: repair?.action ?? null,
    repaired: repairs && repair !== null,
  }));
  return { calendars, files, problems: rows, setAside };
}

/** Copies between the config dir and the database, in one direction or the other. */
async function copyBetween(app: Application, direction: Direction, yes?: boolean) {
  const { home, database: url, runtime } = app.computer;
  if (!url) throw violation('database-missing', 'database', 'No database is named.');
  const { openPostgresStore } = await import('../../store/postgres/postgres-store.ts');
  // Both are opened as they are, without a word of any earlier move.
  const database = await openPostgresStore(url, app.notify, runtime.env);
  let files: Store | undefined;
  try {
    files = await openFileStore(home, { notify: app.notify });
    const [source, target, place] =
      direction === 'to-database' ? [files, database, 'the database'] : [database, files, home];
    const result = await copyStore(source, target, {
      now: app.setup.settings.clock(UTC),
      dryRun: app.dryRun,
      progress: app.progress('Copying'),
      async agree(replaced) {
        const question = `Replace or remove ${counted(replaced, 'item or record', 'items and records')} in ${place}?`;
        if (replaced > 0) await app.confirm(question, { yes, required: true });
      },
    });
    if (app.dryRun) app.notify(DRY_RUN_NOTICE);
    else {
      noteMove(home, direction, (await import('../../store/postgres/client-settings.ts')).placeOf(url));
      app.notify(
        direction === 'to-database'
          ? `From here on, give ${fieldRef('database')} or set CALTOOL_DATABASE_URL. The files stay as an old copy.`
          : `From here on, leave out ${fieldRef('database')} and CALTOOL_DATABASE_URL. The database stays as it is.`,
      );
    }
    return result;
  } finally {
    await files?.close();
    await database.close();
  }
}

/** The store as a whole, with every user's calendars. */
// biome-ignore format: a table
export const STORAGE = {
  backup: changing((s) => s.backup, writeBackup),
  restore: changing((s) => s.backup, restoreBackup),
  check: changing((s) => s.object({ repair: s.flag }), checkStore),
  'to-database': changing((s) => s.object({ yes: s.flag }), (app, { yes }) => copyBetween(app, 'to-database', yes)),
  'from-database': changing((s) => s.object({ yes: s.flag }), (app, { yes }) => copyBetween(app, 'from-database', yes)),
};
