import type { Agenda } from '../../model/agenda/agenda.ts';
import type { Occurrence } from '../../model/occurrence/occurrence.ts';
import type { Look } from '../look.ts';
import { markedTitle } from '../occurrence/occurrence-line.ts';
import { colorOf } from '../occurrence/occurrence-style.ts';
import { printable } from '../text/printable.ts';
import { formatDate, formatNearDate, zoneName } from '../words/time-words.ts';
import { colorStyle, entry, type Label, labelText } from './entries.ts';
import { sum, textHeight } from './fit.ts';
import { type Html, html } from './markup.ts';

const POINTS = 7.5;
const COLUMN = 60;

/** A part of the page, with the height to keep free for it. */
export interface Part {
  readonly content: Html | null;
  readonly height: number;
}

/** The overdue tasks and those without a date, in columns. */
export function taskList({ overdue, undated }: Agenda, width: number, look: Look): Part {
  const labelOf = (task: Occurrence): Label => ({
    time: '',
    title: markedTitle(task),
    note:
      task.when.type === 'undated' ? '' : `overdue since ${formatNearDate(task.when.first, look, { weekday: false })}`,
  });
  const tasks = [...overdue, ...undated].map((task) => ({ task, label: labelOf(task) }));
  if (tasks.length === 0) return { content: null, height: 0 };
  const columns = Math.floor(width / COLUMN);
  const heights = tasks.map(({ label }) => textHeight(labelText(label), width / columns - 8, POINTS) + 0.4);
  const tallest = heights.reduce((most, height) => Math.max(most, height));
  const lines = tasks.map(({ task, label }) => entry('line', task, label, look));
  return {
    content: html`<aside style="font-size:${POINTS}pt"><h2>To do</h2><div style="columns:${columns}">${lines}</div></aside>`,
    height: 7 + sum(heights) / columns + (tallest * (columns - 1)) / columns,
  };
}

/** What the colours on the page mean, and when and for which zone it was made. */
export function footer({ occurrences, overdue, undated }: Agenda, width: number, look: Look): Part {
  const meanings = new Map<string, { name: string; color: string }>();
  for (const item of [...occurrences, ...overdue, ...undated]) {
    const color = colorOf(item, look);
    const name = item.categories.find((category) => look.categoryColors.has(category.toLowerCase())) ?? item.calendar;
    if (color !== null && name !== null)
      meanings.set(`${name.toLowerCase()} ${color}`, { name: printable(name), color });
  }
  const keys = [...meanings.keys()].sort().flatMap((key) => meanings.get(key) ?? []);
  const made = `${zoneName(look.zone)} time · as of ${formatDate(look.today, look, { weekday: false })}`;
  const drawn = keys.map(({ name, color }) => html`<bdi style="${colorStyle(color)}"><i></i>${name}</bdi> `);
  return {
    content: html`<footer style="font-size:${POINTS}pt"><div>${drawn}</div><span>${made}</span></footer>`,
    height: 3 + textHeight(keys.map(({ name }) => `......${name}`).join(' ') || '.', width - 60, POINTS),
  };
}
