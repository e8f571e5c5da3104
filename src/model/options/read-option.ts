import { z } from 'zod';
import { weekdayNamed } from '../input/date-spelling.ts';
import { readReminderSpecs } from '../input/reminders.ts';
import { readTime } from '../input/time.ts';
import { conventionsOf, localeTag } from '../time/conventions.ts';
import { WEEKDAY_NAMES } from '../time/plain-date.ts';
import { clockText } from '../time/wall-time.ts';
import { ianaZone } from '../time/zone.ts';
import type { Report } from '../violation.ts';
import { didYouMean, quoted } from '../wording.ts';
import {
  definitionOf,
  isOptionKey,
  keysOf,
  NO_HOLIDAYS,
  OPTION_KEYS,
  type OptionKey,
  type OptionScope,
  type OptionType,
  type OptionValue,
  type StoredOptions,
} from './table.ts';
import { expectedText, resolveOptions, storedValue, valueIn } from './values.ts';

/** Reports `option-unknown`. */
export function readOptionKey(text: string, report: Report): OptionKey | null {
  const key = text.trim().toLowerCase();
  if (isOptionKey(key)) return key;
  const hint = didYouMean(key, OPTION_KEYS) || ' "caltool options list" shows them all.';
  return report('option-unknown', key === '' ? `Name an option.${hint}` : `There is no option ${quoted(text)}.${hint}`);
}

/** An option that can be set in this scope. Reports `option-unknown` and `not-allowed`. */
export function readKeyIn(scope: OptionScope, text: string, report: Report): OptionKey | null {
  const key = readOptionKey(text, report);
  if (key === null || keysOf(scope).includes(key)) return key;
  const why =
    scope === 'user'
      ? 'is a limit for everyone, which an administrator sets with "caltool admin options set"'
      : 'runs a program, so each user sets their own with "caltool options set"';
  return report('not-allowed', `${key} ${why}.`);
}

const unreported: Report = () => null;
const word = z.string().trim();

/** The choice that "Mon", "24h" or "DMY" means. */
function choiceMeant(text: string): string {
  const weekday = weekdayNamed(text);
  return (
    weekday === null ? text.replace(/(?<=\d)[ -]?h(ours?)?$/i, '') : (WEEKDAY_NAMES[weekday] ?? '')
  ).toLowerCase();
}

/** "8-18" or "9am to 5pm" as 08:00-18:00. A span that ends at midnight ends at 24:00. */
function hoursMeant(text: string): string {
  const times = text.split(/\s*(?:-|–|to)\s*/).map((part) => readTime(part.replace(/^24(:00)?$/, '0'), unreported));

  return times
    .map((time, index) => (time === null ? '' : index > 0 && time === 0 ? '24:00' : clockText(time)))
    .join('-');
}

function localeMeant(text: string): string {
  if (/^(C|POSIX)(\.|$)/i.test(text)) return 'C';
  const tag = localeTag(text);
  return (tag && Intl.DateTimeFormat.supportedLocalesOf(tag)[0]) ?? '';
}

/** "de_by" as DE-BY. */
function regionMeant(text: string): string {
  const code = text
    .trim()
    .toUpperCase()
    .replace(/[_./\s]+/g, '-');
  return code === NO_HOLIDAYS.toUpperCase() ? NO_HOLIDAYS : code;
}

/** From the many ways to type a value to the one in which it is stored. */
function spellingSchema(type: OptionType): z.ZodType<unknown, string> {
  if (type.is === 'boolean') return word.pipe(z.stringbool());
  if (type.is === 'choice') return word.transform(choiceMeant);
  if (type.is === 'hours') return word.transform(hoursMeant);
  if (type.is === 'locale') return word.transform(localeMeant);
  if (type.is === 'region') return word.transform(regionMeant);
  if (type.is === 'zone') return word.transform((name) => ianaZone(name)?.id);
  if (type.is === 'reminders') return word.refine((text) => readReminderSpecs(text, unreported) !== null);
  return word;
}

/** The value to store for what was typed. Reports `option-invalid`. */
export function readOptionValue(key: OptionKey, text: string, report: Report): OptionValue | null {
  const { type } = definitionOf(key);
  const { data = null } = spellingSchema(type)
    .transform((value) => storedValue(type, value))
    .safeParse(text);
  if (data !== null) return data;
  const known = type.is === 'choice' ? type.choices : type.is === 'zone' ? Intl.supportedValuesOf('timeZone') : [];
  const hint = text.length > 2 ? didYouMean(text, known) : '';
  // A password is not repeated, since the message may end up in a log.
  const shown = type.is === 'smtp-url' ? text.replace(/(?<=\/\/[^:/@]*:).*(?=@)/, '…') : text;
  return report('option-invalid', `${quoted(shown)} is not a value for ${key}: it takes ${expectedText(type)}.${hint}`);
}

/** The same, but a region is looked up in the data of holidays, which takes time to load. */
export async function readCheckedValue(key: OptionKey, text: string, report: Report): Promise<OptionValue | null> {
  if (definitionOf(key).type.is !== 'region' || text.trim() === '') return readOptionValue(key, text, report);
  return (await import('./holiday-data.ts')).checkRegion(regionMeant(text), report);
}

/** Where a value may come from, the strongest first. `directory` is the zone or the region in the user's record. */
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
interface System {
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
