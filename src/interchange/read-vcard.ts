import { EMPTY_ENTRY, EMPTY_ENVELOPE, type Entry } from '../model/item/item.ts';
import { uidDeriver } from '../model/item/item-id.ts';
import { newRule } from '../model/item/rule.ts';
import { lasting } from '../model/recurrence/timing.ts';
import { UnreadableItem } from '../model/storage/store.ts';
import { dateMoment } from '../model/time/moment.ts';
import { dateParts, isRealDate, type PlainDate, plainDate } from '../model/time/plain-date.ts';
import type { Finding, Reading } from '../model/transfer/reading.ts';
import { counted, quoted } from '../model/wording.ts';
import { isLegacyText, LEGACY_NOTICE } from './decode.ts';
import { type Line, unescapeText } from './ical/syntax/content-line.ts';
import { readBlock } from './ical/syntax/read-block.ts';
import { type Block, scanCalendars } from './ical/syntax/scan.ts';
import { checkLineCount, RefusedFile } from './limits.ts';
import { readCellTime } from './rows/cell-values.ts';

/** Where a date has no year, its series starts in this one, which has a 29 February. */
const ANY_YEAR = 2000;
/** What Apple and others write for a year that is not known. */
const NO_YEARS = [0, 1604];

/** Without the group that ties it to others: "item1.X-ABDATE". */
const nameOf = ({ name }: Line): string => name.slice(name.lastIndexOf('.') + 1);

function personOf(lines: readonly Line[]): string {
  const parts = (name: string): string[] =>
    (lines.find((line) => nameOf(line) === name)?.value ?? '')
      .split(/(?<!\\);/, 5)
      .map((part) => unescapeText(part).trim());
  const [family, given] = parts('N');
  const names = [
    parts('FN').join(';'),
    [given, family].filter(Boolean).join(' '),
    parts('NICKNAME')[0],
    parts('ORG')[0],
  ];
  return names.find(Boolean) ?? 'Someone';
}

/** The occasion and its date as written, in vCard's own properties or in those of Apple, Android, Outlook or GNOME. */
function occasionOf(line: Line, lines: readonly Line[]): [occasion: string, date: string][] {
  const name = nameOf(line);
  if (name === 'BDAY') return [['birthday', line.value]];
  if (/^(X-([A-Z]+-)*)?ANNIVERSARY$/.test(name)) return [['anniversary', line.value]];
  if (name === 'X-ABDATE') {
    const label = lines.find((other) => other.name === line.name.replace(/DATE$/, 'LABEL'))?.value ?? '';
    return [[/^(_\$!<|anniversary$|$)/i.test(label) ? 'anniversary' : unescapeText(label), line.value]];
  }
  const [type, date = '', kind] = name === 'X-ANDROID-CUSTOM' ? line.value.split(';', 3) : [];
  return type?.endsWith('/contact_event') ? [[kind === '3' ? 'birthday' : 'anniversary', date]] : [];
}

function readDate(text: string, line: Line): { date: PlainDate; hasYear: boolean } | null {
  const [, year, month, day] = /^(?:--?|(\d{4}))-?(\d\d)-?(\d\d)(?:T|$)/i.exec(text) ?? [];
  if (day === undefined) {
    const { date, yearless } = (/^\d+$/.test(text) ? null : readCellTime(text, null)) ?? {};
    if (yearless) return { date: plainDate(ANY_YEAR, yearless.month, yearless.day), hasYear: false };
    return date === undefined ? null : { date, hasYear: true };
  }
  const hasYear = year !== undefined && !NO_YEARS.includes(Number(year)) && line.params['X-APPLE-OMIT-YEAR'] !== year;
  const parts = [hasYear ? Number(year) : ANY_YEAR, Number(month), Number(day)] as const;
  return isRealDate(...parts) ? { date: plainDate(...parts), hasYear } : null;
}

function yearly(title: string, occasion: string, date: PlainDate, hasYear: boolean): Entry {
  const { year, month, day } = dateParts(date);
  return {
    ...EMPTY_ENTRY,
    ...lasting(dateMoment(date), { days: 1, seconds: 0 }, EMPTY_ENTRY),
    title,
    // February's last day, so that it comes every year.
    rules: [newRule('YEARLY', month === 2 && day === 29 ? { byMonth: [2], byMonthDay: [-1] } : {})],
    categories: [occasion === 'birthday' ? occasion : 'anniversary'],
    transparent: true,
    marks: hasYear ? { since: String(year) } : {},
  };
}

const MOST_DATES = 100;

function readCard(bytes: Buffer, block: Block, derive: (text: string) => string): Finding[] {
  const { line } = block;
  const { lines } = readBlock(bytes, block);
  const person = personOf(lines);
  const dated = lines.filter(({ name, value }) => /BDAY|ANNIVERSARY|ABDATE|ANDROID/.test(name) && value.trim());
  // Address books state one date in several ways, for the sake of other programs.
  const titles = new Set<string>();
  checkLineCount(dated.length, 'date', MOST_DATES);
  return dated.flatMap((property) =>
    occasionOf(property, lines).flatMap(([occasion, text]): Finding[] => {
      const title = `${person}'s ${occasion}`;
      const read = readDate(text.trim(), property);
      if (!read)
        return [{ skip: { line, title, reason: `${quoted(text)} is not a date such as 1985-04-12 or --04-12` } }];
      const key = `${title}\n${read.date}`;
      if (titles.has(key)) return [];
      titles.add(key);
      const uid = derive(block.uid ? `${block.uid}\n${occasion}` : key);
      const main = yearly(title, occasion, read.date, read.hasYear);
      return [{ line, item: { uid, isTask: false, main, overrides: [], envelope: EMPTY_ENVELOPE } }];
    }),
  );
}

/** The birthdays and anniversaries of an address book, as yearly events. Throws `RefusedFile`. */
export function readCards(bytes: Buffer): Omit<Reading, 'findings'> & { findings(): Iterable<Finding> } {
  const cards = scanCalendars(bytes).flatMap(({ blocks }) => blocks.filter(({ name }) => name === 'VCARD'));
  if (cards.length === 0) throw new RefusedFile('format-unknown', 'it is not vCard: it has no BEGIN:VCARD');
  function* findings(): Generator<Finding> {
    const derive = uidDeriver();
    let undated = 0;
    for (const card of cards) {
      try {
        const found = readCard(bytes, card, derive);
        undated += Number(found.length === 0);
        yield* found;
      } catch (error) {
        if (!(error instanceof UnreadableItem)) throw error;
        yield { skip: { line: card.line, reason: error.message } };
      }
    }
    if (undated > 0) yield { notice: `Passed over ${counted(undated, 'card')} without a birthday or an anniversary.` };
    if (isLegacyText(bytes)) yield { notice: LEGACY_NOTICE };
  }
  return { size: cards.length, findings };
}
