import { whenOf } from '../../model/agenda/occurrence.ts';
import type { FoundTimes, Strip } from '../../model/scheduling/finder/find-times.ts';
import { type PlainDate, weekdayOf } from '../../model/time/plain-date.ts';
import type { TimeSpan } from '../../model/time/spans.ts';
import { HOUR, type TimeOfDay, timeOf, wallTime } from '../../model/time/wall-time.ts';
import { dateAt, ianaZone, instantOf, isoInstant, wallTimeAt, type Zone } from '../../model/time/zone.ts';
import { counted, listed } from '../../model/wording.ts';
import type { Display } from '../display.ts';
import { dayHours } from '../layout/time-rows.ts';
import { shortId } from '../occurrence/occurrence-line.ts';
import { fit, pad, spaces, truncate, widest, width, wrap } from '../text/cells.ts';
import { printable } from '../text/printable.ts';
import { formatDate, formatTime, formatWhen, weekdayName } from '../words/time-words.ts';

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
function scaleOf({ times }: FoundTimes, room: number, { zone, options }: Display): Scale {
  const { from, to } = dayHours(options);
  const starts = times.map(({ start }) => timeOf(wallTimeAt(start, zone)));
  const ends = times.map(({ start, end }, index) => (starts[index] ?? 0) + end - start);
  const first = Math.floor(Math.min(from, ...starts) / HOUR);
  const hours = Math.min(24, Math.ceil(Math.max(to, ...ends) / HOUR)) - first;
  return { first, hours, cells: CELLS_AN_HOUR.find((cells) => cells * hours <= room) ?? 1 };
}

function cellSpans(day: PlainDate, { first, hours, cells }: Scale, { zone }: Display): TimeSpan[] {
  const at = (index: number) => instantOf(wallTime(day, (first * HOUR + (index * HOUR) / cells) as TimeOfDay), zone);
  return Array.from({ length: hours * cells }, (_, index) => ({ start: at(index), end: at(index + 1) }));
}

const touches = (spans: readonly TimeSpan[], cell: TimeSpan): boolean =>
  spans.some(({ start, end }) => start < cell.end && cell.start < end);

function ruler({ first, hours, cells }: Scale, { conventions }: Display): string {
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

function stripOf({ busy, optional, off }: Strip, cells: readonly TimeSpan[], { paint }: Display): string {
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
function formatStrips(found: FoundTimes, display: Display): string {
  const { paint } = display;
  const names = [...found.strips.map(({ name }) => name), ...found.unknownAvailability].map(printable);
  const title = (day: PlainDate): string => formatDate(day, display, { year: false });
  const nameWidth = Math.min(WIDEST_NAME, widest([...names.map((name) => `  ${name}`), ...found.days.map(title)]));
  const scale = scaleOf(found, display.width - nameWidth - 2, display);
  const row = (name: string, rest: string): string =>
    truncate(`${fit(name, nameWidth)}  ${rest}`.trimEnd(), display.width);

  const ranked = [...new Set(found.times.map(({ start }) => dateAt(start, display.zone)))].slice(0, MOST_DAYS);
  const blocks = found.days
    .filter((day) => ranked.includes(day))
    .map((day) => {
      const cells = cellSpans(day, scale, display);
      return [
        row(paint.bold(title(day)), paint.dim(ruler(scale, display))),
        ...found.strips.map((strip) => row(`  ${printable(strip.name)}`, stripOf(strip, cells, display))),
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
  return [
    ...blocks,
    ...wrap(legend.filter(Boolean).join(spaces(3)), display.width).map((line) => paint.dim(line)),
  ].join('\n');
}

type Time = FoundTimes['times'][number];

const NAMED_IN_A_ZONE = 3;

/** A public contract: fields may be added, never changed or removed. */
export function foundTimesJson({ times, unknownAvailability }: FoundTimes, zone: Zone): unknown {
  return {
    times: times.map(({ number, start, end, room, displaces }) => ({
      number,
      start: isoInstant(start, zone),
      end: isoInstant(end, zone),
      room,
      displaces,
    })),
    unknownAvailability,
  };
}

/** Thu 4 Mar 2027, 09:30–10:15. */
export function timeWords({ start, end }: Time, display: Display): string {
  const timing = { start: { type: 'instant', seconds: start }, end: { type: 'instant', seconds: end } } as const;
  return formatWhen(whenOf({ ...timing, original: null }, display.zone), display);
}

/** "17:30 for mei": the start on the clocks of those whose zone differs from the viewer's. */
function localTimes({ start }: Time, { strips }: FoundTimes, display: Display): string[] {
  const people = new Map<string, string[]>();
  for (const { name, zone: id } of strips) {
    const zone = id === null || id === display.zone.id ? null : ianaZone(id);
    if (!zone || zone.offsetAt(start) === display.zone.offsetAt(start)) continue;
    const day = dateAt(start, zone);
    const weekday =
      day === dateAt(start, display.zone) ? '' : `${weekdayName(weekdayOf(day), display.conventions, 'short')} `;
    const clock = weekday + formatTime(start, { ...display, zone });
    people.set(clock, [...(people.get(clock) ?? []), name]);
  }
  return [...people].map(([clock, names]) => {
    const more = names.length - NAMED_IN_A_ZONE;
    return `${clock} for ${listed(more > 1 ? [...names.slice(0, NAMED_IN_A_ZONE), `${more} more`] : names)}`;
  });
}

function remarks(time: Time, found: FoundTimes, display: Display): string[] {
  const displaced = time.displaces.map(({ user, id }) => (id === null ? user : `${user} (${shortId(id, display)})`));
  return [
    time.room === null ? '' : `@ ${time.room}`,
    localTimes(time, found, display).join(', '),
    displaced.length > 0 ? `displaces ${listed(displaced)}` : '',
  ].map(printable);
}

/** The numbered times and, on a terminal, who is busy when. Piped, it is one line a time, with tabs between. */
export function formatFoundTimes(found: FoundTimes, display: Display): string {
  const { paint, isTerminal } = display;
  const { times } = found;
  if (!isTerminal) {
    return times
      .map((time) => [time.number, timeWords(time, display), ...remarks(time, found, display)].join('\t').trimEnd())
      .join('\n');
  }
  const numberWidth = String(times.length).length + 1;
  const whenWidth = widest(times.map((time) => timeWords(time, display)));
  const lines = times.flatMap((time) => {
    const head = `${paint.bold.green(pad(String(time.number), numberWidth, 'right'))}  ${pad(timeWords(time, display), whenWidth)}`;
    const said = remarks(time, found, display).filter(Boolean).join('  ');
    if (said === '') return head.trimEnd();
    if (width(head) + 2 + width(said) <= display.width) return `${head}  ${paint.dim(said)}`;
    const indent = spaces(numberWidth + 4);
    return [
      head.trimEnd(),
      ...wrap(said, Math.max(10, display.width - indent.length)).map((line) => indent + paint.dim(line)),
    ];
  });
  return [paint.bold('Possible times'), ...lines, '', formatStrips(found, display)].join('\n');
}
