import { readDate } from '../../input/date.ts';
import { readInstant } from '../../input/instant.ts';
import { readTime } from '../../input/time.ts';
import { spanWords } from '../../meeting/span-words.ts';
import { wallTime } from '../../time/wall-time.ts';
import { type Instant, instantOf } from '../../time/zone.ts';
import type { Violations } from '../../violation.ts';
import { counted, quoted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import { noTimeWords, obstacleWords } from './misses.ts';
import type { PossibleTime, Search } from './search.ts';

/** In ISO 8601, as JSON lists it, or as "4 mar 9:30" in the viewer's zone. */
function readStart(workspace: Workspace, text: string, { request }: Search): Instant | null {
  const [, day = '', clock = ''] = /^(.+?),? (?:at )?(\S+(?: ?[ap]m)?)$/i.exec(text) ?? [];
  const date = readDate(day, workspace, () => null, 'date-invalid', { from: request.range.from, direction: 1 });
  const time = readTime(clock, () => null);
  const spoken = date === null || time === null ? null : instantOf(wallTime(date, time), workspace.zone);
  return readInstant(text, workspace.zone) ?? spoken;
}

/**
 * The possible time with this number in the list, or with this start, listed or not.
 * Precondition: there is one (`pick-invalid`, `no-possible-time`, `room-busy`).
 */
export function pickTime(
  workspace: Workspace,
  search: Search,
  given: string,
  violations: Violations,
): PossibleTime | null {
  const text = given.trim();
  const invalid = (message: string): null => violations.at('pick')('pick-invalid', message);
  if (/^\d+$/.test(text)) {
    const times = search.best();
    if (times.length === 0) return violations.at(null)('no-possible-time', noTimeWords(workspace, search));
    return (
      times[Number(text) - 1] ?? invalid(`There is no number ${text}: the list has ${counted(times.length, 'time')}.`)
    );
  }
  const start = readStart(workspace, text, search);
  if (start === null) return invalid(`${quoted(given)} is neither the number nor the start of a listed time.`);
  const candidate = search.candidates.find((one) => one.start === start);
  if (!candidate) return invalid(`${quoted(given)} is past, or not among the starts that were searched.`);
  const time = search.at(candidate);
  if (time) return time;
  const miss = search.missAt(candidate);
  const when = spanWords(miss, workspace.zone);
  invalid(`${when} is not possible: ${obstacleWords(search, miss)}. Without --pick, you get the times that are.`);
  return miss.lacksRoom ? violations.at('room')('room-busy', 'Another room may be free: name one with --room.') : null;
}
