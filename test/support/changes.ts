import { DEFAULT_SETTINGS } from '../../src/model/storage/calendar.ts';
import { vcalendar, vevent } from './ics.ts';

export const WORK = { owner: 'ann', name: 'work' };

const bytes = (text: string | null) => (text === null ? null : Buffer.from(text));

/** A file with one appointment, by default on 4 March 2027 from 09:00 to 10:00 UTC. */
export function eventFile(uid: string, title = uid, ...more: string[]) {
  const when = more.some((line) => line.startsWith('DTSTART')) ? [] : ['DTSTART:20270304T090000Z', 'DURATION:PT1H'];
  return vcalendar(vevent(`UID:${uid}`, `SUMMARY:${title}`, ...when, ...more));
}

export const changeSet = (changes, more = {}) => ({
  user: 'ann',
  label: 'Test',
  at: 1_800_000_000,
  role: 'do',
  target: null,
  changes,
  ...more,
});
export const newCalendar = (calendar = WORK, settings = {}) => ({
  type: 'calendar',
  calendar,
  before: null,
  after: { ...DEFAULT_SETTINGS, ...settings },
});
export const fileChange = (file: string, before: string | null, after: string | null, calendar = WORK) => ({
  type: 'item',
  calendar,
  file,
  before: bytes(before),
  after: bytes(after),
});
export const recordChange = (key: string, before: string | null, after: string | null) => ({
  type: 'record',
  key,
  before: bytes(before),
  after: bytes(after),
});

export const windowOfDays = (from: string, to: string) => ({
  from: Date.parse(from) / 1000,
  to: Date.parse(to) / 1000 + 86_400,
});
export const MARCH = windowOfDays('2027-03-01', '2027-03-31');

export const titles = async (store, window = MARCH, calendars = [WORK]) =>
  (await store.slots(calendars, window)).map(({ summary }) => summary.title).sort();
