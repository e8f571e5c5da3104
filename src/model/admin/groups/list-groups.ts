import type { Group } from '../../directory/directory.ts';
import { holdsWords, sortedBy } from '../../directory/look-up.ts';
import type { Workspace } from '../../workspace.ts';

/** A public contract: fields may be added, never changed or removed. */
export type GroupRecord = Omit<Group, 'key'>;

export function groupRecordOf({ name, members, leaders }: Group): GroupRecord {
  return { name, members, leaders };
}

/** The groups by name: all, or those whose name holds the words. Effect: none. */
export function listGroups({ directory }: Workspace, text = ''): GroupRecord[] {
  const found = directory.groups.filter(({ name }) => holdsWords([name], text));
  return sortedBy(found, ({ name }) => name).map(groupRecordOf);
}
