import { INPUT_WORDS } from '../../format/field-words.ts';
import type { InputOf } from '../../model/item/fields.ts';
import type { Kind } from '../../model/item/item.ts';
import { type ItemInput, isRepeatable, kindsTaking } from '../../model/item/item-input.ts';
import { ON_HOLIDAY } from '../../model/item/on-holiday.ts';
import { REPEATS } from '../../model/scheduling/fields/read-pattern.ts';
import { type Flag, listFlag, type Operand, switchFlag, UsageError, valueFlag } from '../command.ts';
import { INTERACTIVE_FLAG } from '../prompt/ask.ts';

export const TITLE_OPERAND: Operand = { syntax: '[title]', help: 'what it is called' };

export const ZONE_FLAG = {
  zone: valueFlag('ZONE', 'the zone whose clock it keeps, or floating (default: yours)', { complete: 'zone' }),
};

export const TIMED_FLAGS = {
  date: valueFlag('DATE', 'the day: 2027-03-04, "4 mar", fri, +3d'),
  time: valueFlag('TIME', 'when it starts: 14:30, 2:30pm, noon'),
  duration: valueFlag('LENGTH', 'how long it lasts: 45m, 1h30m'),
  endTime: valueFlag('TIME', 'when it ends, instead of a duration'),
  endDate: valueFlag('DATE', 'the day on which it ends'),
  ...ZONE_FLAG,
  endZone: valueFlag('ZONE', 'the zone it ends in, in which --end-time is read', { complete: 'zone' }),
};

const REPEAT_FLAGS = {
  repeat: valueFlag('HOW', 'daily, weekdays, weekly, biweekly, monthly, yearly, or in words: "every other fri"', {
    complete: REPEATS,
  }),
  every: valueFlag('N', 'repeat every N days, weeks, months or years'),
  on: valueFlag('DAYS', 'the days to repeat on: mon,wed or 2nd-tue, last-fri or 1,15 or last', { twice: 'joined' }),
  until: valueFlag('DATE', 'the last day of the series'),
  count: valueFlag('N', 'how many times it takes place'),
  rrule: valueFlag('RULE', 'an iCalendar rule, instead of --repeat'),
  onHoliday: valueFlag('WHAT', 'on a public holiday: skip, or the working day before or after', {
    complete: [...ON_HOLIDAY, 'keep'],
  }),
  dates: valueFlag('DATES', 'just these days, as one item: "4 mar,9 mar,2 apr"', { twice: 'joined' }),
};

type FieldFlags = { readonly [N in InputOf | 'anyRoom']: Flag<NonNullable<ItemInput[N]> | undefined> };

/** The flags for all but the times of a new item of this kind, or with no kind for those of a change. */
export function itemFlags(kind: Kind | null): FieldFlags & typeof REPEAT_FLAGS & typeof INTERACTIVE_FLAG {
  const flags: Record<string, Flag> = {};
  for (const name of Object.keys(INPUT_WORDS) as InputOf[]) {
    const words = kind === null || kindsTaking(name).includes(kind) ? INPUT_WORDS[name].flag(kind) : null;
    if (!words) continue;
    // A list that is not given is left out, since an older host refuses a field that it does not know.
    flags[name] = isRepeatable(name) ? { ...listFlag(...words), absent: undefined } : valueFlag(...words);
    if (name === 'room') flags.anyRoom = switchFlag('book any room that is free');
  }
  return { ...(flags as FieldFlags), ...REPEAT_FLAGS, ...INTERACTIVE_FLAG };
}

/** The title, which is an operand or a flag. */
export function titleFrom([operand]: readonly string[], flag: string | undefined): string | undefined {
  if (operand !== undefined && flag !== undefined) throw new UsageError('The title is given twice: leave out --title.');
  return operand ?? flag;
}
