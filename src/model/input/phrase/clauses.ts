import type { Kind } from '../../item/item.ts';
import { lineOf, type Match } from '../grammar/parser.ts';
import { type Clause, type Facts, plainText, typedText, type Word } from './facts.ts';
import { type Fit, NAMED_DAY, namesDay, namesTime, type Place, type Reading, reading } from './readings.ts';

interface Found extends Clause {
  readonly fit: Fit;
}

/** "todo", "event:" or "remind me to", at the start of the line. */
function kindClause(words: readonly Word[]): Found | null {
  const [opening] =
    /^(?:todo|to-do|to do(?=:)|remind me(?: to| about| of| that)?(?! \d))\b/.exec(plainText(words.slice(0, 4))) ?? [];
  if (opening) return { from: 0, to: opening.split(' ').length, facts: { kind: 'task' }, fit: 'firm' };
  const [, kind, colon] = /^(task|event|appointment)(:?)$/i.exec(words[0]?.quoted ? '' : (words[0]?.text ?? '')) ?? [];
  // "Task force" and "appointment with Sam" are titles.
  const isLabel =
    kind && (colon || (kind === kind.toLowerCase() && !/^(with|for|at|of|)$/.test(words[1]?.plain ?? '')));
  return isLabel ? { from: 0, to: 1, facts: { kind: kind.toLowerCase() as Kind }, fit: 'firm' } : null;
}

function tagFacts({ text, quoted }: Word): Facts | null {
  // "#12" is the number of something.
  const [, category, priority] = /^(?:#(?!\d+$)(\S+)|!(\d+))$/.exec(quoted ? '' : text.replace(/[,;.]$/, '')) ?? [];
  return category ? { category } : priority ? { priority, kind: 'task' } : null;
}

/** Words after which the title does not simply go on. */
const NEW_PART = /^(?:at|with|w\/|for|in|about|re|to|and|or|on|via|@.*|[#!].+|-+|\|)$/;

const MOST_IN_ONE_WORD = 3;

/** The line as the grammar reads it, with what can be read from each word on. */
function readerOf(words: readonly Word[]): (from: number) => { to: number; readings: readonly Reading[] }[] {
  const starts: number[] = [];
  const wordEndingAt = new Map<number, number>();
  let text = '';
  for (const [index, { plain, pauses }] of words.entries()) {
    starts.push(text.length);
    text += plain;
    wordEndingAt.set(text.length, index + 1);
    text += pauses ? ', ' : ' ';
  }
  const line = lineOf(text);
  const readOn = (at: number, left: number): Match<Reading[]>[] =>
    reading(line, at).flatMap(({ value, end }) => {
      if (wordEndingAt.has(end)) return [{ value: [value], end }];
      // Some clauses are written without a space between them: "fri@3pm", "9am(est)", "15:00Z".
      const isJoined = left > 1 && /^(?:[@(,+]|z\b|utc|gmt|[ecmp][sd]?t\b)/.test(text.slice(end, end + 4));
      const rest = isJoined ? readOn(end + Number(text[end] === '('), left - 1) : [];
      return rest.map((more) => ({ value: [value, ...more.value], end: more.end }));
    });
  return (from) =>
    from >= words.length
      ? []
      : readOn(starts[from] ?? 0, MOST_IN_ONE_WORD)
          .map(({ value, end }) => ({ to: wordEndingAt.get(end) ?? from, readings: value }))
          .sort((a, b) => b.to - a.to || a.readings.length - b.readings.length);
}

/** Whether firm clauses say what this one does, so that it belongs to the title. */
function isOutdone({ facts, fit }: Found, others: Facts, all: Facts): boolean {
  if (fit === 'ifTimed' && !namesTime(all)) return true;
  if (namesDay(facts)) return !!(others.date ?? others.start);
  if (facts.count !== undefined) return !namesDay(all);
  if (facts.minutes !== undefined) return !namesTime(all) || (all.endTime ?? others.minutes) !== undefined;
  return (others.time ?? others.minutesFromNow) !== undefined;
}

const merged = (clauses: readonly Clause[]): Facts => Object.assign({}, ...clauses.map(({ facts }) => facts));

/** The clauses of a line, in order. At each word, the longest reading that fits there is taken. */
export function clausesOf(words: readonly Word[]): Clause[] {
  const readingsAt = readerOf(words);

  /** With `looksAhead`, what follows is read too, since "at 3" is a time before "tomorrow" but not before "Main St". */
  function clauseAt(from: number, before: Facts | null, said: Facts, looksAhead: boolean): Found | null {
    const tag = words[from] && tagFacts(words[from]);
    if (tag) return { from, to: from + 1, facts: tag, fit: 'firm' };
    for (const { to, readings } of readingsAt(from)) {
      const run = words.slice(from, to);
      const facts: Facts = Object.assign({}, ...readings.map((one) => one.facts));
      const [first] = readings;
      if (Object.keys(facts).length < readings.flatMap((one) => Object.keys(one.facts)).length) continue;
      const next = looksAhead ? clauseAt(to, facts, { ...said, ...facts }, false) : null;
      const word = words[to];
      const isOpen = !!word && !run.at(-1)?.pauses && !NEW_PART.test(word.plain) && !word.text.startsWith('(');
      const place: Place = {
        text: plainText(run),
        typed: typedText(run),
        previous: words[from - 1]?.pauses ? '' : (words[from - 1]?.plain ?? ''),
        following: run.at(-1)?.pauses ? '' : plainText(words.slice(to, to + 3)),
        isFirst: from === 0,
        before,
        said,
        next: next?.facts ?? null,
        runsOn: isOpen && (looksAhead ? !next : readingsAt(to).length === 0),
      };
      const fit = first?.fit ? first.fit(place) : 'firm';
      if (fit) return { from, to, facts, fit: run.length === 1 && run[0]?.isMended ? 'weak' : fit };
    }
    return null;
  }

  const opening = kindClause(words);
  const found: Found[] = opening ? [opening] : [];
  let said = merged(found);
  for (let from = opening?.to ?? 0; from < words.length; ) {
    const last = found.at(-1);
    const clause = clauseAt(from, last?.to === from && last !== opening ? last.facts : null, said, true);
    if (clause) found.push(clause);
    said = { ...said, ...clause?.facts };
    // The Friday of "Black Friday deals" is not the coming one.
    const name = clause
      ? undefined
      : readingsAt(from).find(({ to }) => NAMED_DAY.test(plainText(words.slice(from, to))));
    from = (clause ?? name)?.to ?? from + 1;
  }
  const firm = merged(found.filter(({ fit }) => fit === 'firm'));
  return found.filter((clause) => clause.fit === 'firm' || !isOutdone(clause, firm, said));
}
