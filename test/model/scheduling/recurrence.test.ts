import { describe, expect, it } from 'vitest';
import { codesOf, diary } from '../../support/diary.ts';

/** A Thursday. */
const AT = { title: 'Class', date: '2027-03-04', time: '18:00' };

describe('the repeat flags', () => {
  it.each([
    [{ repeat: 'daily', every: '3', count: '3' }, '03-04 03-07 03-10'],
    [{ repeat: 'daily', until: '6 mar' }, '03-04 03-05 03-06'],
    [{ repeat: 'weekdays', count: '3' }, '03-04 03-05 03-08'],
    [{ repeat: 'weekdays', on: 'fri,sat', count: '2' }, '03-05 03-12'],
    [{ repeat: 'weekly', on: 'mon,wed', count: '3' }, '03-08 03-10 03-15'],
    [{ repeat: 'weekly', on: 'sat-mon', count: '4' }, '03-06 03-07 03-08 03-13'],
    [{ repeat: 'biweekly', on: 'mon', count: '2' }, '03-08 03-22'],
    [{ repeat: 'monthly', on: '2nd-tue', count: '2' }, '03-09 04-13'],
    [{ repeat: 'monthly', on: 'last-fri', count: '2' }, '03-26 04-30'],
    [{ repeat: 'monthly', on: '1,15', count: '3' }, '03-15 04-01 04-15'],
    [{ repeat: 'monthly', on: 'last', count: '2' }, '03-31 04-30'],
    [{ repeat: 'monthly', on: '31', count: '2' }, '03-31 05-31'],
    [{ repeat: 'yearly', on: '2nd-sun' }, '03-14'],
    [{ rrule: 'FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=1', count: '2' }, '04-01 05-03'],
    [{ rrule: 'RRULE:FREQ=DAILY;UNTIL=20270305' }, '03-04 03-05'],
  ])('%j falls on %s, for every kind', async (flags, days) => {
    const cal = await diary();
    await cal.schedule('appointment', { ...AT, ...flags });
    await cal.schedule('event', { ...AT, ...flags, time: undefined });
    await cal.schedule('task', { ...AT, ...flags });
    const rows = await cal.rows();
    for (const kind of ['appointment', 'event', 'task']) {
      expect(
        rows
          .filter((row) => row.kind === kind)
          .map(({ start }) => start.slice(5, 10))
          .join(' '),
      ).toBe(days);
    }
  });

  it.each([
    { repeat: 'weekdays', on: 'sat' },
    { repeat: 'weekly', on: '' },
    { repeat: 'weekly', on: '15' },
    { repeat: 'monthly', on: '32' },
    { repeat: 'monthly', on: 'mon,1' },
    { repeat: 'weekly', on: 'mon', until: '5 mar' },
    { repeat: 'daily', until: '9 mar', count: '2' },
    { repeat: 'daily', every: '0' },
    { repeat: 'hourly' },
    { count: '3' },
    { repeat: 'daily', rrule: 'FREQ=DAILY' },
    { rrule: 'FREQ=MONTHLY;BYDAY=1MO;BYSETPOS=2' },
    { rrule: 'FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30' },
    { rrule: 'FREQ=DAILY;CUONT=3' },
  ])('%j is no rule', async (flags) => {
    expect(await codesOf((await diary()).schedule('appointment', { ...AT, ...flags }))).toEqual(['recurrence-invalid']);
  });

  it('refuses an end before the start', async () => {
    const input = { ...AT, repeat: 'daily', until: '2027-03-03' };
    expect(await codesOf((await diary()).schedule('appointment', input))).toEqual(['end-before-start']);
  });

  it('keeps the wall clock across a clock change, up to the last day in its own zone', async () => {
    const cal = await diary({ zone: 'UTC' });
    await cal.schedule('appointment', {
      ...AT,
      date: '2027-11-06',
      time: '23:00',
      zone: 'America/Denver',
      repeat: 'daily',
      until: '8 nov',
    });
    expect(await cal.lines()).toEqual(['11-07 05:00 Class', '11-08 06:00 Class', '11-09 06:00 Class']);
  });

  it('warns that a rule on the 31st skips months', async () => {
    const cal = await diary();
    await cal.schedule('task', { title: 'Rent', date: '31 mar', repeat: 'monthly' });
    expect(cal.notices).toEqual([expect.stringContaining('--on last')]);
  });

  it('warns that a rule on 29 February skips years, and names a way that does not', async () => {
    const cal = await diary();
    await cal.schedule('event', { title: 'Leap', date: '29 feb', repeat: 'yearly' });
    await cal.schedule('event', { title: 'Last', date: '29 feb', repeat: 'yearly', on: 'last' });
    expect(cal.notices).toEqual([expect.stringContaining('--on last')]);
    expect(await cal.lines('2029-01-01', '2029-12-31')).toEqual(['02-28 Last']);
  });

  it('gives a repeating task a start as well as a due date', async () => {
    const cal = await diary();
    const text = await cal.text(await cal.schedule('task', { title: 'Bins', repeat: 'weekly', on: 'tue' }));
    expect(text).toContain('DTSTART;VALUE=DATE:20270302');
    expect(text).toContain('DUE;VALUE=DATE:20270302');
  });
});
