import { z } from 'zod';
import { weekdayNamed } from '../input/names.ts';
import { readReminderSpecs } from '../input/reminders.ts';
import { readTime } from '../input/time.ts';
import { clockText } from '../time/clock-text.ts';
import { ianaZone } from '../time/iana-zone.ts';
import { WEEKDAY_NAMES } from '../time/plain-date.ts';
import type { Report } from '../violation.ts';
import { didYouMean, quoted } from '../wording.ts';
import { localeTag } from './conventions.ts';
import { expectedText, storedValue } from './stored-value.ts';
import { definitionOf, type OptionKey, type OptionType, type OptionValue } from './table.ts';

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
