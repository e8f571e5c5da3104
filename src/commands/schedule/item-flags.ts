import { PRIORITIES, SECURITY_LEVELS } from '../../model/item/item.ts';
import { SHOW_AS, STATUSES } from '../../model/scheduling/fields/read-choices.ts';
import { REPEATS } from '../../model/scheduling/fields/read-pattern.ts';
import { listFlag, type Operand, switchFlag, UsageError, valueFlag } from '../command.ts';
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
};

export const PLACE_FLAGS = {
  location: valueFlag('TEXT', 'where it takes place'),
  room: valueFlag('NAME[/NUMBER]', 'book this room', { complete: 'room', twice: 'refused' }),
  anyRoom: switchFlag('book any room that is free'),
};

export const ATTENDANCE_FLAGS = {
  priority: valueFlag('PRIORITY', 'must (default) or optional', { complete: PRIORITIES }),
  status: valueFlag('STATUS', 'confirmed (default), tentative or cancelled', { complete: STATUSES }),
  showAs: valueFlag('STATE', 'whether its time is busy (default) or free', { complete: SHOW_AS }),
};

/** What every kind of item has. */
export const ITEM_FLAGS = {
  title: valueFlag('TEXT', 'the title'),
  category: valueFlag('NAME', 'its category; a new name makes one', { complete: 'category', twice: 'refused' }),
  security: valueFlag('LEVEL', 'what others see: public, title-only, confidential or private', {
    complete: SECURITY_LEVELS,
  }),
  details: valueFlag('TEXT', 'notes of any length'),
  remind: listFlag('BEFORE[:KIND]', 'remind by screen, beep or email: 15m, 1d:email, none'),
  repeat: valueFlag('HOW', 'daily, weekdays, weekly, biweekly, monthly or yearly', { complete: REPEATS }),
  every: valueFlag('N', 'repeat every N days, weeks, months or years'),
  on: valueFlag('DAYS', 'the days to repeat on: mon,wed or 2nd-tue, last-fri or 1,15 or last', { twice: 'joined' }),
  until: valueFlag('DATE', 'the last day of the series'),
  count: valueFlag('N', 'how many times it takes place'),
  rrule: valueFlag('RULE', 'an iCalendar rule, instead of --repeat'),
  ...INTERACTIVE_FLAG,
};

/** The title, which is an operand or a flag. */
export function titleFrom([operand]: readonly string[], flag: string | undefined): string | undefined {
  if (operand !== undefined && flag !== undefined) throw new UsageError('The title is given twice: leave out --title.');
  return operand ?? flag;
}
