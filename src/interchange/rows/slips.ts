import { UnreadableItem } from '../../model/storage/store.ts';
import { counted, listed } from '../../model/wording.ts';

const LINES_NAMED = 8;

/** What the rows of one file left out or left to a guess. A fault that a whole column has makes just one notice. */
export class Slips {
  private readonly isStrict: boolean;
  private readonly kinds = new Map<string, { text: string; lines: number[]; count: number; last: number }>();

  constructor(isStrict = false) {
    this.isStrict = isStrict;
  }

  /** `text` is the notice of the first line of this kind. The lines of the others follow it. */
  note(kind: string, line: number, text: string): void {
    const known = this.kinds.get(kind);
    if (!known) this.kinds.set(kind, { text, lines: [], count: 0, last: line });
    else if (known.last !== line) {
      known.last = line;
      if (++known.count <= LINES_NAMED) known.lines.push(line);
    }
  }

  /** A fault that the row survives, and what was done about it, as clauses. If strict, throws `UnreadableItem`. */
  mend(line: number, fault: string, remedy: string): void {
    if (this.isStrict) throw new UnreadableItem(fault);
    this.note(remedy, line, `Line ${line}: ${fault}. ${remedy}.`);
  }

  notices(): string[] {
    return Array.from(this.kinds.values(), ({ text, lines, count }) => {
      if (count === 0) return text;
      const more = count > lines.length ? [counted(count - lines.length, 'other')] : [];
      return `${text} Likewise on ${count > 1 ? 'lines' : 'line'} ${listed([...lines.map(String), ...more])}.`;
    });
  }
}
