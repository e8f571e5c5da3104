import { Chalk } from 'chalk';
import { expect, test } from 'vitest';
import { isolated } from '../../../src/format/text/direction.ts';
import { themed } from '../../../src/format/text/theme.ts';
import { shaded } from '../../../src/format/view/year.ts';
import { COLOR_VALUES } from '../../../src/model/storage/calendar.ts';

const channels = (hex: string) => [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));
const DARK = ['#000000', '#1e1e1e', '#002b36', '#282c34'].map(channels);
const LIGHT = ['#ffffff', '#fdf6e3'].map(channels);

function contrast(a: number[], b: number[]) {
  const [x, y] = [a, b].map((color) => {
    const [r, g, b] = color.map((v) => v / 255).map((v) => (v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4));
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  });
  return Math.max(x / y, y / x);
}

/** The colour that the text sets for its ink (38) or its ground (48). */
function colorIn(text: string, layer = 38) {
  const [, form, values] = new RegExp(`\\[${layer};([25]);([\\d;]+)m`).exec(text);
  if (form === '2') return values.split(';').map(Number);
  const n = Number(values) - 16;
  if (n >= 216) return Array(3).fill(8 + 10 * (n - 216));
  return [Math.floor(n / 36), Math.floor(n / 6) % 6, n % 6].map((step) => [0, 95, 135, 175, 215, 255][step]);
}

const STEPS = [0, 51, 102, 153, 204, 255];
const CASES = [
  ['auto', [...DARK, ...LIGHT], 3],
  ['dark', DARK, 4.5],
  ['light', LIGHT.slice(0, 1), 4.5],
];

test.each(CASES)('every colour has enough contrast in the theme %s', (theme, grounds, least) => {
  for (const level of [2, 3]) {
    const paint = new Chalk({ level });
    const painters = [
      ...['red', 'green', 'yellow', 'cyan', 'magenta', 'blueBright', 'gray'].map((name) => paint[name]),
      ...Object.values(COLOR_VALUES).map((color) => paint.hex(color)),
      ...STEPS.flatMap((r) => STEPS.flatMap((g) => STEPS.map((b) => paint.rgb(r, g, b)))),
    ];
    for (const painter of painters) {
      const ink = colorIn(themed(painter('x'), theme, level));
      for (const ground of grounds) expect(contrast(ink, ground), `${ink} on ${ground}`).toBeGreaterThanOrEqual(least);
    }
  }
});

test.each(CASES)('the named colours stay apart in the theme %s', (theme) => {
  for (const level of [2, 3]) {
    const drawn = Object.values(COLOR_VALUES).map((color) =>
      themed(new Chalk({ level }).hex(color)('x'), theme, level),
    );
    expect(new Set(drawn).size).toBe(drawn.length);
  }
});

test('a shaded day of the year reads on its own background', () => {
  for (const busy of [2, 3, 4]) {
    const text = themed(shaded('12', busy, false, { paint: new Chalk({ level: 2 }) }), 'light', 2);
    expect(contrast(colorIn(text), colorIn(text, 48))).toBeGreaterThanOrEqual(3);
  }
});

test('of 16 colours, black and white are never used, and mono keeps only the emphasis', () => {
  const paint = new Chalk({ level: 1 });
  for (const color of ['#000000', '#ffffff']) expect(themed(paint.hex(color)('x'), 'auto', 1)).toBe(paint.gray('x'));
  expect(themed(paint.bold.red('x'), 'mono', 1)).toBe('\x1b[1mx\x1b[39m\x1b[22m');
  expect(themed(paint.yellowBright('x'), 'terminal', 1)).toBe(paint.yellowBright('x'));
});

test.each([
  '│<פגישה 3> │<اجتماع…>│Lunch │',
  '  k3f9  09:30–10:15  <פגישה עם Bob>  ↻ @ <חיפה> #<עבודה>',
  '│9am <ד"ר כהן>│\x1b[31m<שלום>\x1b[39m│',
  'It overlaps "<שלום 2>" (12ab) on 2027-03-04.',
  'Call <אמא ואבא> at 3',
  'Café │ 会議',
])('right-to-left text is isolated from what stands around it: %s', (marked) => {
  expect(isolated(marked.replace(/[<>]/g, ''))).toBe(marked.replaceAll('<', '\u2068').replaceAll('>', '\u2069'));
});
