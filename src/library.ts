import { userInfo } from 'node:os';
import { resolve } from 'node:path';
import { Application } from './app/application.ts';
import type { InputOf, OperationName, ResultOf } from './app/table.ts';
import { type ItemJson, itemJson, type OccurrenceJson, occurrenceJson } from './format/occurrence/occurrence-json.ts';
import { type TimeOffJson, timeOffJson } from './format/reports/time-off.ts';
import type { ListInput } from './model/agenda/list.ts';
import type { ItemDetail } from './model/agenda/read-occurrence.ts';
import { requireZone } from './model/input/zone.ts';
import type { Kind } from './model/item/item.ts';
import type { ChangeInput } from './model/scheduling/edit/change-item.ts';
import type { Completion, CompletionInput } from './model/scheduling/edit/complete-task.ts';
import type { DeleteInput } from './model/scheduling/edit/delete-items.ts';
import type { MoveInput } from './model/scheduling/edit/move-items.ts';
import type { AwayInput } from './model/scheduling/schedule-away.ts';
import type { ScheduleInput } from './model/scheduling/schedule-item.ts';
import type { Instant } from './model/time/zone.ts';
import { PreconditionViolation } from './model/violation.ts';
import { asInput, worded } from './model/wording.ts';
import type { WorkspaceSettings } from './model/workspace.ts';
import { readOwnOptions } from './store/config/read-config.ts';
import { openConfigDir } from './store/files/file-store.ts';

/** The build puts it in. */
declare const CALTOOL_VERSION: string | undefined;

const UNTOLD = 'The library sends no mail, so those outside have not been told.';

export interface CaltoolOptions {
  /** The config dir. It is made if it is not there. */
  readonly home: string;
  /** The registered user to act as; by default, the first. */
  readonly user?: string;
  /** The IANA zone in which times are read and given; by default the user's option, or else the machine's. */
  readonly timeZone?: string;
  readonly now?: () => Date;
  /** Whether to mail the people outside whom a change concerns, as the program does. By default it only says that it did not. */
  readonly mail?: boolean;
  /** Hears what the program would print on stderr, such as an overlap. */
  readonly onNotice?: (notice: string) => void;
}

/** The flags of `view list`, in camel case. */
export type ListQuery = Partial<ListInput>;

export interface ImportJson {
  added: number;
  updated: number;
  unchanged: number;
  skipped: { line: number; reason: string }[];
}

/**
 * caltool on a config dir. Input is the command line's flags, as text and in camel case; results are its JSON.
 * A method that fails a rule throws `PreconditionViolation`, and changes nothing.
 */
export class Caltool {
  readonly #app: Application;

  private constructor(app: Application) {
    this.#app = app;
  }

  static async open({
    home,
    user,
    timeZone,
    now = () => new Date(),
    mail = false,
    onNotice = () => {},
  }: CaltoolOptions): Promise<Caltool> {
    const machine = Intl.DateTimeFormat().resolvedOptions().timeZone;
    const store = await openConfigDir(home, { notify: onNotice });
    const settings: WorkspaceSettings = {
      get login() {
        return userInfo().username;
      },
      user,
      clock: () => Math.floor(now().getTime() / 1000) as Instant,
      ownOptions: (owner, directory) => readOwnOptions(home, owner, directory, onNotice),
      zone: (preferred) => requireZone(timeZone ?? preferred ?? machine, 'timeZone'),
      machineZone: () => requireZone(machine, 'timeZone'),
      notify: (notice) => onNotice(worded(notice, asInput)),
    };
    const version = typeof CALTOOL_VERSION === 'string' ? CALTOOL_VERSION : 'unbuilt';
    // biome-ignore lint/style/noRestrictedGlobals: the library has no Context, and meets its process here alone.
    const computer = { home: resolve(home), runtime: { env: process.env, cwd: process.cwd(), version, now: Date.now } };
    const withheld = mail ? {} : { mail: () => onNotice(UNTOLD) };
    return new Caltool(
      new Application({
        settings,
        store: async () => store,
        computer,
        isZoneGiven: timeZone !== undefined,
        ...withheld,
      }),
    );
  }

  /** As `view list NAME`. */
  async list(query: ListQuery = {}, name = 'all'): Promise<OccurrenceJson[]> {
    const { rows } = await this.#call('views/list', { ...query, name });
    const { zone } = await this.#app.lastWorkspace();
    return rows.map((row) => occurrenceJson(row, zone));
  }

  async schedule(kind: Exclude<Kind, 'meeting'>, input: ScheduleInput): Promise<ItemJson> {
    return this.#json(await this.#call('items/schedule', { ...input, kind }));
  }

  /** As `schedule away`. With `yes`, it declines and skips what falls in the time off. */
  async away(input: AwayInput & { readonly yes?: boolean }): Promise<TimeOffJson> {
    const timeOff = await this.#call('items/away', input);
    return timeOffJson(timeOff, (await this.#app.lastWorkspace()).zone);
  }

  async change(input: ChangeInput): Promise<ItemJson> {
    return this.#json((await this.#call('items/change', input)).detail);
  }

  async complete({ id, ...input }: CompletionInput): Promise<ItemJson> {
    const [completion] = await this.#call('items/complete', { ...input, ids: [id] });
    return this.#json((completion as Completion).detail);
  }

  /** As `edit move`. */
  async move(input: MoveInput): Promise<ItemJson[]> {
    return Promise.all((await this.#call('items/move', input)).map(({ detail }) => this.#json(detail)));
  }

  async delete(input: DeleteInput): Promise<void> {
    await this.#call('items/delete', input);
  }

  /** Imports iCalendar into the named calendar, or else the current one. */
  async import(content: string | Uint8Array, { calendar }: { readonly calendar?: string } = {}): Promise<ImportJson> {
    const { added, updated, unchanged, skipped } = await this.#call('transfer/import', {
      content,
      calendar,
      format: 'ics',
    });
    return { added, updated, unchanged, skipped: skipped.map(({ line, reason }) => ({ line, reason })) };
  }

  async close(): Promise<void> {
    await (await this.#app.setup.store()).close();
  }

  async #call<N extends OperationName>(name: N, input: InputOf<N>): Promise<ResultOf<N>> {
    try {
      return await this.#app.call(name, input);
    } catch (error) {
      throw error instanceof PreconditionViolation ? error.worded(asInput) : error;
    }
  }

  async #json(detail: ItemDetail): Promise<ItemJson> {
    return itemJson(detail, (await this.#app.lastWorkspace()).zone);
  }
}
