import type { Choice } from '../../app/application.ts';
import { currentDirectory } from '../../app/hosts/at-once.ts';
import type { InputOf, OperationName, ResultOf } from '../../app/table.ts';
import type { Display } from '../../format/display.ts';
import { listGroups } from '../../model/admin/groups.ts';
import { listUsers } from '../../model/admin/read-user.ts';
import { listRooms } from '../../model/admin/rooms.ts';
import { roomLabel } from '../../model/directory/directory.ts';
import { violation } from '../../model/violation.ts';
import { listed, quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import { type Flag, listFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { askSearch, askText } from '../prompt/ask.ts';

export function clearFlag(fields: readonly string[]): Flag<readonly string[]> {
  return listFlag('FIELD', `take away ${listed(fields, 'or')}`, { complete: fields });
}

/** What `--clear` says, as the model takes it. Throws `field-invalid`. */
export function cleared<K extends string>(
  names: readonly string[],
  fields: readonly K[],
  given: Readonly<Record<NoInfer<K>, unknown>>,
): Partial<Record<K, null>> {
  const wrong = names.find((name) => !fields.some((field) => field === name));
  if (wrong !== undefined)
    throw violation('field-invalid', 'clear', `${quoted(wrong)} cannot be cleared. Name ${listed(fields, 'or')}.`);
  const both = fields.find((field) => given[field] && names.includes(field));
  if (both !== undefined) throw violation('field-invalid', 'clear', `--${both} is both given and cleared.`);
  return Object.fromEntries(names.map((name) => [name, null])) as Partial<Record<K, null>>;
}

/** What there is to pick from, by the label of the question. */
const CHOICES = {
  User: (workspace) => listUsers(workspace).map(({ id, name }) => ({ name: `${id}  ${name}`, value: id })),
  Group: (workspace) => listGroups(workspace).map(({ name }) => ({ name, value: name })),
  Room: (workspace) => listRooms(workspace).map((room) => ({ name: roomLabel(room), value: roomLabel(room) })),
} satisfies Record<string, (workspace: Workspace) => Choice<string>[]>;

/** The record that was named, or else one that the user picks. */
export async function chosenRecord(context: Context, label: keyof typeof CHOICES, given?: string): Promise<string> {
  if (given !== undefined || !context.interactive) return given ?? '';
  const choices = CHOICES[label](await currentDirectory(context.app));
  return choices.length === 0 ? '' : askSearch(context, label, choices);
}

/** What a `find` command is to look for: the words that were given, or else those that the user types. */
export async function soughtText(context: Context, words: readonly string[]): Promise<string> {
  const text = words.length === 0 && context.interactive ? await askText(context, 'Find') : words.join(' ');
  if (text.trim() === '') throw violation('text-empty', 'text', 'There is nothing to look for: give a word or two.');
  return text;
}

/** Calls the operation, and prints the record under the heading. */
export async function applyToRecord<N extends OperationName>(
  context: Context,
  name: N,
  input: InputOf<N>,
  heading: string,
  format: (heading: string, record: ResultOf<N>, display: Display) => string,
): Promise<void> {
  await context.printResult(await context.app.call(name, input), (record, display) => format(heading, record, display));
}

/** Formats a list of records. If there are none, a terminal is told so. */
export function listOr<T>(none: string, format: (records: readonly T[], display: Display) => string): typeof format {
  return (records, display) => (records.length > 0 ? format(records, display) : display.isTerminal ? none : '');
}
