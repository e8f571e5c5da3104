import { createReadStream, readdirSync, readFileSync, type Stats, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isHousekeeping, type SourceFile } from '../../interchange/files/source-file.ts';
import { checkFileSize, RefusedFile } from '../../interchange/limits.ts';
import { type Skip, skipMessages } from '../../model/transfer/reading.ts';
import type { Violations } from '../../model/violation.ts';
import type { Application, Computer } from '../application.ts';

export const STANDARD_INPUT = 'standard input';
export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;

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

async function filesAt({ runtime }: Computer, name: string): Promise<SourceFile[]> {
  if (name === '-' && runtime.stdin) return [await fromStream(STANDARD_INPUT, runtime.stdin)];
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
export async function gatherFiles({ computer }: Application, paths: readonly string[]): Promise<SourceFile[]> {
  const gathered: SourceFile[][] = [];
  for (const path of new Set(paths)) gathered.push(await filesAt(computer, path));
  return gathered.flat();
}

/** Reports `path-missing`. */
export function checkPaths(paths: readonly string[], violations: Violations): void {
  if (paths.length === 0) violations.at('path')('path-missing', 'Name a file, or - for standard input.');
}

export function tellSkips(app: Application, skipped: readonly Skip[]): void {
  for (const message of skipMessages(skipped)) app.notify(message);
}
