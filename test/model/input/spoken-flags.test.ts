import { describe, expect, it } from 'vitest';
import { readRange, readShownDate } from '../../../src/model/agenda/read-range.ts';
import { isoDate } from '../../../src/model/time/plain-date.ts';
import { Violations } from '../../../src/model/violation.ts';
import { browsing, contextIn } from '../../support/browsing.ts';
import { codesOf, diary } from '../../support/diary.ts';
import { date } from '../../support/model.ts';

const conventions = { locale: null, dateOrder: null, firstDay: 1, twelveHours: false };
/** Wednesday 3 March 2027. */
const TODAY = { today: date('2027-03-03'), conventions };

describe('a range', () => {
  it.each([
    ['last week', undefined, '2027-02-22 2027-02-28'],
    ['this month', undefined, '2027-03-01 2027-03-31'],
    ['next year', undefined, '2028-01-01 2028-12-31'],
    ['q2', undefined, '2027-04-01 2027-06-30'],
    ['january', undefined, '2027-01-01 2027-01-31'],
    ['2026', undefined, '2026-01-01 2026-12-31'],
    ['the last 7 days', undefined, '2027-02-25 2027-03-03'],
    ['last month', 'this month', '2027-02-01 2027-03-31'],
    ['last week', 'today', '2027-02-22 2027-03-03'],
    ['today', 'june', '2027-03-03 2027-06-30'],
    ['today', 'next week', '2027-03-03 2027-03-10'],
    ['good friday', 'easter monday', '2027-03-26 2027-03-29'],
    ['in a week', undefined, '2027-03-10 2027-03-11'],
  ])('from "%s" to "%s" is %s', async (from, to, expected) => {
    const range = await readRange(TODAY, { from, to }, 2, new Violations());
    expect([range.from, range.to].map(isoDate).join(' ')).toBe(expected);
  });

  it('and the day of a view take any words', async () =>
    expect(isoDate(await readShownDate('day', 'first monday in april', TODAY, () => null))).toBe('2027-04-05'));
});

describe('a flag', () => {
  it.each([
    [{ date: 'two days before easter', time: 'half past ten' }, ['03-26 10:30']],
    [{ date: 'fri', time: '3 in the afternoon', zone: 'London' }, ['03-05 16:00']],
    [{ date: 'fri', time: '9am', zone: 'pacific time' }, ['03-05 18:00']],
    [{ repeat: 'quarterly', until: 'end of q3' }, ['03-01 09:00', '06-01 09:00', '09-01 09:00']],
    [{ repeat: 'every other fri', until: 'easter' }, ['03-05 09:00', '03-19 09:00']],
    [{ repeat: 'MWF', count: '2' }, ['03-01 09:00', '03-03 09:00']],
    [{ repeat: 'monthly', on: 'the last business day', count: '2' }, ['03-31 09:00', '04-30 09:00']],
  ])('reads words: %o', async (input, starts) => {
    const { schedule, lines } = await diary();
    await schedule('appointment', { title: 'Call', date: 'today', time: '9:00', ...input });
    expect(await lines()).toEqual(starts.map((start) => `${start} Call`));
  });

  it.each([
    [{ zone: 'IST' }, 'zone-unknown'],
    [{ repeat: 'every 2 weeks', every: '3' }, 'recurrence-invalid'],
    [{ repeat: 'every fri', on: 'mon' }, 'recurrence-invalid'],
    [{ repeat: 'twice a week' }, 'recurrence-invalid'],
    [{ date: 'fifth monday in april' }, 'date-invalid'],
  ])('refuses %o', async (input, code) => {
    const { schedule } = await diary();
    expect(await codesOf(schedule('appointment', { title: 'Call', date: 'fri', time: '9:00', ...input }))).toEqual([
      code,
    ]);
  });

  it('names a slip that it mends, and counts business days around holidays', async () => {
    const { readDate } = await import('../../../src/model/input/date.ts');
    const notices = [];
    const reader = {
      ...TODAY,
      notify: (notice) => notices.push(notice),
      isHoliday: (day) => day === date('2027-03-05'),
    };
    expect(['tomorow', 'in 2 business days'].map((text) => isoDate(readDate(text, reader, () => null)))).toEqual([
      '2027-03-04',
      '2027-03-08',
    ]);
    expect(notices).toEqual(['Took "tomorow" to mean "tomorrow".']);
  });
});

describe('the full-screen view', () => {
  it('asks about a doubt before it adds a line, and keeps the words to be changed', async () => {
    const { press, stored } = await browsing(contextIn());
    expect(await press('A', ...'Call fri 9am IST', 'enter')).toContain('"IST" could be several zones.');
    expect(await stored()).toEqual([]);
    expect(await press('4')).toContain('Call fri 9am IST');
    await press('enter', '1');
    expect(await stored()).toEqual(['03-05 03:30 Call']);
    expect(await press('A', ...'Swim today 7am', 'enter')).toContain('is in the past');
    await press('1');
    expect(await stored()).toEqual(['03-01 06:00 Swim', '03-05 03:30 Call']);
  });
});
