import type { FoundTimes, Strip } from '../../model/schedule/finder/find-times.ts';
import type { PlainDate } from '../../model/time/plain-date.ts';
import type { TimeSpan } from '../../model/time/spans.ts';
import { HOUR, type TimeOfDay, timeOf, wallTime } from '../../model/time/wall-time.ts';
import { dateAt, instantOf, wallTimeAt } from '../../model/time/zone.ts';
import { counted } from '../../model/wording.ts';
import { dayHours } from '../layout/time-rows.ts';
import type { Look } from '../look.ts';
import { fit, spaces, truncate, widest, wrap } from '../text/cells.ts';
import { printable } from '../text/printable.ts';
import { formatDate } from '../words/time-words.ts';

const MOST_DAYS = 3;
const WIDEST_NAME = 16;
/** Each divides an hour into whole minutes. */
const CELLS_AN_HOUR = [12, 6, 4, 2, 1];
const MARKS = { busy: '█', optional: '▒', free: '·', off: ' ' } as const;

/** The hours that are drawn, and how finely. */
interface Scale {
  readonly first: number;
  readonly hours: number;
  readonly cells: number;
}

/** The hours that a day always shows, and those of every listed time. */
function scaleOf({ times }: FoundTimes, room: number, { zone, options }: Look): Scale {
  const { from, to } = dayHours(options);
  const starts = times.map(({ start }) => timeOf(wallTimeAt(start, zone)));
  const ends = times.map(({ start, end }, index) => (starts[index] ?? 0) + end - start);
  const first = Math.floor(Math.min(from, ...starts) / HOUR);
  const hours = Math.min(24, Math.ceil(Math.max(to, ...ends) / HOUR)) - first;
  return { first, hours, cells: CELLS_AN_HOUR.find((cells) => cells * hours <= room) ?? 1 };
}

function cellSpans(day: PlainDate, { first, hours, cells }: Scale, { zone }: Look): TimeSpan[] {
  const at = (index: number) => instantOf(wallTime(day, (first * HOUR + (index * HOUR) / cells) as TimeOfDay), zone);
  return Array.from({ length: hours * cells }, (_, index) => ({ start: at(index), end: at(index + 1) }));
}

const touches = (spans: readonly TimeSpan[], cell: TimeSpan): boolean =>
  spans.some(({ start, end }) => start < cell.end && cell.start < end);

function ruler({ first, hours, cells }: Scale, { conventions }: Look): string {
  const every = Math.ceil((conventions.twelveHours ? 5 : 3) / cells);
  const labels = Array.from({ length: Math.ceil(hours / every) }, (_, index) => {
    const hour = first + index * every;
    const label = conventions.twelveHours
      ? `${hour % 12 || 12}${hour < 12 ? 'am' : 'pm'}`
      : String(hour).padStart(2, '0');
    return label.padEnd(every * cells);
  });
  return labels.join('').trimEnd();
}

function stripOf({ busy, optional, off }: Strip, cells: readonly TimeSpan[], { paint }: Look): string {
  const marks = cells.map((cell) => {
    if (touches(busy, cell)) return MARKS.busy;
    if (touches(optional, cell)) return MARKS.optional;
    return touches(off, cell) ? MARKS.off : MARKS.free;
  });
  return marks
    .join('')
    .trimEnd()
    .replace(/█+|▒+|·+/g, (run) =>
      (run[0] === MARKS.busy ? paint.red : run[0] === MARKS.optional ? paint.yellow : paint.dim)(run),
    );
}

/** Each listed time's number under the cell in which it starts, where there is room for it. */
function numbersOf({ times }: FoundTimes, cells: readonly TimeSpan[]): string {
  let line = '';
  for (const { number, start } of times.toSorted((a, b) => a.start - b.start)) {
    const index = cells.findIndex((cell) => cell.start <= start && start < cell.end);
    if (index >= line.length + Number(line !== '')) line = line.padEnd(index) + number;
  }
  return line;
}

/** For the first days that have a listed time: who is busy when, as a strip for each person and room. */
export function formatStrips(found: FoundTimes, look: Look): string {
  const { paint } = look;
  const names = [...found.strips.map(({ name }) => name), ...found.unknownAvailability].map(printable);
  const title = (day: PlainDate): string => formatDate(day, look, { year: false });
  const nameWidth = Math.min(WIDEST_NAME, widest([...names.map((name) => `  ${name}`), ...found.days.map(title)]));
  const scale = scaleOf(found, look.width - nameWidth - 2, look);
  const row = (name: string, rest: string): string =>
    truncate(`${fit(name, nameWidth)}  ${rest}`.trimEnd(), look.width);

  const ranked = [...new Set(found.times.map(({ start }) => dateAt(start, look.zone)))].slice(0, MOST_DAYS);
  const blocks = found.days
    .filter((day) => ranked.includes(day))
    .map((day) => {
      const cells = cellSpans(day, scale, look);
      return [
        row(paint.bold(title(day)), paint.dim(ruler(scale, look))),
        ...found.strips.map((strip) => row(`  ${printable(strip.name)}`, stripOf(strip, cells, look))),
        ...found.unknownAvailability.map((email) => row(`  ${printable(email)}`, paint.dim('availability unknown'))),
        row('', paint.bold.green(numbersOf(found, cells))),
      ].join('\n');
    });
  const more = found.days.length - blocks.length;
  const legend = [
    `${MARKS.busy} busy`,
    found.strips.some(({ optional }) => optional.length > 0) && `${MARKS.optional} optional`,
    `${MARKS.free} free`,
    'blank: not at work',
    more > 0 && `(${counted(more, 'more day')} not drawn)`,
  ];
  return [...blocks, ...wrap(legend.filter(Boolean).join(spaces(3)), look.width).map((line) => paint.dim(line))].join(
    '\n',
  );
}
