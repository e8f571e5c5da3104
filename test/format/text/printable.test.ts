import fc from 'fast-check';
import { expect, it } from 'vitest';
import { allPrintable, jsonPieces, printable, printableJson } from '../../../src/format/text/printable.ts';

const STEERS = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/u;
const EVERY_CHARACTER = Array.from({ length: 0x3000 }, (_, code) => String.fromCharCode(code));

it('replaces every character that could steer a terminal, and no other', () => {
  const replaced = EVERY_CHARACTER.filter((character) => printable(character) !== character);
  expect(replaced).toEqual(EVERY_CHARACTER.filter((character) => STEERS.test(character)));
  expect(allPrintable(['plain', 'a\x1b[2Jb', ''])).toEqual(['plain', 'a\ufffd[2Jb', '']);
});

it('escapes each of them in JSON, even as the only one in ASCII text', () => {
  const written = EVERY_CHARACTER.map((character) => printableJson(`a${character}`, false));
  expect(written.filter((json) => STEERS.test(json))).toEqual([]);
  expect(written.map((json) => JSON.parse(json).slice(1))).toEqual(EVERY_CHARACTER);
});

it('gives the same JSON in pieces as whole', () => {
  const values = fc.oneof(fc.jsonValue({ stringUnit: 'binary' }), fc.object({ values: [fc.constant(undefined)] }));
  fc.assert(
    fc.property(values, (value) => {
      expect([...jsonPieces(value)].join('')).toBe(printableJson(value, false));
    }),
  );
  const late = { items: { toJSON: () => [1, 2] } };
  expect([...jsonPieces(late)].join('')).toBe('{"items":[1,2]}');
});

it('cuts a long list into pieces that are each a small part of it', () => {
  const value = { days: Array.from({ length: 20_000 }, (_, index) => ({ title: `Item ${index}\u2028` })) };
  const pieces = [...jsonPieces(value)];
  expect(JSON.parse(pieces.join(''))).toEqual(value);
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(50_000);
});
