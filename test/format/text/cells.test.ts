import { Chalk } from 'chalk';
import fc from 'fast-check';
import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { fit, truncate, width, wrap } from '../../../src/format/text/cells.ts';
import { recordTable } from '../../../src/format/text/table.ts';

const PIECES = [
  'a',
  'é',
  'e\u0301',
  ' ',
  '会',
  'が',
  'か\u3099',
  '한',
  '🎉',
  '🥲',
  '👍🏽',
  '👩‍👩‍👧',
  '🇯🇵',
  '❤️',
  '…',
  'ж',
];
const text = fc.array(fc.constantFrom(...PIECES), { maxLength: 30 }).map((pieces) => pieces.join(''));
const paint = new Chalk({ level: 3 });

test('the fast paths measure as string-width does', () => {
  fc.assert(fc.property(text, (line) => width(line) === stringWidth(line) && width(paint.red(line)) === width(line)));
});

test('a symbol in text style takes one cell', () => {
  expect(['™', '©', '☀', '☀️'].map(width)).toEqual([1, 1, 1, 2]);
});

test('fitted text is exactly as wide as asked, painted or not', () => {
  fc.assert(
    fc.property(text, text, fc.integer({ min: 0, max: 30 }), (a, b, cells) => {
      expect(stringWidth(fit(a, cells))).toBe(cells);
      expect(stringWidth(fit(`${paint.red(a)} ${paint.dim(b)}`, cells))).toBe(cells);
    }),
  );
});

test('a cut keeps characters whole, and closes its colour', () => {
  expect(truncate('ab👩‍👩‍👧cd', 5)).toBe('ab👩‍👩‍👧…');
  expect(truncate('会議室', 4)).toBe('会…');
  expect(truncate(paint.red('abcdef'), 4)).toBe(paint.red('abc…'));
});

test('wrapping loses nothing but spaces, and every line fits', () => {
  fc.assert(
    fc.property(text, fc.integer({ min: 2, max: 20 }), (line, cells) => {
      const lines = wrap(line, cells);
      expect(lines.join('').replaceAll(' ', '')).toBe(line.replaceAll(' ', ''));
      expect(Math.max(...lines.map((one) => stringWidth(one)))).toBeLessThanOrEqual(cells);
    }),
  );
});

test('a record table is a rectangle within the width, whatever its cells hold', () => {
  const rows = fc.array(fc.tuple(text, text), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(rows, (cells) => {
      const lines = recordTable(['One', 'Two'], cells, { width: 40, isTerminal: true, paint }).split('\n');
      const [only, ...others] = new Set(lines.map((line) => stringWidth(line)));
      expect(others).toEqual([]);
      expect(only).toBeLessThanOrEqual(40);
    }),
    { numRuns: 50 },
  );
});

test('a record table keeps each text in its own cell, and is plain lines in a pipe', () => {
  const rows = [
    ['会議 室内', 'é\x1b[2J'],
    ['b', '🥲'],
  ];
  const plain = new Chalk({ level: 0 });
  expect(recordTable(['A', 'B'], rows, { width: 17, isTerminal: true, paint: plain }).split('\n').slice(3, -1)).toEqual(
    ['│ 会議 │ é\ufffd[2J │', '│ 室内 │       │', '│ b    │ 🥲    │'],
  );
  expect(recordTable(['A', 'B'], rows, { width: 17, isTerminal: false, paint })).toBe('会議 室内\té\ufffd[2J\nb\t🥲');
});
