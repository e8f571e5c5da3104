import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { durationText, readDuration } from '../../../src/model/input/duration.ts';
import { readTime } from '../../../src/model/input/time.ts';
import { MAX_DURATION_MINUTES } from '../../../src/model/item/item.ts';
import { isoTime } from '../../../src/model/time/wall-time.ts';
import { mutated } from '../../support/mutate.ts';

function read(reader, text: string) {
  let code = null;
  const value = reader(text, (reported) => {
    code = reported;
    return null;
  });
  return value ?? code;
}

// biome-ignore format: a table
const TIMES = {
  '14:30': '14:30', '2:30pm': '14:30', '2.30 P.M.': '14:30', '14h30': '14:30', '0930': '09:30', '930': '09:30',
  '9am': '09:00', '9': '09:00', '12am': '00:00', '12pm': '12:00', noon: '12:00', midnight: '00:00',
};
// biome-ignore format: a table
const DURATIONS = {
  '90m': 90, '1h30m': 90, '1h30': 90, '1.5h': 90, '1:30': 90, '90': 90, PT1H30M: 90, '1 hour and 30 minutes': 90,
  '2 hours': 120, 'an hour': 60, 'half an hour': 30, '2d': 2880, '999h': 59_940, '1m': 1,
};

describe('reading a time', () => {
  it.each(Object.entries(TIMES))('takes %s for %s', (text, clock) =>
    expect(isoTime(read(readTime, text))).toBe(`${clock}:00`),
  );

  it.each(['24:00', '9:60', '13pm', '0am', '9:5', '', 'soon'])('refuses "%s"', (text) => {
    expect(read(readTime, text)).toBe('time-invalid');
  });

  it('gives a time of day or an error for mangled text', () => {
    const isSound = (value) => value === 'time-invalid' || (Number.isInteger(value) && value >= 0 && value < 86_400);
    fc.assert(
      fc.property(mutated(Object.keys(TIMES)), (text) => isSound(read(readTime, text))),
      { numRuns: 2000 },
    );
  });
});

describe('reading a duration', () => {
  it.each(Object.entries(DURATIONS))('takes %s for %i minutes', (text, minutes) =>
    expect(read(readDuration, text)).toBe(minutes),
  );

  it.each(['0m', '0.5m', '999h1m', '-5m', '30s', '1h x', '2 months', 'P1M', ''])('refuses "%s"', (text) => {
    expect(read(readDuration, text)).toBe('duration-invalid');
  });

  it('reads back every duration that it is shown', () => {
    const minutes = fc.integer({ min: 1, max: MAX_DURATION_MINUTES });
    fc.assert(fc.property(minutes, (length) => read(readDuration, durationText(length)) === length));
  });

  it('gives minutes in range or an error for mangled text', () => {
    const isSound = (value) =>
      value === 'duration-invalid' || (Number.isInteger(value) && value >= 1 && value <= MAX_DURATION_MINUTES);
    fc.assert(
      fc.property(mutated(Object.keys(DURATIONS)), (text) => isSound(read(readDuration, text))),
      { numRuns: 2000 },
    );
  });
});
