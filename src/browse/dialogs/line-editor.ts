import { graphemes, width } from '../../format/text/cells.ts';
import { printable } from '../../format/text/printable.ts';
import type { Key } from '../terminal/keys.ts';

const shownAs = (character: string): string => (/^\r?\n$/.test(character) ? '↵' : printable(character));

/** One line of text and a cursor, with the keys of a shell. */
export class LineEditor {
  private before: string;
  private after = '';
  private readonly keepsBreaks: boolean;

  constructor(text = '', keepsBreaks = false) {
    this.before = text;
    this.keepsBreaks = keepsBreaks;
  }

  get text(): string {
    return this.before + this.after;
  }

  press({ name, text }: Key): void {
    const { before, after } = this;
    const last = graphemes(before.slice(-64)).at(-1) ?? '';
    const next = graphemes(after.slice(0, 64))[0] ?? '';
    const kept = before.slice(0, before.length - last.length);
    const typed = name === 'ctrl-j' && this.keepsBreaks ? '\n' : text;
    if (typed !== undefined) this.before += typed.replace(/\r\n?|\n/g, this.keepsBreaks ? '\n' : ' ');
    else if (name === 'backspace') this.before = kept;
    else if (name === 'delete' || name === 'ctrl-d') this.after = after.slice(next.length);
    else if (name === 'left' || name === 'ctrl-b') [this.before, this.after] = [kept, last + after];
    else if (name === 'right' || name === 'ctrl-f')
      [this.before, this.after] = [before + next, after.slice(next.length)];
    else if (name === 'home' || name === 'ctrl-a') [this.before, this.after] = ['', this.text];
    else if (name === 'end' || name === 'ctrl-e') [this.before, this.after] = [this.text, ''];
    else if (name === 'ctrl-w') this.before = before.slice(0, before.trimEnd().lastIndexOf(' ') + 1);
    else if (name === 'ctrl-u') this.before = '';
    else if (name === 'ctrl-k') this.after = '';
  }

  /** The part around the cursor, printable and to be cut to so many cells, and the cursor's column in it. */
  view(cells: number): { text: string; column: number } {
    const reach = 16 * cells;
    const right = graphemes(this.after.slice(0, reach)).map(shownAs).join('');
    const room = cells - Math.max(1, Math.min(width(right), cells >> 2));
    let left = '';
    for (const character of graphemes(this.before.slice(-reach)).map(shownAs).reverse()) {
      if (width(character + left) > room) break;
      left = character + left;
    }
    return { text: left + right, column: width(left) };
  }
}
