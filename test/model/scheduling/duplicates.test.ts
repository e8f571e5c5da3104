import { describe, expect, it } from 'vitest';
import { codesOf, diary } from '../../support/diary.ts';

const AT = { title: 'Gym', date: '2027-03-04', time: '18:00' };
const DAY = { title: 'Fair', date: '2027-03-04' };

describe('duplicates', () => {
  it.each([
    ['appointment', AT, AT, true],
    ['appointment', AT, { ...AT, time: '12:00', zone: 'America/New_York' }, true],
    ['appointment', AT, { ...AT, duration: '2h' }, false],
    ['appointment', AT, { ...AT, title: 'Gym!' }, false],
    ['appointment', { ...AT, repeat: 'daily' }, { ...AT, date: '2090-01-01' }, true],
    ['appointment', { ...AT, repeat: 'weekly' }, { ...AT, date: '2027-03-05' }, false],
    ['appointment', { ...AT, repeat: 'weekly' }, { ...AT, date: '2027-03-05', repeat: 'monthly' }, true],
    ['appointment', { ...AT, repeat: 'weekly' }, { ...AT, date: '2027-03-05', repeat: 'weekly' }, false],
    ['appointment', { ...AT, status: 'cancelled' }, AT, false],
    ['event', { ...DAY, endDate: '8 mar' }, { ...DAY, date: '8 mar', endDate: '9 mar' }, true],
    ['event', { ...DAY, endDate: '8 mar' }, { ...DAY, date: '9 mar' }, false],
    ['event', { ...DAY, repeat: 'yearly' }, { ...DAY, date: '2031-03-01', endDate: '2031-03-10' }, true],
    ['task', { title: 'Tidy' }, { title: 'Tidy' }, true],
    ['task', { title: 'Tidy' }, { title: 'Tidy', priority: '1' }, false],
    ['task', DAY, DAY, true],
    ['task', DAY, { ...DAY, time: '0:00' }, false],
  ])('%s %j beside %j: %s, in either order', async (kind, one, other, isDuplicate) => {
    for (const [first, second] of [
      [one, other],
      [other, one],
    ]) {
      const cal = await diary();
      await cal.schedule(kind, first);
      expect(await codesOf(cal.schedule(kind, second))).toEqual(isDuplicate ? ['already-scheduled'] : []);
    }
  });

  it('are judged within one calendar, and listed with the other violations', async () => {
    const cal = await diary();
    await cal.newCalendar('work');
    await cal.schedule('appointment', { ...AT, calendar: 'personal' });
    await cal.schedule('appointment', { ...AT, calendar: 'work' });
    expect(await codesOf(cal.schedule('appointment', { ...AT, priority: 'x' }))).toEqual([
      'priority-invalid',
      'already-scheduled',
    ]);
  });

  it('are found between a series and a one-off on its last day, among namesakes', async () => {
    const cal = await diary();
    for (const time of ['8:00', '23:30']) await cal.schedule('appointment', { title: 'Call', date: '19 mar', time });
    const series = { title: 'Call', date: '5 mar', time: '23:30', repeat: 'weekly' };
    expect(await codesOf(cal.schedule('appointment', { ...series, count: '3' }))).toEqual(['already-scheduled']);
    expect(await codesOf(cal.schedule('appointment', { ...series, count: '2' }))).toEqual([]);
  });

  it('leave a deleted occurrence free', async () => {
    const cal = await diary();
    await cal.remove(await cal.schedule('appointment', { ...AT, repeat: 'daily' }), { occurrence: '6 mar' });
    expect(await codesOf(cal.schedule('appointment', { ...AT, date: '6 mar' }))).toEqual([]);
  });
});

describe('an overlap', () => {
  it('is a notice that names the other item, on a later occurrence too', async () => {
    const cal = await diary();
    await cal.schedule('appointment', { title: 'Concert', date: '18 mar', time: '18:30' });
    await cal.schedule('appointment', { ...AT, repeat: 'weekly' });
    expect(cal.notices).toEqual([
      expect.stringMatching(/^It overlaps "Concert" \(\w+\) on 2027-03-18, 18:30–19:30\.$/),
    ]);
  });

  it('is not with what only touches it, or takes up no time', async () => {
    const cal = await diary();
    await cal.schedule('appointment', { ...AT, title: 'Before', time: '17:00' });
    await cal.schedule('appointment', { ...AT, title: 'Free', showAs: 'free' });
    await cal.schedule('event', DAY);
    await cal.schedule('task', { ...AT, time: '18:30' });
    await cal.schedule('appointment', AT);
    expect(cal.notices).toEqual([]);
  });
});
