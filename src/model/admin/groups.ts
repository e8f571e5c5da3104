import { randomUUID } from 'node:crypto';
import { checkAdmin, checkChanged, type Field, replacing } from '../access/administer.ts';
import { type Directory, directoryRecord, type Group, sameName } from '../directory/directory.ts';
import { followParty } from '../directory/follow-in-filters.ts';
import { findGroup, findUser, holdsWords, namesIn, readName, sortedBy } from '../directory/look-up.ts';
import { Draft, type Plan } from '../storage/draft.ts';
import { type Report, Violations } from '../violation.ts';
import { fieldRef, quoted } from '../wording.ts';
import type { Workspace } from '../workspace.ts';

/** A public contract: fields may be added, never changed or removed. */
export type GroupRecord = Omit<Group, 'key'>;

function groupRecordOf({ name, members, leaders }: Group): GroupRecord {
  return { name, members, leaders };
}

/** The groups by name: all, or those whose name holds the words. Effect: none. */
export function listGroups({ directory }: Workspace, text = ''): GroupRecord[] {
  const found = directory.groups.filter(({ name }) => holdsWords([name], text));
  return sortedBy(found, ({ name }) => name).map(groupRecordOf);
}

/** The names are those of the flags. Lists of users have commas between. */
export interface GroupInput {
  readonly name?: Field;
  readonly members?: Field;
  readonly leaders?: Field;
  readonly addMembers?: Field;
  /** They cease to be leaders as well. */
  readonly removeMembers?: Field;
}

function readGroupName({ groups }: Directory, text: Field, own: Group | null, report: Report): string | null {
  const name = readName(text, report);
  if (name === null) return null;
  if (/[,@]/.test(name))
    return report('name-invalid', `A group’s name cannot have , or @ in it, as ${quoted(name)} does.`);
  const taken = groups.find((group) => group !== own && sameName(group.name, name));
  return taken ? report('name-taken', `There is a group ${quoted(taken.name)} already.`) : name;
}

function readGroup(directory: Directory, input: GroupInput, own: Group | null, violations: Violations): Group {
  const ids = (text: Field, field: string): string[] =>
    namesIn(text ?? '').flatMap((name) => findUser(directory, name, violations.at(field))?.id ?? []);
  const keepsName = own !== null && input.name === undefined;
  const name = keepsName ? own.name : readGroupName(directory, input.name, own, violations.at('name'));
  const listed = input.members === undefined ? (own?.members ?? []) : ids(input.members, 'members');
  const added = ids(input.addMembers, 'add-members');
  const removed = ids(input.removeMembers, 'remove-members');
  const stay = (some: readonly string[]): string[] => some.filter((id) => !removed.includes(id));
  const members = stay([...listed, ...added]);
  const leaders = input.leaders === undefined ? stay(own?.leaders ?? []) : ids(input.leaders, 'leaders');

  const report = violations.at('leaders');
  for (const id of new Set(leaders.filter((leader) => !members.includes(leader)))) {
    report(
      'leader-not-member',
      `The leader ${id} is not a member: add them to ${fieldRef('members')}, or name other ${fieldRef('leaders')}.`,
    );
  }
  // A group whose last leader was deleted may still be changed in other ways.
  if (leaders.length === 0 && namesIn(input.leaders ?? '').length === 0 && own?.leaders.length !== 0) {
    report('leader-missing', `A group needs a leader: name one of its members with ${fieldRef('leaders')}.`);
  }
  const tidy = (some: readonly string[]): string[] => sortedBy([...new Set(some)], String);
  return { name: name ?? '', key: own?.key ?? randomUUID(), members: tidy(members), leaders: tidy(leaders) };
}

async function planGroups(ws: Workspace, verb: string, group: Group, groups: Group[]): Promise<Plan<GroupRecord>> {
  const draft = await Draft.begin(ws);
  await draft.setRecord(directoryRecord(), { ...ws.directory, groups });
  const old = ws.directory.groups.find(({ key }) => key === group.key);
  if (old && old.name !== group.name) await followParty(draft, ws.directory, old, group.name);
  return draft.plan(`${verb} the group ${quoted(group.name)}`, groupRecordOf(group));
}

/**
 * Precondition: the acting user is an administrator; the name is free; members are registered; there is a leader, and
 * every leader is a member.
 * Effect: the directory has the group.
 */
export async function planAddGroup(workspace: Workspace, input: GroupInput): Promise<Plan<GroupRecord>> {
  const violations = new Violations();
  checkAdmin(workspace, violations);
  const group = readGroup(workspace.directory, input, null, violations);
  violations.check('add the group');
  return planGroups(workspace, 'Add', group, [...workspace.directory.groups, group]);
}

/**
 * Precondition: as of `planAddGroup`; the group exists, and something differs.
 * Effect: the group is changed. It keeps its calendar, and its meetings keep their attendees.
 */
export async function planChangeGroup(ws: Workspace, name: string, input: GroupInput): Promise<Plan<GroupRecord>> {
  const violations = new Violations();
  checkAdmin(ws, violations);
  const found = findGroup(ws.directory, name, violations.at('name'));
  const changed = found && readGroup(ws.directory, input, found, violations);
  const tidied = found && readGroup(ws.directory, {}, found, new Violations());
  checkChanged(tidied, changed, `the group ${quoted(name)}`, violations);
  const [before, after] = violations.require(found && changed && ([found, changed] as const), 'change the group');
  return planGroups(ws, 'Change', after, replacing(ws.directory.groups, before, after));
}

/**
 * Precondition: the acting user is an administrator, and the group exists.
 * Effect: the group is gone. Its members keep their meetings.
 */
export async function planDeleteGroup(workspace: Workspace, name: string): Promise<Plan<GroupRecord>> {
  const violations = new Violations();
  checkAdmin(workspace, violations);
  const group = violations.require(findGroup(workspace.directory, name, violations.at('name')), 'delete the group');
  return planGroups(workspace, 'Delete', group, replacing(workspace.directory.groups, group, null));
}
