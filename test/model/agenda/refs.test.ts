import { describe, expect, it } from 'vitest';
import { findRef } from '../../../src/model/agenda/find-ref.ts';
import { leadEntry } from '../../../src/model/item/item.ts';
import { planCompletions } from '../../../src/model/scheduling/edit/complete-task.ts';
import { planDelete } from '../../../src/model/scheduling/edit/delete-items.ts';
import { Violations } from '../../../src/model/violation.ts';
import { codesOf, diary } from '../../support/diary.ts';

async function calendarWith(...items: [title: string, date: string, more?: object][]) {
  const cal = await diary();
  const ids: string[] = [];
  for (const [title, date, more] of items)
    ids.push(await cal.schedule('appointment', { title, date, time: '10:00', ...more }));
  const look = async (ref: string, lookup = {}) => {
    const violations = new Violations();
    return { named: await findRef(await cal.workspace(), ref, lookup, violations), faults: violations.list };
  };
  /** The title that the ref names, or else the code of its fault. */
  const meant = async (ref: string, lookup = {}) => {
    const { named, faults } = await look(ref, lookup);
    return named ? leadEntry(named.stored.item).title : faults[0].code;
  };
  return { ...cal, ids, look, meant };
}

describe('words of a title', () => {
  it('name an item in any order, case and accents, whole or by their beginnings, but not by their middles', async () => {
    const { meant } = await calendarWith(
      ['Café with Zoë', 'tue'],
      ['Call your parents', 'wed'],
      ['歯医者の予約', 'thu'],
    );
    expect(await meant('ZOE cafe')).toBe('Café with Zoë');
    expect(await meant('parent')).toBe('Call your parents');
    expect(await meant('予約')).toBe('歯医者の予約');
    expect(await meant('arents')).toBe('item-unknown');
  });

  it('are looked for in the title alone', async () => {
    const { meant } = await calendarWith(['Visit', 'tue', { location: 'Dentist', details: 'dentist' }]);
    expect(await meant('dentist')).toBe('item-unknown');
  });

  it('give way to an id', async () => {
    const { ids, meant, schedule } = await calendarWith(['First', 'tue']);
    await schedule('task', { title: ids[0] });
    expect(await meant(ids[0])).toBe('First');
  });

  it('mean what is to come before what is past, and a whole word before a beginning', async () => {
    const { meant } = await calendarWith(
      ['Dentist old', '2027-02-01'],
      ['Dentist new', 'fri'],
      ['Dentistry fair', 'thu'],
      ['Optician', '2027-02-02'],
    );
    expect([await meant('dentist'), await meant('optician')]).toEqual(['Dentist new', 'Optician']);
  });

  it('mean an open task to complete, however late, and a completed one to reopen', async () => {
    const cal = await calendarWith(['Talk about invoices', 'tue']);
    const january = await cal.schedule('task', { title: 'January invoices', date: '2027-01-01' });
    await cal.schedule('task', { title: 'February invoices', date: '2027-02-01' });
    const set = async (ref, done) =>
      (await cal.apply((now) => planCompletions(now, { ids: [ref] }, done)))[0].detail.occurrence.title;
    await set(january, true);
    expect(await set('invoices', false)).toBe('January invoices');
    await set(january, true);
    expect(await set('invoices', true)).toBe('February invoices');
  });

  it('list the candidates where several fit, and a date settles it', async () => {
    const { ids, look, meant } = await calendarWith(['Lunch with Sam', 'wed'], ['Lunch with Ola', 'tue']);
    const { faults } = await look('lunch');
    expect(faults).toMatchObject([{ code: 'item-ambiguous', candidates: [{ ref: ids[1] }, { ref: ids[0] }] }]);
    expect(faults[0].message).toContain(`${ids[0]} "Lunch with Sam", 2027-03-03 10:00`);
    expect(await meant('lunch@wed')).toBe('Lunch with Sam');
  });

  it('may hold an @', async () => {
    const { meant } = await calendarWith(['Write to ola@example.org', 'tue']);
    expect(await meant('ola@example.org')).toBe('Write to ola@example.org');
  });

  it('that only one occurrence has mean that one', async () => {
    const cal = await calendarWith(['Class', 'tue', { repeat: 'daily', count: '3' }]);
    await cal.change(cal.ids[0], { title: 'Class outdoors' }, { occurrence: 'wed' });
    await cal.remove('outdoors');
    expect(await cal.lines()).toEqual(['03-02 10:00 Class', '03-04 10:00 Class']);
  });

  it('name a parent, which is a task', async () => {
    const cal = await calendarWith(['Removal van', 'tue']);
    const parent = await cal.schedule('task', { title: 'Removal' });
    await cal.schedule('task', { title: 'Pack', date: 'tue', parent: 'removal' });
    expect(await cal.rows()).toContainEqual(expect.objectContaining({ title: 'Pack', parent }));
  });
});

describe('a ref', () => {
  it('is the id of a one-off, and has the date of an occurrence', async () => {
    const { ids, rows } = await calendarWith(['Once', 'mon'], ['Class', 'fri', { repeat: 'weekly', count: '1' }]);
    expect((await rows()).map(({ ref }) => ref)).toEqual([ids[0], `${ids[1]}@2027-03-05`]);
  });

  it.each([
    ['daily', { repeat: 'daily', count: '4' }],
    ['twice a day', { rrule: 'FREQ=DAILY;BYHOUR=10,18;COUNT=4' }],
    ['in a far zone', { repeat: 'daily', count: '4', time: '20:00', zone: 'America/Los_Angeles' }],
  ])('names its own occurrence of a series (%s), also after a move onto another’s day', async (_, rule) => {
    const cal = await calendarWith(['Class', 'tue', rule]);
    const [{ ref }] = await cal.rows();
    await cal.change(ref, { date: '2027-03-04', time: '12:00' });
    expect((await cal.rows()).map((row) => row.ref)).toContain(ref);
    for (let left = await cal.rows(); left.length > 0; left = left.slice(1)) {
      await cal.remove(left[0].ref);
      expect((await cal.rows()).map(({ start }) => start)).toEqual(left.slice(1).map(({ start }) => start));
    }
  });

  it('is refused for a day without an occurrence, and beside a second one', async () => {
    const { ids, remove } = await calendarWith(['Class', 'tue', { repeat: 'weekly' }]);
    expect(await codesOf(remove(`${ids[0]}@2027-03-03`))).toEqual(['occurrence-unknown']);
    expect(await codesOf(remove(`${ids[0]}@2027-03-02`, { occurrence: '2027-03-09' }))).toEqual(['occurrence-unknown']);
  });

  it('goes with others of its series in one step', async () => {
    const cal = await calendarWith(['Class', 'tue', { repeat: 'daily', count: '4' }]);
    const task = await cal.schedule('task', { title: 'Water', date: 'tue', repeat: 'daily', count: '3' });
    await cal.apply((now) => planDelete(now, { ids: ['class@thu', 'class@tue', 'class@thu', 'class@fri'] }));
    await cal.apply((now) => planCompletions(now, { ids: [`${task}@2027-03-02`, `${task}@2027-03-03`] }, true));
    expect(await cal.lines()).toEqual(['03-02 Water ✓', '03-03 Water ✓', '03-03 10:00 Class', '03-04 Water']);
  });
});
