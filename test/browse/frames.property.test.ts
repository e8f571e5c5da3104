import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BINDINGS } from '../../src/browse/actions/keymap.ts';
import { unpainted, width } from '../../src/format/text/cells.ts';
import { browsing, contextIn } from '../support/browsing.ts';

const TITLES = ['会議🎉 打ち合わせ', '👨‍👩‍👧 e\u0301', 'one\ntwo \x1b[2J \u202eevil', 'long '.repeat(80)];
const KEYS = Object.values(BINDINGS)
  .flat()
  .flatMap(([, , actions]) => Object.keys(actions).flatMap((names) => names.split(' ')))
  .filter((name) => name !== 'q')
  .map((name) => (name === 'space' ? ' ' : name));

const steps = fc.record({
  keys: fc.array(fc.constantFrom(...KEYS, 'escape', 'escape', 'escape', 'enter', '語'), { maxLength: 3 }),
  columns: fc.integer({ min: 30, max: 170 }),
  rows: fc.integer({ min: 9, max: 50 }),
});

test.each([
  ['today', '0', undefined],
  ['today', '3', 'ann'],
  ['0001-01-01', '1', undefined],
  ['9999-12-31', '2', 'ann'],
])(
  'from %s, at colour level %s, any keys at any size give a frame that fills the screen',
  async (start, level, beside) => {
    const context = contextIn(undefined, { env: { FORCE_COLOR: level } });
    for (const title of TITLES) {
      await context.schedule('appointment', title, {
        date: 'today',
        time: '9:00',
        repeat: 'daily',
        details: title,
        location: title,
      });
      await context.schedule('event', title, { date: 'today', endDate: '+9d' });
      await context.schedule('task', title, { date: 'yesterday' });
    }
    const { frameAfter, size } = await browsing(context, { words: [start], beside });
    for (const { keys, columns, rows } of fc.sample(steps, { seed: 7 + Number(level), numRuns: 150 })) {
      Object.assign(size, { columns, rows });
      const { lines, cursor } = await frameAfter(...keys);
      expect(lines.map(width), lines.join('\n')).toEqual(Array(rows).fill(columns));
      expect(unpainted(lines.join(''))).not.toMatch(/[\p{Cc}\u202e]|undefined|NaN/u);
      if (cursor) expect([cursor.row < rows, cursor.column < columns]).toEqual([true, true]);
    }
  },
);
