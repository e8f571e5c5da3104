import ICAL from 'ical.js';
import { expect, it } from 'vitest';
import { planSetOption } from '../../../src/model/admin/set-options.ts';
import { calendarSource } from '../../../src/model/agenda/source.ts';
import { planAdd } from '../../../src/model/scheduling/add-phrase.ts';
import { planCompletions } from '../../../src/model/scheduling/edit/complete-task.ts';
import { changesForMove } from '../../../src/model/scheduling/edit/move-items.ts';
import { isoDate } from '../../../src/model/time/plain-date.ts';
import { date } from '../../support/model.ts';
import { office } from '../../support/office.ts';

// In Bavaria in 2027: Good Friday 26 March, Easter Monday 29 March, Saturday 1 May, and the Thursdays 6 and 27 May.
async function bavaria() {
  const cal = await office();
  await cal.ann.plan(planSetOption, 'admin', 'holidays', 'DE-BY');
  const days = async (from = '2027-05-01', to = '2027-05-31') => {
    const workspace = await cal.workspace();
    const source = calendarSource(workspace, await cal.store.calendars('ann'), null);
    const found = await source.occurrences({ from: date(from), to: date(to) });
    return found.map(({ when }) => isoDate(when.first).slice(5)).join(' ');
  };
  const weekly = (onHoliday?: string, more = {}, kind = 'appointment') =>
    cal.ann.book({ date: '2027-03-04', repeat: 'weekly', onHoliday, ...more }, kind);
  return { ...cal, days, weekly };
}

const codeOf = (work: Promise<unknown>) => work.then(String, (error) => error.violations?.[0].code ?? error);

function daysByIcalJs(text: string, from: string, to: string) {
  const event = new ICAL.Event(new ICAL.Component(ICAL.parse(text)).getFirstSubcomponent('vevent'));
  const [times, days] = [event.iterator(), []];
  for (let time = times.next(); time && time.toString().slice(0, 10) <= to; time = times.next())
    if (time.toString() >= from) days.push(time.toString().slice(5, 10));
  return days.join(' ');
}

it.each([
  ['skip', '05-13 05-20'],
  ['before', '05-05 05-13 05-20 05-26'],
  ['after', '05-07 05-13 05-20 05-28'],
  ['keep', '05-06 05-13 05-20 05-27'],
])('a weekly series with %s is on %s, here and for ical.js', async (how, expected) => {
  for (const kind of ['appointment', 'event']) {
    for (const start of ['2027-03-04', '2027-05-06']) {
      const { ann, days, weekly } = await bavaria();
      const id = await weekly(how, { date: start }, kind);
      expect(await days()).toBe(expected);
      expect(daysByIcalJs(await ann.text(id), '2027-05-01', '2027-05-31')).toBe(expected);
    }
  }
});

it('moves past a weekend and a second holiday', async () => {
  const { days, weekly } = await bavaria();
  await weekly('after', { date: '2027-03-05' });
  expect(await days('2027-03-20', '2027-04-03')).toBe('03-30 04-02');
});

it('does not put two occurrences on one day', async () => {
  const { days, weekly } = await bavaria();
  await weekly('after', { repeat: 'weekdays' });
  expect(await days('2027-05-05', '2027-05-10')).toBe('05-05 05-07 05-10');
});

it('says how far an endless series is covered, and covers it further when it is changed', async () => {
  const cal = await bavaria();
  const id = await cal.weekly('skip');
  expect(cal.notices.at(-1)).toContain('up to 2037-12-31');
  expect(await cal.days('2038-06-01', '2038-06-12')).toBe('06-03 06-10');
  cal.settings.clock = () => Date.parse('2030-01-01') / 1000;
  await cal.ann.change(id, { title: 'Bins' });
  expect(await cal.days('2038-06-01', '2038-06-12')).toBe('06-10');
});

it('works the dates out again for another weekday, another choice and none', async () => {
  const { ann, days, weekly } = await bavaria();
  const id = await weekly('after');
  await ann.change(id, { date: '2027-03-08' });
  expect(await days()).toBe('05-03 05-10 05-18 05-24 05-31');
  await ann.change(id, { onHoliday: 'skip' });
  expect(await days()).toBe('05-03 05-10 05-24 05-31');
  await ann.change(id, {}, { clear: ['on-holiday'] });
  expect(await days()).toBe('05-03 05-10 05-17 05-24 05-31');
  expect(await ann.text(id)).not.toMatch(/HOLIDAY|EXDATE/);
});

it('leaves deleted and changed occurrences as the user left them', async () => {
  const { ann, days, weekly } = await bavaria();
  const id = await weekly('after');
  await ann.remove(id, { occurrence: '2027-05-07' });
  await ann.remove(id, { occurrence: '2027-05-13' });
  await ann.change(id, { title: 'Special' }, { occurrence: '2027-05-28' });
  await ann.change(id, { time: '11:00' });
  expect(await days()).toBe('05-20 05-28');
  await ann.change(id, { onHoliday: 'keep' });
  expect(await days()).toBe('05-20 05-28');
});

it.each(['before', 'after'])('neither loses nor doubles an occurrence moved %s when split there', async (how) => {
  const { ann, days, weekly } = await bavaria();
  const id = await weekly(how);
  const expected = await days();
  const tail = await ann.change(id, { time: '12:00' }, { occurrence: `2027-${expected.slice(0, 5)}`, following: true });
  await ann.change(id, { title: 'Head' });
  await ann.change(tail, { title: 'Tail' });
  expect(await days()).toBe(expected);
});

it('keeps a repeating task off holidays as it is completed and changed', async () => {
  const { ann, days, weekly } = await bavaria();
  const id = await weekly('after', { date: '2027-05-06', time: undefined }, 'task');
  await ann.plan(planCompletions, { ids: [id] }, true);
  await ann.change(id, { title: 'Report' });
  await ann.plan(planCompletions, { ids: [id] }, true);
  await ann.change(id, { title: 'Weekly report' });
  expect(await days()).toBe('05-07 05-13 05-20 05-28');
});

it.each([
  ['-1', '2027-12-01', '2027-12-31', '12-31'],
  ['4', '2027-05-01', '2027-05-31', '05-07'],
  ['5', '2027-05-01', '2027-05-31', '05-10'],
  ['1,2', '2027-11-01', '2027-11-30', '11-02 11-03'],
  ['-3', '2027-05-01', '2027-05-31', '05-26'],
])('counts business day %s of a month without the holidays', async (place, from, to, expected) => {
  const { days, weekly } = await bavaria();
  await weekly('recount', { repeat: undefined, rrule: `FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=${place}` });
  expect(await days(from, to)).toBe(expected);
});

it('reads business days in words and in flags without the holidays', async () => {
  const { ann, days } = await bavaria();
  const dayOf = async (text: string) => isoDate((await ann.plan(planAdd, { text })).occurrence.when.first);
  await dayOf('Payroll first business day of every month');
  await ann.book({ title: 'Books', repeat: 'first business day of the month' });
  expect(await days('2027-11-01', '2027-11-30')).toBe('11-02 11-02');
  expect(await dayOf('Reply in 19 business days')).toBe('2027-03-30');
});

it('moves a whole series by a day although its first occurrence is skipped', async () => {
  const { ann, days, weekly, workspace } = await bavaria();
  const id = await weekly('skip', { date: '2027-05-06' });
  const [{ fields }] = await changesForMove(await workspace(), { ids: [id], when: '+1d', all: true });
  await ann.change(id, fields);
  expect(await days()).toBe('05-07 05-14 05-21 05-28');
});

it('refuses what cannot keep off holidays', async () => {
  const { ann, weekly } = await bavaria();
  const id = await weekly();
  const faults = [
    () => weekly('sideways'),
    () => weekly('skip', { repeat: undefined }),
    () => weekly('skip', { repeat: undefined, rrule: 'FREQ=HOURLY' }),
    () => weekly('skip', { date: '2027-05-06', count: '1' }),
    () => ann.change(id, { onHoliday: 'skip' }, { occurrence: '2027-05-06' }),
    async () => (await office()).ann.book({ repeat: 'weekly', onHoliday: 'skip' }),
  ];
  for (const fault of faults) expect(await codeOf(fault())).toBe('on-holiday-invalid');
});

it('finds a time for a series that a holiday would rule out, once it may skip that', async () => {
  const { ann, bob, days } = await bavaria();
  const search = {
    title: 'Sync',
    attendees: 'design',
    from: '2027-04-29',
    to: '2027-04-29',
    repeat: 'weekly',
    count: '3',
  };
  await expect(ann.find(search)).rejects.toThrow(/2027-05-06 is Ascension Day, a holiday for ann/);
  const id = await ann.meet({ ...search, onHoliday: 'after', pick: '1' });
  expect(await days()).toBe('05-07 05-13');
  expect(await bob.text(id)).toMatch(/RDATE.*20270507/);
});
