import { defineCommand } from '../command.ts';
import {
  getOption,
  KEY_OPERAND,
  listOptions,
  RESET_FLAGS,
  RESET_OPERANDS,
  resetOptions,
  SET_OPERANDS,
  setOption,
} from './scopes.ts';

export const listCommand = defineCommand({
  description:
    'Each with the value that is in force, and where that comes from. A flag beats the environment, which beats your option, which beats the admin’s.',
  flags: {},
  examples: ['caltool options list'],
  run: (context) => listOptions(context, 'user'),
});

export const getCommand = defineCommand({
  description: 'Prints the value that is in force and nothing else. --json says where it comes from.',
  operands: [KEY_OPERAND],
  flags: {},
  examples: ['caltool options get first-day'],
  run: (context, [key]) => getOption(context, 'user', key),
});

export const setCommand = defineCommand({
  description: '"caltool options list" shows the options that there are.',
  operands: SET_OPERANDS,
  flags: {},
  examples: [
    'caltool options set clock 12',
    'caltool options set second-zone Asia/Tokyo',
    'caltool options set default-reminder 15m',
  ],
  run: (context, operands) => setOption(context, 'user', operands),
});

export const resetCommand = defineCommand({
  description: 'It then follows the admin’s option, your locale or the default again.',
  operands: RESET_OPERANDS,
  flags: RESET_FLAGS,
  examples: ['caltool options reset clock', 'caltool options reset --all'],
  run: (context, keys, { all }) => resetOptions(context, 'user', keys, all),
});
