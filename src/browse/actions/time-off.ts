import { titleOf } from '../../format/occurrence/occurrence-line.ts';
import { inputOf } from '../../format/questions.ts';
import { formatWhen } from '../../format/words/time-words.ts';
import type { Clash } from '../../model/scheduling/schedule-away.ts';
import { isoDate } from '../../model/time/plain-date.ts';
import { capitalized, counted, quoted } from '../../model/wording.ts';
import { type Entry, Menu } from '../dialogs/dialog.ts';
import { type Field, Form } from '../dialogs/form.ts';
import type { Session } from '../session/session.ts';
import { asMeant, calendarField, usualCalendar } from './item-forms.ts';
import { report } from './scope.ts';

const FIELDS: readonly Field[] = [
  { field: 'title', label: 'Title' },
  { field: 'date', label: 'First day' },
  { field: 'endDate', label: 'Last day' },
  { field: 'time', label: 'Leaving at (if not for whole days)' },
  { field: 'endTime', label: 'Back at (if before the last day ends)' },
];

/** The offers, each ticked until it is switched off. `save` gets the keys of those that are ticked. */
function offerMenu(session: Session, offers: readonly Clash[], save: (take: string[]) => Promise<void>): Menu {
  const ticked = new Set(offers.map(({ key }) => key));
  const entryOf = ({ key, offer, occurrences: [first, ...more] }: Clash): Entry => {
    const when = more.length > 0 ? counted(more.length + 1, 'time') : formatWhen(first.when, session.display);
    return {
      text: `${ticked.has(key) ? '✓' : '☐'} ${capitalized(offer ?? '')} ${quoted(titleOf(first))}, ${when}`,
      async choose() {
        if (!ticked.delete(key)) ticked.add(key);
      },
    };
  };
  const done: Entry = {
    key: 'y',
    text: 'Save the time off, and do what is ticked',
    async choose() {
      await save([...ticked]);
      session.dialog = null;
    },
  };
  return new Menu('While you are away', () => [done, ...offers.map(entryOf)], 'switches');
}

/** Asks for the days, and then which of the items in them to decline or skip. */
export async function addTimeOff(session: Session): Promise<void> {
  const calendar = await usualCalendar(session);
  session.dialog = new Form({
    title: 'Time off',
    verb: 'save',
    start: 'endDate',
    values: { title: 'Away', date: isoDate(session.date), calendar: calendar ?? '' },
    fields: () => [...FIELDS, ...calendarField('calendar', session)],
    async submit(values) {
      const { meant, guesses } = asMeant(session.snapshot.workspace, values, values.title);
      const input = { calendar, ...inputOf(meant, undefined) };
      const save = async (take: string[]): Promise<void> => {
        const { detail, clashes } = await session.change('items/away', { ...input, take }, guesses);
        const kept = clashes.filter(({ isTaken }) => !isTaken).map(({ occurrences: [one] }) => quoted(titleOf(one)));
        report(session, 'Scheduled', detail.occurrence, kept.length > 0 ? ` Still on: ${kept.join(', ')}.` : '');
        await session.reveal(detail.occurrence);
      };
      const { clashes } = await session.context.app.call('items/away', input, { rehearsal: true });
      const offers = clashes.filter(({ offer }) => offer !== null);
      if (offers.length === 0) return save([]);
      session.dialog = offerMenu(session, offers, save);
    },
  });
}
