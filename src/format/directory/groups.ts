import type { GroupRecord } from '../../model/admin/groups/list-groups.ts';
import type { Look } from '../look.ts';
import { recordTable } from '../text/table.ts';
import { formatRecord } from './record.ts';

export function formatGroup(heading: string, { name, members, leaders }: GroupRecord, look: Look): string {
  return formatRecord(
    heading,
    name,
    { Leaders: leaders.join(', ') || 'none', Members: members.join(', ') || 'none' },
    look,
  );
}

export function formatGroups(groups: readonly GroupRecord[], look: Look): string {
  const between = look.isTerminal ? ', ' : ',';
  const rows = groups.map(({ name, members, leaders }) => [name, leaders.join(between), members.join(between)]);
  return recordTable(['Group', 'Leaders', 'Members'], rows, look);
}
