import { createReadStream, readdirSync, readFileSync, type Stats, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isHousekeeping, type SourceFile } from '../../interchange/files/source-file.ts';
import { checkFileSize, RefusedFile } from '../../interchange/limits.ts';
import { type Skip, skipMessages } from '../../model/transfer/reading.ts';
import type { Violations } from '../../model/violation.ts';
import { listFlag, switchFlag, valueFlag } from '../command.ts';
import type { Context, Runtime } from '../context.ts';

export const STANDARD_INPUT = 'standard input';

/** A system error as the refusal of a file. Any other error is thrown. */
function refusalOf(error: unknown): RefusedFile {
  if (error instanceof RefusedFile) return error;
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  if (!syscall) throw error;
  if (code === 'ENOENT' || code === 'ENOTDIR') return new RefusedFile('file-missing', 'there is no such file');
  return new RefusedFile('file-unreadable', code === 'EACCES' ? 'you may not read it' : message);
}

function refused(name: string, isFound: boolean, error: unknown): SourceFile {
  const refusal = refusalOf(error);
  const content = (): never => {
    throw refusal;
  };
  return { name, isFound, content };
}

function onDisk(name: string, path: string, isFound: boolean): SourceFile {
  const content = (): Uint8Array => {
    try {
      const stats = statSync(path);
      if (!stats.isFile()) throw new RefusedFile('file-unreadable', 'it is not a plain file');
      checkFileSize(stats.size);
      return readFileSync(path);
    } catch (error) {
      throw refusalOf(error);
    }
  };
  return { name, isFound, content };
}

/** A pipe has no size to ask for, and may have no end. */
async function fromStream(name: string, stream: AsyncIterable<Buffer>): Promise<SourceFile> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of stream) {
      size += chunk.length;
      checkFileSize(size);
      chunks.push(chunk);
    }
  } catch (error) {
    return refused(name, false, error);
  }
  const content = Buffer.concat(chunks.splice(0));
  return { name, isFound: false, content: () => content };
}

/** A link to a folder is not followed, so that none can lead in a circle. */
function inFolder(name: string, path: string): SourceFile[] {
  return readdirSync(path, { withFileTypes: true })
    .filter((entry) => !isHousekeeping(entry.name))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const inner = [join(name, entry.name), join(path, entry.name)] as const;
      return entry.isDirectory() ? inFolder(...inner) : onDisk(...inner, true);
    });
}

async function filesAt(runtime: Runtime, name: string): Promise<SourceFile[]> {
  if (name === '-') return [await fromStream(STANDARD_INPUT, runtime.stdin)];
  const path = resolve(runtime.cwd, name);
  try {
    const stats: Stats = statSync(path);
    if (stats.isFile()) return [onDisk(name, path, false)];
    if (!stats.isDirectory()) return [await fromStream(name, createReadStream(path))];
    const files = inFolder(name, path);
    return files.length > 0 ? files : [refused(name, false, new RefusedFile('file-empty', 'the folder has no files'))];
  } catch (error) {
    return [refused(name, false, error)];
  }
}

/** The files at these paths and below them; `-` is standard input. One that cannot be read says so when it is. */
export async function gatherFiles(runtime: Runtime, paths: readonly string[]): Promise<SourceFile[]> {
  const gathered: SourceFile[][] = [];
  for (const path of new Set(paths)) gathered.push(await filesAt(runtime, path));
  return gathered.flat();
}

export const IMPORT_FLAGS = {
  strict: switchFlag('import nothing if anything would be skipped'),
  map: listFlag('FIELD=COLUMN', 'which column of a CSV file, by header or number, holds a field'),
  encoding: valueFlag('NAME', 'the code page of text that is neither Unicode nor Windows-1252'),
};

/** The paths that were given, or else one that is asked for. Reports `path-missing`. */
export async function pathsOf(
  context: Context,
  given: readonly string[],
  violations: Violations,
): Promise<readonly string[]> {
  if (given.length > 0) return given;
  if (context.interactive) return [await (await import('../prompt/ask.ts')).askText(context, 'File to import')];
  violations.at('path')('path-missing', 'Name a file, or - for standard input.');
  return [];
}

/** Lists the skips on stderr, and gives them as JSON has them. */
export function tellSkips(context: Context, skipped: readonly Skip[]): () => unknown[] {
  for (const message of skipMessages(skipped)) context.notice(message);
  return () => skipped.map(({ line, reason, title, file = null }) => ({ line, reason, title: title || null, file }));
}
