import { listUsers } from '../../../model/admin/users/list-users.ts';
import { type Operand, switchFlag, valueFlag } from '../../command.ts';
import type { Context } from '../../context.ts';
import { INTERACTIVE_FLAG } from '../../prompt/interactive.ts';
import { chosenRecord } from './record-form.ts';

export const USER_OPERAND: Operand = { syntax: '[id]', help: 'the user', complete: 'user' };

export const USER_FLAGS = {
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

export const USER_LABELS = {
  id: 'Id',
  name: 'Name',
  email: 'Email',
  aliases: 'Further addresses',
  phone: 'Phone',
  zone: 'Time zone',
  hours: 'Working hours (09:00-17:00)',
  days: 'Working days (mon-fri)',
};

export function chosenUser(context: Context, id: string | undefined): Promise<string> {
  return chosenRecord(context, id, 'User', (workspace) =>
    listUsers(workspace).map((user) => ({ name: `${user.id}  ${user.name}`, value: user.id })),
  );
}
