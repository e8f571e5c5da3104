import { createHash } from 'node:crypto';
import { type News, readNews } from '../agenda/invitations.ts';
import { openPartySource } from '../agenda/party-source.ts';
import type { Source } from '../agenda/source.ts';
import type { Directory, User } from '../directory/directory.ts';
import type { Security } from '../item/item.ts';
import { NO_HOLIDAYS } from '../options/table.ts';
import { Violations } from '../violation.ts';
import type { Workspace } from '../workspace.ts';

export interface SharedDirectory {
  /** The id of the user who asks. */
  readonly login: string;
  /** Their meetings that were lately moved or cancelled. */
  readonly news: readonly News[];
  /** Their option `default-security` here. An older host does not send it. */
  readonly defaultSecurity?: Security | undefined;
  /** Their option `holidays` here. An older host, which knows no holidays, does not send it. */
  readonly holidays?: string | null | undefined;
  readonly version: string;
  /** Null if the asker has this version already. */
  readonly directory: Directory | null;
}

/** A user's key names their secrets, and stays on the host. */
const withoutKey = (user: User): User => ({ ...user, key: '' });

const versions = new WeakMap<Directory, string>();

/** The directory as every user may read it. Effect: none. */
export async function sharedDirectory(workspace: Workspace, known: string | undefined): Promise<SharedDirectory> {
  const { directory, user } = workspace;
  const version = versions.get(directory) ?? createHash('sha256').update(JSON.stringify(directory)).digest('base64url');
  versions.set(directory, version);
  const shared = version === known ? null : { ...directory, users: directory.users.map(withoutKey) };
  const defaultSecurity = workspace.options['default-security'];
  return {
    login: user.id,
    news: await readNews(workspace),
    defaultSecurity,
    holidays: workspace.holidaysOf(user),
    version,
    directory: shared,
  };
}

/** Precondition: every name is known (`user-unknown`, `group-unknown`, `room-unknown`). Effect: none. */
export async function sharedSource(workspace: Workspace, names: readonly string[]): Promise<Source> {
  const violations = new Violations();
  return violations.require(await openPartySource(workspace, names, violations));
}

/** Whom the names stand for, each with the zone and the region that they work in. Precondition: as for `sharedSource`. */
export async function sharedParties(
  workspace: Workspace,
  names: readonly string[],
): Promise<Pick<Source, 'label' | 'people'>> {
  const { label, people } = await sharedSource(workspace, names);
  return {
    label,
    people: people.map((user) => ({
      ...withoutKey(user),
      zone: workspace.zoneOf(user).iana,
      holidays: workspace.holidaysOf(user) ?? NO_HOLIDAYS,
    })),
  };
}
