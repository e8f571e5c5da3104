import { currentDirectory } from '../../app/hosts/at-once.ts';
import { formatGroup, formatGroups } from '../../format/directory.ts';
import { type GroupInput, listGroups } from '../../model/admin/groups.ts';
import { sameName } from '../../model/directory/directory.ts';
import { defineCommand, type Operand, valueFlag } from '../command.ts';
import { INTERACTIVE_FLAG, isSilent } from '../prompt/ask.ts';
import { askFields } from '../prompt/forms.ts';
import { applyToRecord, chosenRecord, listOr, soughtText } from './record-form.ts';

const GROUP_OPERAND: Operand = { syntax: '[name]', help: 'the group', complete: 'group' };

const GROUP_FLAGS = {
  members: valueFlag('IDS', 'all its members, with commas between', { complete: 'user', twice: 'joined' }),
  leaders: valueFlag('IDS', 'those members who may invite the group', { complete: 'user', twice: 'joined' }),
  ...INTERACTIVE_FLAG,
};

const GROUP_LABELS = { name: 'Name', members: 'Members (ann,bob)', leaders: 'Leaders' };

export const addCommand = defineCommand({
  description:
    'For administrators. A group needs a leader, who is one of its members. Leaders and administrators may name the ' +
    'group in --attendees, and "--of GROUP" shows its meetings.',
  operands: [{ syntax: '[name]', help: 'what it is called' }],
  flags: GROUP_FLAGS,
  examples: ['caltool admin group add design --members ann,bob,mei --leaders ann'],
  async run(context, [name], { interactive, ...flags }) {
    const attempt = (input: GroupInput) => context.app.call('groups/add', input, { rehearsal: true });
    const required = ['name', 'members', 'leaders'] as const;
    const form = { labels: GROUP_LABELS, required, everything: interactive, attempt };
    const input = await askFields(context, { ...flags, name }, form);
    await applyToRecord(context, 'groups/add', input, 'Added the group', formatGroup);
  },
});

export const changeCommand = defineCommand({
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
    const name = await chosenRecord(context, 'Group', given);
    const attempt = (fields: GroupInput) => context.app.call('groups/change', { name, fields }, { rehearsal: true });
    const group = listGroups(await currentDirectory(context.app)).find((one) => sameName(one.name, name));
    const own = group && { ...group, members: group.members.join(), leaders: group.leaders.join() };
    const everything = own !== undefined && (interactive || (context.interactive && isSilent(flags)));
    const input = await askFields(context, flags, { labels: GROUP_LABELS, required: [], everything, own, attempt });
    await applyToRecord(context, 'groups/change', { name, fields: input }, 'Changed the group', formatGroup);
  },
});

export const deleteCommand = defineCommand({
  description: 'For administrators. Its members keep their meetings.',
  operands: [GROUP_OPERAND],
  flags: {},
  examples: ['caltool admin group delete design'],
  async run(context, [given]) {
    const name = await chosenRecord(context, 'Group', given);
    await applyToRecord(context, 'groups/delete', { name }, 'Deleted the group', formatGroup);
  },
});

export const findCommand = defineCommand({
  operands: [{ syntax: '[text...]', help: 'a part of its name', complete: 'group' }],
  flags: {},
  examples: ['caltool admin group find design'],
  async run(context, words) {
    const groups = await context.app.call('groups/list', { text: await soughtText(context, words) });
    await context.printResult(groups, listOr('No group matches.', formatGroups));
  },
});

const NONE = 'No groups yet. "caltool admin group add" adds one.';

export const listCommand = defineCommand({
  flags: {},
  examples: ['caltool admin group list'],
  run: async (context) => context.printResult(await context.app.call('groups/list', {}), listOr(NONE, formatGroups)),
});
