import { checkSystemAllows } from '../../calendar/calendar-name.ts';
import type { Field } from '../../directory/administer.ts';
import { newUser, sameName, type User } from '../../directory/directory.ts';
import { namesIn } from '../../directory/look-up.ts';
import { readName, readOwnEmail, readPhone } from '../../directory/read-contact.ts';
import { readZone } from '../../input/zone.ts';
import type { Report, Violations } from '../../violation.ts';
import { quoted } from '../../wording.ts';
import type { Workspace } from '../../workspace.ts';
import { readHours, readWorkingDays } from './read-hours.ts';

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
  const faults: [boolean, string, string][] = [
    [
      length > most,
      'id-too-long',
      `The id ${quoted(id)} has ${length} characters, and ${most} is the most. The admin option max-id-length raises that.`,
    ],
    [!ID.test(id), 'id-invalid', `${quoted(id)} cannot be an id: use letters and digits, with . _ or - between them.`],
    [taken !== undefined, 'id-taken', `The id ${quoted(taken?.id ?? id)} is taken by ${taken?.name}.`],
  ];
  const failed = faults.filter(([fails]) => fails);
  for (const [, code, message] of failed) report(code, message);
  return failed.length > 0 ? null : checkSystemAllows(id, report, 'id-invalid');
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
