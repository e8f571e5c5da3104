import { spanWords, whoIs } from '../../meeting/span-words.ts';
import { isoDate } from '../../time/plain-date.ts';
import { dateAt } from '../../time/zone.ts';
import { quoted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import type { Miss, Search } from './search.ts';

const MISSES_SHOWN = 3;

/** An appointment is more easily moved than someone's night. */
const distance = ({ busy, off, lacksRoom }: Miss): number => busy.length + 1.01 * off.length + Number(lacksRoom);

/** How long the time runs outside working hours, in seconds, for everyone together. */
function overtimeOf({ diaries }: Search, { start, end, off }: Miss): number {
  let seconds = 0;
  for (const diary of diaries.filter(({ user }) => off.includes(user.id))) {
    for (const span of diary.off) seconds += Math.max(0, Math.min(end, span.end) - Math.max(start, span.start));
  }
  return seconds;
}

/** The times with the fewest in their way; among equals, those with the least overtime, and then the earliest. */
function nearestMisses(search: Search): Miss[] {
  let nearest: (Miss & { readonly overtime: number })[] = [];
  const absences = search.absences();
  const hopeful = search.candidates.map((candidate, index) => ({ candidate, least: absences[index] ?? 0 }));
  for (const { candidate, least } of hopeful.sort((a, b) => a.least - b.least)) {
    const worst = nearest[MISSES_SHOWN - 1];
    if (worst && least > distance(worst)) break;
    if (worst && least === distance(worst) && candidate.start > worst.start) continue;
    const miss = search.missAt(candidate);
    nearest = [...nearest, { ...miss, overtime: overtimeOf(search, miss) }]
      .sort((a, b) => distance(a) - distance(b) || a.overtime - b.overtime || a.start - b.start)
      .slice(0, MISSES_SHOWN);
  }
  return nearest;
}

/** "bob is busy, mei is outside working hours". */
export function obstacleWords({ rooms }: Search, { busy, off, lacksRoom }: Miss): string {
  const [only, another] = rooms.keys();
  return [
    busy.length > 0 && whoIs(busy, 'busy'),
    off.length > 0 && whoIs(off, 'outside working hours'),
    lacksRoom && (only && !another ? `the room ${quoted(only)} is taken` : 'no room is free'),
  ]
    .filter(Boolean)
    .join(', ');
}

/** Why a search found nothing, with the nearest misses and who blocks each. */
export function noTimeWords({ zone, now }: Workspace, search: Search): string {
  const { range, rule, overOptional } = search.request;
  const days =
    range.from === range.to ? `on ${isoDate(range.from)}` : `from ${isoDate(range.from)} to ${isoDate(range.to)}`;
  if (search.candidates.length === 0) {
    const isPast = range.to <= dateAt(now, search.request.zone);
    const why = isPast
      ? 'those times have passed'
      : rule
        ? 'the rule has none of those days'
        : 'the clocks skip those times';
    return `The meeting cannot start ${days}: ${why}.`;
  }
  const misses = nearestMisses(search).map((miss) => `  ${spanWords(miss, zone)}: ${obstacleWords(search, miss)}`);
  const couldDisplace =
    !overOptional && search.diaries.some(({ busy }) => busy.some(({ optional, id }) => optional && id));
  const fix = `Try more days or a shorter meeting${couldDisplace ? ', or --over-optional' : ''}.`;
  const none = `No time ${days} suits everyone${rule ? ' on every occurrence' : ''}. The nearest are:`;
  return [none, ...misses, fix].join('\n');
}
