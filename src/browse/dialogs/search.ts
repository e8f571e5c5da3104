import type { Display } from '../../format/display.ts';
import { markedTitle, remarksOf } from '../../format/occurrence/occurrence-line.ts';
import { fit, widest } from '../../format/text/cells.ts';
import { printable } from '../../format/text/printable.ts';
import { formatDate, formatTime } from '../../format/words/time-words.ts';
import { searchWords } from '../../model/agenda/filters.ts';
import { byStart, type Occurrence } from '../../model/agenda/occurrence.ts';
import { counted, quoted } from '../../model/wording.ts';
import { accent, type Size, scrollFor } from '../panes/box.ts';
import { drawRow } from '../panes/side.ts';
import type { Session } from '../session/session.ts';
import type { Row } from '../session/snapshot.ts';
import type { Key } from '../terminal/keys.ts';
import { type Dialog, type DialogDrawing, movedBy, type Outcome } from './dialog.ts';
import { LineEditor } from './line-editor.ts';

function rowOf(occurrence: Occurrence, display: Display): Row {
  const { when } = occurrence;
  const date = when.type === 'undated' ? 'no date' : formatDate(when.first, display);
  const time = when.type === 'timed' ? `${date} ${formatTime(when.start, display)} ` : `${date} `;
  return { occurrence, time, branch: '', title: markedTitle(occurrence), remarks: remarksOf(occurrence, display) };
}

/** Enter looks for the words; after that, it goes to the selected match. */
export class Search implements Dialog {
  readonly title = 'Search';
  readonly columns = 72;
  private readonly session: Session;
  private readonly editor = new LineEditor();
  private searched: string | null = null;
  private found: readonly Occurrence[] = [];
  private index = 0;

  constructor(session: Session) {
    this.session = session;
  }

  async press(key: Key): Promise<Outcome> {
    const match = this.isCurrent ? this.found[this.index] : undefined;
    if (key.name === 'enter' && match) {
      await this.session.reveal(match);
      return 'close';
    }
    const isForText = key.text !== undefined || key.name === 'home' || key.name === 'end';
    const moved = isForText ? null : movedBy(key, this.index, this.found.length);
    if (key.name === 'enter') await this.search();
    else if (moved === null) this.editor.press(key);
    else this.index = moved;
    return 'stay';
  }

  draw({ columns, rows }: Size, display: Display): DialogDrawing {
    const { dim } = display.paint;
    const { text, column } = this.editor.view(columns - 2);
    const line = `${accent(display)('/')} ${fit(text || dim.italic('words in the title, place, details or people'), columns - 2)}`;
    const cursor = { row: 0, column: column + 2 };
    const close = ['esc', 'close'] as const;
    if (!this.isCurrent) return { lines: [line], hints: [['enter', 'search'], close], cursor };
    if (this.found.length === 0) {
      return { lines: [line, dim(printable(`Nothing has ${quoted(this.editor.text)}.`))], hints: [close], cursor };
    }
    const top = scrollFor(this.index, this.found.length, rows - 2);
    const shown = this.found.slice(top, top + rows - 2).map((one) => rowOf(one, display));
    const timeCells = widest(shown.map(({ time }) => time));
    const matches = shown.map((row, at) =>
      drawRow(row, timeCells, columns, top + at === this.index ? 'focused' : 'none', display),
    );
    const count = dim(counted(this.found.length, 'match', 'matches'));
    return { lines: [line, count, ...matches], hints: [['enter', 'go there'], ['↑ ↓', 'select'], close], cursor };
  }

  private get isCurrent(): boolean {
    return this.searched === this.editor.text;
  }

  private async search(): Promise<void> {
    const words = searchWords(this.editor.text);
    if (words.length === 0) return;
    const { snapshot, display } = this.session;
    const besides = (await snapshot.beside?.search(words)) ?? [];
    this.found = (await snapshot.own.search(words)).concat(besides).sort(byStart);
    this.searched = this.editor.text;
    const coming = this.found.findIndex(({ when }) => when.type === 'undated' || when.last >= display.today);
    this.index = coming < 0 ? Math.max(0, this.found.length - 1) : coming;
  }
}
