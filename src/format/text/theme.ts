import type { Options } from '../../model/options/table.ts';

export type Theme = Options['theme'];
type Rgb = readonly number[];

/**
 * The least and the most luminance, as WCAG defines it, that text may have. `auto` has a contrast of 3 to 1 with dark
 * and light backgrounds alike, `dark` has 4.5 to 1 with dark ones, and `light` has that with white.
 */
const LUMINANCE = { auto: [0.18, 0.27], dark: [0.3, 1], light: [0, 0.18] } as const;
type Adjusting = keyof typeof LUMINANCE;

/** What a formatter's red, green, yellow, blue, magenta and cyan stand for, where a terminal has more than 16 colours. */
// biome-ignore format: a table
const HUES: Readonly<Record<number, Rgb>> = {
  1: [229, 72, 77], 2: [63, 164, 91], 3: [215, 150, 0], 4: [62, 142, 237], 5: [190, 95, 215], 6: [0, 170, 190],
};

/** Where a terminal has only 16 colours: the codes that vanish on a background, and those that take their place. */
const BASIC: Readonly<Record<Adjusting, Readonly<Record<string, number>>>> = {
  auto: { 30: 90, 34: 94, 37: 90, 92: 32, 93: 33, 96: 36, 97: 90 },
  dark: { 30: 90, 31: 91, 34: 94 },
  light: { 33: 35, 36: 34, 37: 90, 92: 32, 93: 35, 96: 34, 97: 90 },
};

function luminance([red = 0, green = 0, blue = 0]: Rgb): number {
  const linear = (value: number): number => (value <= 10 ? value / 3294.6 : ((value / 255 + 0.055) / 1.055) ** 2.4);
  return 0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue);
}

/** The colour, made lighter or darker by as little as the theme needs. */
function readable(color: Rgb, theme: Adjusting): Rgb {
  const [least, most] = LUMINANCE[theme];
  let found = color;
  while (luminance(found) > most) found = found.map((value) => Math.floor(value * 0.98));
  while (luminance(found) < least) found = found.map((value) => Math.ceil(value + (255 - value) * 0.02));
  return found;
}

/** Of the palette of 256 colours, those from 16 on are the same in every terminal: a cube, and then greys. */
function paletteColor(index: number, steps = [0, 95, 135, 175, 215, 255]): Rgb {
  if (index >= 232) return [0, 0, 0].fill(8 + 10 * (index - 232));
  return [36, 6, 1].map((place) => steps[Math.floor((index - 16) / place) % 6] ?? 0);
}

/** chalk rounds a colour to the cube as if its steps were even, so these come nearest to what was asked for. */
const EVEN_STEPS = [0, 51, 102, 153, 204, 255];

const readablePalettes: Partial<Record<Adjusting, number[]>> = {};

function nearestInPalette(color: Rgb, theme: Adjusting): number {
  const [least, most] = LUMINANCE[theme];
  readablePalettes[theme] ??= Array.from({ length: 240 }, (_, index) => index + 16).filter((index) => {
    const own = luminance(paletteColor(index));
    return own >= least && own <= most;
  });
  const distances = readablePalettes[theme].map((index) =>
    Math.hypot(...paletteColor(index).map((value, channel) => value - (color[channel] ?? 0))),
  );
  return readablePalettes[theme][distances.indexOf(Math.min(...distances))] ?? 0;
}

/** The parameters of the escape that takes the place of one that sets the text's colour. */
function recolored(code: string, theme: Adjusting, level: number): string {
  if (level < 2) return String(BASIC[theme][code] ?? code);
  const [basic = 0, form, ...values] = code.split(';').map(Number);
  const asked =
    form === 2 ? values : form === 5 ? paletteColor(values[0] ?? 0, EVEN_STEPS) : (HUES[basic % 10] ?? [128, 128, 128]);
  const color = readable(asked, theme);
  return level > 2 ? `38;2;${color.join(';')}` : `38;5;${nearestInPalette(color, theme)}`;
}

/** An escape that sets the text's colour, with the one before it if that gives the text a background of its own. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: the escape that begins a colour
const COLOR = /(\x1b\[48;[\d;]+m)?\x1b\[([39][0-7]|38;[\d;]+)m/g;
const known = new Map<string, string>();

/** Painted text in the colours of a theme, for a terminal of this colour level. */
export function themed(text: string, theme: Theme, level: number): string {
  if (level === 0 || theme === 'terminal') return text;
  return text.replace(COLOR, (whole, background: string | undefined, code: string) => {
    if (theme === 'mono') return '';
    if (background) return whole;
    const key = `${theme} ${level} ${code}`;
    if (!known.has(key)) known.set(key, `\x1b[${recolored(code, theme, level)}m`);
    return known.get(key) ?? whole;
  });
}
