import type { Present } from '../../model/agenda/present.ts';
import type { Occurrence } from '../../model/occurrence/occurrence.ts';
import { MINUTE } from '../../model/time/wall-time.ts';
import { dateAt, type Instant } from '../../model/time/zone.ts';
import type { Look } from '../look.ts';
import { markedTitle } from '../occurrence/occurrence-line.ts';
import { painterOf } from '../occurrence/occurrence-style.ts';
import { truncate, width } from '../text/cells.ts';
import { fitted } from '../text/surface-lines.ts';
import { formatDuration, formatNearDate, formatTime } from '../words/time-words.ts';

const MOST_NAMED = 2;
const SHORTEST_TITLE = 10;

/** "14:00", with the day before it unless that is today. */
function moment(instant: Instant, look: Look): string {
  const date = dateAt(instant, look.zone);
  const day = date === look.today ? '' : date === look.today + 1 ? 'tomorrow ' : `${formatNearDate(date, look)} `;
  return day + formatTime(instant, look);
}

function lineOf({ current, next, allDay }: Present, look: Look, titleCells: number): string {
  const { dim } = look.paint;
  const name = (occurrence: Occurrence): string =>
    painterOf(occurrence, look)(truncate(markedTitle(occurrence), titleCells));
  const part = (label: string, items: readonly Occurrence[], words: (one: Occurrence) => string): string[] => {
    const more = items.length > MOST_NAMED ? ` +${items.length - MOST_NAMED}` : '';
    return items.length === 0 ? [] : [`${dim(`${label}:`)} ${items.slice(0, MOST_NAMED).map(words).join(', ')}${more}`];
  };
  const until = (one: Occurrence): string =>
    one.when.type === 'timed' ? `${name(one)} until ${moment(one.when.end, look)}` : name(one);
  const coming = (one: Occurrence): string => {
    const { when } = one;
    if (when.type !== 'timed' || when.first !== look.today) {
      return when.type === 'timed' ? `${name(one)} ${moment(when.start, look)}` : name(one);
    }
    const wait = formatDuration(Math.ceil((when.start - look.now) / MINUTE));
    return `${name(one)} at ${moment(when.start, look)} ${dim(`(in ${wait})`)}`;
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
export function formatNow(present: Present, look: Look): string {
  let line = lineOf(present, look, Number.POSITIVE_INFINITY);
  for (let cells = look.width; look.isTerminal && cells >= SHORTEST_TITLE && width(line) > look.width; cells--) {
    line = lineOf(present, look, cells);
  }
  return fitted(line, look);
}
