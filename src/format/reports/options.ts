import type { OptionSource, OptionState } from '../../model/options/read-option.ts';
import { definitionOf } from '../../model/options/table.ts';
import { valueText } from '../../model/options/values.ts';
import type { Display } from '../display.ts';
import { printable } from '../text/printable.ts';
import { recordTable } from '../text/table.ts';

const ORIGINS: Readonly<Record<OptionSource, string>> = {
  flag: 'from a flag',
  environment: 'from the environment',
  user: 'your own option',
  directory: 'from your entry in the directory',
  admin: 'the admin’s option',
  locale: 'by the locale',
  system: 'the system’s',
  default: 'the default',
};

/** As it is typed; empty if there is none. */
export function formatValue({ key, value }: OptionState): string {
  return value === null ? '' : printable(valueText(definitionOf(key).type, value));
}

/** "clock is 24 (by the locale)." */
export function formatOption(state: OptionState, { paint }: Display): string {
  const value = formatValue(state);
  if (value !== '') return `${state.key} is ${paint.bold(value)} (${ORIGINS[state.source]}).`;
  return `${state.key} is not set.`;
}

export function formatOptions(states: readonly OptionState[], display: Display): string {
  const { paint } = display;
  const rows = states.map((state) => {
    const isSet = !['default', 'locale', 'system'].includes(state.source);
    return [
      state.key,
      { text: formatValue(state), paint: isSet ? paint.bold : String },
      { text: state.source, paint: isSet ? paint.green : paint.dim },
      state.help,
    ];
  });
  return recordTable(['Option', 'Value', 'From', 'Meaning'], rows, display);
}
