import type { InputOf, OperationName, ResultOf } from '../../app/table.ts';
import type { Context } from '../../commands/context.ts';
import type { Display } from '../../format/display.ts';
import { readableDetail } from '../../format/text/readable-details.ts';
import { rightsOn } from '../../model/access/rights.ts';
import type { FilterInput } from '../../model/agenda/filtered-source.ts';
import { isoPoint, type Occurrence, touches } from '../../model/agenda/occurrence.ts';
import { PERIODS, type Period, periodRange, usualPeriod, weekStarts } from '../../model/agenda/period.ts';
import type { ItemDetail } from '../../model/agenda/read-occurrence.ts';
import { readShownDate } from '../../model/agenda/read-range.ts';
import { withBusinessDays } from '../../model/calendar/holidays.ts';
import { shownCalendars } from '../../model/calendar/open-calendars.ts';
import { describeTarget } from '../../model/scheduling/edit/delete-items.ts';
import { findTarget, type TargetInput } from '../../model/scheduling/edit/target.ts';
import { addDays, datesOf, FIRST_DATE, LAST_DATE, type PlainDate, startOfWeek } from '../../model/time/plain-date.ts';
import { dateAt } from '../../model/time/zone.ts';
import { PreconditionViolation, Violations } from '../../model/violation.ts';
import { asWords, worded } from '../../model/wording.ts';
import type { Dialog } from '../dialogs/dialog.ts';
import type { Size } from '../panes/box.ts';
import {
  agendaRows,
  type Choice,
  type Day,
  type Row,
  RowList,
  remaining,
  type Snapshot,
  takeSnapshot,
  taskRows,
  Weeks,
} from './snapshot.ts';

export type Pane = 'calendar' | 'agenda' | 'tasks';

export interface Message {
  readonly tone: 'done' | 'notice' | 'error';
  readonly text: string;
}

/** How many days before and after the shown period are read ahead. */
const AHEAD: Readonly<Record<Period, number>> = { day: 14, week: 21, month: 130, year: 0 };

/** Where the user is and what they see there. Actions change it; the panes draw it. */
export class Session {
  readonly context: Context;
  readonly weeks = new Weeks();
  readonly agenda = new RowList();
  readonly tasks = new RowList();
  snapshot: Snapshot;
  display: Display;
  period: Period;
  date: PlainDate;
  size: Size = { columns: 80, rows: 24 };
  focus: Pane = 'calendar';
  showsTasks = true;
  isZoomed = false;
  dialog: Dialog | null = null;
  messages: Message[] = [];
  /** Of the selected item. */
  detail: ItemDetail | null = null;
  hasQuit = false;
  private readonly noticed = new Set<string>();
  private isApplying = false;
  private listed: Day | undefined;
  private detailed: Row | undefined;

  constructor(context: Context, snapshot: Snapshot, period: Period, date: PlainDate) {
    this.context = context;
    this.snapshot = snapshot;
    this.display = snapshot.display;
    this.period = period;
    this.date = date;
    this.tasks.show(taskRows(snapshot.tasks, this.display));
  }

  get list(): RowList {
    return this.focus === 'tasks' ? this.tasks : this.agenda;
  }

  /** Until the next key. */
  say(tone: Message['tone'], unworded: string): void {
    const text = worded(unworded, asWords);
    if (!this.messages.some((message) => message.text === text)) this.messages.push({ tone, text });
  }

  /** What a change has to say is always said; what reading comes across again and again, only once. */
  notice(text: string): void {
    if (this.isApplying || !this.noticed.has(text)) this.say('notice', text);
    this.noticed.add(text);
  }

  /** Changes nothing if the choice meets a violation. */
  async choose(choice: Choice): Promise<void> {
    this.snapshot = await takeSnapshot(this.context, choice);
    this.display = this.snapshot.display;
    this.tasks.show(taskRows(this.snapshot.tasks, this.display));
  }

  async reload(): Promise<void> {
    const { choice } = this.snapshot;
    try {
      await this.choose(choice);
    } catch (error) {
      if (!(error instanceof PreconditionViolation)) throw error;
      this.say('notice', error.worded(asWords).message);
      const lacksFilter = error.violations.some(({ field }) => field === 'filter');
      const filter = lacksFilter ? { ...choice.filter, filter: undefined } : choice.filter;
      await this.choose(await remaining(this.context, { ...choice, filter }));
    }
  }

  /** Moves the clock on, which needs no reading. */
  tick(): void {
    const now = this.context.settings.clock(this.display.zone);
    this.display = { ...this.display, now, today: dateAt(now, this.display.zone) };
  }

  /** Calls an operation that changes something, and reads afresh. `guesses` are said before its notices, if it succeeds. */
  async change<N extends OperationName>(
    name: N,
    input: InputOf<N>,
    guesses: readonly string[] = [],
  ): Promise<ResultOf<N>> {
    this.isApplying = true;
    const result = await this.context.app.call(name, input).finally(() => {
      this.isApplying = false;
    });
    this.messages.unshift(...guesses.map((text): Message => ({ tone: 'notice', text: worded(text, asWords) })));
    await this.reload();
    return result;
  }

  /** Goes to the item and selects it. */
  async reveal(occurrence: Occurrence): Promise<void> {
    const { when, kind, completed } = occurrence;
    const isTaskRow = kind === 'task' && !completed && (when.type === 'undated' || this.focus === 'tasks');
    if (when.type !== 'undated' && !touches(occurrence, { from: this.date, to: this.date })) this.date = when.first;
    if (isTaskRow) Object.assign(this, { focus: 'tasks', showsTasks: true, isZoomed: false });
    else if (when.type !== 'undated' && this.focus === 'tasks') this.focus = 'agenda';
    await this.listDay();
    this.list.show(this.list.rows, occurrence);
  }

  /** The item of a row: that occurrence of it, if it repeats. */
  targetOf({ id, calendar, original, recurring }: Occurrence): TargetInput {
    const occurrence = recurring && original ? isoPoint(original, this.display.zone) : undefined;
    return { id: id ?? '', calendars: calendar === null ? [] : [calendar], occurrence };
  }

  /** Reads the selected day, which the next key may act on. In haste, the item's details are only those of its row. */
  async settle(inHaste = false): Promise<void> {
    await this.listDay();
    const row = this.list.selected;
    if (row && row === this.detailed) return;
    this.detail = row ? await readableDetail(await this.detailOf(row, inHaste)) : null;
    this.detailed = inHaste ? undefined : row;
  }

  /** Whether some day of the view has nothing to show yet. */
  get isIncomplete(): boolean {
    return datesOf(periodRange(this.period, this.date, this.display.conventions)).some((date) => !this.weeks.day(date));
  }

  /** Empties the agenda until the next `settle`. */
  unlist(): void {
    this.agenda.show([]);
    [this.listed, this.detail] = [undefined, null];
  }

  /** The weeks that are not read yet, nearest first: those that are shown, or those that may be soon. */
  unread(which: 'shown' | 'near'): PlainDate[] {
    const { conventions } = this.display;
    const { from, to } = periodRange(this.period, this.date, conventions);
    const more = which === 'near' ? AHEAD[this.period] : 0;
    return weekStarts({ from: addDays(from, -more), to: addDays(to, more) }, conventions.firstDay)
      .filter((start) => start + 6 >= FIRST_DATE && start <= LAST_DATE && !this.weeks.isCurrent(start, this.snapshot))
      .sort((a, b) => Math.abs(a - this.date) - Math.abs(b - this.date));
  }

  private async listDay(): Promise<void> {
    await this.weeks.read(startOfWeek(this.date, this.display.conventions.firstDay), this.snapshot);
    const day = this.weeks.day(this.date);
    if (day === this.listed) return;
    if (day?.date !== this.listed?.date) this.agenda.index = 0;
    this.agenda.show(agendaRows(day, this.display), day?.date === this.listed?.date ? undefined : null);
    this.listed = day;
  }

  /** Only the user's own items are read in full: of another's, the row holds all that may be seen. */
  private async detailOf({ occurrence }: Row, inHaste: boolean): Promise<ItemDetail> {
    const { workspace } = this.snapshot;
    const isRead = !inHaste && rightsOn(workspace.actor, occurrence).read;
    const target = isRead ? await findTarget(workspace, this.targetOf(occurrence), new Violations(), 'read') : null;
    if (target) return { ...describeTarget(workspace, target).detail, occurrence };
    // A series without its rule would be said to repeat on chosen dates.
    return { occurrence: { ...occurrence, recurring: false }, rule: null, zone: null, reminders: [] };
  }
}

export interface Start {
  /** A period, a date, or both: "week 4 mar". */
  readonly words: readonly string[];
  readonly filter: FilterInput;
  readonly beside: string | undefined;
}

/** Precondition: the date, the calendars, the filter and whoever is shown beside them are valid. */
export async function openSession(context: Context, { words, filter, beside }: Start): Promise<Session> {
  const workspace = await context.workspace();
  const violations = new Violations();
  const named = PERIODS.find((period) => period === words[0]?.toLowerCase());
  const period = named ?? usualPeriod(workspace.options);
  const text = words.slice(named ? 1 : 0).join(' ');
  const date =
    text === ''
      ? workspace.today
      : await readShownDate(period, text, await withBusinessDays(workspace, text), violations.at('date'));
  const shown = await shownCalendars(workspace, context.flags.calendar, violations.at('calendar'));
  const start = violations.require(date, 'open the calendar');

  const calendars = context.flags.calendar.length > 0 ? shown.map(({ name }) => name) : null;
  const snapshot = await takeSnapshot(context, { filter, calendars, beside: beside ?? null });
  const session = new Session(context, snapshot, period, start);
  await session.settle();
  return session;
}
