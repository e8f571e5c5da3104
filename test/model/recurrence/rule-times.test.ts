import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { RRuleTemporal } from 'rrule-temporal';
import { describe, expect, it } from 'vitest';
import { parseRule, ruleText } from '../../../src/model/item/rule.ts';
import { ruleTimes } from '../../../src/model/recurrence/rule-times.ts';
import { isoWallTime } from '../../../src/model/time/wall-time.ts';
import { ianaZone } from '../../../src/model/time/zone.ts';
import { CONFORMANCE_DIR } from '../../support/outside.ts';

const wall = (iso: string) => Date.parse(`${iso}Z`) / 1000;
const floating = (iso: string) => ({ type: 'floating', wall: wall(iso) });

function first(times: Iterable<number>, count: number, except: string[] = []) {
  const found: string[] = [];
  for (const time of times) {
    if (!except.includes(isoWallTime(time)) && found.push(isoWallTime(time)) >= count) break;
  }
  return found;
}

describe.skipIf(!CONFORMANCE_DIR)('the public rule cases', () => {
  it('all give their expected times', () => {
    const cases = JSON.parse(readFileSync(join(CONFORMANCE_DIR, 'rrule-cases.json'), 'utf8'));
    const wrong = cases.filter(({ dtstart, tzid, rrule, exdates, first: expected, complete, allDay }) => {
      const start = allDay
        ? { ...floating(dtstart), type: 'date' }
        : tzid
          ? { type: 'zoned', wall: wall(dtstart), zone: ianaZone(tzid) }
          : floating(dtstart);
      return (
        first(ruleTimes(parseRule(rrule), start), expected.length + Number(complete), exdates).join() !==
        expected.join()
      );
    });
    expect(cases).toHaveLength(213);
    expect(wrong.map(({ dtstart, rrule }) => `${dtstart} ${rrule}`)).toEqual([]);
  });
});

const part = (name: string, ...values: string[]) =>
  fc.option(fc.constantFrom(...values.map((value) => `${name}=${value}`)), { freq: 2 });
const joined = (...parts) => fc.tuple(...parts).map((all) => all.filter(Boolean).join(';'));
const interval = part('INTERVAL', '2', '3', '5');
const dayRule = fc.oneof(
  joined(fc.constant('FREQ=DAILY'), interval, part('BYMONTH', '2', '3,10'), part('BYHOUR', '7,19')),
  joined(fc.constant('FREQ=WEEKLY'), interval, part('BYDAY', 'MO', 'TU,SU', 'SA,SU,WE'), part('WKST', 'SU', 'TH')),
  joined(fc.constant('FREQ=MONTHLY'), interval, part('BYDAY', '2TU', '-1FR', '1MO,5SA')),
  joined(fc.constant('FREQ=MONTHLY'), interval, part('BYMONTHDAY', '31', '-1', '1,15,-3')),
  joined(fc.constant('FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR'), interval, part('BYSETPOS', '1', '-1', '2,-2')),
  joined(fc.constant('FREQ=YEARLY;BYMONTH=2,10'), interval, part('BYDAY', '4TH', '-1SU')),
);
const shortRule = joined(
  fc.constantFrom('FREQ=HOURLY', 'FREQ=MINUTELY;BYHOUR=9'),
  part('INTERVAL', '7', '25', '90'),
  part('BYDAY', 'MO,FR'),
  part('BYSECOND', '0,30'),
);
const someStart = fc
  .integer({ min: wall('2019-01-01T00:00:00') / 60, max: wall('2029-01-01T00:00:00') / 60 })
  .map((minutes) => isoWallTime(minutes * 60));

it('agrees with rrule-temporal on random rules', () => {
  fc.assert(
    fc.property(dayRule, someStart, (rule, start) => {
      const theirs = new RRuleTemporal({
        rruleString: `DTSTART;TZID=UTC:${start.replace(/[-:]/g, '')}\nRRULE:${rule};COUNT=12`,
      });
      const expected = theirs.all().map((time) => time.toString().slice(0, 19));
      expect(first(ruleTimes(parseRule(rule), floating(start)), 12)).toEqual(expected);
    }),
    { numRuns: 200 },
  );
});

it('gives the same times when it jumps into a series as when it walks there', () => {
  fc.assert(
    fc.property(
      fc.oneof(dayRule, shortRule),
      part('COUNT', '30', '100'),
      someStart,
      fc.nat(119),
      (text, count, start, skipped) => {
        const rule = parseRule(`${text};${count ?? ''}`);
        const walked = first(ruleTimes(rule, floating(start)), 120);
        fc.pre(skipped < walked.length);
        const span = { from: wall(walked[skipped]), to: wall(walked.at(-1)) + 1 };
        expect(first(ruleTimes(rule, floating(start), span), 200)).toEqual(walked.slice(skipped));
        expect(parseRule(ruleText(rule))).toEqual(rule);
      },
    ),
    { numRuns: 200 },
  );
});

it.each([
  'FREQ=MONTHLY;BYDAY=1MO;BYSETPOS=2',
  'FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30',
  'FREQ=SECONDLY;BYMONTH=4;BYMONTHDAY=31',
  'FREQ=HOURLY;INTERVAL=2;BYHOUR=3',
])('%s ends without a time', (rule) =>
  expect([...ruleTimes(parseRule(rule), floating('2026-01-05T10:00:00'))]).toEqual([]),
);

it('counts its way through years of seconds', () => {
  const span = { from: wall('2036-01-01T00:00:00') - 2, to: wall('2037-01-01T00:00:00') };
  const count = wall('2036-01-01T00:00:00') - wall('2026-01-01T00:00:00');
  const times = ruleTimes(parseRule(`FREQ=SECONDLY;COUNT=${count}`), floating('2026-01-01T00:00:00'), span);
  expect(first(times, 5)).toEqual(['2035-12-31T23:59:58', '2035-12-31T23:59:59']);
});

it.each([
  ['', ['2024-02-29', '2028-02-29']],
  [';RSCALE=GREGORIAN;SKIP=BACKWARD', ['2024-02-29', '2025-02-28']],
  [';RSCALE=GREGORIAN;SKIP=FORWARD', ['2024-02-29', '2025-03-01']],
])('treats a date that does not exist as FREQ=YEARLY%s says', (skip, expected) => {
  const times = first(ruleTimes(parseRule(`FREQ=YEARLY${skip}`), floating('2024-02-29T00:00:00')), 2);
  expect(times.map((time) => time.slice(0, 10))).toEqual(expected);
});

it.each([
  '',
  'FREQ=OFTEN',
  'FREQ=DAILY;INTERVAL=0',
  'FREQ=DAILY;BYMONTH=13',
  'FREQ=WEEKLY;BYDAY=XX',
  'FREQ=DAILY;UNTIL=soon',
])('refuses the rule "%s"', (text) => {
  expect(() => parseRule(text)).toThrow(/is missing|cannot be/);
});
