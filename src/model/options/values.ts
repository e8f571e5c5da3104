import { durationText, parseMinutes } from '../input/duration.ts';
import { localeTag } from '../time/conventions.ts';
import { listed } from '../wording.ts';
import {
  definitionOf,
  NO_HOLIDAYS,
  OPTION_KEYS,
  type OptionKey,
  type OptionScope,
  type Options,
  type OptionType,
  type OptionValue,
  type StoredOptions,
} from './table.ts';

const TIME = '(?:[01]\\d|2[0-3]):[0-5]\\d';
const HOURS = new RegExp(`^(${TIME})-(${TIME}|24:00)$`);

function isSmtpUrl(text: string): boolean {
  const url = URL.canParse(text) ? new URL(text) : null;
  return url !== null && /^smtps?:$/.test(url.protocol) && url.hostname !== '' && url.password === '';
}

function textFits(type: OptionType, text: string): boolean {
  if (type.is === 'choice') return type.choices.includes(text);
  if (type.is === 'locale') return text === 'C' || localeTag(text) !== null;
  if (type.is === 'region') return text === NO_HOLIDAYS || /^[A-Z]{2}(-[A-Z\d]{1,20}){0,2}$/.test(text);
  if (type.is === 'smtp-url') return isSmtpUrl(text);
  if (type.is !== 'hours') return text.trim() !== '';
  const [, from = '', to = ''] = HOURS.exec(text) ?? [];
  return from < to;
}

/**
 * What a value in a file or a variable stands for; null if it is not of the type. Every command runs this, so it
 * loads nothing: whether a zone exists, or a reminder can be read, is left to those who use them.
 */
export function storedValue(type: OptionType, value: unknown): OptionValue | null {
  if (typeof value !== 'string' && typeof value !== 'number' && typeof value !== 'boolean') return null;
  const text = String(value);
  if (type.is === 'boolean') return /^(true|false)$/.test(text) ? text === 'true' : null;
  if (type.is === 'integer' || type.is === 'minutes') {
    const number = /^\d+$/.test(text) ? Number(text) : type.is === 'minutes' ? parseMinutes(text) : null;
    return number !== null && Number.isInteger(number) && number >= type.min && number <= type.max ? number : null;
  }
  return (typeof value === 'string' || type.is === 'choice') && textFits(type, text) ? text : null;
}

/** A value as it is typed. */
export function valueText(type: OptionType, value: OptionValue): string {
  return type.is === 'minutes' ? durationText(Number(value)) : String(value);
}

const EXPECTED = {
  boolean: 'true or false',
  text: 'any text',
  zone: 'a time zone, such as Europe/Berlin',
  locale: 'a locale, such as de-DE, or C for none',
  region: 'the code of a country or region, such as US or DE-BY, or none',
  hours: 'a span within a day, such as 08:00-18:00',
  reminders: 'reminders, such as 15m,1d:email, or none',
  'smtp-url': 'a URL such as smtp://user@host:587, without a password',
} as const;

/** What an option takes, in words. */
export function expectedText(type: OptionType): string {
  if (type.is === 'choice') return listed(type.choices, 'or');
  if (type.is === 'integer') return `a whole number from ${type.min} to ${type.max}`;
  if (type.is === 'minutes') return `a duration from ${durationText(type.min)} to ${durationText(type.max)}`;
  return EXPECTED[type.is];
}

/** Every value of a type that has few. */
export function choicesOf(type: OptionType): readonly string[] {
  return type.is === 'choice' ? type.choices : type.is === 'boolean' ? ['true', 'false'] : [];
}

/** What is validly set for an option in a scope; null if nothing is. */
export function valueIn(stored: StoredOptions, key: OptionKey, scope: OptionScope): OptionValue | null {
  const { only = scope, type } = definitionOf(key);
  return only === scope ? storedValue(type, stored[key]) : null;
}

/** A user's option beats the admin's, which beats the default. */
export function resolveOptions(own: StoredOptions, admin: StoredOptions): Options {
  const entries = OPTION_KEYS.map((key) => [
    key,
    valueIn(own, key, 'user') ?? valueIn(admin, key, 'admin') ?? definitionOf(key).default,
  ]);
  return Object.fromEntries(entries) as Options;
}
