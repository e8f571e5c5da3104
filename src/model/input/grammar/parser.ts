/** Words in lower case, one space apart, and what the parsers have found in them so far. */
export interface Line {
  readonly text: string;
  readonly found: Map<unknown, readonly Match<unknown>[]>[];
  depth: number;
}

export interface Match<T> {
  readonly value: T;
  /** Where in the text it ends. */
  readonly end: number;
}

/** Every way to read the text from a position on. Of two readings that end together, the first is preferred. */
export type Parser<T> = (line: Line, at: number) => readonly Match<T>[];

type Values<P extends readonly Parser<unknown>[]> = { [K in keyof P]: P[K] extends Parser<infer T> ? T : never };

const NONE: readonly never[] = [];

export const lineOf = (text: string): Line => ({ text, found: [], depth: 0 });

/** A match may end between a number and a letter, as in "3pm", but not within a word or a number. */
const BOUNDARY = '(?!(?<=[a-z])[a-z]|(?<=\\d)\\d)';

/** A regular expression, after any spaces and commas. Its value is the text that it matched. */
export function word(pattern: string): Parser<string> {
  let expression: RegExp | undefined;
  return ({ text }, at) => {
    expression ??= new RegExp(`(?:${pattern})${BOUNDARY}`, 'y');
    let start = at;
    while (text[start] === ' ' || text[start] === ',') start++;
    expression.lastIndex = start;
    const match = expression.exec(text);
    return match ? [{ value: match[0], end: match[0] === '' ? at : expression.lastIndex }] : NONE;
  };
}

/** The readings with another value. One for which `convert` gives null is dropped. */
export function map<T, U>(parser: Parser<T>, convert: (value: T) => U | null): Parser<U> {
  return (line, at) => {
    const matches = parser(line, at);
    if (matches.length === 0) return NONE;
    return matches.flatMap(({ value, end }) => {
      const converted = convert(value);
      return converted === null ? [] : [{ value: converted, end }];
    });
  };
}

/** The readings of all the parsers. They are remembered, since many rules begin with the same parts. */
export function either<T>(...parsers: readonly Parser<T>[]): Parser<T> {
  return (line, at) => {
    const known = line.found[at] ?? new Map();
    line.found[at] = known;
    let matches: Match<T>[] | undefined = known.get(parsers);
    if (matches) return matches;
    matches = [];
    for (const parser of parsers) for (const match of parser(line, at)) matches.push(match);
    known.set(parsers, matches);
    return matches;
  };
}

/** The parts one after another, and what `convert` makes of their values. */
export function rule<const P extends readonly Parser<unknown>[], U>(
  parts: P,
  convert: (...values: Values<P>) => U | null,
): Parser<U> {
  const inTurn: Parser<unknown[]> = (line, at) => {
    let matches: Match<unknown[]>[] = [{ value: [], end: at }];
    for (const part of parts) {
      const longer: Match<unknown[]>[] = [];
      for (const so of matches)
        for (const { value, end } of part(line, so.end)) longer.push({ value: [...so.value, value], end });
      if (longer.length === 0) return NONE;
      matches = longer;
    }
    return matches;
  };
  return map(inTurn, (values) => convert(...(values as unknown as Values<P>)));
}

export function optional<T>(parser: Parser<T>): Parser<T | undefined> {
  return (line, at) => [...parser(line, at), { value: undefined, end: at }];
}

/** Words that may be left out. */
export const maybe = (pattern: string): Parser<string | undefined> => optional(word(pattern));

/** The parser, after words that only lead up to it. End the pattern with `|` if they may be left out. */
export function after<T>(pattern: string, parser: Parser<T>): Parser<T> {
  const lead = pattern.endsWith('|') ? maybe(pattern.slice(0, -1)) : word(pattern);
  return (line, at) => lead(line, at).flatMap(({ end }) => parser(line, end));
}

/** A value for each pattern. */
export function table<T>(values: Readonly<Record<string, T>>): Parser<T> {
  return either(...Object.entries(values).map(([pattern, value]) => map(word(pattern), () => value)));
}

/** The place of the pattern that matches, counted from `first`. */
export function numbered(patterns: readonly string[], first: number): Parser<number> {
  return table(Object.fromEntries(patterns.map((pattern, index) => [pattern, first + index])));
}

const LONGEST_LIST = 12;

/** One or more, with "and", a slash, a comma or only a space between them. */
export function listOf<T>(parser: Parser<T>): Parser<T[]> {
  const further = after('and|[&+/]|', parser);
  return (line, at) => {
    let longest = parser(line, at).map(({ value, end }) => ({ value: [value], end }));
    const lists = [...longest];
    for (let size = 1; size < LONGEST_LIST && longest.length > 0; size++) {
      const longer = longest.flatMap((so) =>
        further(line, so.end).map(({ value, end }) => ({ value: [...so.value, value], end })),
      );
      longest = longer.filter(({ end }, index) => longer.findIndex((other) => other.end === end) === index);
      lists.push(...longest);
    }
    return lists;
  };
}

const DEEPEST = 5;

/** A rule that is defined further down, and may hold itself: "the day after the friday before easter". */
export function nested<T>(parser: () => Parser<T>): Parser<T> {
  return (line, at) => {
    if (line.depth >= DEEPEST) return [];
    line.depth++;
    const matches = parser()(line, at);
    line.depth--;
    return matches;
  };
}

/** Typed text as the parsers take it. */
export function plainWords(text: string): string {
  return text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[‘’`´]/g, "'")
    .replace(/[‐-―−]/g, '-')
    .replace(/\s+/g, ' ')
    .trim();
}

/** The preferred reading of all of these words, if there is one. */
export function whole<T>(parser: Parser<T>, words: string): T | null {
  return parser(lineOf(words), 0).find(({ end }) => end === words.length)?.value ?? null;
}
