import { type Finding, type Reading, reportSkips, type Skip } from '../../model/transfer/reading.ts';
import { PreconditionViolation, type Violation, Violations } from '../../model/violation.ts';
import { counted, listed, quoted } from '../../model/wording.ts';
import { readCalendar } from '../ical/read-calendar.ts';
import { RefusedFile } from '../limits.ts';
import { fileText, formatByName, type ImportFormat, type ReadOptions, type SourceFile } from './source-file.ts';

type Reader = (bytes: Buffer, options: ReadOptions) => Promise<Reading>;

const READERS: Readonly<Record<Exclude<ImportFormat, 'zip'>, Reader>> = {
  async ics(bytes) {
    const reading = readCalendar(bytes);
    if (!reading.isCalendar) throw new RefusedFile('format-unknown', 'it is not iCalendar: it has no BEGIN:VCALENDAR');
    return reading;
  },
  csv: async (bytes, options) => (await import('../csv/read-csv.ts')).readCsv(bytes, options),
  vcard: async (bytes) => (await import('../read-vcard.ts')).readCards(bytes),
  json: async (bytes, options) => (await import('../read-json.ts')).readJson(bytes, options),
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
async function openFile(file: SourceFile, options: ReadOptions): Promise<Reading> {
  const content = file.content();
  const isZip = content[0] === 0x50 && content[1] === 0x4b && (content[2] === 3 || content[2] === 5);
  if (options.format === 'zip' || (isZip && options.format === undefined))
    return readFiles((await import('./read-zip.ts')).filesInZip(content), { ...options, format: undefined });
  const bytes = await fileText(content, options.encoding);
  const format = options.format ?? textFormat(bytes, file);
  const reading = await READERS[format](bytes, options);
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

const OTHER_KINDS = 'of other kinds';

function violationOf({ name }: SourceFile, { code, field, message }: RefusedFile): Violation {
  return { code, field, message: `${name}: ${message}${message.endsWith('?') ? '' : '.'}` };
}

function located(finding: Finding, file: string): Finding {
  if ('notice' in finding) return { notice: `${file}: ${finding.notice}` };
  const within = (inner: string | undefined): string => (inner === undefined ? file : `${file}/${inner}`);
  if ('skip' in finding) return { skip: { ...finding.skip, file: within(finding.skip.file) } };
  return { ...finding, file: within(finding.file) };
}

async function attempt<T>(read: () => Promise<T>): Promise<T | RefusedFile> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof RefusedFile) return error;
    throw error;
  }
}

/** What `read` makes of a file that the user named; null, and a violation that names the file, if it refuses it. */
export async function readNamed<T>(
  file: SourceFile,
  read: () => Promise<T>,
  violations?: Violations,
): Promise<T | null> {
  const result = await attempt(read);
  if (!(result instanceof RefusedFile)) return result;
  violations?.list.push(violationOf(file, result));
  return null;
}

/**
 * These files as one reading. Those that the user named are opened at once, and each that cannot be read is reported;
 * those found in a folder or an archive are opened in their turn.
 */
export async function readFiles(
  files: readonly SourceFile[],
  options: ReadOptions,
  violations?: Violations,
): Promise<Reading> {
  const opened = new Map<SourceFile, Reading>();
  for (const file of files.filter(({ isFound }) => !isFound)) {
    const reading = await readNamed(file, () => openFile(file, options), violations);
    if (reading) opened.set(file, reading);
  }
  const [only] = opened.values();
  if (only && files.length === 1) return only;
  let current: Reading | null = null;
  let rest = files.reduce((sum, file) => sum + (opened.get(file)?.size ?? 1), 0);
  return {
    get size() {
      return rest + (current?.size ?? 0);
    },
    async *findings() {
      const passedOver: string[] = [];
      for (const file of files) {
        const reading = opened.get(file) ?? (await attempt(() => openFile(file, options)));
        if (reading instanceof RefusedFile) {
          // What a flag can settle is not for us to skip.
          if (reading.field !== 'path') throw new PreconditionViolation([violationOf(file, reading)], 'import');
          if (formatByName(file.name) === null) passedOver.push(file.name);
          else yield { skip: { file: file.name, line: 1, reason: reading.message } };
          continue;
        }
        [current, rest] = [reading, rest - (opened.has(file) ? reading.size : 1)];
        for await (const finding of reading.findings()) yield located(finding, file.name);
        [current, rest] = [null, rest + reading.size];
        opened.delete(file);
      }
      if (passedOver.length === 0) return;
      const names = [...passedOver.slice(0, 3).map(quoted), ...(passedOver.length > 3 ? ['more'] : [])];
      yield { notice: `Passed over ${counted(passedOver.length, 'file')} ${OTHER_KINDS}: ${listed(names)}.` };
    },
  };
}

/**
 * The same reading, which ends in violations if it had content and not one item could be read: `item-skipped` for
 * each skip, or `format-unknown` if its files were all of other kinds. An empty calendar is no fault.
 */
export function needingAnItem(reading: Reading): Reading {
  return {
    get size() {
      return reading.size;
    },
    async *findings() {
      const [skips, foreign]: [Skip[], string[]] = [[], []];
      let hasItem = false;
      for await (const finding of reading.findings()) {
        if ('item' in finding) hasItem = true;
        else if ('skip' in finding) skips.push(finding.skip);
        else if (finding.notice.includes(OTHER_KINDS)) foreign.push(finding.notice);
        yield finding;
      }
      if (hasItem) return;
      const violations = new Violations();
      reportSkips(skips, violations.at('path'));
      for (const notice of foreign) violations.at('path')('format-unknown', notice);
      violations.check('import, since nothing could be read');
    },
  };
}
