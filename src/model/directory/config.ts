import type { StoredOptions } from '../options/table.ts';
import type { Draft } from '../storage/draft.ts';
import { defineRecord, isObject } from '../storage/records.ts';
import type { Directory } from './directory.ts';

export const CONFIG_KEY = 'config';

/** config.json: the options of the default user at its top, and those of other users under `users`. */
export type Config = StoredOptions & { readonly users?: Readonly<Record<string, StoredOptions>> };

export const configRecord = defineRecord({ key: () => CONFIG_KEY, version: 1, check: isObject<Config> });

type Users = Pick<Directory, 'defaultUser'>;

export function optionsIn({ users = {}, ...top }: Config, user: string, { defaultUser }: Users): StoredOptions {
  if (user === defaultUser) return top;
  return (Object.hasOwn(users, user) && users[user]) || {};
}

export function withOptions(config: Config, user: string, { defaultUser }: Users, options: StoredOptions): Config {
  const { users = {}, ...top } = config;
  const all = user === defaultUser ? users : { ...users, [user]: options };
  const others = Object.entries(all).filter(([, own]) => Object.keys(own).length > 0);
  return { ...(user === defaultUser ? options : top), ...(others.length > 0 && { users: Object.fromEntries(others) }) };
}

/**
 * Effect: the options of the user `from` are those of `to`, or with null are gone, and each user keeps theirs if the
 * default user changes between the two directories.
 */
export async function carryOptions(
  draft: Draft,
  from: string,
  to: string | null,
  before: Users,
  after: Users,
): Promise<void> {
  const config = await draft.record(configRecord());
  if (!config) return;
  let carried: Config = {};
  for (const user of new Set([before.defaultUser, ...Object.keys(config.users ?? {})])) {
    const id = user === from ? to : user;
    if (id !== null) carried = withOptions(carried, id, after, optionsIn(config, user, before));
  }
  if (JSON.stringify(carried) !== JSON.stringify(config)) await draft.setRecord(configRecord(), carried);
}
