import type { Agenda, AgendaDay } from '../../model/agenda/agenda.ts';
import type { Occurrence } from '../../model/agenda/occurrence.ts';
import { periodRange, weekNumber, weekStarts } from '../../model/agenda/period.ts';
import { groupBy } from '../../model/grouping.ts';
import {
  addDays,
  addMonths,
  type DateRange,
  dateParts,
  type PlainDate,
  weekdayOf,
} from '../../model/time/plain-date.ts';
import { grouped } from '../../model/wording.ts';
import type { Display } from '../display.ts';
import { isBar } from '../layout/week-lines.ts';
import { colorOf, markedTitle } from '../occurrence/occurrence-line.ts';
import { type Html, html } from '../text/printable.ts';
import { holidayText } from '../view/heading.ts';
import { monthName, weekdayName } from '../words/time-words.ts';
import { colorStyle, entry, type Label, labelText } from './entries.ts';
import { lineCount, lineHeight, type Size, sum } from './style.ts';

const WEEK = [0, 1, 2, 3, 4, 5, 6];
const MOST_DOTS = 4;
const POINTS = 6.5;
const GAP = { across: 7, down: 2 };
/** Of a month's name with its weekdays, and of each week. */
const HEIGHTS = { head: 11, week: 5.2 };

/** Tinted by what lasts all day, with a dot for each colour of the rest. */
function dayCell({ date, items, holidays }: AgendaDay, display: Display): Html {
  const bar = items.find(isBar);
  const colors = [...new Set(items.filter((item) => item !== bar).map((item) => colorOf(item, display)))];
  const dots = colors.slice(0, MOST_DOTS).map((color) => html`<i style="${colorStyle(color)}"></i>`);
  const tint = bar !== undefined && html` class="tinted" style="${colorStyle(colorOf(bar, display))}"`;
  const { day } = dateParts(date);
  return html`<td${tint}>${holidays ? html`<b class="holiday">${day}</b>` : day}<span class="dots">${dots}</span></td>`;
}

/** The month's items, with each series once, as many as there are lines for. Whole days go first. */
function listOf(items: readonly Occurrence[], month: DateRange, room: Size, display: Display): Html[] {
  const series = groupBy(items, (item) => (item.id === null ? item : `${item.id} ${item.title}`));
  const daysOf = ({ when }: Occurrence): string => {
    if (when.type === 'undated') return '';
    const [first, last] = [Math.max(when.first, month.from), Math.min(when.last, month.to)];
    return [...new Set([first, last])].map((date) => date - month.from + 1).join('–');
  };
  const all = [...series.values()].map(([item, ...more]) => {
    const time = more.length < 5 ? [item, ...more].map(daysOf).join(', ') : `${grouped(more.length + 1)} ×`;
    const label: Label = { time, title: markedTitle(item), note: '' };
    return { item, label, count: more.length + 1, lines: lineCount(labelText(label), room.width - 4, POINTS) };
  });
  let free = Math.floor(room.height / lineHeight(POINTS));
  if (sum(all.map(({ lines }) => lines)) > free) free--;
  const rank = ({ item }: (typeof all)[number]): number => (isBar(item) ? 0 : item.recurring ? 2 : 1);
  const shown = new Set<unknown>();
  for (const one of all.toSorted((a, b) => rank(a) - rank(b))) {
    if (one.lines > free) continue;
    free -= one.lines;
    shown.add(one);
  }
  const rest = sum(all.filter((one) => !shown.has(one)).map(({ count }) => count));
  const lines = all.filter((one) => shown.has(one)).map(({ item, label }) => entry('line', item, label, display));
  return rest === 0
    ? lines
    : [
        ...lines,
        html`<div class="more">${shown.size > 0 && 'and '}${grouped(rest)} ${shown.size > 0 ? 'more' : 'in all'}</div>`,
      ];
}

function smallMonth(agenda: Agenda, first: PlainDate, room: Size, display: Display): Html {
  const { conventions, options } = display;
  const month = periodRange('month', first, conventions);
  const days = agenda.days.slice(month.from - agenda.from, month.to - agenda.from + 1);
  const weeks = weekStarts(month, conventions.firstDay);
  const numbered = options['week-numbers'];
  const names = WEEK.map((index) => weekdayName(weekdayOf(addDays(weeks[0] ?? first, index)), conventions, 'short'));
  const rows = weeks.map((from) => {
    const cells = WEEK.map((index) => days[from + index - first]).map((day) =>
      day ? dayCell(day, display) : html`<td></td>`,
    );
    return html`<tr>${numbered && html`<th>${weekNumber(from)}</th>`}${cells}</tr>\n`;
  });
  const holidays = days
    .flatMap((day) => (day.holidays ? `${day.date - first + 1} ${holidayText(day)}` : []))
    .join(' · ');
  const named = holidays ? lineCount(holidays, room.width, POINTS) * lineHeight(POINTS) : 0;
  const below = { width: room.width, height: room.height - HEIGHTS.head - weeks.length * HEIGHTS.week - named };
  return html`<section style="min-height:${room.height.toFixed(1)}mm"><h2>${monthName(dateParts(first).month, conventions)}</h2>
<table><tr>${numbered && html`<th></th>`}${names.map((name) => html`<th>${name}</th>`)}</tr>\n${rows}</table>
${holidays !== '' && html`<div class="holiday">${holidays}</div>`}${listOf([...new Set(days.flatMap(({ items }) => items))], month, below, display)}</section>\n`;
}

/** Twelve small months. Each names what it has room for, and counts the rest. */
export function yearGrid(agenda: Agenda, room: Size, display: Display): Html {
  const each = { width: (room.width - 2 * GAP.across) / 3, height: (room.height - 3 * GAP.down) / 4 };
  const months = Array.from({ length: 12 }, (_, index) =>
    smallMonth(agenda, addMonths(agenda.from, index), each, display),
  );
  return html`<main class="year" style="font-size:${POINTS}pt;gap:${GAP.down}mm ${GAP.across}mm">${months}</main>`;
}
