import type { GroupRecord } from '../model/admin/groups.ts';
import type { UserRecord } from '../model/admin/read-user.ts';
import type { BookedRooms } from '../model/admin/rooms.ts';
import { type Room, roomLabel } from '../model/directory/directory.ts';
import { WEEKDAY_NAMES } from '../model/time/plain-date.ts';
import type { Display } from './display.ts';
import { occurrenceLine } from './occurrence/occurrence-line.ts';
import { fitted, widest, wrapped } from './text/cells.ts';
import { printable } from './text/printable.ts';
import { alignedLines, recordTable } from './text/table.ts';
import { formatDateRange } from './words/time-words.ts';

/** "Added the user bob", and then those fields that have a value, one a line. */
export function formatRecord(
  heading: string,
  name: string,
  fields: Readonly<Record<string, string | null>>,
  display: Display,
): string {
  const { paint, width } = display;
  const filled = Object.entries(fields).filter(([, value]) => value);
  const room = Math.max(10, width - widest(filled.map(([label]) => label)) - 4);
  const lines = alignedLines(
    filled.map(([label, value]) => [
      `  ${paint.dim(label)}`,
      wrapped(printable(value ?? ''), display, room).join('\n'),
    ]),
  );
  return [`${heading && `${paint.green(heading)} `}${paint.bold(printable(name))}`, ...lines].join('\n');
}

/** Mon-Fri, or Mon,Wed: as `--days` takes them. */
export function daysWords(days: readonly string[]): string {
  const names: readonly string[] = WEEKDAY_NAMES;
  const has = (day: number): boolean => days.includes(names[(day + 7) % 7] ?? '');
  const short = (day: number): string => names[day % 7]?.slice(0, 3) ?? '';
  if (days.length === 7) return 'Mon-Sun';
  const runs = [1, 2, 3, 4, 5, 6, 7].flatMap((first) => {
    if (!has(first) || has(first - 1)) return [];
    let last = first;
    while (has(last + 1)) last++;
    return last === first ? short(first) : `${short(first)}${last > first + 1 ? '-' : ','}${short(last)}`;
  });
  return runs.join(',');
}

export function hoursWords({ hours }: Pick<UserRecord, 'hours'>): string {
  return `${hours.from}-${hours.to}`;
}

export function formatUser(heading: string, user: UserRecord, display: Display): string {
  const fields = {
    Name: user.name,
    Email: user.email,
    Aliases: user.aliases.join(', '),
    Phone: user.phone,
    Zone: user.zone,
    Hours: `${hoursWords(user)}, ${daysWords(user.days)}`,
    Groups: user.groups.join(', '),
    Role: user.admin ? 'administrator' : null,
  };
  return formatRecord(heading, user.id, fields, display);
}

/** On a terminal, what nobody has and what there is no room for is left out. Piped, every field is there. */
export function formatUsers(users: readonly UserRecord[], display: Display): string {
  const columns: [title: string, cell: (user: UserRecord) => string | null, leastWidth: number][] = [
    ['Id', ({ id, admin }) => (admin && display.isTerminal ? `${id} *` : id), 0],
    ['Name', ({ name }) => name, 0],
    ['Email', ({ email }) => email, 0],
    ['Phone', ({ phone }) => phone, 100],
    ['Zone', ({ zone }) => zone, 0],
    ['Hours', (user) => `${hoursWords(user)} ${daysWords(user.days)}`, 110],
    ['Role', ({ admin }) => (display.isTerminal ? null : admin ? 'admin' : 'user'), 0],
  ];
  const shown = columns.filter(
    ([, cell, least]) => !display.isTerminal || (display.width >= least && users.some(cell)),
  );
  const rows = users.map((user) => shown.map(([, cell]) => cell(user)));
  const table = recordTable(
    shown.map(([title]) => title),
    rows,
    display,
  );
  return display.isTerminal && users.some(({ admin }) => admin)
    ? `${table}\n${display.paint.dim('* administrator')}`
    : table;
}

export function formatGroup(heading: string, { name, members, leaders }: GroupRecord, display: Display): string {
  return formatRecord(
    heading,
    name,
    { Leaders: leaders.join(', ') || 'none', Members: members.join(', ') || 'none' },
    display,
  );
}

export function formatGroups(groups: readonly GroupRecord[], display: Display): string {
  const between = display.isTerminal ? ', ' : ',';
  const rows = groups.map(({ name, members, leaders }) => [name, leaders.join(between), members.join(between)]);
  return recordTable(['Group', 'Leaders', 'Members'], rows, display);
}

export function formatRoom(heading: string, room: Room, display: Display): string {
  const fields = { Capacity: room.capacity?.toString() ?? null, Email: room.email, Remarks: room.remarks };
  return formatRecord(heading, roomLabel(room), fields, display);
}

export function formatRooms(rooms: readonly Room[], display: Display): string {
  const rows = rooms.map(({ name, number, capacity, remarks }) => [
    name,
    number,
    capacity?.toString() ?? null,
    remarks,
  ]);
  return recordTable(['Room', 'Number', { title: 'Capacity', align: 'right' }, 'Remarks'], rows, display);
}

export function formatBookedRooms({ rooms, ...range }: BookedRooms, display: Display): string {
  const days = formatDateRange(range, display);
  const blocks = rooms.map((room) => {
    const lines = room.bookings.map((booking) => `    ${occurrenceLine({ ...booking, room: null }, display)}`);
    return [
      formatRoom('', room, display),
      display.paint.dim(`  ${lines.length > 0 ? 'Bookings' : 'No bookings'}, ${days}`),
      ...lines.map((line) => fitted(line, display)),
    ].join('\n');
  });
  return blocks.join('\n\n');
}
