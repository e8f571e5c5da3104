import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fold, foldAll, parseLine } from '../../../src/interchange/ical/syntax/content-line.ts';

const textOf = (...parts: string[]) => fc.string({ unit: fc.constantFrom(...parts), maxLength: 12, size: 'max' });

it('reads a line alike with a stray space before it', () => {
  const rest = textOf(';TZID=', ';x=', 'Europe/Berlin', ':', ';', '"', ' ', '=', 'é', '\t');
  fc.assert(
    fc.property(fc.constantFrom('DTSTART', 'X-A', 'dtend'), rest, (name, text) => {
      const [plain, spaced] = [parseLine(name + text), parseLine(` ${name}${text}`)];
      expect(plain && { ...plain, text: '' }).toEqual(spaced && { ...spaced, text: '' });
    }),
    { numRuns: 2000 },
  );
});

it('folds each line of a text as it would that line alone', () => {
  const lines = fc.array(textOf('a'.repeat(25), 'b', 'é'.repeat(13), '🎉'), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(lines, (rows) => {
      expect(foldAll(rows.join('\n'))).toBe(rows.map((row) => `${fold(row)}\r\n`).join(''));
    }),
    { numRuns: 1000 },
  );
  expect([75, 76].map((length) => foldAll(`A\n${'a'.repeat(length)}`).split('\r\n').length)).toEqual([3, 4]);
});
