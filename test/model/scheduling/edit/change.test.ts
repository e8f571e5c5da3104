import { describe, expect, it } from 'vitest';
import { codesOf, diary } from '../../../support/diary.ts';
import { vcalendar, vevent } from '../../../support/ics.ts';

const AT = {
  title: 'Dentist',
  date: '2027-03-04',
  time: '9:30',
  duration: '45m',
  location: 'Clinic',
  category: 'health',
};

describe('changing a one-off', () => {
  it.each([
    [{ time: '14:00' }, [], { start: '2027-03-04T14:00:00+01:00', end: '2027-03-04T14:45:00+01:00' }],
    [{ date: '1 apr' }, [], { start: '2027-04-01T09:30:00+02:00', end: '2027-04-01T10:15:00+02:00' }],
    [{ endTime: '11:00' }, [], { end: '2027-03-04T11:00:00+01:00', durationMinutes: 90 }],
    [{ zone: 'Europe/London' }, [], { start: '2027-03-04T10:30:00+01:00', end: '2027-03-04T11:15:00+01:00' }],
    [{ priority: 'optional', security: 'title-only' }, [], { priority: 'optional', security: 'title-only' }],
    [{}, ['location', 'category'], { location: null, category: null, categories: [] }],
    [
      {},
      ['time'],
      {
        kind: 'event',
        allDay: true,
        start: '2027-03-04',
        end: '2027-03-04',
        durationMinutes: null,
        priority: null,
        showAs: 'free',
      },
    ],
  ])('with %j, clearing %j, changes that alone', async (fields, clear, expected) => {
    const cal = await diary();
    const id = await cal.schedule('appointment', AT);
    const [before] = await cal.rows();
    await cal.change(id, fields, { clear });
    expect(await cal.rows()).toEqual([{ ...before, ...expected }]);
  });

  it.each([
    [{ title: '', time: '25:00', priority: '1' }, {}, ['title-empty', 'time-invalid', 'priority-invalid']],
    [{}, {}, ['nothing-changed']],
    [{}, { clear: ['colour', 'date'] }, ['field-invalid', 'date-invalid']],
    [{ location: 'X' }, { clear: ['location'] }, ['field-invalid']],
    [{ until: '1 apr' }, {}, ['recurrence-invalid']],
    [{ title: 'X' }, { occurrence: '5 mar' }, ['occurrence-unknown']],
    [{ title: 'X' }, { following: true }, ['occurrence-unknown']],
    [{ date: '5 mar' }, {}, ['already-scheduled']],
    [{}, { moveTo: 'work' }, ['calendar-unknown']],
  ])('with %j and %j is refused with %j', async (fields, more, codes) => {
    const cal = await diary();
    await cal.schedule('appointment', { ...AT, date: '5 mar' });
    expect(await codesOf(cal.change(await cal.schedule('appointment', AT), fields, more))).toEqual(codes);
  });

  it('checks only the fields that it changes', async () => {
    const cal = await diary();
    const untitled = (uid) => vcalendar(vevent(`UID:${uid}`, 'DTSTART:20270304T100000Z', 'DURATION:P100D'));
    await cal.put(untitled('a'));
    expect(await codesOf(cal.change(await cal.put(untitled('b')), { location: 'Here' }))).toEqual([]);
  });

  it('reads a time in the viewer’s zone, and keeps the item’s own', async () => {
    const cal = await diary();
    const id = await cal.schedule('appointment', { ...AT, zone: 'America/New_York' });
    await cal.change(id, { time: '17:00' });
    expect(await cal.text(id)).toContain('DTSTART;TZID=America/New_York:20270304T110000');
  });

  it('raises SEQUENCE and DTSTAMP, unless nothing differs', async () => {
    const cal = await diary();
    const id = await cal.schedule('appointment', AT);
    const before = (await cal.stored(id)).item.main;
    await cal.change(id, { time: '10:00' });
    const { item, version } = await cal.stored(id);
    expect(item.main.sequence).toBe(before.sequence + 1);
    expect(item.main.stamp).toBeGreaterThan(before.stamp);
    await cal.change(id, { time: '10:00', title: 'Dentist' });
    expect((await cal.stored(id)).version).toBe(version);
  });

  it('moves it to another calendar under the same id', async () => {
    const cal = await diary();
    await cal.newCalendar('work');
    const id = await cal.schedule('appointment', AT);
    await cal.change(id, {}, { moveTo: 'work' });
    expect(await cal.rows()).toMatchObject([{ id, calendar: 'work' }]);
  });

  it('gives a task a date, a time and a rule, and takes them away again', async () => {
    const cal = await diary();
    const id = await cal.schedule('task', { title: 'Tidy' });
    await cal.change(id, { date: 'fri', time: '9:00', repeat: 'weekly', count: '2' });
    expect(await cal.lines()).toEqual(['03-05 09:00 Tidy', '03-12 09:00 Tidy']);
    await cal.change(id, {}, { clear: ['date', 'repeat'] });
    expect(await cal.text(id)).not.toMatch(/^(DUE|DTSTART;TZID|RRULE:FREQ=WEEKLY)/m);
  });
});
