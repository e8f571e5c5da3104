import { planResetOptions, planSetOption } from '../../model/admin/set-options.ts';
import { onHost, planning } from '../operation.ts';

// biome-ignore format: a table
export const OPTIONS = {
  set: onHost('directory', (s) => s.options,
    planning((s) => s.option, (ws, { key, value }) => planSetOption(ws, 'admin', key, value))),
  reset: onHost('directory', (s) => s.options,
    planning((s) => s.optionKeys, (ws, { keys }) => planResetOptions(ws, 'admin', keys))),
};
