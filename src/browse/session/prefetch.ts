import { type ChildProcess, spawn } from 'node:child_process';
import { daysFrom } from '../../model/agenda/period.ts';
import { isoDate, type PlainDate } from '../../model/time/plain-date.ts';
import type { Session } from './session.ts';

const STRETCH_DAYS = 96;
/** In stretches from the selected day, in the order in which they are likely to be wanted. */
const AROUND = [0, 1, -1, 2, 3, -2, 4, -3, -4];

const stretchOf = (date: number): number => Math.floor(date / STRETCH_DAYS);

/**
 * The first look at a month makes the index expand every series in it, in one step. With hundreds of series that is
 * too long to leave keys waiting, so another process takes the first look at the months around the selected day.
 */
export class Prefetcher {
  private readonly session: Session;
  private readonly onReturn: () => void;
  private readonly seen = new Set<number>();
  private child: ChildProcess | null = null;

  constructor(session: Session, onReturn: () => void) {
    this.session = session;
    this.onReturn = onReturn;
  }

  /** While it is, it may hold the index, and any read may have to wait. */
  get isOut(): boolean {
    return this.child !== null;
  }

  /** Whether this week can be read between two key presses. */
  isQuick(week: PlainDate): boolean {
    return !this.isNeeded || (!this.isOut && [week, week + 6].every((date) => this.seen.has(stretchOf(date))));
  }

  /** Sets out for the nearest stretch that is not seen yet, unless it is under way. */
  sendOut(): void {
    const { context, date, snapshot } = this.session;
    const stretch = AROUND.map((offset) => stretchOf(date) + offset).find((one) => !this.seen.has(one));
    if (this.child || !this.isNeeded || stretch === undefined) return;
    const { from, to } = daysFrom((stretch * STRETCH_DAYS) as PlainDate, STRETCH_DAYS);
    const [node, launcher] = context.runtime.executable;
    const words = [
      ...['view', 'list', '--json', '--limit=1', `--from=${isoDate(from)}`, `--to=${isoDate(to)}`],
      ...[`--home=${context.home}`, `--user=${snapshot.display.user}`],
      ...(snapshot.choice.calendars ?? []).map((name) => `--calendar=${name}`),
    ];
    const returned = (): void => {
      this.seen.add(stretch);
      this.child = null;
      this.onReturn();
    };
    // Detached, so that Ctrl-Z does not stop it while it holds the index. If it fails, reading is only slower.
    this.child = spawn(node, [launcher, ...words], {
      env: context.runtime.env,
      stdio: 'ignore',
      detached: true,
      windowsHide: true,
    });
    this.child.once('error', returned).once('exit', returned);
  }

  callBack(): void {
    this.child?.kill();
  }

  private get isNeeded(): boolean {
    return this.session.weeks.hasManySeries && this.session.context.database === undefined;
  }
}
