import { conventionsOf } from '../time/conventions.ts';
import { WEEKDAY_NAMES } from '../time/plain-date.ts';
import { definitionOf, type OptionKey, type OptionValue, type StoredOptions } from './table.ts';
import { resolveOptions, valueIn } from './values.ts';

/** Where a value may come from, the strongest first. `directory` is the zone in the user's record. */
const LAYERS = ['flag', 'environment', 'user', 'directory', 'admin'] as const;

export type OptionSource = (typeof LAYERS)[number] | 'locale' | 'system' | 'default';
export type Layers = Partial<Record<(typeof LAYERS)[number], StoredOptions>>;

export interface OptionState {
  readonly key: OptionKey;
  /** What is in force; null if nothing is. */
  readonly value: OptionValue | null;
  readonly source: OptionSource;
  readonly default: OptionValue | null;
  readonly help: string;
}

/** The machine's locale and zone. Without it, what follows them stays open, as it does for the admin's options. */
export interface System {
  readonly locale: string | null;
  readonly zone: string;
}

function setIn(layers: Layers, key: OptionKey): Pick<OptionState, 'value' | 'source'> | undefined {
  return LAYERS.map((source) => ({
    source,
    value: valueIn(layers[source] ?? {}, key, source === 'admin' ? 'admin' : 'user'),
  })).find(({ value }) => value !== null);
}

function followed(layers: Layers, key: OptionKey, system: System): Pick<OptionState, 'value' | 'source'> | undefined {
  const conventions = conventionsOf(resolveOptions({ locale: setIn(layers, 'locale')?.value }, {}), system.locale);
  if (key === 'time-zone') return { value: system.zone, source: 'system' };
  if (key === 'locale') return { value: conventions.locale ?? 'C', source: 'system' };
  if (key === 'clock') return { value: conventions.twelveHours ? '12' : '24', source: 'locale' };
  if (key === 'first-day')
    return { value: WEEKDAY_NAMES[conventions.firstDay]?.toLowerCase() ?? null, source: 'locale' };
  return key === 'date-order' ? { value: conventions.dateOrder, source: 'locale' } : undefined;
}

/** The value of an option that is in force, and where it comes from. */
export function optionState(key: OptionKey, layers: Layers, system: System | null): OptionState {
  const { default: usual, help } = definitionOf(key);
  const { value, source } = setIn(layers, key) ??
    (system && followed(layers, key, system)) ?? { value: usual, source: 'default' };
  return { key, value, source, default: usual, help };
}
