import type { UserRecord } from '../../model/admin/users/list-users.ts';
import { WEEKDAY_NAMES } from '../../model/time/plain-date.ts';
import type { Look } from '../look.ts';
import { recordTable } from '../text/table.ts';
import { formatRecord } from './record.ts';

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

export function formatUser(heading: string, user: UserRecord, look: Look): string {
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
  return formatRecord(heading, user.id, fields, look);
}

/** On a terminal, what nobody has and what there is no room for is left out. Piped, every field is there. */
export function formatUsers(users: readonly UserRecord[], look: Look): string {
  const columns: [title: string, cell: (user: UserRecord) => string | null, leastWidth: number][] = [
    ['Id', ({ id, admin }) => (admin && look.isTerminal ? `${id} *` : id), 0],
    ['Name', ({ name }) => name, 0],
    ['Email', ({ email }) => email, 0],
    ['Phone', ({ phone }) => phone, 100],
    ['Zone', ({ zone }) => zone, 0],
    ['Hours', (user) => `${hoursWords(user)} ${daysWords(user.days)}`, 110],
    ['Role', ({ admin }) => (look.isTerminal ? null : admin ? 'admin' : 'user'), 0],
  ];
  const shown = columns.filter(([, cell, least]) => !look.isTerminal || (look.width >= least && users.some(cell)));
  const rows = users.map((user) => shown.map(([, cell]) => cell(user)));
  const table = recordTable(
    shown.map(([title]) => title),
    rows,
    look,
  );
  return look.isTerminal && users.some(({ admin }) => admin) ? `${table}\n${look.paint.dim('* administrator')}` : table;
}
