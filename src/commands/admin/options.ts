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
} from '../options/options.ts';

export const listCommand = defineCommand({
  description: 'A default holds for every user who has not set their own. A limit holds for all.',
  flags: {},
  examples: ['caltool admin options list'],
  run: (context) => listOptions(context, 'admin'),
});

export const getCommand = defineCommand({
  operands: [KEY_OPERAND],
  flags: {},
  examples: ['caltool admin options get max-id-length'],
  run: (context, [key]) => getOption(context, 'admin', key),
});

export const setCommand = defineCommand({
  description: 'For administrators. A user’s own option still beats a default that is set here.',
  operands: SET_OPERANDS,
  flags: {},
  examples: ['caltool admin options set max-id-length 20', 'caltool admin options set default-duration 30m'],
  run: (context, operands) => setOption(context, 'admin', operands),
});

export const resetCommand = defineCommand({
  description: 'For administrators. Users’ own options stay.',
  operands: RESET_OPERANDS,
  flags: RESET_FLAGS,
  examples: ['caltool admin options reset default-duration'],
  run: (context, keys, { all }) => resetOptions(context, 'admin', keys, all),
});
