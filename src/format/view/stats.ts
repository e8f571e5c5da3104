import type { Stats, StatsRow, Tally } from '../../model/agenda/stats.ts';
import { isoDate } from '../../model/time/plain-date.ts';
import { capitalized, counted, grouped } from '../../model/wording.ts';
import type { Display } from '../display.ts';
import { colorPainter, hexColor } from '../occurrence/occurrence-line.ts';
import { fit, fitted, pad, widest } from '../text/cells.ts';
import { printable } from '../text/printable.ts';
import { formatDateRange } from '../words/time-words.ts';
import { aside, captionOf, heading, paragraphs } from './heading.ts';

const LONGEST_BAR = 48;
const SHORTEST_BAR = 6;
const LONGEST_NAME = 24;

const tallyJson = ({ from, to, rows, tasks }: Tally) => ({ from: isoDate(from), to: isoDate(to), rows, tasks });

export function statsJson(stats: Stats) {
  return { ...tallyJson(stats), previous: stats.previous && tallyJson(stats.previous) };
}

/** Hours never become days here, and the minutes always show, so that a column of them lines up. */
const hours = (minutes: number): string =>
  `${grouped(Math.floor(minutes / 60))}h ${String(minutes % 60).padStart(2, '0')}m`;

function change(now: number, before: number | undefined, words: (amount: number) => string): string {
  if (before === undefined) return '';
  return now === before ? 'same' : (now > before ? '+' : '-') + words(Math.abs(now - before));
}

type Compared = StatsRow & { readonly before: number | undefined };

/** A week is set against the one before it. What had hours only in the period before gets a row too. */
function comparedRows({ by, rows, previous }: Stats): Compared[] {
  if (by === 'week') return rows.map((row, at) => ({ ...row, before: rows[at - 1]?.minutes }));
  const earlier = new Map(previous?.rows.map((row) => [row.name.toLowerCase(), row]));
  const names = new Set(rows.map(({ name }) => name.toLowerCase()));
  const gone = [...earlier].flatMap(([key, { name }]) => (names.has(key) ? [] : { name, minutes: 0, count: 0 }));
  return [...rows, ...gone].map((row) => ({
    ...row,
    before: previous ? (earlier.get(row.name.toLowerCase())?.minutes ?? 0) : undefined,
  }));
}

function figures({ minutes, count, before }: Compared, total: number): string[] {
  const share = total > 0 ? `${Math.round((100 * minutes) / total)}%` : '';
  return [hours(minutes), share, grouped(count), change(minutes, before, hours)];
}

function colorOfRow({ by }: Stats, name: string, { categoryColors, calendars }: Display): string | null {
  if (by === 'category') return categoryColors.get(name.toLowerCase()) ?? null;
  return by === 'calendar' ? hexColor(calendars.find((one) => one.name === name)?.settings.color) : null;
}

function tableLines(stats: Stats, rows: readonly Compared[], display: Display): string[] {
  const { bold, dim } = display.paint;
  const total = { name: 'Total', minutes: stats.minutes, count: stats.count, before: stats.previous?.minutes };
  const head = ['Hours', 'Share', 'Items', stats.previous ? 'Change' : ''];
  const all = [head, ...[...rows, total].map((row) => figures(row, stats.minutes))];
  const widths = head.map((_, column) => widest(all.map((cells) => cells[column] ?? '')));
  const numbers = all.map((cells) => cells.map((cell, at) => pad(cell, widths[at] ?? 0, 'right')).join('  '));
  const names = [capitalized(stats.by), ...[...rows, total].map(({ name }) => printable(name))];
  const room = display.width - widest(numbers) - 4;
  const nameCells = Math.max(4, Math.min(widest(names), LONGEST_NAME, room - SHORTEST_BAR));
  const barCells = Math.max(0, Math.min(LONGEST_BAR, room - nameCells));
  const most = rows.reduce((longest, { minutes }) => Math.max(longest, minutes), 1);
  return names.map((name, at) => {
    const row = rows[at - 1];
    const line = `${fit(name, nameCells)}  ${numbers[at]}`;
    if (!row) return fitted(at === 0 ? dim(line) : bold(line), display);
    const bar = '━'.repeat(Math.ceil((barCells * row.minutes) / most));
    return fitted(`${line}  ${colorPainter(colorOfRow(stats, row.name, display), display)(bar)}`, display);
  });
}

function taskLines({ tasks, previous }: Stats, display: Display): string[] {
  const parts = (['done', 'overdue'] as const).map((state) => {
    const difference = change(tasks[state], previous?.tasks[state], grouped);
    return `${grouped(tasks[state])} ${state}${difference && display.paint.dim(` (${difference})`)}`;
  });
  return [fitted(`${display.paint.bold('Tasks')}  ${parts.join(', ')}`, display)];
}

function remarks({ by, previous, overlap, uncounted }: Stats, display: Display): string[] {
  const weeks = by === 'week' ? ', and each week is set against the last' : '';
  return [
    previous && `Changes are against ${formatDateRange(previous, display)}${weeks}.`,
    overlap > 0 && `Items that overlap count in full, which adds ${hours(overlap)}.`,
    uncounted > 0 && `Not counted: ${counted(uncounted, 'item')}, all-day, marked as free or subscribed to.`,
  ].flatMap((text) => (text ? aside(text, display) : []));
}

/** A row for each group, with a bar as long as its hours; then the tasks. A pipe gets the same. */
export function formatStats(stats: Stats, display: Display): string {
  const rows = comparedRows(stats);
  return paragraphs([
    heading('Where the time went', [formatDateRange(stats, display), captionOf(stats)], display),
    rows.length > 0 ? tableLines(stats, rows, display) : [fitted('No appointment or meeting took any time.', display)],
    taskLines(stats, display),
    remarks(stats, display),
  ]);
}
