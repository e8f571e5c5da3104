import type { Finding, Reading } from '../../model/transfer/reading.ts';
import { readCalendar } from '../ical/read-calendar.ts';
import { RefusedFile } from '../limits.ts';
import { fileText } from './file-text.ts';
import { formatByName, type ImportFormat, type ReadOptions, type SourceFile } from './source-file.ts';

/** Reads the files that an archive or a message holds. */
export type ReadWithin = (files: readonly SourceFile[]) => Promise<Reading>;

type Reader = (bytes: Buffer, options: ReadOptions, within: ReadWithin) => Promise<Reading>;

const READERS: Readonly<Record<Exclude<ImportFormat, 'zip'>, Reader>> = {
  async ics(bytes) {
    const reading = readCalendar(bytes);
    if (!reading.isCalendar) throw new RefusedFile('format-unknown', 'it is not iCalendar: it has no BEGIN:VCALENDAR');
    return reading;
  },
  csv: async (bytes, options) => (await import('../csv/read-csv.ts')).readCsv(bytes, options),
  vcard: async (bytes) => (await import('../vcard/read-cards.ts')).readCards(bytes),
  json: async (bytes, options) => (await import('../json/read-json.ts')).readJson(bytes, options),
  eml: async (bytes) => (await import('../mail/read-mail.ts')).readMail(bytes),
};

const HEAD_BYTES = 64 * 1024;
/** Text may have a stray one. */
const MOST_NULS = 3;

/** In the order in which they are tried. A table has no mark of its own. */
const MARKS: readonly [keyof typeof READERS, RegExp][] = [
  ['vcard', /^BEGIN *: *VCARD/i],
  ['ics', /^BEGIN *: *V/i],
  ['json', /^(\[\s*)?\{\s*["}]|^\[\s*["[]|^\[[\s\d,.-]*\]\s*$/],
  ['eml', /^(?=From |[\w-]+:)(?:.+\r?\n)*?(MIME-Version|Message-ID|Received|From): /i],
];
/** Below a title or a comment; but a table's cell may quote a calendar. */
const LATER_MARK = /^ {0,40}BEGIN *: *(VCALENDAR|VEVENT|VTODO|VCARD) *$/im;

function textFormat(bytes: Buffer, file: SourceFile): keyof typeof READERS {
  const head = bytes.toString('latin1', 0, HEAD_BYTES).trimStart();
  const marked = MARKS.find(([, mark]) => mark.test(head));
  if (marked) return marked[0];
  const named = formatByName(file.name);
  // Read as a bare calendar, a message would lose its sender.
  if (named === 'eml') return named;
  if (named === 'json' && /^[[{]/m.test(head)) return named;
  const later = named === 'csv' ? null : LATER_MARK.exec(head);
  if (later && !/[,;\t]"/.test(head.slice(0, later.index))) return /VCARD/i.test(later[0]) ? 'vcard' : 'ics';
  const isText =
    head.split('\0', MOST_NULS + 2).length <= MOST_NULS + 1 &&
    !head.split('\n', 1).join().includes('\0') &&
    !/^(<|%PDF)/.test(head);
  if (isText && (named === 'csv' || (/[,;\t|]/.test(head) && (named !== null || !file.isFound)))) return 'csv';
  if (named !== null && named !== 'zip' && named !== 'csv') return named;
  throw new RefusedFile('format-unknown', 'it is not iCalendar, CSV, vCard, JSON, mail or a zip archive');
}

/** The file's items, in the format that is asked for, else that of its content, else of its name. Throws `RefusedFile`. */
export async function openFile(file: SourceFile, options: ReadOptions, within: ReadWithin): Promise<Reading> {
  const content = file.content();
  const isZip = content[0] === 0x50 && content[1] === 0x4b && (content[2] === 3 || content[2] === 5);
  if (options.format === 'zip' || (isZip && options.format === undefined))
    return within((await import('./read-zip.ts')).filesInZip(content));
  const bytes = await fileText(content, options.encoding);
  const format = options.format ?? textFormat(bytes, file);
  const reading = await READERS[format](bytes, options, within);
  const idle = [
    ...(options.map?.length && format !== 'csv' ? ['--map'] : []),
    ...(options.dateOrder && format !== 'csv' && format !== 'json' ? ['--date-order'] : []),
  ];
  if (idle.length === 0 || file.isFound) return reading;
  async function* findings(): AsyncGenerator<Finding> {
    for (const flag of idle) yield { notice: `${flag} had no effect: it is for tables, and this is ${format}.` };
    yield* reading.findings();
  }
  return { size: reading.size, findings };
}
