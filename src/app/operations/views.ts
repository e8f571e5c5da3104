import type { ViewInput } from '../../model/agenda/filtered-source.ts';
import { readFilters } from '../../model/agenda/filters.ts';
import type { JoinInput } from '../../model/agenda/join.ts';
import type { List, ListInput } from '../../model/agenda/list.ts';
import type { ShapeInput } from '../../model/agenda/list-shape.ts';
import { type LastView, type Period, readLastView, rememberView } from '../../model/agenda/period.ts';
import type { StatsInput } from '../../model/agenda/stats.ts';
import {
  type PeriodInput,
  readAgendaView,
  readPeriodView,
  readPresentView,
  type TemplateInput,
  templateOf,
} from '../../model/agenda/views.ts';
import { Violations } from '../../model/violation.ts';
import type { Workspace } from '../../model/workspace.ts';
import { type InputSchema, planning, preceded, reading } from '../operation.ts';

/** A watched view gives `again` from its second drawing on: the `origin` of its first, so that it does not move on. */
type WatchedPeriod = PeriodInput & { readonly again?: LastView | undefined };

/** A day, week, month or year, which is remembered as the last view. Without a period it is like the last view. */
function periodView(schema: InputSchema<WatchedPeriod>, period: Period | null, direction: -1 | 0 | 1 = 0) {
  return reading(schema, async (ws, { again, ...input }, { dryRun }) => {
    const origin = again ?? (period ? { period, date: ws.today, input: {} } : await readLastView(ws));
    const view = await readPeriodView(ws, origin, direction, input);
    if (!again && !dryRun) await rememberView(ws, view.shown);
    return { ...view, origin };
  });
}

/** Loads a model method when it is needed, and has it report a faulty template along with its own violations. */
function templated<Input, Result>(load: () => Promise<(ws: Workspace, input: Input, faults: Violations) => Result>) {
  return async (ws: Workspace, input: Input & TemplateInput) => {
    const violations = new Violations();
    const template = templateOf(input, violations);
    return { ...(await (await load())(ws, input, violations)), template };
  };
}

/** A watched list gives `again` from its second drawing on, and then fetches no invitations. */
type NamedList = ListInput & { readonly name?: string | undefined; readonly again?: boolean };

/** Each gives all that its formatter needs. What only some views use is loaded by those alone. */
// biome-ignore format: a table
export const VIEWS = {
  day: periodView((s) => s.period, 'day'),
  week: periodView((s) => s.period, 'week'),
  month: periodView((s) => s.period, 'month'),
  year: periodView((s) => s.period, 'year'),
  goto: periodView((s) => s.period, null),
  next: periodView((s) => s.periodStep, null, 1),
  previous: periodView((s) => s.periodStep, null, -1),
  agenda: reading((s) => s.agenda, readAgendaView),
  now: reading((s) => s.view, readPresentView),
  list: preceded(
    async (app, { name, of = [], again }) => {
      if (name?.toLowerCase() === 'invitations' && of.length === 0 && !again)
        await (await import('../hosts/at-once.ts')).fetchInvitations(app);
    },
    reading<NamedList, List>((s) => s.namedList, async (ws, { name = 'all', ...input }) =>
      (await import('../../model/agenda/list.ts')).readList(ws, name, input))),
  find: reading((s) => s.wordSearch, async (ws, { text, ...input }: ViewInput & ShapeInput & { readonly text: string }) =>
    (await import('../../model/agenda/list.ts')).findList(ws, text, input)),
  item: reading((s) => s.itemView, templated(async () => (await import('../../model/agenda/read-item.ts')).readItem)),
  free: reading((s) => s.freeTime, templated(async () => (await import('../../model/agenda/free-time.ts')).readFreeTime)),
  conflicts: reading((s) => s.rangeView, templated(async () => (await import('../../model/agenda/conflicts.ts')).readConflicts)),
  stats: reading((s) => s.stats, async (ws, input: StatsInput) => (await import('../../model/agenda/stats.ts')).readStats(ws, input)),
  join: reading((s) => s.joining, async (ws, input: JoinInput) => (await import('../../model/agenda/join.ts')).readJoining(ws, input)),
  /** Gives whether the link was opened, which in a dry run it is not. */
  open: reading((s) => s.link, async (_ws, { link }, { dryRun, computer }) => {
    if (!dryRun) await (await import('../../net/open-link.ts')).openLink(link, computer.runtime);
    return !dryRun;
  }),
  alerts: reading((s) => s.nothing, async (ws) => (await import('../../model/agenda/invitations.ts')).readMeetingAlerts(ws)),
};

const filters = () => import('../../model/agenda/plan-filters.ts');

// biome-ignore format: a table
export const FILTERS = {
  list: reading((s) => s.nothing, readFilters),
  save: planning((s) => s.namedList, async (ws, { name = '', ...input }: NamedList) =>
    (await filters()).planSaveFilter(ws, name, input)),
  delete: planning((s) => s.named, async (ws, { name }) =>
    (await filters()).planDeleteFilter(ws, name)),
};
