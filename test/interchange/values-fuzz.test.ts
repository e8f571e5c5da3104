import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { durationValue, readDuration as readIcalDuration } from '../../src/interchange/ical/syntax/time-values.ts';
import { readCellMinutes, readCellTime } from '../../src/interchange/rows/cell-values.ts';
import { readDate } from '../../src/model/input/date.ts';
import { durationText, readDuration } from '../../src/model/input/duration.ts';
import { readTime } from '../../src/model/input/time.ts';
import { InvalidRule, parseRule, ruleText } from '../../src/model/item/rule.ts';
import { compactPoint, readCompactTime } from '../../src/model/time/moment.ts';
import { isoDate } from '../../src/model/time/plain-date.ts';
import { DAY, isoTime } from '../../src/model/time/wall-time.ts';
import { FUZZING, fuzz } from '../support/fuzz.ts';
import { date } from '../support/model.ts';
import { mutated } from '../support/mutate.ts';

const TODAY = { today: date('2027-03-01'), conventions: { locale: null, firstDay: 1, dateOrder: null } };
const quietly = () => null;

function readRule(text: string) {
  try {
    return parseRule(text);
  } catch (error) {
    if (error instanceof InvalidRule) return null;
    throw error;
  }
}

// biome-ignore format: a table
const VALUES = [
  ['a typed date', ['2027-03-04', '4 mar', 'next friday', '+3d', '31.12.9999', '1.1.0001'], (text) => readDate(text, TODAY, quietly), isoDate],
  ['a typed time', ['14:30', '2:30pm', 'noon', '9h05', '23:59:59'], (text) => readTime(text, quietly), isoTime],
  ['a typed length', ['90m', '1h30m', '1.5 hours', 'PT45M', '2d'], (text) => readDuration(text, quietly), durationText],
  ['a cell’s date', ['4. März 2027', '46450', '3/25/27', '1804188600', '9999-12-31'], (text) => readCellTime(text, null)?.date ?? null, isoDate],
  ['a cell’s time', ['2:30 PM EST', '0.395833333', '9:00-10:30', '46450.99', '24:00', '6-Mar 9am (UTC+2)'],
    (text) => readCellTime(text, 'dmy')?.time ?? null, (time) => (time === DAY ? '24:00' : isoTime(time))],
  ['a cell’s length', ['0.0625', '1:30:00', '45.0'], (text) => { const minutes = readCellMinutes(text); return minutes < 1e9 && Number.isInteger(minutes) ? minutes : null; }, durationText],
  ['an iCalendar time', ['20270304', '20270304T093000Z', '2027-03-04T24:00', '99991231T230000', '00010101T000000'], readCompactTime, compactPoint],
  ['an iCalendar length', ['PT1H30M', '-P1DT2S', 'P99999W', 'PT9999999H'], readIcalDuration, durationValue],
  ['a rule', ['FREQ=MONTHLY;BYDAY=-1FR,2MO;BYSETPOS=1;COUNT=4', 'FREQ=YEARLY;INTERVAL=2;BYMONTH=3;UNTIL=20290304T000000Z;WKST=SU'], readRule, ruleText],
];

describe('with slips in it', FUZZING, () => {
  it.each(VALUES)('%s is refused, or reads the same once it is written', async (_, samples, read, write) => {
    let taken = 0;
    const property = fc.property(mutated(samples), (text) => {
      const value = read(text);
      if (value === null) return;
      taken++;
      expect(read(write(value))).toEqual(value);
    });
    await fuzz(property, 1000);
    expect(taken).toBeGreaterThan(0);
  });
});
