import { CONFIG_KEY } from '../../model/directory/config.ts';
import { type Change, type ChangeSet, sameBytes } from '../../model/storage/change-set.ts';
import type { Store } from '../../model/storage/store.ts';
import { refuseConflicts } from '../conflicts.ts';
import { makeFolder, readIfThere, remove, storageFailure } from '../files/disk.ts';
import { configPath, openConfig, parseConfig } from './read-config.ts';

const isConfigChange = (change: Change): boolean => change.type === 'record' && change.key === CONFIG_KEY;

/**
 * Makes a change set's change to config.json. The caller holds the store's lock; a commit then finds the file as it
 * would leave it.
 */
export async function writeConfig(home: string, { changes }: ChangeSet): Promise<void> {
  const change = changes.find(isConfigChange);
  if (change?.type !== 'record') return;
  const path = configPath(home);
  const content = readIfThere(path);
  refuseConflicts([change], () => content);
  if (sameBytes(content, change.after)) return;
  try {
    makeFolder(home);
    if (change.after === null) return remove(path);
    const conf = await openConfig(home);
    conf.store = parseConfig(path, Buffer.from(change.after).toString());
  } catch (error) {
    throw storageFailure(error, home, 'The options were not changed.');
  }
}

/**
 * A shared store whose record `config` is this machine's config.json. Options name programs to run, so they neither
 * go to the shared store nor come from it, and so are no part of its history.
 */
export function withLocalConfig(shared: Store, home: string, notify: (notice: string) => void): Store {
  return {
    ...shared,
    record: async (key) => (key === CONFIG_KEY ? readIfThere(configPath(home)) : shared.record(key)),
    exclusive: (scope, work) => shared.exclusive(scope, (held) => work(withLocalConfig(held, home, notify))),
    async commit(changeSet, progress) {
      const changes = changeSet.changes.filter((change) => !isConfigChange(change));
      if (changes.length === changeSet.changes.length) return shared.commit(changeSet, progress);
      if (changes.length > 0) await shared.commit({ ...changeSet, changes }, progress);
      await writeConfig(home, changeSet);
      notify('config.json stays on this machine, so "caltool undo" does not reach it.');
    },
  };
}
