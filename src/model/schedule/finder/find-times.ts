import type { PlainDate } from '../../time/plain-date.ts';
import { intersectSpans, spanOfDays, type TimeSpan } from '../../time/spans.ts';
import { dateAt } from '../../time/zone.ts';
import { Violations } from '../../violation.ts';
import type { Workspace } from '../../workspace.ts';
import { noTimeWords } from './misses.ts';
import { type MeetingInput, readRequest } from './request.ts';
import { type PossibleTime, Search } from './search.ts';

/** The time of one person or room, on the days that have a listed time. */
export interface Strip {
  /** A user's id, or a room as NAME/NUMBER. */
  readonly name: string;
  /** The zone that they work in; null for a room. */
  readonly zone: string | null;
  readonly busy: readonly TimeSpan[];
  /** With `overOptional`, what may be displaced. */
  readonly optional: readonly TimeSpan[];
  readonly off: readonly TimeSpan[];
}

/** Plain data, with nothing in it that the organiser may not see. */
export interface FoundTimes {
  readonly times: readonly (PossibleTime & { readonly number: number })[];
  /** Outside addresses, whose availability is unknown. */
  readonly unknownAvailability: readonly string[];
  /** In the viewer's zone, the days that have a listed time. */
  readonly days: readonly PlainDate[];
  /** The organiser's first. */
  readonly strips: readonly Strip[];
}

function stripsOf(
  workspace: Workspace,
  search: Search,
  days: readonly PlainDate[],
  rooms: ReadonlySet<string | null>,
): Strip[] {
  const shown = days.map((day) => spanOfDays({ from: day, to: day }, workspace.zone));
  const cut = (spans: readonly TimeSpan[]): TimeSpan[] => intersectSpans(shown, spans);
  const yields = ({ optional }: { optional: boolean }): boolean => optional && search.request.overOptional;
  return [
    ...search.diaries.map(({ user, busy, off }) => ({
      name: user.id,
      zone: workspace.zoneOf(user).id,
      busy: cut(busy.filter((span) => !yields(span))),
      optional: cut(busy.filter(yields)),
      off: cut(off),
    })),
    ...[...search.rooms]
      .filter(([name]) => rooms.has(name))
      .map(([name, taken]) => ({ name, zone: null, busy: cut(taken), optional: [], off: [] })),
  ];
}

/**
 * The times at which the organiser and every attendee are free and at work, each in their own zone, on every
 * occurrence, and a room is free if one is wanted.
 * Precondition: the fields are valid, and there is such a time (`no-possible-time`). Effect: none.
 */
export async function findMeetingTimes(workspace: Workspace, input: MeetingInput): Promise<FoundTimes> {
  const action = 'find a time';
  const violations = new Violations();
  const request = violations.require(await readRequest(workspace, input, violations), action);
  const search = await Search.open(workspace, request);
  const times = search.best().map((time, index) => ({ number: index + 1, ...time }));
  if (times.length === 0) violations.at(null)('no-possible-time', noTimeWords(workspace, search));
  violations.check(action);
  const days = [...new Set(times.map(({ start }) => dateAt(start, workspace.zone)))].sort((a, b) => a - b);
  const strips = stripsOf(workspace, search, days, new Set(times.map(({ room }) => room)));
  return { times, unknownAvailability: request.invitees.outside, days, strips };
}
