import { formatGroup } from '../../../format/directory/groups.ts';
import type { GroupInput } from '../../../model/admin/groups/keep-groups.ts';
import { defineCommand } from '../../command.ts';
import { rehearse } from '../../host/perform.ts';
import { askFields } from '../../prompt/ask-fields.ts';
import { GROUP_FLAGS, GROUP_LABELS } from '../form/group-form.ts';
import { applyToRecord } from '../form/record-form.ts';

export const command = defineCommand({
  description:
    'For administrators. A group needs a leader, who is one of its members. Leaders and administrators may name the ' +
    'group in --attendees, and "--of GROUP" shows its meetings.',
  operands: [{ syntax: '[name]', help: 'what it is called' }],
  flags: GROUP_FLAGS,
  examples: ['caltool admin group add design --members ann,bob,mei --leaders ann'],
  async run(context, [name], { interactive, ...flags }) {
    const attempt = (input: GroupInput) => rehearse(context, 'groups/add', input);
    const required = ['name', 'members', 'leaders'] as const;
    const form = { labels: GROUP_LABELS, required, everything: interactive, attempt };
    await applyToRecord(
      context,
      'groups/add',
      await askFields(context, { ...flags, name }, form),
      'Added the group',
      formatGroup,
    );
  },
});
