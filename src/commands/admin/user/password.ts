import { text } from 'node:stream/consumers';
import { printable } from '../../../format/text/printable.ts';
import { passwordHolder } from '../../../model/access/password.ts';
import { Violations, violation } from '../../../model/violation.ts';
import { defineCommand, switchFlag, UsageError } from '../../command.ts';
import type { Context } from '../../context.ts';
import { currentDirectory, perform } from '../../host/perform.ts';
import { askPassword } from '../../prompt/ask.ts';
import { USER_OPERAND } from '../form/user-form.ts';

async function askTwice(context: Context, id: string): Promise<string> {
  const violations = new Violations();
  const user = violations.require(passwordHolder(await currentDirectory(context), id, violations), 'set the password');
  if (!context.interactive)
    throw violation('password-missing', 'password', 'There is no terminal to ask on: give --password-stdin.');
  const password = await askPassword(context, `New password for ${user.id}`);
  if (password === '' || password === (await askPassword(context, 'Once more'))) return password;
  throw violation('password-mismatch', 'password', 'The two passwords differ. Nothing was changed.');
}

export const command = defineCommand({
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
    const id = given ?? (await currentDirectory(context)).user.id;
    // On a terminal, reading stdin would show the password as it is typed.
    const read = async (): Promise<string> =>
      passwordStdin && !context.interactive
        ? (await text(context.host.stdin)).replace(/\r?\n$/, '')
        : askTwice(context, id);
    const password = remove ? null : await read();
    const user = await perform(context, 'users/password', { name: id, password });
    await context.print(
      () => user,
      () => printable(`${remove ? 'Removed' : 'Set'} the password of ${user.id}.`),
    );
  },
});
