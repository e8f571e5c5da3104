import type { Display } from '../../format/display.ts';
import { fit, unpainted } from '../../format/text/cells.ts';
import { accent, highlight, type Size, scrollFor } from '../panes/box.ts';
import type { Key } from '../terminal/keys.ts';

/** Counted from 0. */
export interface Place {
  readonly row: number;
  readonly column: number;
}

export interface DialogDrawing {
  readonly lines: readonly string[];
  /** Keys, and what they do. */
  readonly hints: readonly (readonly [string, string])[];
  readonly cursor?: Place | undefined;
}

export type Outcome = 'stay' | 'close';

/** A box above the panes that takes every key. Escape closes it without its hearing of that. */
export interface Dialog {
  readonly title: string;
  /** How wide it would like to be. */
  readonly columns: number;
  draw(room: Size, display: Display): DialogDrawing;
  press(key: Key): Promise<Outcome>;
}

// biome-ignore format: a table
const STEPS: Readonly<Record<string, number>> = {
  up: -1, k: -1, 'ctrl-p': -1, down: 1, j: 1, 'ctrl-n': 1, pageup: -10, pagedown: 10,
  home: Number.MIN_SAFE_INTEGER, end: Number.MAX_SAFE_INTEGER,
};

/** Where a key takes the selection among so many rows; null if it is not such a key. */
export function movedBy({ name }: Key, index: number, count: number): number | null {
  const steps = STEPS[name];
  return steps === undefined ? null : Math.max(0, Math.min(count - 1, index + steps));
}

/** Text to read, which scrolls if it is long. Any other key closes it. */
export function page(
  title: string,
  columns: number,
  linesFor: (cells: number, display: Display) => readonly string[],
): Dialog {
  let [top, places] = [0, 1];
  return {
    title,
    columns,
    async press(key) {
      const moved = movedBy(key, top, places);
      top = moved ?? top;
      return moved === null ? 'close' : 'stay';
    },
    draw(room, display) {
      const lines = linesFor(room.columns, display);
      places = Math.max(1, lines.length - room.rows + 1);
      top = Math.min(top, places - 1);
      const more = places > 1 ? ([['↑ ↓', top < places - 1 ? 'more below' : 'more above']] as const) : [];
      return { lines: lines.slice(top, top + room.rows), hints: [['esc', 'close'], ...more] };
    },
  };
}

export interface Entry {
  /** Chooses it at once. */
  readonly key?: string | undefined;
  /** Printable; it may be painted. */
  readonly text: string;
  choose(): Promise<void>;
}

/** A list to choose from. One of switches stays open, and asks for its entries again each time that it is drawn. */
export class Menu implements Dialog {
  readonly title: string;
  readonly columns = 52;
  private readonly entries: () => readonly Entry[];
  private readonly mode: 'choice' | 'switches';
  private index = 0;

  constructor(title: string, entries: () => readonly Entry[], mode: 'choice' | 'switches' = 'choice') {
    this.title = title;
    this.entries = entries;
    this.mode = mode;
  }

  async press(key: Key): Promise<Outcome> {
    const entries = this.entries();
    const named = entries.findIndex((entry) => entry.key === key.name);
    if (named < 0 && key.name !== 'enter' && key.name !== ' ') {
      this.index = movedBy(key, this.index, entries.length) ?? this.index;
      return key.name === 'q' ? 'close' : 'stay';
    }
    if (named >= 0) this.index = named;
    await entries[this.index]?.choose();
    return this.mode === 'switches' ? 'stay' : 'close';
  }

  draw({ columns, rows }: Size, display: Display): DialogDrawing {
    const entries = this.entries();
    const top = scrollFor(this.index, entries.length, rows);
    const lines = entries.slice(top, top + rows).map(({ key = ' ', text }, row) => {
      if (top + row !== this.index) return `  ${accent(display)(key)}  ${text}`;
      return highlight(display, true)(fit(`▸ ${key}  ${unpainted(text)}`, columns));
    });
    const isChoice = this.mode === 'choice';
    return {
      lines,
      hints: [isChoice ? ['enter', 'choose'] : ['space', 'on or off'], ['esc', isChoice ? 'cancel' : 'close']],
    };
  }
}
