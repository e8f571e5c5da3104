import { occurrenceJson } from '../../src/format/occurrence/occurrence-json.ts';
import { openSource } from '../../src/model/agenda/filtered-source.ts';
import { createCalendar } from '../../src/model/calendar/calendar-changes.ts';
import { itemId } from '../../src/model/item/item-id.ts';
import { planChange } from '../../src/model/scheduling/edit/change-item.ts';
import { planDelete } from '../../src/model/scheduling/edit/delete-items.ts';
import { planSchedule } from '../../src/model/scheduling/schedule-item.ts';
import { Draft } from '../../src/model/storage/draft.ts';
import { Violations } from '../../src/model/violation.ts';
import { date, model } from './model.ts';

export const PERSONAL = { owner: 'ann', name: 'personal' };

/** The codes of the violations that a model method throws; none if it succeeds. */
export const codesOf = (attempt) =>
  attempt.then(
    () => [],
    (error) => error.violations?.map(({ code }) => code) ?? Promise.reject(error),
  );

/** The model, with short ways to schedule, edit and look. */
export async function diary(options = {}) {
  const base = await model(options);
  const { apply, store, workspace } = base;
  /** As `view list --json` gives them. */
  const rows = async (from = '2027-01-01', to = '2027-12-31') => {
    const now = await workspace();
    const source = await openSource(now, {}, new Violations());
    return (await source.occurrences({ from: date(from), to: date(to) })).map((one) => occurrenceJson(one, now.zone));
  };
  const stored = async (id: string) => (await store.itemsById(await store.calendars('ann'), id))[0];
  const draft = (fill) =>
    apply(async (now) => {
      const changes = await Draft.begin(now);
      return changes.plan('Set up', await fill(changes, now));
    });
  return {
    ...base,
    rows,
    stored,
    /** "03-04 09:30 Dentist", for each occurrence. */
    lines: async (...range) =>
      (await rows(...range)).map(
        ({ start, title, completed }) => `${start.slice(5, 16).replace('T', ' ')} ${title}${completed ? ' ✓' : ''}`,
      ),
    text: async (id: string) => Buffer.from((await stored(id)).content).toString(),
    /** Gives the new id. */
    schedule: async (kind, input, settings = {}) =>
      (await apply((now) => planSchedule(now, kind, input), settings)).occurrence.id,
    change: async (id, fields, more = {}) =>
      (await apply((now) => planChange(now, { id, fields, ...more }))).detail.occurrence.id,
    remove: (id, scope = {}) => apply((now) => planDelete(now, { ids: [id], ...scope })),
    /** Stores iCalendar text as it is, and gives its id. */
    put: (text: string, calendar = PERSONAL) =>
      draft((changes) => {
        const { uid } = changes.codec.read(Buffer.from(text));
        changes.setFile(calendar, changes.fileFor(uid), null, Buffer.from(text));
        return itemId(uid);
      }),
    newCalendar: (name: string, settings = {}) =>
      draft((changes) => createCalendar(changes, { owner: 'ann', name }, settings, 'open')),
  };
}
