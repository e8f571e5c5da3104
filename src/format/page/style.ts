import { type Html, html } from '../text/printable.ts';

// A page has no script to measure itself with, so its type size is chosen by these estimates. Every box grows with its
// text: an estimate that is short costs a second sheet, and never a word.

/** In millimetres, as all lengths here are. */
export interface Size {
  readonly width: number;
  readonly height: number;
}

/** What A4 and Letter have in common within margins of 10 mm, less a little for rounding. */
export const SHEETS = {
  landscape: { width: 259, height: 188 },
  portrait: { width: 190, height: 257 },
} as const satisfies Record<string, Size>;

/** In points, the most legible first. */
export const TYPE_SIZES = [9, 8.5, 8, 7.5, 7, 6.5, 6, 5.5] as const;
/** For what needs several sheets anyway. */
export const USUAL_TYPE = 7;

const POINT = 25.4 / 72;
const LINE_HEIGHT = 1.2;
/** Widths as shares of the type size, rounded up from Arial's, which the page's other fonts come close to. */
const LETTERS: readonly (readonly [RegExp, number])[] = [
  [/[ilj']/, 0.25],
  [/[ .,:;!|/I·]/, 0.28],
  [/[ftr()-]/, 0.35],
  [/[cksvxyz]/, 0.5],
  [/[mwMW@%&]/, 0.9],
  [/\p{Lu}/u, 0.7],
  [/[\u2100-\u{10ffff}]/u, 1.1],
];
const USUAL_LETTER = 0.57;
const SPACE = 0.28;
/** What is set in bold needs this much more width. */
export const BOLD = 1.07;

const measured = new Map<string, number>();

function letterWidth(letter: string): number {
  const width = measured.get(letter) ?? LETTERS.find(([kind]) => kind.test(letter))?.[1] ?? USUAL_LETTER;
  measured.set(letter, width);
  return width;
}

export function lineHeight(points: number): number {
  return points * POINT * LINE_HEIGHT;
}

export function lineCount(text: string, width: number, points: number): number {
  if (text === '') return 0;
  const room = Math.max(width, 3) / (points * POINT);
  let [lines, used] = [1, -SPACE];
  for (const word of text.split(' ')) {
    const length = sum([...word].map(letterWidth));
    if (used > 0 && used + SPACE + length > room) [lines, used] = [lines + 1, -SPACE];
    for (used += SPACE + length; used > room; used -= room) lines++;
  }
  return lines;
}

export function textHeight(text: string, width: number, points: number): number {
  return lineCount(text, width, points) * lineHeight(points);
}

export function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** No rule here hides what overflows. The lengths that take up room have their counterparts in the estimates. */
export function styleSheet(orientation: 'landscape' | 'portrait'): Html {
  return html`
@page { size: ${orientation}; margin: 10mm }
* { box-sizing: border-box; margin: 0; -webkit-print-color-adjust: exact; print-color-adjust: exact }
html { --rule: .2mm solid #d3d7de; --faint: #646c78; color: #1b2028; font: 9pt/1.2 Lato, 'Helvetica Neue', Arial, sans-serif }
body { overflow-wrap: anywhere }
@media screen {
  html { background: #e7e9ed }
  body { width: ${orientation === 'landscape' ? 297 : 210}mm; margin: 8mm auto; padding: 10mm; background: #fff; box-shadow: 0 1mm 4mm #0003 }
}
header { display: flex; gap: 6mm; align-items: baseline; justify-content: space-between; min-height: 12mm }
h1 { flex: none; font-size: 22pt; letter-spacing: -.01em }
header p, .time, .note, .more, footer { color: var(--faint) }
i, .line::before { display: inline-block; width: .6em; height: .6em; border-radius: 50%; background: var(--ink) }
.line .note { font-style: italic }
.done .title, .off .title { color: var(--faint) }
.off .title { text-decoration: line-through }
.line { position: relative; padding: 0 0 .4mm 2.8mm; break-inside: avoid }
.line::before { content: ''; position: absolute; left: 0; top: .34em }
.bar, .block { border-left: .7mm solid var(--ink); border-radius: .8mm; background: var(--tint); break-inside: avoid }
.bar { margin: .2mm .6mm; padding: .4mm 1mm }
.bar .title, .block .title { font-weight: 700 }
.holiday { color: #a21c5b; font-style: italic }
.weekend { background: #f6f7f9 }

.weekdays { display: flex; height: 6mm; border-bottom: .4mm solid; break-after: avoid }
.weekdays span { flex: 1; padding: 1mm 1.2mm 0 }
.weekdays, .name, aside h2 { font-size: 7.5pt; font-weight: 700; letter-spacing: .07em; text-transform: uppercase }
.week { display: grid; border-bottom: var(--rule); border-left: var(--rule) }
.week + .week { break-inside: avoid }
.cell, .column { border-right: var(--rule) }
.number { display: flex; align-items: baseline; justify-content: space-between; height: 5mm; padding: .7mm 1.4mm 0 1.2mm; background: none; font-size: 10pt; font-weight: 700 }
.number small { color: var(--faint); font-size: 6pt; font-weight: 400 }
.number.outside { color: #b4bac3; font-weight: 400 }
.lines { padding: .3mm .6mm .3mm 1.2mm }

.timetable { display: grid; border-bottom: var(--rule) }
.name { display: flex; gap: 1.5mm; align-items: baseline; padding: 1.6mm 1.6mm 0 1.2mm; border-bottom: .4mm solid }
.name b { font-size: 12pt; letter-spacing: 0 }
.column { border-left: var(--rule); margin-left: -.2mm }
.hour { padding-top: .6mm; border-top: var(--rule); color: var(--faint); font-size: 7pt }
.block { width: calc(var(--width) - .7mm); margin: .3mm 0 .2mm calc(var(--left) + .3mm); padding: .5mm .7mm .4mm 1mm }
.block .title { display: inline-block; max-width: 100%; vertical-align: top }
.block .note { display: block }

.year { display: grid; grid-template-columns: repeat(3, minmax(0, 1fr)) }
.year section { break-inside: avoid }
.year h2 { height: 5.6mm; border-bottom: .3mm solid; font-size: 11pt }
.year table { width: 100%; margin-bottom: 1mm; border-collapse: collapse; table-layout: fixed; text-align: center }
.year th { height: 4.2mm; padding: 0; color: var(--faint); font-size: 5.5pt; font-weight: 400; white-space: nowrap }
.year tr + tr th { padding-top: 1.1mm; vertical-align: top }
.year td { height: 5.2mm; padding: .8mm 0 0; font-size: 8pt; line-height: 1; vertical-align: top }
.year .line { padding-bottom: 0 }
.tinted { background: var(--tint); font-weight: 700 }
.dots { display: flex; gap: .3mm; justify-content: center; font-size: 5pt }
.more { padding-left: 2.8mm; font-style: italic }

aside { padding-top: 3mm }
aside h2 { height: 4mm; break-after: avoid }
footer { display: flex; gap: 6mm; justify-content: space-between; padding-top: 2.6mm; break-before: avoid }
footer bdi { display: inline-block; margin-right: 3mm }
footer i { margin-right: 1.2mm }
footer span { flex: none }
`;
}
