import { describe, expect, it } from 'vitest';
import { itemJson } from '../../../src/format/occurrence/occurrence-json.ts';
import { planSchedule } from '../../../src/model/scheduling/schedule-item.ts';
import { codesOf, diary } from '../../support/diary.ts';

const AT = { title: 'Dentist', date: '2027-03-04', time: '9:30' };
const DAY = { title: 'Fair', date: '2027-03-04' };

async function preview(kind, input, options = {}) {
  const workspace = await (await diary()).workspace({ ownOptions: () => options });
  return itemJson((await planSchedule(workspace, kind, input)).result, workspace.zone);
}

describe('the fields of a new item', () => {
  it.each([
    [
      'appointment',
      AT,
      { end: '2027-03-04T10:30:00+01:00', priority: 'must', security: 'public', zone: 'Europe/Berlin' },
    ],
    ['appointment', { ...AT, time: '23:00', endTime: '1:00' }, { end: '2027-03-05T01:00:00+01:00' }],
    ['appointment', { ...AT, endTime: '24:00' }, { durationMinutes: 870 }],
    ['appointment', { ...AT, endDate: 'sat', endTime: '9:00' }, { end: '2027-03-06T09:00:00+01:00' }],
    [
      'appointment',
      { ...AT, zone: 'America/New_York' },
      { start: '2027-03-04T15:30:00+01:00', zone: 'America/New_York' },
    ],
    ['appointment', { ...AT, zone: 'floating' }, { start: '2027-03-04T09:30:00+01:00', zone: null }],
    ['appointment', { ...AT, date: '2027-03-28', time: '1:00', endTime: '4:00' }, { durationMinutes: 120 }],
    [
      'appointment',
      { ...AT, date: '2027-10-31', time: '2:30' },
      { start: '2027-10-31T02:30:00+02:00', end: '2027-10-31T02:30:00+01:00' },
    ],
    [
      'appointment',
      { ...AT, remind: ['15m', '1d:email', '15m'] },
      {
        reminders: [
          { minutesBefore: 15, kind: 'screen' },
          { minutesBefore: 1440, kind: 'email' },
        ],
      },
    ],
    ['event', { ...DAY, endDate: '6 mar' }, { allDay: true, start: '2027-03-04', end: '2027-03-06' }],
    ['event', { ...DAY, date: '28 dec', endDate: '3 jan' }, { end: '2028-01-03' }],
    ['event', { ...DAY, date: '9999-12-31' }, { end: '9999-12-31' }],
    ['task', { title: 'Tidy' }, { start: null, completed: false, taskPriority: null }],
    ['task', { ...DAY, priority: '12' }, { start: '2027-03-04', allDay: true, taskPriority: 12 }],
    ['task', { title: 'Call', time: '17:00' }, { start: '2027-03-01T17:00:00+01:00' }],
  ])('%s %j has %j', async (kind, input, expected) => expect(await preview(kind, input)).toMatchObject(expected));

  it.each([
    ['appointment', { title: ' \t' }, ['title-empty', 'date-invalid', 'time-invalid']],
    ['appointment', { ...AT, date: '2027-03-28', time: '2:30' }, ['time-invalid']],
    ['appointment', { ...AT, endTime: '9:00' }, ['end-before-start']],
    ['appointment', { ...AT, endTime: '9:30' }, ['duration-invalid']],
    ['appointment', { ...AT, endTime: '11:00', duration: '1h' }, ['duration-invalid']],
    ['appointment', { ...AT, zone: 'Mars/Olympus', duration: '1000h' }, ['zone-unknown', 'duration-invalid']],
    [
      'appointment',
      { ...AT, priority: '1', security: 'secret', remind: ['5m:owl'] },
      ['priority-invalid', 'security-invalid', 'reminder-invalid'],
    ],
    ['appointment', { ...AT, calendar: 'work', room: 'Attic' }, ['room-unknown', 'calendar-unknown']],
    [
      'event',
      { title: '', date: '2027-02-30', security: 'confidential' },
      ['title-empty', 'date-invalid', 'security-invalid'],
    ],
    ['event', { ...DAY, date: 'x', endDate: 'y' }, ['date-invalid', 'end-date-invalid']],
    ['event', { ...DAY, endDate: '2 mar' }, ['end-before-start']],
    ['event', { ...DAY, priority: 'must' }, ['priority-invalid']],
    [
      'task',
      { ...DAY, priority: '0', security: 'confidential', location: 'Home' },
      ['location-invalid', 'priority-invalid', 'security-invalid'],
    ],
    ['task', { title: 'Tidy', remind: ['1h'], parent: 'zzzz' }, ['reminder-invalid', 'item-unknown']],
  ])('%s %j is refused with %j', async (kind, input, codes) =>
    expect(await codesOf(preview(kind, input))).toEqual(codes),
  );

  it('takes defaults from the options, as far as the kind has them', async () => {
    const options = {
      'default-duration': 25,
      'default-reminder': '10m',
      'reminder-kind': 'beep',
      'default-security': 'confidential',
    };
    expect(await preview('appointment', AT, options)).toMatchObject({
      durationMinutes: 25,
      security: 'confidential',
      reminders: [{ minutesBefore: 10, kind: 'beep' }],
    });
    expect(await preview('event', DAY, options)).toMatchObject({ security: 'private', reminders: [] });
    expect((await preview('appointment', { ...AT, remind: ['none'] }, options)).reminders).toEqual([]);
  });

  it('lets only a task be a parent, and never of itself', async () => {
    const cal = await diary();
    const top = await cal.schedule('task', DAY);
    const below = await cal.schedule('task', { ...DAY, title: 'Part', parent: top.slice(0, 4) });
    expect((await cal.rows()).find(({ id }) => id === below).parent).toBe(top);
    expect(await codesOf(cal.change(top, { parent: below }))).toEqual(['parent-invalid']);
    const parent = await cal.schedule('event', DAY);
    expect(await codesOf(cal.schedule('task', { title: 'X', parent }))).toEqual(['parent-invalid']);
  });

  it('refuses a read-only calendar', async () => {
    const cal = await diary();
    await cal.newCalendar('feed', { readOnly: true });
    expect(await codesOf(cal.schedule('event', { ...DAY, calendar: 'feed' }))).toEqual(['calendar-read-only']);
  });
});
