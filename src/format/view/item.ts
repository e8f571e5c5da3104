import { belongsTo } from '../../model/access/rights.ts';
import { type Occurrence, whenOf } from '../../model/agenda/occurrence.ts';
import type { ItemRelations } from '../../model/agenda/read-item.ts';
import type { ItemDetail } from '../../model/agenda/read-occurrence.ts';
import { type OnHoliday, onHolidayOf } from '../../model/item/on-holiday.ts';
import { MINUTE } from '../../model/time/wall-time.ts';
import { ianaZone, type Zone } from '../../model/time/zone.ts';
import { counted } from '../../model/wording.ts';
import type { Display } from '../display.ts';
import { fieldLines, type Shown } from '../field-words.ts';
import { markedTitle, painterOf, shortId } from '../occurrence/occurrence-line.ts';
import { pad, widest, wrap } from '../text/cells.ts';
import { printable, printableLines } from '../text/printable.ts';
import { ruleWords } from '../words/rule-words.ts';
import { formatDuration, formatInstant, formatNearDate, formatWhen } from '../words/time-words.ts';

/** A label, and its raw lines. */
export type ItemField = readonly [label: string, lines: readonly string[]];

function whenWords({ when, kind }: Occurrence, display: Display): string {
  const words = formatWhen(when, display);
  if (when.type === 'undated' || kind === 'task' || when.end === when.start) return words;
  if (when.type === 'timed') return `${words} (${formatDuration((when.end - when.start) / MINUTE)})`;
  return `${words} (${when.first === when.last ? 'all day' : counted(when.last - when.first + 1, 'day')})`;
}

/** The same time in the item's own zone and in the second zone, where their clocks differ from the viewer's. */
function elsewhere({ occurrence: { when }, zone: own, endZone }: ItemDetail, display: Display): string[] {
  if (when.type !== 'timed') return [];
  const start = { type: 'instant', seconds: when.start } as const;
  const end = { type: 'instant', seconds: when.end } as const;
  const ownZone = endZone || own === null || own === 'UTC' || own === display.zone.id ? null : ianaZone(own);
  return [...new Set([ownZone, display.secondZone])]
    .filter((zone): zone is Zone => zone !== null && zone.offsetAt(when.start) !== display.zone.offsetAt(when.start))
    .map((zone) => `${formatWhen(whenOf({ start, end, original: null }, zone), { ...display, zone })} in ${zone.id}`);
}

/** Of something that ends in another zone, its start and its end, each on the clocks of its own place. */
function localEnds({ occurrence: { when }, zone, endZone }: ItemDetail, display: Display): Shown[] {
  if (when.type !== 'timed' || !endZone) return [];
  const there = (bound: 'start' | 'end', name: string | null): string | null => {
    const own = name === null ? null : ianaZone(name);
    return own && `${formatInstant(when[bound], { ...display, zone: own })} in ${own.id}`;
  };
  return [
    ['Starts', there('start', zone)],
    ['Ends', there('end', endZone)],
  ];
}

const DATES_SHOWN = 40;

function datesWords({ dates = [] }: ItemDetail, display: Display): string {
  const shown = dates.slice(0, DATES_SHOWN).map((date) => formatNearDate(date, display));
  return shown.join(', ') + (dates.length > shown.length ? ` and ${dates.length - shown.length} more` : '');
}

const HOLIDAY_WORDS: Readonly<Record<OnHoliday, string>> = {
  skip: 'but not on',
  before: 'or the working day before, on',
  after: 'or the working day after, on',
  recount: 'not counting',
};

function holidayWords({ occurrence, rule }: ItemDetail): string | null {
  const asked = rule && onHolidayOf(occurrence);
  return asked && `${HOLIDAY_WORDS[asked.how]} the holidays of ${asked.region}`;
}

/** The fields that have something to say, in the order in which to show them. */
export function itemFields(detail: ItemDetail, display: Display, relations: ItemRelations = {}): ItemField[] {
  const { occurrence, rule } = detail;
  const { kind, owner, login = owner, calendar } = occurrence;
  const { next, parent, subtasks = [] } = relations;
  const fields: Shown[] = [
    [kind === 'task' ? 'Due' : 'When', whenWords(occurrence, display), ...elsewhere(detail, display)],
    ...localEnds(detail, display),
    ['Repeats', rule ? ruleWords(rule, display) : occurrence.recurring && 'on chosen dates', holidayWords(detail)],
    ['Dates', datesWords(detail, display)],
    ['Next', next && next.original?.seconds !== occurrence.original?.seconds && formatWhen(next.when, display)],
    ...fieldLines(occurrence, { display, reminders: detail.reminders, parent }),
    ['Subtasks', ...subtasks.map((task) => `${shortId(task.id, display)}  ${markedTitle(task)}`)],
    ['Calendar', belongsTo(display.user, { owner }) ? calendar : [login, calendar].filter(Boolean).join('/')],
  ];
  const details = occurrence.details?.trim();
  return [
    ...fields.map(([label, ...lines]): ItemField => [label, lines.filter((line): line is string => Boolean(line))]),
    ['Details', details ? printableLines(details) : []] as const,
  ].filter(([, lines]) => lines.length > 0);
}

/** A link that is broken into lines cannot be clicked or copied, so the terminal is left to fold it. */
const LINK = /^[a-z.-]+:\/\S+$/i;

/** Everything about one item: its title, kind and id, then a field a line. Wrapped on a terminal. */
export function formatItem(detail: ItemDetail, display: Display, relations: ItemRelations = {}): string {
  const { occurrence } = detail;
  const { paint } = display;
  const fields = itemFields(detail, display, relations);
  const labelWidth = widest(fields.map(([label]) => label));
  const wrapped = (line: string, taken: number): string[] =>
    display.isTerminal && !LINK.test(line) ? wrap(line, Math.max(10, display.width - taken)) : [line];

  const tag = `${occurrence.kind} ${shortId(occurrence.id, display)}`.trim();
  const title = wrapped(markedTitle(occurrence), tag.length + 2).map((line) => painterOf(occurrence, display)(line));
  const body = fields.flatMap(([label, lines]) =>
    lines
      .flatMap((line) => wrapped(printable(line), labelWidth + 4))
      .map((line, index) =>
        `  ${index === 0 ? paint.dim(pad(label, labelWidth)) : pad('', labelWidth)}  ${line}`.trimEnd(),
      ),
  );
  return [`${paint.bold(title.join('\n'))}  ${paint.dim(tag)}`, ...body].join('\n');
}
