import { UnreadableItem } from '../model/storage/store.ts';
import { counted } from '../model/wording.ts';

const MEGABYTE = 1024 * 1024;

/** Set far above real use, so that a damaged or hostile file is refused quickly. */
export const LIMITS = {
  /** Also what the files of an archive may unpack to, together. */
  fileBytes: 1024 * MEGABYTE,
  /** Components, rows or cards. */
  itemsInFile: 2_000_000,
  /** Everything with one UID, or one row or card. */
  itemBytes: 32 * MEGABYTE,
  /** Folding and UTF-8 can make an item's own file larger than what was imported. */
  storedItemBytes: 128 * MEGABYTE,
  /** The properties of a component, or the values of its lists. */
  itemLines: 100_000,
  itemRules: 100,
  calendarProperties: 1000,
  zoneBytes: MEGABYTE,
  /** Components within components. */
  nesting: 16,
} as const;

export function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / MEGABYTE)} MB`;
}

/** A file of which nothing is read. The message is a clause; `code` and `field` are those of a violation. */
export class RefusedFile extends UnreadableItem {
  readonly code: string;
  readonly field: string;

  constructor(code: string, clause: string, field = 'path') {
    super(clause);
    this.code = code;
    this.field = field;
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof UnreadableItem && 'code' in value;
  }
}

/** Null if `read` throws `UnreadableItem`. */
export function ifReadable<T>(read: () => T): T | null {
  try {
    return read();
  } catch (error) {
    if (error instanceof UnreadableItem) return null;
    throw error;
  }
}

export function checkFileSize(bytes: number, verb = 'is'): void {
  if (bytes <= LIMITS.fileBytes) return;
  throw new RefusedFile('file-too-large', `it ${verb} more than the limit of ${megabytes(LIMITS.fileBytes)}`);
}

export function checkItemCount(count: number, what: string): void {
  if (count <= LIMITS.itemsInFile) return;
  throw new RefusedFile('file-too-large', `it has more than the limit of ${counted(LIMITS.itemsInFile, what)}`);
}

export function checkItemSize(bytes: number, most: number = LIMITS.itemBytes): void {
  if (bytes > most) throw new UnreadableItem(`it is larger than the limit of ${megabytes(most)}`);
}

export function checkLineCount(count: number, what = 'line', most: number = LIMITS.itemLines): void {
  if (count <= most) return;
  throw new UnreadableItem(`it has more than the limit of ${counted(most, what)}`);
}
