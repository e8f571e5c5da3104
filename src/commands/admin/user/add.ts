import { formatUser } from '../../../format/directory/users.ts';
import type { UserInput } from '../../../model/admin/users/read-user.ts';
import { defineCommand } from '../../command.ts';
import { currentDirectory, rehearse } from '../../host/perform.ts';
import { askYesNo } from '../../prompt/ask.ts';
import { askFields } from '../../prompt/ask-fields.ts';
import { applyToRecord } from '../form/record-form.ts';
import { USER_FLAGS, USER_LABELS } from '../form/user-form.ts';

export const command = defineCommand({
  description:
    'For administrators. A user needs an id, a name and an email address, and starts with the calendar personal.',
  operands: [{ syntax: '[id]', help: 'up to 8 letters and digits, unless the admin option max-id-length allows more' }],
  flags: USER_FLAGS,
  examples: [
    'caltool admin user add bob --name "Bob Ng" --email bob@example.org',
    'caltool admin user add mei --name "Mei Ito" --email mei@example.org --zone Asia/Tokyo --hours 10:00-19:00',
  ],
  async run(context, [id], { interactive, ...flags }) {
    const attempt = (input: UserInput) => rehearse(context, 'users/add', input);
    const required = ['id', 'name', 'email'] as const;
    const input = await askFields(
      context,
      { ...flags, id },
      { labels: USER_LABELS, required, everything: interactive, attempt },
    );
    const asks = interactive && (await currentDirectory(context)).user.admin;
    const admin = asks ? await askYesNo(context, 'Administrator', flags.admin) : flags.admin;
    await applyToRecord(context, 'users/add', { ...input, admin }, 'Added the user', formatUser);
  },
});
