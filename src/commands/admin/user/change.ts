import { daysWords, formatUser, hoursWords } from '../../../format/directory/users.ts';
import { listUsers } from '../../../model/admin/users/list-users.ts';
import type { UserInput } from '../../../model/admin/users/read-user.ts';
import { sameName } from '../../../model/directory/directory.ts';
import { defineCommand, valueFlag } from '../../command.ts';
import type { Context } from '../../context.ts';
import { currentDirectory, rehearse } from '../../host/perform.ts';
import { askYesNo } from '../../prompt/ask.ts';
import { askFields } from '../../prompt/ask-fields.ts';
import { applyToRecord, cleared, clearFlag, isSilent } from '../form/record-form.ts';
import { chosenUser, USER_FLAGS, USER_LABELS, USER_OPERAND } from '../form/user-form.ts';

const CLEARABLE = ['aliases', 'phone', 'zone', 'admin'] as const;

async function askChanges(context: Context, id: string, input: UserInput): Promise<UserInput> {
  const workspace = await currentDirectory(context);
  const user = listUsers(workspace, id).find((one) => sameName(one.id, id));
  if (!user) return input;
  const own = { ...user, aliases: user.aliases.join(), hours: hoursWords(user), days: daysWords(user.days) };
  const attempt = (fields: UserInput) => rehearse(context, 'users/change', { name: id, fields });
  const form = { required: [], everything: true, own, attempt };
  const { zone, hours, days } = USER_LABELS;
  if (!workspace.user.admin) return askFields(context, input, { ...form, labels: { zone, hours, days } });
  const answers = await askFields(context, input, { ...form, labels: USER_LABELS });
  return { ...answers, admin: await askYesNo(context, 'Administrator', input.admin ?? user.admin) };
}

export const command = defineCommand({
  description:
    'Everyone may change their own zone, hours and days; the rest is for administrators. ' +
    'A new id follows through to groups, calendars and meetings, and so do a new name and address.',
  operands: [USER_OPERAND],
  flags: { id: valueFlag('ID', 'their new id'), ...USER_FLAGS, clear: clearFlag(CLEARABLE) },
  examples: [
    'caltool admin user change ann --email ann@example.org',
    'caltool admin user change bob --hours 08:00-13:00 --days mon-thu',
    'caltool admin user change bob --id robert --clear phone',
  ],
  async run(context, [given], { interactive, clear, ...flags }) {
    const id = await chosenUser(context, given);
    const { admin: demoted, ...emptied } = cleared(clear, CLEARABLE, flags);
    let input: UserInput = { ...flags, ...emptied, admin: demoted === null ? false : flags.admin || undefined };
    if (interactive || (context.interactive && isSilent(input))) input = await askChanges(context, id, input);
    await applyToRecord(context, 'users/change', { name: id, fields: input }, 'Changed the user', formatUser);
  },
});
