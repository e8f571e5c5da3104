import { describe, expect, it } from 'vitest';
import { codesOf, diary } from '../../../support/diary.ts';
import { vcalendar, vevent } from '../../../support/ics.ts';

/** Four occurrences from Thursday 4 March, of which the second is deleted and the third is called Guests. */
async function withExceptions(flags) {
  const cal = await diary();
  const id = await cal.schedule('appointment', { title: 'Class', date: '4 mar', time: '10:00', ...flags });
  const [, second, third] = await cal.rows();
  await cal.remove(id, { occurrence: second.occurrence });
  await cal.change(id, { title: 'Guests' }, { occurrence: third.occurrence });
  return { cal, id };
}

describe('a series that moves', () => {
  it.each([
    [{ repeat: 'daily', until: '7 mar' }, { time: '23:30' }, ['03-04 23:30', '03-06 23:30', '03-07 23:30']],
    [{ repeat: 'weekly', until: '25 mar' }, { date: '5 mar' }, ['03-05 10:00', '03-19 10:00', '03-26 10:00']],
    [{ repeat: 'weekly', on: 'thu', count: '4' }, { on: 'sat' }, ['03-06 10:00', '03-20 10:00', '03-27 10:00']],
    [{ repeat: 'weekly', on: 'mon,thu', count: '4' }, { date: '5 mar' }, ['03-05 10:00', '03-12 10:00', '03-16 10:00']],
    [{ repeat: 'weekdays', count: '4' }, { date: '6 mar' }, ['03-08 10:00', '03-10 10:00', '03-11 10:00']],
    [{ repeat: 'monthly', count: '4' }, { date: '31 mar' }, ['03-31 10:00', '07-31 10:00', '08-31 10:00']],
    [
      { repeat: 'monthly', on: '1st-thu', count: '4' },
      { date: '9 mar' },
      ['03-09 10:00', '05-11 10:00', '06-08 10:00'],
    ],
    [{ repeat: 'daily', count: '4' }, { zone: 'Asia/Kolkata' }, ['03-04 05:30', '03-06 05:30', '03-07 05:30']],
    [{ repeat: 'daily', until: '7 mar' }, { time: null }, ['03-04', '03-06', '03-07']],
  ])('%j, by %j, takes its exceptions along', async (flags, fields, [first, third, fourth]) => {
    const { cal, id } = await withExceptions(flags);
    await cal.change(id, fields);
    expect(await cal.lines()).toEqual([`${first} Class`, `${third} Guests`, `${fourth} Class`]);
  });

  it('leaves an occurrence that was moved by itself at its time', async () => {
    const { cal, id } = await withExceptions({ repeat: 'daily', count: '4' });
    await cal.change(id, { time: '15:00' }, { occurrence: '6 mar' });
    await cal.change(id, { time: '11:00', duration: '2h' });
    expect((await cal.rows()).map(({ end }) => end.slice(8, 16))).toEqual(['04T13:00', '06T17:00', '07T13:00']);
  });

  it('keeps its last occurrence when UNTIL is that very moment', async () => {
    const cal = await diary();
    const lines = [
      'UID:a',
      'SUMMARY:X',
      'DTSTART;TZID=Europe/Berlin:20270105T100000',
      'RRULE:FREQ=DAILY;UNTIL=20270106T090000Z',
    ];
    await cal.change(await cal.put(vcalendar(vevent(...lines))), { time: '12:00' });
    expect(await cal.lines()).toEqual(['01-05 12:00 X', '01-06 12:00 X']);
  });

  it('cannot take a new time where its rule names several', async () => {
    const cal = await diary();
    const id = await cal.schedule('appointment', {
      title: 'Pills',
      date: '4 mar',
      time: '8:00',
      rrule: 'FREQ=DAILY;BYHOUR=8,20',
    });
    expect(await codesOf(cal.change(id, { time: '9:00' }))).toEqual(['recurrence-invalid']);
    expect(await codesOf(cal.remove(id, { occurrence: '5 mar' }))).toEqual(['occurrence-unknown']);
    await cal.remove(id, { occurrence: '5 mar 20:00', following: true });
    expect(await cal.lines()).toEqual(['03-04 08:00 Pills', '03-04 20:00 Pills', '03-05 08:00 Pills']);
  });
});

describe('the occurrences of a series', () => {
  it('take a new value of the series, except where they have their own', async () => {
    const { cal, id } = await withExceptions({ repeat: 'daily', count: '4' });
    await cal.change(id, { title: 'Course', location: 'Hall' });
    expect((await cal.rows()).map(({ title, location }) => `${title} ${location}`)).toEqual([
      'Course Hall',
      'Guests Hall',
      'Course Hall',
    ]);
    expect(cal.notices).toEqual(['1 changed occurrence keeps its own title.']);
  });

  it('share the count across a split, and the second half has a new id', async () => {
    const { cal, id } = await withExceptions({ repeat: 'daily', count: '5' });
    const second = await cal.change(id, { title: 'Later', time: '12:00' }, { occurrence: '6 mar', following: true });
    expect(await cal.lines()).toEqual([
      '03-04 10:00 Class',
      '03-06 12:00 Later',
      '03-07 12:00 Later',
      '03-08 12:00 Later',
    ]);
    expect(await cal.text(id)).toContain('COUNT=2');
    expect(await cal.text(second)).toContain('COUNT=3');
  });

  it('are not split off from the first one on', async () => {
    const { cal, id } = await withExceptions({ repeat: 'daily', count: '4' });
    expect(await cal.change(id, { location: 'Hall' }, { occurrence: '4 mar', following: true })).toBe(id);
  });

  it('are named by their original start or by the day on which they show', async () => {
    const { cal, id } = await withExceptions({ repeat: 'daily', count: '4' });
    await cal.change(id, { date: '20 mar' }, { occurrence: '2027-03-06T09:00:00Z' });
    await cal.change(id, { time: '8:00' }, { occurrence: '20 mar' });
    await cal.change(id, { title: 'Moved' }, { occurrence: '2027-03-06T10:00:00+01:00' });
    expect((await cal.lines()).at(-1)).toBe('03-20 08:00 Moved');
  });

  it('cannot be moved onto each other, nor have a rule', async () => {
    const { cal, id } = await withExceptions({ repeat: 'daily', count: '4' });
    expect(await codesOf(cal.change(id, { date: '7 mar' }, { occurrence: '4 mar' }))).toEqual(['already-scheduled']);
    expect(await codesOf(cal.change(id, { count: '2' }, { occurrence: '4 mar' }))).toEqual(['recurrence-invalid']);
  });

  it('go, with a notice, when a new rule no longer has them', async () => {
    const { cal, id } = await withExceptions({ repeat: 'daily', count: '4' });
    await cal.change(id, { until: '5 mar' });
    expect(await cal.text(id)).not.toContain('Guests');
    expect(cal.notices).toEqual(['Dropped 1 changed occurrence that the series no longer has.']);
  });

  it('take the item with them when the last is deleted', async () => {
    const { cal, id } = await withExceptions({ repeat: 'daily', count: '3' });
    await cal.remove(id, { occurrence: '4 mar' });
    await cal.remove(id, { occurrence: '6 mar' });
    expect(await cal.stored(id)).toBeUndefined();
  });
});
