import { formatRecord } from '../../../format/directory/record.ts';
import { withdrawalNotices } from '../../../model/admin/users/delete-user.ts';
import { listed, quoted } from '../../../model/wording.ts';
import { defineCommand } from '../../command.ts';
import { rehearse } from '../../host/perform.ts';
import { confirm } from '../../prompt/ask.ts';
import { applyToRecord } from '../form/record-form.ts';
import { chosenUser, USER_OPERAND } from '../form/user-form.ts';

export const command = defineCommand({
  description:
    'For administrators. The user leaves every group, and their calendars move to calendars/ID~archived in the ' +
    'config dir. Their coming meetings are cancelled, which frees the rooms, and those of other users are declined. ' +
    'On a terminal it says so and asks first; --dry-run only says so. The last administrator cannot be deleted.',
  operands: [USER_OPERAND],
  flags: {},
  examples: ['caltool admin user delete bob'],
  async run(context, [given]) {
    const id = await chosenUser(context, given);
    if (context.interactive) {
      const user = await rehearse(context, 'users/delete', { name: id });
      for (const notice of withdrawalNotices(user.id, user)) context.notice(notice);
      const groups = user.leaderlessGroups.map(quoted);
      const leads = groups.length > 0 ? `, the only leader of ${listed(groups)}` : '';
      await confirm(context, `Delete the user ${id} (${user.name})${leads}, and archive their calendars?`);
    }
    await applyToRecord(context, 'users/delete', { name: id }, 'Deleted the user', (heading, user, look) =>
      formatRecord(heading, user.id, { Name: user.name, Archive: `calendars/${user.archive}` }, look),
    );
  },
});
