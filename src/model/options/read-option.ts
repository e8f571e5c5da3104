import { z } from 'zod';
import { weekdayNamed } from '../input/date-spelling.ts';
import { readReminderSpecs } from '../input/reminders.ts';
import { readTime } from '../input/time.ts';
import { localeTag } from '../time/conventions.ts';
import { WEEKDAY_NAMES } from '../time/plain-date.ts';
import { clockText } from '../time/wall-time.ts';
import { ianaZone } from '../time/zone.ts';
import type { Report } from '../violation.ts';
import { didYouMean, quoted } from '../wording.ts';
import {
  definitionOf,
  isOptionKey,
  keysOf,
  OPTION_KEYS,
  type OptionKey,
  type OptionScope,
  type OptionType,
  type OptionValue,
} from './table.ts';
import { expectedText, storedValue } from './values.ts';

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

/** From the many ways to type a value to the one in which it is stored. */
function spellingSchema(type: OptionType): z.ZodType<unknown, string> {
  if (type.is === 'boolean') return word.pipe(z.stringbool());
  if (type.is === 'choice') return word.transform(choiceMeant);
  if (type.is === 'hours') return word.transform(hoursMeant);
  if (type.is === 'locale') return word.transform(localeMeant);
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
