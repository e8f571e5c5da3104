import type { Field } from '../access/administer.ts';
import { checkSystemAllows } from '../calendar/name-and-color.ts';
import { type Directory, newUser, sameName, type User } from '../directory/directory.ts';
import { holdsWords, namesIn, readName, readOwnEmail, readPhone, sortedBy } from '../directory/look-up.ts';
import { weekdayNamed } from '../input/date-spelling.ts';
import { readTime } from '../input/time.ts';
import { readZone } from '../input/zone.ts';
import { WEEKDAY_NAMES, type Weekday } from '../time/plain-date.ts';
import { clockText } from '../time/wall-time.ts';
import type { Report, Violations } from '../violation.ts';
import { quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';

/** A user as everyone may read them. A public contract: fields may be added, never changed or removed. */
export interface UserRecord extends Omit<User, 'key' | 'days' | 'holidays'> {
  /** In English. */
  readonly days: readonly string[];
  readonly groups: readonly string[];
}

export function userRecordOf(directory: Directory, user: User): UserRecord {
  const { id, name, email, aliases, phone, zone, hours, admin } = user;
  const days = user.days.map((day) => WEEKDAY_NAMES[day]);
  const groups = directory.groups.filter(({ members }) => members.includes(id)).map((group) => group.name);
  return { id, name, email, aliases, phone, zone, hours, days, admin, groups: sortedBy(groups, String) };
}

/**
 * The users by id: all, or the one with this id and those whose name holds the words; failing that, those whose id or
 * address holds them. Effect: none.
 */
export function listUsers({ directory }: Workspace, text = ''): UserRecord[] {
  const named = directory.users.filter(({ id, name }) => sameName(id, text.trim()) || holdsWords([name], text));
  const found =
    named.length > 0
      ? named
      : directory.users.filter(({ id, email, aliases }) => holdsWords([id, email, ...aliases], text));
  return sortedBy(found, ({ id }) => id).map((user) => userRecordOf(directory, user));
}

const DASH = /\s*[-–]\s*|\s+to\s+/;
const NAMED_DAYS = new Map([
  ['all', 'mon-sun'],
  ['daily', 'mon-sun'],
  ['weekdays', 'mon-fri'],
]);

/** 09:00-17:00, 9am-5pm, a night shift as 22:00-06:00, or all day as 00:00-24:00. Reports `hours-invalid`. */
function readHours(text: string, report: Report): User['hours'] | null {
  const invalid = (why: string): null => report('hours-invalid', `${quoted(text)} are not working hours: ${why}.`);
  const parts = text.trim().split(DASH);
  const [from, to] = parts.map((part, index) => {
    if (index === 1 && /^24(:?00)?$/.test(part)) return '24:00';
    const time = readTime(part, () => null);
    return time === null ? null : clockText(time);
  });
  if (parts.length !== 2 || !from || !to) return invalid('write them as 09:00-17:00');
  if (from === to) return invalid('they end as they start; all day is 00:00-24:00');
  // "9-5" is an office day, and no shift of twenty hours.
  if (to < from && to !== '00:00' && from < '12:00')
    return invalid('they end before they start; write 9-17 or 9am-5pm');
  return { from, to };
}

/** mon-fri, sun-thu, mon,wed,fri or all; Monday first. Reports `days-invalid`. */
function readWorkingDays(text: string, locale: string | null, report: Report): Weekday[] | null {
  const days = new Set<number>();
  const invalid = (): null =>
    report('days-invalid', `${quoted(text)} are not working days: write them as mon-fri or mon,wed,fri.`);
  for (const part of namesIn(NAMED_DAYS.get(text.trim().toLowerCase()) ?? text)) {
    const [first = null, last = first, ...more] = part.split(DASH).map((name) => weekdayNamed(name, locale));
    if (first === null || last === null || more.length > 0) return invalid();
    for (let step = 0; step <= (last - first + 7) % 7; step++) days.add((first + step) % 7);
  }
  return days.size === 0 ? invalid() : ([1, 2, 3, 4, 5, 6, 0] as const).filter((day) => days.has(day));
}

/** The names are those of the flags. */
export interface UserInput {
  readonly id?: Field;
  readonly name?: Field;
  readonly email?: Field;
  /** With commas between. */
  readonly aliases?: Field;
  readonly phone?: Field;
  readonly zone?: Field;
  readonly hours?: Field;
  readonly days?: Field;
  readonly admin?: boolean | undefined;
}

/** An id names a folder, and stands in lists and URLs. */
const ID = /^[\p{L}\p{N}_][\p{L}\p{N}\p{M}._-]*(?<!\.)$/u;

function readId({ directory, options }: Workspace, text: Field, report: Report): string | null {
  const id = text?.trim().normalize();
  if (!id) return report('id-empty', 'The id is empty.');
  const [length, most] = [[...id].length, options['max-id-length']];
  const taken = directory.users.find((user) => sameName(user.id, id));
  const [isTooLong, isValid] = [length > most, ID.test(id)];
  const raise = 'The admin option max-id-length raises that.';
  if (isTooLong)
    report('id-too-long', `The id ${quoted(id)} has ${length} characters, and ${most} is the most. ${raise}`);
  if (!isValid)
    report('id-invalid', `${quoted(id)} cannot be an id: use letters and digits, with . _ or - between them.`);
  if (taken) report('id-taken', `The id ${quoted(taken.id)} is taken by ${taken.name}.`);
  return isTooLong || !isValid || taken ? null : checkSystemAllows(id, report, 'id-invalid');
}

/** The user as the input leaves `own`, or with null a new one. A field at fault is reported, and stays as it was. */
export function readUser(workspace: Workspace, input: UserInput, own: User | null, violations: Violations): User {
  const { directory, conventions } = workspace;
  const usual = newUser('', '');
  const old = own ?? usual;
  const required = <K extends 'id' | 'name' | 'email'>(
    field: K,
    read: (text: Field, report: Report) => User[K] | null,
  ): User[K] =>
    own && (input[field] === undefined || input[field]?.trim() === (own[field] ?? ''))
      ? own[field]
      : (read(input[field], violations.at(field)) ?? old[field]);
  const optional = <K extends 'aliases' | 'phone' | 'zone' | 'hours' | 'days'>(
    field: K,
    read: (text: string, report: Report) => User[K] | null,
  ): User[K] => {
    const text = input[field];
    if (text === undefined) return old[field];
    return text?.trim() ? (read(text, violations.at(field)) ?? old[field]) : usual[field];
  };

  const id = required('id', (text, report) => readId(workspace, text, report));
  const name = required('name', readName);
  const email = required('email', (text, report) => readOwnEmail(directory, text, own, report));
  const aliases = optional('aliases', (text, report) =>
    namesIn(text).flatMap((alias) => readOwnEmail(directory, alias, own, report) ?? []),
  );
  return {
    ...old,
    id,
    name,
    email,
    aliases: [...new Set(aliases)].filter((alias) => !sameName(alias, email ?? '')),
    phone: optional('phone', readPhone),
    zone: optional('zone', (text, report) => readZone(text, report)?.id ?? null),
    hours: optional('hours', readHours),
    days: optional('days', (text, report) => readWorkingDays(text, conventions.locale, report)),
    admin: input.admin ?? old.admin,
  };
}
