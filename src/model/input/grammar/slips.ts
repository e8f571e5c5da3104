import { MONTH_NAMES, WEEKDAY_NAMES } from '../../time/plain-date.ts';
import { distance, quoted } from '../../wording.ts';

const DAY_NAMES = WEEKDAY_NAMES.map((name) => name.toLowerCase());

/** Words that are long enough for a near miss to be a slip. */
const KNOWN = [
  ...DAY_NAMES,
  ...DAY_NAMES.map((name) => `${name}s`),
  ...MONTH_NAMES.map((name) => name.toLowerCase()).filter((name) => name.length > 4),
  ...'today tomorrow tonight yesterday morning afternoon evening midnight weekend weekends weekday weekdays'.split(' '),
  ...'minute minutes months fortnight fortnightly weekly monthly quarterly annually everyday christmas'.split(' '),
  ...'mornings afternoons evenings thanksgiving halloween business'.split(' '),
];

/** Words and names that are one letter from a known word. */
const OTHER_WORDS = new Set(
  `sundae sundaes sundry sundar mondal mondo frida friary toady toddy todays match marsh marc marco marcy marci marche mach
  augusta auguste augusto apron mourning moaning mooning morphing moving evading minuet minuets mouths moths weakly
  weakened meekly quarterlies christman tonights tomorrows yesterdays eventing`.split(/\s+/),
);

/** Slips in short words, where one letter more or less is usually another word. */
// biome-ignore format: a table
const SHORT: Readonly<Record<string, string>> = {
  next: 'nxt nex nextt enxt netx', every: 'evry evey eveyr evrey everry', week: 'wek weeek weel', weeks: 'weks weeeks wekes',
  month: 'mnth monht mounth', hours: 'huors hourse housr', hour: 'huor', days: 'dyas', until: 'untill unitl untl',
  noon: 'nooon', daily: 'dialy dayly', june: 'jnue', july: 'jully jluy', easter: 'eastr', year: 'yaer yeer',
  wednesday: 'wensday wendsday wedsday', tuesday: 'tusday teusday', thursday: 'thrusday thurday', tomorrow: 'tomarow tmorow tomrw',
};
const SHORT_SLIPS = new Map(
  Object.entries(SHORT).flatMap(([meant, slips]) => slips.split(' ').map((slip) => [slip, meant] as const)),
);

/** The word of the calendar that this one is probably a slip for. It is in lower case. */
export function meantBy(typed: string): string | null {
  const short = SHORT_SLIPS.get(typed);
  if (short) return short;
  if (!/^[a-z]{4,14}$/.test(typed) || KNOWN.includes(typed) || KNOWN.includes(`${typed}s`) || OTHER_WORDS.has(typed))
    return null;
  const near = KNOWN.filter((known) => known[0] === typed[0] && Math.abs(known.length - typed.length) <= 2)
    .map((known) => ({ known, edits: distance(typed, known) }))
    .filter(({ known, edits }) => edits <= (typed.length >= 7 && /^(tom|wed|feb|thurs|satu|sept)/.test(known) ? 2 : 1))
    .filter(({ known }) => typed.length > 4 || known.length > typed.length);
  return near.sort((a, b) => a.edits - b.edits)[0]?.known ?? null;
}

export const slipNotice = (typed: string, meant: string): string => `Took ${quoted(typed)} to mean "${meant}".`;

/** The words with their slips mended. `note` hears of each. */
export function mended(words: string, note: (notice: string) => void): string {
  return words.replace(/[a-z]+/g, (typed) => {
    const meant = meantBy(typed);
    if (meant) note(slipNotice(typed, meant));
    return meant ?? typed;
  });
}
