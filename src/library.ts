import { userInfo } from 'node:os';
import { type ItemJson, itemJson, type OccurrenceJson, occurrenceJson } from './format/occurrence/occurrence-json.ts';
import { readCalendar } from './interchange/ical/read-calendar.ts';
import { applyPlan, openWorkspace } from './model/access/open-workspace.ts';
import { readList } from './model/agenda/list.ts';
import type { ItemDetail } from './model/agenda/read-occurrence.ts';
import { requireZone } from './model/input/zone.ts';
import type { Kind } from './model/item/item.ts';
import { owesMail } from './model/meetings/mail/owed.ts';
import { type ChangeInput, planChange } from './model/scheduling/edit/change-item.ts';
import { type CompletionInput, planComplete } from './model/scheduling/edit/complete-task.ts';
import { type ItemsInput, planDelete } from './model/scheduling/edit/delete-items.ts';
import { planSchedule, type ScheduleInput } from './model/scheduling/schedule-item.ts';
import type { Planner } from './model/storage/draft.ts';
import type { Store } from './model/storage/store.ts';
import type { Instant } from './model/time/zone.ts';
import { importItems } from './model/transfer/import-items.ts';
import type { WorkspaceSettings } from './model/workspace.ts';
import { readOwnOptions } from './store/config/read-config.ts';
import { openConfigDir } from './store/files/file-store.ts';

export interface CaltoolOptions {
  /** The config dir. It is made if it is not there. */
  readonly home: string;
  /** The registered user to act as; by default, the first. */
  readonly user?: string;
  /** The IANA zone in which times are read and given; by default the user's option, or else the machine's. */
  readonly timeZone?: string;
  readonly now?: () => Date;
  /** Hears what the program would print on stderr, such as an overlap. */
  readonly onNotice?: (notice: string) => void;
}

/** The flags of `view list`, in camel case. */
export type ListQuery = Partial<Parameters<typeof readList>[2]>;

export interface ImportJson {
  added: number;
  updated: number;
  unchanged: number;
  skipped: { line: number; reason: string }[];
}

/**
 * The model on a config dir. Input is the command line's flags, as text and in camel case; results are its JSON.
 * A method that fails a rule throws `PreconditionViolation`, and changes nothing.
 */
export class Caltool {
  readonly #store: Store;
  readonly #settings: WorkspaceSettings;

  private constructor(store: Store, settings: WorkspaceSettings) {
    this.#store = store;
    this.#settings = settings;
  }

  static async open({
    home,
    user,
    timeZone,
    now = () => new Date(),
    onNotice = () => {},
  }: CaltoolOptions): Promise<Caltool> {
    const machine = Intl.DateTimeFormat().resolvedOptions().timeZone;
    return new Caltool(await openConfigDir(home, { notify: onNotice }), {
      get login() {
        return userInfo().username;
      },
      user,
      clock: () => Math.floor(now().getTime() / 1000) as Instant,
      ownOptions: (owner, directory) => readOwnOptions(home, owner, directory, onNotice),
      zone: (preferred) => requireZone(timeZone ?? preferred ?? machine, 'timeZone'),
      machineZone: () => requireZone(machine, 'timeZone'),
      notify: onNotice,
    });
  }

  /** As `view list NAME`. */
  async list(query: ListQuery = {}, name = 'all'): Promise<OccurrenceJson[]> {
    const workspace = await openWorkspace(this.#store, this.#settings);
    const { rows } = await readList(workspace, name, { calendars: [], ...query });
    return rows.map((row) => occurrenceJson(row, workspace.zone));
  }

  schedule(kind: Exclude<Kind, 'meeting'>, input: ScheduleInput): Promise<ItemJson> {
    return this.#changeOne(
      (workspace) => planSchedule(workspace, kind, input),
      (detail) => detail,
    );
  }

  change(input: ChangeInput): Promise<ItemJson> {
    return this.#changeOne(
      (workspace) => planChange(workspace, input),
      ({ detail }) => detail,
    );
  }

  complete(input: CompletionInput): Promise<ItemJson> {
    return this.#changeOne(
      (workspace) => planComplete(workspace, input),
      ({ detail }) => detail,
    );
  }

  async delete(input: ItemsInput): Promise<void> {
    await this.#apply((workspace) => planDelete(workspace, input));
  }

  /** Imports iCalendar into the named calendar, or else the current one. */
  async import(content: string | Uint8Array, { calendar }: { readonly calendar?: string } = {}): Promise<ImportJson> {
    const reading = readCalendar(Buffer.from(content));
    const { added, updated, unchanged, skipped } = await this.#apply((workspace) =>
      importItems(workspace, { reading, calendar, name: 'iCalendar' }),
    );
    return { added, updated, unchanged, skipped: skipped.map(({ line, reason }) => ({ line, reason })) };
  }

  close(): Promise<void> {
    return this.#store.close();
  }

  async #apply<T>(planner: Planner<T>): Promise<T> {
    const { result, notices, changeSet } = await applyPlan(this.#store, this.#settings, planner);
    for (const notice of notices) this.#settings.notify?.(notice);
    if (owesMail(changeSet)) this.#settings.notify?.('The library sends no mail, so those outside have not been told.');
    return result;
  }

  #changeOne<T>(planner: Planner<T>, detailOf: (result: T) => ItemDetail): Promise<ItemJson> {
    return this.#apply(async (workspace) => {
      const plan = await planner(workspace);
      return { ...plan, result: itemJson(detailOf(plan.result), workspace.zone) };
    });
  }
}
