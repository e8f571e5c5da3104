import { setImmediate as nextTurn } from 'node:timers/promises';
import { Failure } from '../../model/failure.ts';
import type { PlainDate } from '../../model/time/plain-date.ts';
import { PreconditionViolation } from '../../model/violation.ts';
import { asWords } from '../../model/wording.ts';
import { pressKey } from '../actions/keymap.ts';
import type { Size } from '../panes/box.ts';
import { drawFrame, type Frame } from '../panes/frame.ts';
import type { Key } from '../terminal/keys.ts';
import { Prefetcher } from './prefetch.ts';
import type { Session } from './session.ts';

/** A refusal, or trouble with the disk or the network: the view says so and carries on. Anything else is a bug. */
function isExpected(error: unknown): error is Error {
  return (
    error instanceof PreconditionViolation || error instanceof Failure || (error instanceof Error && 'syscall' in error)
  );
}

export function messageOf(error: Error): string {
  if (!(error instanceof PreconditionViolation)) return error.message;
  const { action, message } = error.worded(asWords);
  return action ? `Cannot ${action}: ${message}` : message;
}

interface Canvas {
  size(): Size;
  show(frame: Frame): void;
}

const MINUTE_MS = 60_000;
/** How long a frame waits for the weeks that it shows. Any that are left follow in later frames. */
const PATIENCE_MS = 15;

/** Does one thing at a time: keys first, then outside changes, then drawing, and when idle it reads ahead. */
export class Loop {
  private readonly session: Session;
  private readonly canvas: Canvas;
  private readonly prefetcher: Prefetcher;
  private readonly keys: Key[] = [];
  private isStale = false;
  private needsFrame = true;
  /** After a failure to read, nothing more is read until there is a reason to try again. */
  private isStuck = false;
  private wake = (): void => {};

  constructor(session: Session, canvas: Canvas) {
    this.session = session;
    this.canvas = canvas;
    this.prefetcher = new Prefetcher(session, () => this.redraw());
  }

  press(key: Key): void {
    this.keys.push(key);
    this.wake();
  }

  redraw(): void {
    this.needsFrame = true;
    this.wake();
  }

  /** Lets a change that is under way finish. */
  stop(): void {
    this.session.hasQuit = true;
    this.wake();
  }

  async run(): Promise<void> {
    const { session } = this;
    const unwatch = await session.context.app.watch(() => {
      this.isStale = true;
      this.wake();
    });
    try {
      while (!session.hasQuit) await this.step();
    } finally {
      unwatch();
      this.prefetcher.callBack();
    }
  }

  private async step(): Promise<void> {
    const { session } = this;
    const key = this.keys.shift();
    if (key) {
      session.messages = [];
      await this.attempt(() => pressKey(session, key));
    } else if (this.isStale) {
      this.isStale = false;
      await this.attempt(() => session.reload());
    } else if (this.needsFrame) {
      await this.draw();
    } else {
      const week = this.isStuck ? undefined : session.unread('near').find((one) => this.prefetcher.isQuick(one));
      if (week === undefined) {
        this.prefetcher.sendOut();
        return this.sleep();
      }
      await this.reading(() => session.weeks.read(week, session.snapshot));
    }
    // A store may answer without ever letting the terminal be heard.
    await nextTurn();
  }

  private async attempt(action: () => Promise<void>): Promise<void> {
    await this.reading(action);
    [this.isStuck, this.needsFrame] = [false, true];
    const { session, prefetcher } = this;
    // A slow week is shown empty first, so that the key is seen to work.
    const isListed = session.weeks.day(session.date) !== undefined;
    if (!isListed && !prefetcher.isQuick(session.date)) {
      session.unlist();
      this.show();
    }
    await this.reading(() => session.settle(prefetcher.isOut));
    if (isListed && this.awaited().some((week) => !prefetcher.isQuick(week))) this.show();
  }

  private async reading(action: () => Promise<void>): Promise<void> {
    try {
      await action();
    } catch (error) {
      if (!isExpected(error)) throw error;
      this.session.say('error', messageOf(error));
      [this.isStuck, this.needsFrame] = [true, true];
    }
  }

  private async draw(): Promise<void> {
    const { session } = this;
    const { runtime } = session.context;
    const until = runtime.now() + PATIENCE_MS;
    if (!this.isStuck) await this.reading(() => session.settle(this.prefetcher.isOut));
    for (const week of this.awaited()) {
      if (this.isStuck || runtime.now() > until) break;
      await this.reading(() => session.weeks.read(week, session.snapshot));
    }
    this.needsFrame = !this.isStuck && this.awaited().length > 0;
    this.show();
  }

  /** The weeks that the frame still lacks. A year does not wait for slow ones: they fill in as the scout returns. */
  private awaited(): PlainDate[] {
    const { session, prefetcher } = this;
    return session.unread('shown').filter((week) => session.period !== 'year' || prefetcher.isQuick(week));
  }

  private show(): void {
    const { session, canvas } = this;
    session.size = canvas.size();
    session.tick();
    canvas.show(drawFrame(session));
  }

  private sleep(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => this.redraw(), MINUTE_MS - (this.session.context.runtime.now() % MINUTE_MS));
      this.wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
