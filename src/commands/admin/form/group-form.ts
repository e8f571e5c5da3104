import { listGroups } from '../../../model/admin/groups/list-groups.ts';
import { type Operand, valueFlag } from '../../command.ts';
import type { Context } from '../../context.ts';
import { INTERACTIVE_FLAG } from '../../prompt/interactive.ts';
import { chosenRecord } from './record-form.ts';

export const GROUP_OPERAND: Operand = { syntax: '[name]', help: 'the group', complete: 'group' };

export const GROUP_FLAGS = {
  members: valueFlag('IDS', 'all its members, with commas between', { complete: 'user', twice: 'joined' }),
  leaders: valueFlag('IDS', 'those members who may invite the group', { complete: 'user', twice: 'joined' }),
  ...INTERACTIVE_FLAG,
};

export const GROUP_LABELS = { name: 'Name', members: 'Members (ann,bob)', leaders: 'Leaders' };

export function chosenGroup(context: Context, name: string | undefined): Promise<string> {
  return chosenRecord(context, name, 'Group', (workspace) =>
    listGroups(workspace).map((group) => ({ name: group.name, value: group.name })),
  );
}
