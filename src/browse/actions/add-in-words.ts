import { wrap } from '../../format/text/cells.ts';
import { printable } from '../../format/text/printable.ts';
import type { Doubt } from '../../model/input/phrase/facts.ts';
import { answersTo, firstDoubt } from '../../model/scheduling/add-phrase.ts';
import { type Dialog, type Entry, Menu } from '../dialogs/dialog.ts';
import { Form } from '../dialogs/form.ts';
import type { Session } from '../session/session.ts';

const FIELD = { field: 'text', label: 'What and when (Lunch with Sam fri 12:30 for 45m)' };

/** A menu under the sentence that says what is in doubt. */
function question({ message }: Doubt, entries: readonly Omit<Entry, 'key'>[]): Dialog {
  const menu = new Menu('New item', () => entries.map((entry, index) => ({ ...entry, key: String(index + 1) })));
  return {
    title: menu.title,
    columns: 68,
    press: (key) => menu.press(key),
    draw({ columns, rows }, display) {
      const above = [...wrap(printable(message), columns), ''].slice(0, Math.max(0, rows - 1));
      const drawing = menu.draw({ columns, rows: rows - above.length }, display);
      return { ...drawing, lines: [...above, ...drawing.lines] };
    },
  };
}

/** Asks for a line of words, and about each doubt that it leaves, before `add` gets it. */
export function askForWords(session: Session, add: (text: string) => Promise<void>): void {
  /** The form with this text in it. The doubts of a line that is `accepted` are not asked about again. */
  const formWith = (typed: string, accepted?: string): Form =>
    new Form({
      title: 'New item',
      verb: 'save',
      values: { text: typed },
      fields: () => [FIELD],
      async submit({ text = '' }) {
        const doubt = text === accepted ? null : firstDoubt(await session.context.workspace(), { text });
        if (!doubt || (doubt.code && doubt.choices.length === 0)) return add(text);
        const entries = answersTo(doubt, text).map(({ name, text: line }) => ({
          text: printable(name),
          async choose() {
            if (line === null) session.dialog = formWith(text);
            else await enter(formWith(line, text));
          },
        }));
        session.dialog = question(doubt, entries);
      },
    });

  /** The form stays open if the model has something against the line, so that the words are not lost. */
  async function enter(form: Form): Promise<void> {
    session.dialog = form;
    if ((await form.press({ name: 'enter' })) === 'close' && session.dialog === form) session.dialog = null;
  }

  session.dialog = formWith('');
}
