import type { Application } from '../../app/application.ts';
import type { Display } from '../../format/display.ts';
import type { ViewInput } from '../../model/agenda/filtered-source.ts';
import { COLUMNS, SORT_FIELDS, type Template } from '../../model/agenda/list-shape.ts';
import type { Occurrence } from '../../model/agenda/occurrence.ts';
import { WEEK_LAYOUTS } from '../../model/agenda/views.ts';
import { KINDS, PRIORITIES, SECURITY_LEVELS } from '../../model/item/item.ts';
import type { Zone } from '../../model/time/zone.ts';
import { type FlagValues, listFlag, noEffect, switchFlag, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';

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

export const LAYOUT_FLAG = {
  layout: valueFlag('LAYOUT', 'draw a week as a timetable (the default) or as lists', { complete: WEEK_LAYOUTS }),
};

export type ViewFlags = FlagValues<typeof VIEW_FLAGS>;

export function viewInput<T extends Partial<FlagValues<typeof FILTER_FLAGS>>>(
  context: Context,
  flags: T,
): T & ViewInput {
  return { ...flags, calendars: context.flags.calendar };
}

/** A view as things are at one moment. */
export interface Rendering {
  json(zone: Zone): unknown;
  text(display: Display): string | Promise<string>;
  /** Where there is one, it takes the place of the text, and is filled in for each of the rows. */
  readonly template: Template | null;
  readonly rows: readonly Occurrence[];
}

/** Calls a view's operation. A watched view is called again for each drawing. */
export type View = (app: Application) => Promise<Rendering>;

function templated(rendering: Rendering): Rendering {
  const { template, rows } = rendering;
  if (template === null) return rendering;
  return {
    ...rendering,
    text: async (display) => (await import('../../format/view/template.ts')).formatTemplate(template, rows, display),
  };
}

/** The flags that shape a view's text. JSON takes the place of them all, and a template of the other two. */
const SHAPING = ['template', 'columns', 'layout'] as const;

type ShowFlags = { readonly watch: boolean } & { readonly [key in (typeof SHAPING)[number]]?: string | undefined };

/** Prints the view once, or with `watch` until the program is stopped. */
export async function show(context: Context, flags: ShowFlags, view: View): Promise<void> {
  for (const key of SHAPING.filter((one) => flags[one] !== undefined)) {
    if (context.flags.json) context.notice(noEffect(key, 'with --json'));
    else if (key !== 'template' && flags.template !== undefined) context.notice(noEffect(key, 'with --template'));
  }
  const render: View = async (app) => templated(await view(app));
  if (flags.watch) return (await import('./watch.ts')).watchView(context, render);
  const { json, text } = await render(context.app);
  const { zone } = await context.app.lastWorkspace();
  await context.print(() => json(zone), text);
}
