import { type Finding, type Reading, reportSkips, type Skip } from '../../model/transfer/reading.ts';
import { PreconditionViolation, type Violation, Violations } from '../../model/violation.ts';
import { counted, listed, quoted } from '../../model/wording.ts';
import { RefusedFile } from '../limits.ts';
import { openFile } from './open-file.ts';
import { formatByName, type ReadOptions, type SourceFile } from './source-file.ts';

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
  const open = (file: SourceFile): Promise<Reading> =>
    openFile(file, options, (inner) => readFiles(inner, { ...options, format: undefined }));
  const opened = new Map<SourceFile, Reading>();
  for (const file of files.filter(({ isFound }) => !isFound)) {
    const reading = await readNamed(file, () => open(file), violations);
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
        const reading = opened.get(file) ?? (await attempt(() => open(file)));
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
