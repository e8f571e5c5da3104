import type { Span } from '../../../model/storage/slot.ts';
import { quoted } from '../../../model/wording.ts';
import { unmet } from '../exchange.ts';
import type { XmlNode } from '../xml/read.ts';
import { readSpan } from './time-range.ts';

/** A `comp-filter`, `prop-filter` or `param-filter` (RFC 4791, 9.7). All that it states must hold. */
export interface Filter {
  readonly level: 'comp' | 'prop' | 'param';
  /** In upper case. */
  readonly name: string;
  readonly isAbsent: boolean;
  readonly span: Span | null;
  readonly texts: readonly ((text: string) => boolean)[];
  readonly within: readonly Filter[];
}

export const COLLATIONS: ReadonlyMap<string, (text: string) => string> = new Map([
  ['i;ascii-casemap', (text: string) => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase())],
  ['i;octet', (text: string) => text],
  ['i;unicode-casemap', (text: string) => text.toLowerCase().normalize('NFKD')],
]);

const MOST_CLAUSES = 100;
const BELOW = { comp: ['comp', 'prop'], prop: ['param'], param: [] } as const;

const invalid = (message: string): Error => unmet('c:valid-filter', message);

/** Where each standard component may stand. Any other may stand anywhere. */
const PARENTS = new Map<string, readonly string[]>([
  ['VCALENDAR', ['']],
  ...['VEVENT', 'VTODO', 'VJOURNAL', 'VFREEBUSY', 'VTIMEZONE'].map((name) => [name, ['VCALENDAR']] as const),
  ['VALARM', ['VEVENT', 'VTODO']],
  ['STANDARD', ['VTIMEZONE']],
  ['DAYLIGHT', ['VTIMEZONE']],
]);

/** What a time range is defined for (9.9), and the other properties that hold one time. */
const TIMED = {
  comp: /^(VEVENT|VTODO|VJOURNAL|VFREEBUSY|VALARM)$/,
  prop: /^(COMPLETED|CREATED|DTEND|DTSTAMP|DTSTART|DUE|LAST-MODIFIED|RECURRENCE-ID|ACKNOWLEDGED|X-.*)$/,
};

/** A clause that means nothing where it stands is refused: passing over it would find what was not asked for. */
function checkClauses(node: XmlNode, level: Filter['level'], name: string, parent: string): void {
  if (level === 'comp' && PARENTS.get(name)?.includes(parent) === false)
    throw invalid(`A ${name} is never inside a ${parent}.`);
  const clauses = node.all().flatMap((child) => (child.name.startsWith('c:') ? child.name.slice('c:'.length) : []));
  const allowed = [
    'is-not-defined',
    ...BELOW[level].map((below) => `${below}-filter`),
    ...(level === 'comp' ? [] : ['text-match']),
    ...(level !== 'param' && TIMED[level].test(name) ? ['time-range'] : []),
  ];
  const stray = clauses.find((clause) => !allowed.includes(clause));
  if (stray) throw invalid(`A ${stray} does not apply to ${quoted(name)}.`);
  if (node.all('c:time-range').length > 1) throw invalid('A filter has one time range at most.');
  if (clauses.includes('is-not-defined') && clauses.length > 1)
    throw invalid('What is not defined cannot meet other conditions.');
}

function readTextMatch(node: XmlNode): (text: string) => boolean {
  const collation = node.attribute('collation') ?? 'i;ascii-casemap';
  const fold = COLLATIONS.get(collation === 'default' ? 'i;ascii-casemap' : collation);
  if (!fold) throw unmet('c:supported-collation', `The collation ${quoted(collation)} is not known.`);
  const part = fold(node.text);
  const isNegated = node.attribute('negate-condition') === 'yes';
  return (text) => fold(text).includes(part) !== isNegated;
}

/** The filter of a calendar-query, from its VCALENDAR down. */
export function readFilter(query: XmlNode): Filter {
  let clauses = 0;
  const read = (node: XmlNode, level: Filter['level'], parent: string): Filter => {
    const name = node.attribute('name')?.toUpperCase();
    if (!name) throw invalid('A filter has no name.');
    clauses += node.all().length;
    if (clauses > MOST_CLAUSES) throw invalid(`A filter may have ${MOST_CLAUSES} clauses at most.`);
    checkClauses(node, level, name, parent);
    const range = node.one('c:time-range');
    const span = range ? readSpan(range) : null;
    if (range && !span) throw invalid('A time range runs forwards, between times such as 20270304T090000Z.');
    return {
      level,
      name,
      span,
      isAbsent: node.one('c:is-not-defined') !== undefined,
      texts: node.all('c:text-match').map(readTextMatch),
      within: BELOW[level].flatMap((below) => node.all(`c:${below}-filter`).map((child) => read(child, below, name))),
    };
  };
  const [top, ...more] =
    query
      .one('c:filter')
      ?.all()
      .filter(({ name }) => name.startsWith('c:')) ?? [];
  if (top && (more.length > 0 || top.name !== 'c:comp-filter' || top.attribute('name')?.toUpperCase() !== 'VCALENDAR'))
    throw invalid('A filter begins with one comp-filter, for VCALENDAR.');
  return top
    ? read(top, 'comp', '')
    : { level: 'comp', name: 'VCALENDAR', isAbsent: false, span: null, texts: [], within: [] };
}
