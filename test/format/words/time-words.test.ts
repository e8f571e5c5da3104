import { expect, test } from 'vitest';
import { ruleWords } from '../../../src/format/words/rule-words.ts';
import { formatDate, formatDuration, formatTime } from '../../../src/format/words/time-words.ts';
import { parseRule } from '../../../src/model/item/rule.ts';
import { ianaZone } from '../../../src/model/time/zone.ts';
import { date, instant } from '../../support/model.ts';

const display = (conventions = {}) => ({
  zone: ianaZone('Europe/Berlin'),
  conventions: { locale: null, twelveHours: false, firstDay: 1, dateOrder: null, ...conventions },
});

test.each([
  [{}, 'Thu 4 Mar 2027'],
  [{ locale: 'en-US', dateOrder: 'mdy' }, 'Thu Mar 4, 2027'],
  [{ locale: 'fr-FR' }, 'jeu. 4 mars 2027'],
])('a date is written in the user’s language and order: %o', (conventions, words) => {
  expect(formatDate(date('2027-03-04'), display(conventions))).toBe(words);
});

test('a locale with a calendar and digits of its own still gets the Gregorian date', () => {
  expect(formatDate(date('2027-03-04'), display({ locale: 'fa-IR' }))).toMatch(/\b4\b.*2027/);
});

test('midnight and noon are 12 on a 12 hour clock', () => {
  const times = ['2027-03-03T23:00:00Z', '2027-03-04T11:05:00Z'].map(instant);
  expect(times.map((time) => formatTime(time, display({ twelveHours: true })))).toEqual(['12:00am', '12:05pm']);
});

test('a duration names only the units that it has', () => {
  expect([0, 45, 60, 90, 1445].map(formatDuration)).toEqual(['0m', '45m', '1h', '1h 30m', '1d 5m']);
});

test.each([
  ['FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR', 'every weekday'],
  ['FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,WE;COUNT=10', 'every 2 weeks on Monday and Wednesday, 10 times'],
  ['FREQ=MONTHLY;BYDAY=2TU', 'every month on the 2nd Tuesday'],
  ['FREQ=MONTHLY;BYMONTHDAY=11,-1', 'every month on the 11th and last day'],
  ['FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1', 'every month on the last weekday'],
  ['FREQ=MONTHLY;BYDAY=FR;BYMONTHDAY=13', 'every month on the 13th if it is a Friday'],
  ['FREQ=YEARLY;BYMONTH=11;BYDAY=4TH', 'every year on the 4th Thursday in November'],
  ['FREQ=DAILY;BYHOUR=9,17;BYMINUTE=30', 'every day at 09:30 and 17:30'],
  ['FREQ=DAILY;UNTIL=20270303T230000Z', 'every day, until Thu 4 Mar 2027'],
])('%s reads "%s"', (rule, words) => {
  expect(ruleWords(parseRule(rule), display())).toBe(words);
});
