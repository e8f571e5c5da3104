import type { Present } from '../../model/agenda/agenda.ts';
import type { Occurrence } from '../../model/agenda/occurrence.ts';
import { MINUTE } from '../../model/time/wall-time.ts';
import { dateAt, type Instant } from '../../model/time/zone.ts';
import type { Display } from '../display.ts';
import { markedTitle, painterOf } from '../occurrence/occurrence-line.ts';
import { fitted, truncate, width } from '../text/cells.ts';
import { formatDuration, formatNearDate, formatTime } from '../words/time-words.ts';

const MOST_NAMED = 2;
const SHORTEST_TITLE = 10;

/** "14:00", with the day before it unless that is today. */
function moment(instant: Instant, display: Display): string {
  const date = dateAt(instant, display.zone);
  const day =
    date === display.today ? '' : date === display.today + 1 ? 'tomorrow ' : `${formatNearDate(date, display)} `;
  return day + formatTime(instant, display);
}

function lineOf({ current, next, allDay }: Present, display: Display, titleCells: number): string {
  const { dim } = display.paint;
  const name = (occurrence: Occurrence): string =>
    painterOf(occurrence, display)(truncate(markedTitle(occurrence), titleCells));
  const part = (label: string, items: readonly Occurrence[], words: (one: Occurrence) => string): string[] => {
    const more = items.length > MOST_NAMED ? ` +${items.length - MOST_NAMED}` : '';
    return items.length === 0 ? [] : [`${dim(`${label}:`)} ${items.slice(0, MOST_NAMED).map(words).join(', ')}${more}`];
  };
  const until = (one: Occurrence): string =>
    one.when.type === 'timed' ? `${name(one)} until ${moment(one.when.end, display)}` : name(one);
  const coming = (one: Occurrence): string => {
    const { when } = one;
    if (when.type !== 'timed' || when.first !== display.today) {
      return when.type === 'timed' ? `${name(one)} ${moment(when.start, display)}` : name(one);
    }
    const wait = formatDuration(Math.ceil((when.start - display.now) / MINUTE));
    return `${name(one)} at ${moment(when.start, display)} ${dim(`(in ${wait})`)}`;
  };
  const parts = [
    ...part('Now', current, until),
    ...part('Next', next ? [next] : [], coming),
    ...part('Today', allDay, name),
  ];
  return parts.join(dim(' · ')) || 'Nothing is coming up.';
}

/**
 * One line: "Now: Standup until 09:45 · Next: Dentist 14:00 (in 4h 30m) · Today: Holiday". On a terminal that is too
 * narrow, the longest titles give way before the times do.
 */
export function formatNow(present: Present, display: Display): string {
  let line = lineOf(present, display, Number.POSITIVE_INFINITY);
  for (
    let cells = display.width;
    display.isTerminal && cells >= SHORTEST_TITLE && width(line) > display.width;
    cells--
  ) {
    line = lineOf(present, display, cells);
  }
  return fitted(line, display);
}
