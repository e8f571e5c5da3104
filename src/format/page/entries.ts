import { belongsTo } from '../../model/access/rights.ts';
import { isOff, type Occurrence } from '../../model/agenda/occurrence.ts';
import type { PlainDate } from '../../model/time/plain-date.ts';
import type { Display } from '../display.ts';
import { isBar } from '../layout/week-lines.ts';
import { colorOf, hexColor, markedTitle, placeOf, stateOf } from '../occurrence/occurrence-line.ts';
import { type Html, html, printable } from '../text/printable.ts';
import { formatNearDate, formatTime, formatTimeSpan } from '../words/time-words.ts';

const NO_COLOR = '#8a919c';

/** What is written for an item. */
export interface Label {
  readonly time: string;
  readonly title: string;
  readonly note: string;
}

/** Each says what the one before does and more: `placed` adds the place, `full` the end, `detailed` the details. */
export type Depth = 'brief' | 'placed' | 'full' | 'detailed';

function timeOf(occurrence: Occurrence, date: PlainDate, depth: Depth, display: Display): string {
  const { when } = occurrence;
  if (when.type !== 'timed') return '';
  const [start, end] = [formatTime(when.start, display), formatTime(when.end, display)];
  if (isBar(occurrence)) {
    return `${formatNearDate(when.first, display)} ${start} – ${formatNearDate(when.last, display)} ${end}`;
  }
  if (when.first < date) return `until ${end}`;
  return depth === 'brief' || depth === 'placed' ? start : formatTimeSpan(when.start, when.end, display);
}

/** The label of an item on one of its days. */
export function labelOf(occurrence: Occurrence, date: PlainDate, depth: Depth, display: Display): Label {
  const { owner, login = owner, details } = occurrence;
  const notes = [
    depth !== 'brief' && placeOf(occurrence),
    depth !== 'brief' && stateOf(occurrence),
    !belongsTo(display.user, { owner }) && login,
    depth === 'detailed' && details,
  ];
  const note = printable(notes.filter(Boolean).join(' · '));
  return { time: timeOf(occurrence, date, depth, display), title: markedTitle(occurrence), note };
}

export function labelText({ time, title, note }: Label): string {
  return [time, title, note].filter(Boolean).join(' ');
}

/** Declarations that give an element a colour and its tint. Nothing but #RRGGBB gets into a style. */
export function colorStyle(color: string | null): string {
  const ink = hexColor(color) ?? NO_COLOR;
  const tint = ink.replace(/\w\w/g, (part) => Math.round(255 - (255 - Number.parseInt(part, 16)) * 0.17).toString(16));
  return `--ink:${ink};--tint:${tint};`;
}

/** An item as a `line` with a dot, a `bar` across days, or a `block` at its time. `place` is its style. */
export function entry(
  shape: 'line' | 'bar' | 'block',
  occurrence: Occurrence,
  label: Label,
  display: Display,
  place = '',
): Html {
  const state = isOff(occurrence) ? ' off' : occurrence.completed ? ' done' : '';
  const time = label.time !== '' && html`<span class="time">${label.time}</span> `;
  const note = label.note !== '' && html` <bdi class="note">${label.note}</bdi>`;
  const style = colorStyle(colorOf(occurrence, display)) + place;
  return html`<div class="${shape}${state}" style="${style}">${time}<bdi class="title">${label.title}</bdi>${note}</div>\n`;
}
