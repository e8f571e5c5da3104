import { WEEKDAY_NAMES, type Weekday } from './plain-date.ts';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** How the user writes dates and times: their options, and where those are silent, their locale. */
export interface Conventions {
  /** A BCP 47 tag; null for C and POSIX, which mean English names and settle no date order. */
  readonly locale: string | null;
  readonly twelveHours: boolean;
  readonly firstDay: Weekday;
  readonly dateOrder: DateOrder | null;
}

type Customs = Omit<Conventions, 'locale'>;

const NEUTRAL: Customs = { twelveHours: false, firstDay: 1, dateOrder: null };

/** What `Intl` says of the commonest locales, to spare a view the 20 ms that it takes to start. */
export const KNOWN_CUSTOMS: Readonly<Record<string, Customs>> = {
  'en-US': { twelveHours: true, firstDay: 0, dateOrder: 'mdy' },
  'en-GB': { twelveHours: false, firstDay: 1, dateOrder: 'dmy' },
};

interface WeekInfo {
  readonly firstDay: number;
}

export function customsFromIntl(locale: string): Customs {
  const format = new Intl.DateTimeFormat(locale, {
    year: 'numeric',
    month: 'numeric',
    day: 'numeric',
    hour: 'numeric',
  });
  const order = format
    .formatToParts(0)
    .filter(({ type }) => type === 'year' || type === 'month' || type === 'day')
    .map(({ type }) => type.charAt(0))
    .join('');
  // A getter up to Node 22, a method after.
  const details: Intl.Locale & { weekInfo?: WeekInfo; getWeekInfo?: () => WeekInfo } = new Intl.Locale(locale);
  return {
    twelveHours: format.resolvedOptions().hour12 ?? false,
    firstDay: (((details.getWeekInfo?.() ?? details.weekInfo)?.firstDay ?? 1) % 7) as Weekday,
    dateOrder: order === 'dmy' || order === 'mdy' ? order : 'ymd',
  };
}

/** de_DE.UTF-8@euro as de-DE; null for C, POSIX and whatever is no locale. */
export function localeTag(name: string | null | undefined): string | null {
  const match = /^([a-z]{2,3})([_-][a-z]{4})?([_-](?:[a-z]{2}|\d{3}))?(?:[.@].*)?$/i.exec(name ?? '');
  if (!match) return null;
  const [, language = '', script = '', region = ''] = match;
  return `${language.toLowerCase()}${script}${region.toUpperCase()}`.replaceAll('_', '-');
}

/** The options that bear on them. Null leaves one to the locale. */
interface Preferences {
  readonly locale: string | null;
  readonly clock: '12' | '24' | null;
  readonly 'first-day': string | null;
  readonly 'date-order': DateOrder | null;
}

export function conventionsOf(options: Preferences, systemLocale: string | null): Conventions {
  const locale = localeTag(options.locale ?? systemLocale);
  let found: Customs | undefined;
  const customs = (): Customs => {
    found ??= locale === null ? NEUTRAL : (KNOWN_CUSTOMS[locale] ?? customsFromIntl(locale));
    return found;
  };
  // Getters, so that a command that needs none of these never starts Intl.
  return {
    locale,
    get twelveHours() {
      return options.clock === null ? customs().twelveHours : options.clock === '12';
    },
    get firstDay() {
      const chosen = WEEKDAY_NAMES.findIndex((name) => name.toLowerCase() === options['first-day']);
      return chosen < 0 ? customs().firstDay : (chosen as Weekday);
    },
    get dateOrder() {
      return options['date-order'] ?? customs().dateOrder;
    },
  };
}
