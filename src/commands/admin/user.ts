import { text } from 'node:stream/consumers';
import { currentDirectory } from '../../app/hosts/at-once.ts';
import { daysWords, formatRecord, formatUser, formatUsers, hoursWords } from '../../format/directory.ts';
import { printable } from '../../format/text/printable.ts';
import { passwordHolder } from '../../model/access/password.ts';
import { withdrawalNotices } from '../../model/admin/change-user.ts';
import { listUsers, type UserInput } from '../../model/admin/read-user.ts';
import { sameName } from '../../model/directory/directory.ts';
import { Violations, violation } from '../../model/violation.ts';
import { listed, quoted } from '../../model/wording.ts';
import { defineCommand, type Operand, switchFlag, UsageError, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { askPassword, askYesNo, INTERACTIVE_FLAG, isSilent } from '../prompt/ask.ts';
import { askFields } from '../prompt/forms.ts';
import { applyToRecord, chosenRecord, cleared, clearFlag, listOr, soughtText } from './record-form.ts';

const USER_OPERAND: Operand = { syntax: '[id]', help: 'the user', complete: 'user' };

const USER_FLAGS = {
  name: valueFlag('TEXT', 'their full name'),
  email: valueFlag('ADDRESS', 'their email address, by which meetings know them'),
  aliases: valueFlag('ADDRESSES', 'further addresses of theirs, with commas between', { twice: 'joined' }),
  phone: valueFlag('NUMBER', 'with its area code or + and country code, and perhaps an extension'),
  zone: valueFlag('ZONE', 'the zone that they work in (default: this machine’s)', { complete: 'zone' }),
  hours: valueFlag('FROM-TO', 'their working hours (default: 09:00-17:00)'),
  days: valueFlag('DAYS', 'their working days: mon-fri (default), or mon,wed,fri', { twice: 'joined' }),
  admin: switchFlag('make them an administrator'),
  ...INTERACTIVE_FLAG,
};

const USER_LABELS = {
  id: 'Id',
  name: 'Name',
  email: 'Email',
  aliases: 'Further addresses',
  phone: 'Phone',
  zone: 'Time zone',
  hours: 'Working hours (09:00-17:00)',
  days: 'Working days (mon-fri)',
};

export const addCommand = defineCommand({
  description:
    'For administrators. A user needs an id, a name and an email address, and starts with the calendar personal.',
  operands: [{ syntax: '[id]', help: 'up to 8 letters and digits, unless the admin option max-id-length allows more' }],
  flags: USER_FLAGS,
  examples: [
    'caltool admin user add bob --name "Bob Ng" --email bob@example.org',
    'caltool admin user add mei --name "Mei Ito" --email mei@example.org --zone Asia/Tokyo --hours 10:00-19:00',
  ],
  async run(context, [id], { interactive, ...flags }) {
    const attempt = (input: UserInput) => context.app.call('users/add', input, { rehearsal: true });
    const form = { labels: USER_LABELS, required: ['id', 'name', 'email'] as const, everything: interactive, attempt };
    const input = await askFields(context, { ...flags, id }, form);
    const asks = interactive && (await currentDirectory(context.app)).user.admin;
    const admin = asks ? await askYesNo(context, 'Administrator', flags.admin) : flags.admin;
    await applyToRecord(context, 'users/add', { ...input, admin }, 'Added the user', formatUser);
  },
});

const CLEARABLE = ['aliases', 'phone', 'zone', 'admin'] as const;

async function askChanges(context: Context, id: string, input: UserInput): Promise<UserInput> {
  const workspace = await currentDirectory(context.app);
  const user = listUsers(workspace, id).find((one) => sameName(one.id, id));
  if (!user) return input;
  const own = { ...user, aliases: user.aliases.join(), hours: hoursWords(user), days: daysWords(user.days) };
  const attempt = (fields: UserInput) => context.app.call('users/change', { name: id, fields }, { rehearsal: true });
  const form = { required: [], everything: true, own, attempt };
  const { zone, hours, days } = USER_LABELS;
  if (!workspace.user.admin) return askFields(context, input, { ...form, labels: { zone, hours, days } });
  const answers = await askFields(context, input, { ...form, labels: USER_LABELS });
  return { ...answers, admin: await askYesNo(context, 'Administrator', input.admin ?? user.admin) };
}

export const changeCommand = defineCommand({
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
    const id = await chosenRecord(context, 'User', given);
    const { admin: demoted, ...emptied } = cleared(clear, CLEARABLE, flags);
    let input: UserInput = { ...flags, ...emptied, admin: demoted === null ? false : flags.admin || undefined };
    if (interactive || (context.interactive && isSilent(input))) input = await askChanges(context, id, input);
    await applyToRecord(context, 'users/change', { name: id, fields: input }, 'Changed the user', formatUser);
  },
});

export const deleteCommand = defineCommand({
  description:
    'For administrators. The user leaves every group, and their calendars move to calendars/ID~archived in the ' +
    'config dir. Their coming meetings are cancelled, which frees the rooms, and those of other users are declined. ' +
    'On a terminal it says so and asks first; --dry-run only says so. The last administrator cannot be deleted.',
  operands: [USER_OPERAND],
  flags: {},
  examples: ['caltool admin user delete bob'],
  async run(context, [given]) {
    const id = await chosenRecord(context, 'User', given);
    if (context.interactive) {
      const user = await context.app.call('users/delete', { name: id }, { rehearsal: true });
      for (const notice of withdrawalNotices(user.id, user)) context.notice(notice);
      const groups = user.leaderlessGroups.map(quoted);
      const leads = groups.length > 0 ? `, the only leader of ${listed(groups)}` : '';
      await context.app.confirm(`Delete the user ${id} (${user.name})${leads}, and archive their calendars?`, {
        yes: context.flags.yes,
      });
    }
    await applyToRecord(context, 'users/delete', { name: id }, 'Deleted the user', (heading, user, display) =>
      formatRecord(heading, user.id, { Name: user.name, Archive: `calendars/${user.archive}` }, display),
    );
  },
});

export const findCommand = defineCommand({
  description: 'Blind to case and accents. If no id or name matches, addresses are searched. Results are sorted by id.',
  operands: [{ syntax: '[text...]', help: 'an id, or a part of a name', complete: 'user' }],
  flags: {},
  examples: ['caltool admin user find bob', 'caltool admin user find ito'],
  async run(context, words) {
    const users = await context.app.call('users/list', { text: await soughtText(context, words) });
    const format: typeof formatUsers = (found, display) =>
      display.isTerminal
        ? found.map((user) => formatUser('', user, display)).join('\n\n')
        : formatUsers(found, display);
    await context.printResult(users, listOr('No user matches.', format));
  },
});

export const listCommand = defineCommand({
  description: 'A narrow terminal leaves out phones and working hours: "admin user find" shows every field.',
  flags: {},
  examples: ['caltool admin user list', 'caltool admin user list --json | jq -r ".[].email"'],
  run: async (context) =>
    context.printResult(await context.app.call('users/list', {}), listOr('No users.', formatUsers)),
});

async function askTwice(context: Context, id: string): Promise<string> {
  const violations = new Violations();
  const user = violations.require(
    passwordHolder(await currentDirectory(context.app), id, violations),
    'set the password',
  );
  if (!context.interactive)
    throw violation('password-missing', 'password', 'There is no terminal to ask on: give --password-stdin.');
  const password = await askPassword(context, `New password for ${user.id}`);
  if (password === '' || password === (await askPassword(context, 'Once more'))) return password;
  throw violation('password-mismatch', 'password', 'The two passwords differ. Nothing was changed.');
}

export const passwordCommand = defineCommand({
  description:
    'A user logs in to "caltool server start" with their id and this password, and without one cannot log in. ' +
    'It takes effect at once, and cannot be undone. Users set their own; an administrator sets anyone’s.',
  operands: [{ ...USER_OPERAND, help: 'the user (default: you)' }],
  flags: {
    passwordStdin: switchFlag('read the password from standard input'),
    remove: switchFlag('take the password away, so that they cannot log in'),
  },
  examples: [
    'caltool admin user password bob',
    'caltool admin user password bob --password-stdin < password.txt',
    'caltool admin user password bob --remove',
  ],
  async run(context, [given], { passwordStdin, remove }) {
    if (passwordStdin && remove) throw new UsageError('Give --password-stdin or --remove, not both.');
    const id = given ?? (await currentDirectory(context.app)).user.id;
    // On a terminal, reading stdin would show the password as it is typed.
    const read = async (): Promise<string> =>
      passwordStdin && !context.interactive
        ? (await text(context.runtime.stdin)).replace(/\r?\n$/, '')
        : askTwice(context, id);
    const password = remove ? null : await read();
    const user = await context.app.call('users/password', { name: id, password });
    await context.printResult(user, () => printable(`${remove ? 'Removed' : 'Set'} the password of ${user.id}.`));
  },
});
