import type { Context } from '../../commands/context.ts';
import type { Look } from '../../format/look.ts';
import { captionOf } from '../../format/view/heading.ts';
import { type FilterInput, filteredSource, openFilteredSource } from '../../model/agenda/filtered-source.ts';
import { openSource } from '../../model/agenda/open-source.ts';
import { calendarSource, type Source } from '../../model/agenda/source.ts';
import { Failure } from '../../model/failure.ts';
import type { Occurrence } from '../../model/occurrence/occurrence.ts';
import { Violations } from '../../model/violation.ts';
import type { Workspace } from '../../model/workspace.ts';
import type { Sources } from './weeks.ts';

/** Whose items are shown, and which of them. */
export interface Choice {
  readonly filter: FilterInput;
  /** Null for those that are open, or that a saved filter names. */
  readonly calendars: readonly string[] | null;
  /** A user, group or room. */
  readonly beside: string | null;
}

/** What does not depend on the date that is shown, as it was at the last change. */
export interface Snapshot extends Sources {
  readonly choice: Choice;
  readonly workspace: Workspace;
  readonly look: Look;
  readonly caption: string;
  readonly tasks: readonly Occurrence[];
}

/** Another's calendar may be on a host that is out of reach, which must not hide the user's own. */
export function forgiving(source: Source, { notify }: Pick<Workspace, 'notify'>): Source {
  const orNone = (error: unknown): Occurrence[] => {
    if (!(error instanceof Failure)) throw error;
    notify(`The calendar of ${source.label} is not shown. ${error.message}`);
    return [];
  };
  return {
    ...source,
    occurrences: (range) => source.occurrences(range).catch(orNone),
    search: (words) => source.search(words).catch(orNone),
  };
}

/** Precondition: the calendars, the filter and whoever is shown beside them are known. */
export async function takeSnapshot(context: Context, choice: Choice): Promise<Snapshot> {
  const workspace = await context.workspace();
  const violations = new Violations();
  const named = await openFilteredSource(
    workspace,
    { ...choice.filter, calendars: choice.calendars ?? [] },
    violations,
  );
  const { filter } = named;
  const own = choice.calendars?.length === 0 ? filteredSource(calendarSource(workspace, [], null), filter) : named;
  const other = choice.beside === null ? null : await openSource(workspace, { of: [choice.beside] }, violations);
  violations.check('show that');
  return {
    choice,
    workspace,
    look: await context.look(workspace),
    own,
    beside: other && filteredSource(forgiving(other, workspace), filter),
    caption: captionOf(own),
    tasks: await own.tasks(),
  };
}

/** The choice without whatever has been deleted since it was made. */
export async function remaining(context: Context, choice: Choice): Promise<Choice> {
  const workspace = await context.workspace();
  const names = (await workspace.store.calendars(workspace.user.id)).map(({ name }) => name);
  const violations = new Violations();
  if (choice.beside !== null) await openSource(workspace, { of: [choice.beside] }, violations);
  return {
    ...choice,
    calendars: choice.calendars?.filter((name) => names.includes(name)) ?? null,
    beside: violations.list.length > 0 ? null : choice.beside,
  };
}
