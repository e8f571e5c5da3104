import { addDays, daysInMonth, type PlainDate, plainDate, type Weekday } from '../../time/plain-date.ts';
import { nearestWeekday } from '../plain-spelling.ts';
import { either, map, maybe, optional, type Parser, rule, table, word } from './parser.ts';
import { type Days, oneDay, step, type When, year, yearly } from './periods.ts';

type InYear = (year: number) => Days;

/** Western Easter Sunday, by the Gregorian computus. */
function easter(inYear: number): PlainDate {
  const [golden, century] = [inYear % 19, Math.floor(inYear / 100)];
  const correction = century - Math.floor(century / 4) - Math.floor((8 * century + 13) / 25);
  const age = (19 * golden + 15 + correction) % 30;
  const fullMoon = plainDate(inYear, 3, 21 + age - Number(age === 29 || (age === 28 && golden > 10)));
  return nearestWeekday(0, { from: addDays(fullMoon, 1), direction: 1 });
}

const fixed =
  (month: number, day: number): InYear =>
  (inYear) =>
    oneDay(plainDate(inYear, month, day));

const fromEaster =
  (days: number): InYear =>
  (inYear) => ({ ...oneDay(addDays(easter(inYear), days)), pattern: null });

/** The last such weekday has the ordinal -1. */
const nth =
  (ordinal: number, weekday: Weekday, month: number, daysLater = 0): InYear =>
  (inYear) => {
    const from = plainDate(inYear, month, ordinal > 0 ? 7 * ordinal - 6 : daysInMonth(inYear, month) - 6);
    const pattern = daysLater === 0 ? { byMonth: [month], byDay: [{ weekday, ordinal }] } : null;
    return { ...oneDay(addDays(nearestWeekday(weekday, { from, direction: 1 }), daysLater)), pattern };
  };

const SAINT = '(?:st |saint )';
const CHRISTMAS = '(?:christmas|x-?mas)';
const MOTHERING_SUNDAY = fromEaster(-21);

/** The days that have one date wherever English is spoken, or that only one country has. */
const DAYS: Readonly<Record<string, InYear>> = {
  "new year'?s? eve|nye|hogmanay": fixed(12, 31),
  "(?<!(?:the|chinese|lunar|jewish|persian) )new year(?:'?s?(?: day)?)": fixed(1, 1),
  epiphany: fixed(1, 6),
  '(?:mlk|martin luther king)(?: jr)? day': nth(3, 1, 1),
  'burns night': fixed(1, 25),
  'australia day': fixed(1, 26),
  'groundhog day': fixed(2, 2),
  [`${SAINT}?valentine(?:'?s)? day|valentine'?s`]: fixed(2, 14),
  "president'?s'? day": nth(3, 1, 2),
  'shrove tuesday|pancake (?:day|tuesday)|mardi gras': fromEaster(-47),
  'ash wednesday': fromEaster(-46),
  [`${SAINT}(?:patrick|paddy|patty)'?s(?: day)?`]: fixed(3, 17),
  'mothering sunday': MOTHERING_SUNDAY,
  "april fool'?s'?(?: day)?": fixed(4, 1),
  'palm sunday': fromEaster(-7),
  'maundy thursday': fromEaster(-3),
  'good friday': fromEaster(-2),
  '(?:easter|holy) saturday': fromEaster(-1),
  'easter monday': fromEaster(1),
  '(?<!orthodox )easter(?: sunday| day)?': fromEaster(0),
  'ascension(?: day)?': fromEaster(39),
  'whit monday': fromEaster(50),
  'pentecost|whitsun|whit sunday': fromEaster(49),
  'earth day': fixed(4, 22),
  [`${SAINT}george'?s day`]: fixed(4, 23),
  'anzac day': fixed(4, 25),
  'may day': fixed(5, 1),
  '(?:early )?may bank holiday': nth(1, 1, 5),
  'cinco de mayo': fixed(5, 5),
  'memorial day|spring bank holiday': nth(-1, 1, 5),
  juneteenth: fixed(6, 19),
  'canada day': fixed(7, 1),
  'bastille day': fixed(7, 14),
  '(?:august|summer) bank holiday': nth(-1, 1, 8),
  'labor day': nth(1, 1, 9),
  "columbus day|indigenous people'?s'? day|canadian thanksgiving": nth(2, 1, 10),
  "hallowe'?en": fixed(10, 31),
  "all saints'?(?: day)?": fixed(11, 1),
  'bonfire night|guy fawkes(?: night| day)?': fixed(11, 5),
  "veteran'?s'? day|remembrance day|armistice day": fixed(11, 11),
  'remembrance sunday': nth(2, 0, 11),
  'thanksgiving(?: day)?': nth(4, 4, 11),
  'black friday': nth(4, 4, 11, 1),
  'cyber monday': nth(4, 4, 11, 4),
  [`${CHRISTMAS} eve`]: fixed(12, 24),
  [`${CHRISTMAS}(?: day)?`]: fixed(12, 25),
  'boxing day': fixed(12, 26),
};

/** The days that countries keep on different dates. The American one is taken, with a notice. */
const BY_COUNTRY: Readonly<Record<string, InYear>> = {
  "mother'?s'? day": nth(2, 0, 5),
  "father'?s'? day": nth(3, 0, 6),
  'independence day': fixed(7, 4),
  'labour day': nth(1, 1, 9),
};

export const ANY_NAMED_DAY = `(?:${[...Object.keys(DAYS), ...Object.keys(BY_COUNTRY)].join('|')})`;

/** "easter", "next christmas", "thanksgiving 2028". */
export const namedDay: Parser<When> = either(
  rule([optional(step), table(DAYS), optional(year)], (count, inYear, named) => yearly(inYear, named, count)),
  ...Object.entries(BY_COUNTRY).map(([name, inYear]) =>
    rule(
      [maybe('this|next'), word(name), optional(year)],
      (_, said, named): When =>
        (setting) => {
          const isBritish = said.startsWith('mother') && /-(GB|IE)$/.test(setting.conventions.locale ?? '');
          if (!isBritish) setting.note(`Took "${said}" as it is kept in the United States.`);
          return yearly(isBritish ? MOTHERING_SUNDAY : inYear, named)(setting);
        },
    ),
  ),
  map(word('(?<=\\bin )the new year'), () => (setting) => ({
    ...yearly(fixed(1, 1), undefined, 1)(setting),
    unit: 'year',
  })),
);
