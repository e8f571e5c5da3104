import type { Store } from '../model/storage/store.ts';
import { openConfigDir } from './files/file-store.ts';
import type { Listeners } from './files/live-index.ts';
import type { Environment } from './postgres/client-settings.ts';

export interface StoreSettings extends Pick<Listeners, 'notify' | 'progress'> {
  readonly home: string;
  /** A PostgreSQL URL, to use instead of the files. */
  readonly database?: string | undefined;
  /** For what PostgreSQL's own programs take from it, such as PGSSLMODE and the place of the password file. */
  readonly env: Environment;
}

export async function openStore({ home, database, env, notify, progress }: StoreSettings): Promise<Store> {
  if (!database) return openConfigDir(home, { notify, progress });
  const { noteIfLeft } = await import('./moved-data.ts');
  const { openPostgresStore } = await import('./postgres/postgres-store.ts');
  const { withLocalConfig } = await import('./config/write-config.ts');
  const { placeOf } = await import('./postgres/client-settings.ts');
  const shared = await openPostgresStore(database, notify, env);
  noteIfLeft(home, placeOf(database), notify);
  return withLocalConfig(shared, home, notify);
}
