import { belongsTo } from '../../model/access/rights.ts';
import type { Occurrence } from '../../model/agenda/occurrence.ts';
import type { Team } from '../../model/calendar/team.ts';

function occurrenceHere(team: Team, occurrence: Occurrence): Occurrence {
  const { owner: login, calendar } = occurrence;
  if (login === team.login) {
    const [here = calendar] = [...team.calendars].find(([, there]) => there === calendar) ?? [];
    return { ...occurrence, login, owner: team.owner, calendar: here };
  }
  // Someone else may have on the host the id that the user has here.
  return belongsTo(login, team) ? { ...occurrence, login, owner: `${login}@${team.name}` } : occurrence;
}

/** A host's result, with the user's own occurrences in it under the id and the calendar names that they have here. */
export function asSeenHere<T>(team: Team, result: T): T {
  if (typeof result !== 'object' || result === null) return result;
  if (Array.isArray(result)) return result.map((one) => asSeenHere(team, one)) as T;
  if ('when' in result && 'owner' in result) return occurrenceHere(team, result as unknown as Occurrence) as T;
  return Object.fromEntries(Object.entries(result).map(([key, value]) => [key, asSeenHere(team, value)])) as T;
}
