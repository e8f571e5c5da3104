import type { ViewInput } from '../../../model/agenda/filtered-source.ts';
import { readChoice } from '../../../model/input/choices.ts';
import { KINDS, PRIORITIES, SECURITY_LEVELS } from '../../../model/item/item.ts';
import { COLUMNS, SORT_FIELDS } from '../../../model/list/list-shape.ts';
import type { Violations } from '../../../model/violation.ts';
import { type FlagValues, listFlag, switchFlag, valueFlag } from '../../command.ts';
import type { Context } from '../../context.ts';

/** Whose items, and which of them. Their values are a `ViewInput`, once `viewInput` has added `-c`. */
export const FILTER_FLAGS = {
  filter: valueFlag('NAME', 'only what this saved filter shows', { complete: 'filter' }),
  kind: listFlag('KIND', 'only appointments, meetings, tasks or events', { complete: KINDS, commas: true }),
  category: listFlag('NAME', 'only this category', { complete: 'category' }),
  notCategory: listFlag('NAME', 'not this category', { complete: 'category' }),
  match: valueFlag('TEXT', 'only items with these words in their title, place, details or people'),
  location: listFlag('TEXT', 'only items with this in their location or room'),
  priority: listFlag('PRIORITY', 'only must, optional, or tasks of a priority: 1, 1-3', { complete: PRIORITIES }),
  security: listFlag('LEVEL', 'only this security level', { complete: SECURITY_LEVELS }),
  attendee: listFlag('WHO', 'only meetings with this user, group, name or address', { complete: 'attendee' }),
  recurring: switchFlag('only items that repeat'),
  completed: switchFlag('only completed tasks'),
  open: switchFlag('no completed tasks'),
  cancelled: switchFlag('cancelled items as well'),
  of: listFlag('WHO', 'the calendar of a user, group or room, instead of yours', { complete: 'attendee' }),
};

export const OUTPUT_FLAGS = {
  template: valueFlag('TEXT', 'a line of your own for each item, as "{time} {title}"'),
  watch: switchFlag('keep running, and show it again whenever it changes'),
};

export const VIEW_FLAGS = { ...FILTER_FLAGS, ...OUTPUT_FLAGS };

export const RANGE_FLAGS = {
  from: valueFlag('DATE', 'the first day (default: today)'),
  to: valueFlag('DATE', 'the last day'),
};

export const SHAPE_FLAGS = {
  sort: valueFlag('FIELDS', `sort by these, with - to reverse one: ${SORT_FIELDS.join(', ')}`, {
    complete: SORT_FIELDS,
    commas: true,
  }),
  columns: valueFlag('NAMES', `show these columns: ${COLUMNS.join(', ')}`, { complete: COLUMNS, commas: true }),
  limit: valueFlag('N', 'show no more than this many'),
};

const WEEK_LAYOUTS = ['timetable', 'lists'] as const;

export const LAYOUT_FLAG = {
  layout: valueFlag('LAYOUT', 'draw a week as a timetable (the default) or as lists', { complete: WEEK_LAYOUTS }),
};

/** Reports `layout-invalid`. */
export function readLayout(text: string | undefined, violations: Violations): (typeof WEEK_LAYOUTS)[number] | null {
  return readChoice(text ?? 'timetable', WEEK_LAYOUTS, ['layout-invalid', 'a layout'], violations.at('layout'));
}

export type ViewFlags = FlagValues<typeof VIEW_FLAGS>;

export function viewInput<T extends Partial<FlagValues<typeof FILTER_FLAGS>>>(
  context: Context,
  flags: T,
): T & ViewInput {
  return { ...flags, calendars: context.flags.calendar };
}
