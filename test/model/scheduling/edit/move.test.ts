import { describe, expect, it } from 'vitest';
import { planChanges } from '../../../../src/model/scheduling/edit/change-item.ts';
import { changesForMove } from '../../../../src/model/scheduling/edit/move-items.ts';
import { codesOf, diary } from '../../../support/diary.ts';

/** It is Monday 1 March 2027 in Berlin, whose clocks change on 28 March and 31 October. */
async function calendarWith(kind: string, input: object) {
  const cal = await diary();
  const id = await cal.schedule(kind, { title: 'Class', ...input });
  const notices: string[] = [];
  const move = (when: string, more = {}) =>
    cal.apply(async (now) => {
      const heard = { ...now, notify: (notice) => notices.push(notice) };
      const plan = await planChanges(now, await changesForMove(heard, { ids: [id], when, ...more }), 'Move');
      notices.push(...plan.notices);
      return plan;
    });
  const starts = async () => (await cal.lines()).map((line) => line.replace(' Class', ''));
  return { ...cal, id, move, starts, notices };
}

describe('moving a one-off', () => {
  // biome-ignore format: a table
  it.each([
    ['+30m', '03-10 10:30'], ['-1d', '03-09 10:00'], ['+1w', '03-17 10:00'], ['-1h30m', '03-10 08:30'],
    ['+1d2h', '03-11 12:00'], ['+15h', '03-11 01:00'], ['+1m', '03-10 10:01'], ['+1mo', '04-10 10:00'],
    ['an hour later', '03-10 11:00'], ['fri', '03-05 10:00'], ['3pm', '03-10 15:00'], ['fri 3pm', '03-05 15:00'],
    ['3pm fri', '03-05 15:00'], ['to 4 apr at 9:15', '04-04 09:15'], ['+1d 3pm', '03-11 15:00'],
    ['2027-04-01T08:00', '04-01 08:00'], ['tomorrow', '03-02 10:00'],
    ['3pm London time', '03-10 16:00'], ['fri 9am (EST)', '03-05 15:00'], ['+1w 9am America/New_York', '03-17 14:00'],
    ['fri 8pm pacific', '03-06 05:00'], ['3pm my time', '03-10 15:00'],
  ])('by "%s" puts it at %s, and keeps its length', async (when, start) => {
    const cal = await calendarWith('appointment', { date: '10 mar', time: '10:00', duration: '45m' });
    await cal.move(when);
    expect([await cal.starts(), (await cal.rows())[0].durationMinutes]).toEqual([[start], 45]);
  });

  it.each([
    ['3 feb', 'Took "3 feb" to mean 2028-02-03'],
    ['next fri 3pm', 'Took "next Friday" to mean 2027-03-05'],
  ])('to "%s" says what was guessed', async (when, guess) => {
    const cal = await calendarWith('appointment', { date: '10 mar', time: '10:00' });
    await cal.move(when);
    expect(cal.notices).toEqual([expect.stringContaining(guess)]);
  });

  it.each(['1h', '2h30'])('refuses "%s", which could be a time or an offset', async (when) => {
    const cal = await calendarWith('appointment', { date: '10 mar', time: '10:00' });
    expect(await codesOf(cal.move(when))).toEqual(['date-ambiguous']);
  });

  it('refuses a zone with several meanings', async () => {
    const cal = await calendarWith('appointment', { date: '10 mar', time: '10:00' });
    expect(await codesOf(cal.move('9am IST'))).toEqual(['zone-unknown']);
  });

  it.each(['', '+3', '15', 'soonish', '30 feb', 'fri 25:00', '+99999999d'])('refuses "%s"', async (when) => {
    const cal = await calendarWith('appointment', { date: '10 mar', time: '10:00' });
    expect(await codesOf(cal.move(when))).toEqual(['date-invalid']);
  });

  it.each([
    ['27 mar', '10:00', '+1d', '03-28 10:00'],
    ['27 mar', '10:00', '+24h', '03-28 11:00'],
    ['28 mar', '01:30', '+1h', '03-28 03:30'],
    ['30 oct', '10:00', '+24h', '10-31 09:00'],
  ])('from %s %s by %s minds the clock change', async (date, time, when, start) => {
    const cal = await calendarWith('appointment', { date, time });
    await cal.move(when);
    expect(await cal.starts()).toEqual([start]);
  });

  it('refuses a time that the clocks skip, and speaks of one that they show twice', async () => {
    const spring = await calendarWith('appointment', { date: '27 mar', time: '02:30' });
    expect(await codesOf(spring.move('+1d'))).toEqual(['time-invalid']);
    const autumn = await calendarWith('appointment', { date: '31 oct', time: '01:30' });
    await autumn.move('+2h');
    expect(autumn.notices).toContainEqual(expect.stringContaining('The clocks go back'));
  });

  it('moves whole days by days alone', async () => {
    const cal = await calendarWith('event', { date: '10 mar', endDate: '12 mar' });
    await cal.move('+1w');
    expect(await cal.rows()).toMatchObject([{ start: '2027-03-17', end: '2027-03-19' }]);
    expect([await codesOf(cal.move('+30m')), await codesOf(cal.move('3pm'))].flat()).toEqual([
      'time-invalid',
      'time-invalid',
    ]);
  });

  it('gives a task a day, and counts from it only once it has one', async () => {
    const cal = await calendarWith('task', {});
    expect(await codesOf(cal.move('+1d'))).toEqual(['date-invalid']);
    for (const when of ['fri', '+1d', '5pm', '-30m']) await cal.move(when);
    expect(await cal.starts()).toEqual(['03-06 16:30']);
  });

  it('names what it then overlaps, also among those that move with it', async () => {
    const cal = await calendarWith('appointment', { date: 'tue', time: '10:00' });
    await cal.schedule('appointment', { title: 'Lunch', date: 'tue', time: '12:00' });
    await cal.move('+90m');
    expect(cal.notices.splice(0)).toEqual([expect.stringContaining('overlaps "Lunch"')]);
    await cal.move('3pm', { ids: ['class', 'lunch'] });
    expect(cal.notices).toEqual(['"Class" overlaps "Lunch" on 2027-03-02.']);
  });
});

describe('moving a series', () => {
  const weekly = { date: '2027-02-23', time: '10:00', repeat: 'weekly', count: '3' };

  it.each([
    ['+30m', {}, ['02-23 10:00', '03-02 10:30', '03-09 10:00']],
    ['+1d', { occurrence: '9 mar' }, ['02-23 10:00', '03-02 10:00', '03-10 10:00']],
    ['fri 3pm', { following: true }, ['02-23 10:00', '03-05 15:00', '03-12 15:00']],
    ['fri', { all: true }, ['02-26 10:00', '03-05 10:00', '03-12 10:00']],
    ['-11h', { all: true }, ['02-22 23:00', '03-01 23:00', '03-08 23:00']],
  ])('by "%s" with %o', async (when, scope, starts) => {
    const cal = await calendarWith('appointment', weekly);
    await cal.move(when, scope);
    expect(await cal.starts()).toEqual(starts);
  });

  // biome-ignore format: a table
  it.each([
    ['mon,wed,fri', '+2d', ['03-03 10:00', '03-05 10:00', '03-07 10:00', '03-10 10:00']],
    ['mon,tue,wed,thu,fri', '+3d', ['03-04 10:00', '03-05 10:00', '03-06 10:00', '03-07 10:00']],
    ['mon,tue', '+15h', ['03-02 01:00', '03-03 01:00', '03-09 01:00', '03-10 01:00']],
    ['mon,tue', '+1w', ['03-08 10:00', '03-09 10:00', '03-15 10:00', '03-16 10:00']],
  ])('on %s by %s takes every occurrence as far', async (on, when, starts) => {
    const cal = await calendarWith('appointment', { ...weekly, date: 'today', on, count: '4' });
    await cal.move(when, { all: true });
    expect(await cal.starts()).toEqual(starts);
  });

  it('takes the end and the exceptions along with the days', async () => {
    const cal = await calendarWith('event', { date: 'today', repeat: 'weekly', on: 'mon,wed', until: '10 mar' });
    await cal.move('+1d', { occurrence: '3 mar' });
    await cal.move('+2d', { all: true });
    expect(await cal.starts()).toEqual(['03-03', '03-06', '03-10', '03-12']);
  });

  it('refuses an offset of days that the days of a monthly rule cannot follow', async () => {
    const cal = await calendarWith('appointment', { ...weekly, date: 'today', repeat: 'monthly', on: '1,15' });
    expect(await codesOf(cal.move('+2d', { all: true }))).toEqual(['recurrence-invalid']);
    await cal.move('+1h', { all: true });
    expect(await cal.starts()).toEqual(['03-01 11:00', '03-15 11:00', '04-01 11:00']);
  });

  it('counts from where an occurrence has been moved to', async () => {
    const cal = await calendarWith('appointment', weekly);
    for (const when of ['+1d', '+1h']) await cal.move(when);
    expect(await cal.starts()).toEqual(['02-23 10:00', '03-03 11:00', '03-09 10:00']);
  });

  it('reads a time on the day of the occurrence, where the clocks of two zones change apart', async () => {
    const cal = await calendarWith('appointment', { ...weekly, count: '4', zone: 'America/New_York' });
    await cal.move('4pm', { all: true, occurrence: '16 mar' });
    expect(await cal.starts()).toEqual(['02-23 17:00', '03-02 17:00', '03-09 17:00', '03-16 16:00']);
  });

  it('moves several occurrences into each other’s places', async () => {
    const cal = await calendarWith('appointment', { date: 'tue', time: '10:00', repeat: 'daily', count: '3' });
    await cal.move('+1d', { ids: (await cal.rows()).map(({ ref }) => ref) });
    expect([await cal.starts(), cal.notices]).toEqual([['03-03 10:00', '03-04 10:00', '03-05 10:00'], []]);
  });

  it('takes the first open occurrence of a task', async () => {
    const cal = await calendarWith('task', { date: '2027-02-23', repeat: 'weekly', count: '2' });
    await cal.move('+1d');
    expect(await cal.starts()).toEqual(['02-24', '03-02']);
  });

  it('refuses where none is to come', async () => {
    const cal = await calendarWith('appointment', { ...weekly, date: '2027-01-05' });
    expect(await codesOf(cal.move('+1d'))).toEqual(['occurrence-unknown']);
  });
});

it('a duration with a sign lengthens or shortens', async () => {
  const cal = await calendarWith('appointment', { date: 'tue', time: '10:00', duration: '45m' });
  await cal.change(cal.id, { duration: '+15m' });
  expect((await cal.rows())[0].durationMinutes).toBe(60);
  await cal.change(cal.id, { duration: '-40m' });
  expect((await cal.rows())[0].durationMinutes).toBe(20);
  expect(await codesOf(cal.change(cal.id, { duration: '-20m' }))).toEqual(['duration-invalid']);
  const trip = await calendarWith('event', { date: 'tue' });
  await trip.change(trip.id, { duration: '+2d' });
  expect(await trip.rows()).toMatchObject([{ start: '2027-03-02', end: '2027-03-04' }]);
});
