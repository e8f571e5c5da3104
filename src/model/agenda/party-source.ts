import { calendarsFor, everyonesCalendars } from '../access/rights.ts';
import { isHeldIn, membersOf, roomLabel, type User } from '../directory/directory.ts';
import { findParty, namesIn, type Party } from '../directory/look-up.ts';
import { invitedGroups } from '../item/item.ts';
import { hullOf, windowOf } from '../storage/slot.ts';
import type { Violations } from '../violation.ts';
import { listed } from '../wording.ts';
import type { Workspace } from '../workspace.ts';
import { busyTime, roomTime } from './busy.ts';
import { byStart, type Occurrence } from './occurrence.ts';
import { calendarSource, type Source } from './source.ts';

function peopleOf({ directory }: Workspace, party: Party): User[] {
  return party.type === 'room' ? [] : party.type === 'user' ? [party.user] : membersOf(directory, party.group);
}

async function sourceOf(workspace: Workspace, party: Party): Promise<Source> {
  if (party.type === 'room') {
    const room = roomLabel(party.room);
    return calendarSource(workspace, await everyonesCalendars(workspace), room, {
      room,
      wanted: ({ summary }) => isHeldIn(summary, room),
    });
  }
  const owned = await Promise.all(peopleOf(workspace, party).map(({ id }) => calendarsFor(workspace, 'see', id)));
  const calendars = owned.flat().filter(({ settings }) => !settings.subscription);
  if (party.type === 'user') return calendarSource(workspace, calendars, party.user.name);
  return calendarSource(workspace, calendars, party.group.name, {
    wanted: ({ summary }) => invitedGroups(summary).includes(party.group.key),
  });
}

/** The calendars of these users, the meetings of these groups and the bookings of these rooms, as one. */
export async function partySource(workspace: Workspace, parties: readonly Party[]): Promise<Source> {
  const sources = await Promise.all(parties.map((party) => sourceOf(workspace, party)));
  const people = [...new Set(parties.flatMap((party) => peopleOf(workspace, party)))];
  const all = async (read: (source: Source) => Promise<Occurrence[]>): Promise<Occurrence[]> =>
    (await Promise.all(sources.map(read))).flat().sort(byStart);
  return {
    label: listed(sources.map(({ label }) => label ?? '')),
    people,
    async taken(range) {
      const span = hullOf(windowOf(range, workspace.zone));
      const rooms = parties.flatMap((party) => (party.type === 'room' ? party.room : []));
      const times = [
        ...people.map((user) => busyTime(workspace, user, span)),
        ...rooms.map((room) => roomTime(workspace, room, span)),
      ];
      return (await Promise.all(times)).flat().map(({ start, end }) => ({ start, end }));
    },
    occurrences: (range) => all((source) => source.occurrences(range)),
    tasks: () => all((source) => source.tasks()),
    search: (words) => all((source) => source.search(words)),
  };
}

/** What `of` names, with commas between or one by one. */
export async function openPartySource(
  workspace: Workspace,
  names: readonly string[],
  violations: Violations,
): Promise<Source> {
  const find = (name: string, report = violations.at('of')): Party[] => {
    const party = findParty(workspace.directory, name, ['user', 'group', 'room'], report);
    return party ? [party] : [];
  };
  const found = names.flatMap((text) => {
    // A room may have a comma in its name.
    const isOne = namesIn(text).length < 2 || find(text, () => null).length > 0;
    return isOne ? find(text) : namesIn(text).flatMap((name) => find(name));
  });
  return partySource(workspace, [...new Map(found.map((party) => [JSON.stringify(party), party])).values()]);
}
