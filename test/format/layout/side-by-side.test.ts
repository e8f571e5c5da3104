import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sideBySide } from '../../../src/format/layout/time-rows.ts';
import { weekLines } from '../../../src/format/layout/week-lines.ts';

test('blocks that overlap in time never share any width, and each is placed or left out', () => {
  const block = fc.tuple(fc.nat(20), fc.nat(6)).map(([from, length]) => ({ from, to: from + length + 1 }));
  fc.assert(
    fc.property(fc.array(block, { maxLength: 12 }), fc.integer({ min: 1, max: 5 }), (blocks, most) => {
      const { placed, leftOut } = sideBySide(blocks, most);
      expect(placed.length + leftOut.length).toBe(blocks.length);
      for (const a of placed) {
        expect(a.lane + a.span <= a.lanes && a.lanes <= most).toBe(true);
        for (const b of placed.filter((other) => other !== a && other.from < a.to && other.to > a.from)) {
          expect(a.lanes === b.lanes && (a.lane + a.span <= b.lane || b.lane + b.span <= a.lane)).toBe(true);
        }
      }
    }),
  );
});

test('in a row of a month, each day shows or counts every one of its items', () => {
  const item = fc
    .tuple(fc.nat(6), fc.nat(4))
    .map(([first, more]) => ({ when: { type: 'all-day', first, last: first + more } }));
  fc.assert(
    fc.property(fc.array(item, { maxLength: 14 }), fc.integer({ min: 1, max: 5 }), (items, most) => {
      const columns = [0, 1, 2, 3, 4, 5, 6].map((day) =>
        items.filter(({ when }) => when.first <= day && day <= when.last),
      );
      const lines = weekLines(columns, most);
      expect(lines.length).toBeLessThanOrEqual(most);
      for (const [day, own] of columns.entries()) {
        const contents = lines.map((line) => line.find(({ column, span }) => day < column + span).content);
        const shown = contents.filter((content) => own.includes(content));
        const more = contents.find((content) => typeof content === 'number') ?? 0;
        expect(new Set(shown).size + more).toBe(own.length);
      }
    }),
  );
});
