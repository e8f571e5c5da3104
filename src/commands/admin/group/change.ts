import { formatGroup } from '../../../format/directory/groups.ts';
import type { GroupInput } from '../../../model/admin/groups/keep-groups.ts';
import { listGroups } from '../../../model/admin/groups/list-groups.ts';
import { sameName } from '../../../model/directory/directory.ts';
import { defineCommand, valueFlag } from '../../command.ts';
import { currentDirectory, rehearse } from '../../host/perform.ts';
import { askFields } from '../../prompt/ask-fields.ts';
import { chosenGroup, GROUP_FLAGS, GROUP_LABELS, GROUP_OPERAND } from '../form/group-form.ts';
import { applyToRecord, isSilent } from '../form/record-form.ts';

export const command = defineCommand({
  description: 'For administrators. Meetings that are already scheduled keep their attendees.',
  operands: [GROUP_OPERAND],
  flags: {
    name: valueFlag('TEXT', 'its new name'),
    addMembers: valueFlag('IDS', 'members to add', { complete: 'user', twice: 'joined' }),
    removeMembers: valueFlag('IDS', 'members to take out', { complete: 'user', twice: 'joined' }),
    ...GROUP_FLAGS,
  },
  examples: [
    'caltool admin group change design --add-members mei',
    'caltool admin group change design --leaders ann,bob',
  ],
  async run(context, [given], { interactive, ...flags }) {
    const name = await chosenGroup(context, given);
    const attempt = (fields: GroupInput) => rehearse(context, 'groups/change', { name, fields });
    const group = listGroups(await currentDirectory(context)).find((one) => sameName(one.name, name));
    const own = group && { ...group, members: group.members.join(), leaders: group.leaders.join() };
    const everything = own !== undefined && (interactive || (context.interactive && isSilent(flags)));
    const input = await askFields(context, flags, { labels: GROUP_LABELS, required: [], everything, own, attempt });
    await applyToRecord(context, 'groups/change', { name, fields: input }, 'Changed the group', formatGroup);
  },
});
