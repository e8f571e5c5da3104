import { CONFIG_KEY } from '../../model/options/config.ts';
import type { Store } from '../../model/storage/store.ts';
import { readIfThere } from '../files/disk.ts';
import { configPath } from './read-config.ts';
import { isConfigChange, writeConfig } from './write-config.ts';

/**
 * A shared store whose record `config` is this machine's config.json. Options name programs to run, so they neither
 * go to the shared store nor come from it, and so are no part of its history.
 */
export function withLocalConfig(shared: Store, home: string, notify: (notice: string) => void): Store {
  const local: Pick<Store, 'record' | 'exclusive' | 'commit'> = {
    record: async (key) => (key === CONFIG_KEY ? readIfThere(configPath(home)) : shared.record(key)),
    exclusive: (work) => shared.exclusive((held) => work(withLocalConfig(held, home, notify))),
    async commit(changeSet, progress) {
      const changes = changeSet.changes.filter((change) => !isConfigChange(change));
      if (changes.length === changeSet.changes.length) return shared.commit(changeSet, progress);
      if (changes.length > 0) await shared.commit({ ...changeSet, changes }, progress);
      await writeConfig(home, changeSet);
      notify('config.json stays on this machine, so "caltool undo" does not reach it.');
    },
  };
  return new Proxy(shared, {
    get(target, name) {
      const member: unknown = Reflect.get(Object.hasOwn(local, name) ? local : target, name);
      return typeof member === 'function' ? member.bind(target) : member;
    },
  });
}
