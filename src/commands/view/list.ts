import { INVITATIONS, readList, STANDARD_LISTS } from '../../model/list/list.ts';
import { defineCommand } from '../command.ts';
import { RANGE_FLAGS, SHAPE_FLAGS, VIEW_FLAGS, viewInput } from './showing/flags.ts';
import { listPicture } from './showing/list-view.ts';
import { show } from './showing/show.ts';

const STANDARD_NAMES = STANDARD_LISTS.map(({ name }) => name).join(', ');

export const command = defineCommand({
  description:
    'A list covers six weeks from today. Given no range, a list of tasks holds every open task, with subtasks under their parents.\n\n' +
    'In a pipe each occurrence is one whole line, with tabs between the columns.',
  operands: [{ syntax: '[name]', help: `${STANDARD_NAMES}, or a saved filter (default: all)`, complete: 'filter' }],
  flags: { ...RANGE_FLAGS, ...SHAPE_FLAGS, ...VIEW_FLAGS },
  examples: [
    'caltool view list',
    'caltool view list tasks --sort priority,due',
    'caltool view list --from 2027-01-01 --to 2027-12-31 --category travel',
    'caltool view list --template "{start}\\t{durationMinutes}\\t{title}"',
  ],
  async run(context, [name = 'all'], flags) {
    if (name.toLowerCase() === INVITATIONS.name && flags.of.length === 0)
      await (await import('../host/at-once.ts')).fetchInvitations(context);
    await show(context, flags, async (workspace) => {
      const list = await readList(workspace, name, viewInput(context, flags));
      return listPicture(list, list.filter.saved.includes(INVITATIONS) ? 'Invitations' : 'Tasks', workspace.zone);
    });
  },
});
