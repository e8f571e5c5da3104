import type { Look } from '../../format/look.ts';
import { fit, unpainted } from '../../format/text/cells.ts';
import { accent, highlight, type Size, scrollFor } from '../panes/box.ts';
import type { Key } from '../terminal/keys.ts';
import { type Dialog, type DialogPicture, movedBy, type Outcome } from './dialog.ts';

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

  draw({ columns, rows }: Size, look: Look): DialogPicture {
    const entries = this.entries();
    const top = scrollFor(this.index, entries.length, rows);
    const lines = entries.slice(top, top + rows).map(({ key = ' ', text }, row) => {
      if (top + row !== this.index) return `  ${accent(look)(key)}  ${text}`;
      return highlight(look, true)(fit(`▸ ${key}  ${unpainted(text)}`, columns));
    });
    const isChoice = this.mode === 'choice';
    return {
      lines,
      hints: [isChoice ? ['enter', 'choose'] : ['space', 'on or off'], ['esc', isChoice ? 'cancel' : 'close']],
    };
  }
}
