/** The blocks of Hebrew, Arabic and the other scripts that run from right to left, and the mark that acts as one. */
const LETTERS = '\\u0590-\\u08ff\\u200f\\ufb1d-\\ufdff\\ufe70-\\ufefc\\u{10800}-\\u{10fff}\\u{1e800}-\\u{1efff}';
const RIGHT_TO_LEFT = new RegExp(`[${LETTERS}]`, 'u');

const isolate = (text: string): string => `\u2068${text}\u2069`;

/**
 * A terminal that reorders right-to-left text takes the rules, digits and spaces between two such titles along, so that
 * the columns change places. This wraps each such text in a Unicode isolate, which takes no cell. It is applied to
 * finished lines, so that nothing can cut an isolate's end off.
 */
export function isolated(text: string): string {
  if (!RIGHT_TO_LEFT.test(text)) return text;
  // A field ends at a colour, a rule, a gap or the mark of a remark, and at a quote unless that is within a word.
  const edge = new RegExp(
    `(\\x1b\\[[\\d;?]*[A-Za-z]| *[\\t\\r\\n\\u2500-\\u257f•◂▸↻·] *| {2,}| [@#]|(?<![${LETTERS}])"|"(?![${LETTERS}]))`,
    'u',
  );
  const run = new RegExp(`[${LETTERS}](?:\\P{L}*[${LETTERS}])*`, 'gu');
  const fields = text.split(edge).map((field) => {
    const first = field.search(RIGHT_TO_LEFT);
    if (first < 0) return field;
    // Within a left-to-right sentence only the foreign words are isolated, and otherwise all that follows them too.
    if (/\p{L}/u.test(field.slice(0, first).replace(/\d[ap]m/g, ''))) return field.replace(run, isolate);
    return field.slice(0, first) + field.slice(first).replace(/.*\S/, isolate);
  });
  return fields.join('');
}
