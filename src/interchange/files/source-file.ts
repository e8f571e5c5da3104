import type { DateOrder } from '../../model/time/conventions.ts';
import type { PlainDate } from '../../model/time/plain-date.ts';
import type { Zone } from '../../model/time/zone.ts';
import { quoted } from '../../model/wording.ts';
import { asBuffer, plainBytes, toUtf8 } from '../decode.ts';
import { RefusedFile } from '../limits.ts';

export const IMPORT_FORMATS = ['ics', 'csv', 'vcard', 'json', 'zip', 'eml'] as const;
export type ImportFormat = (typeof IMPORT_FORMATS)[number];

export interface SourceFile {
  readonly name: string;
  /** Found in a folder or an archive, not named by the user: if it cannot be read, that is a skip. */
  readonly isFound: boolean;
  /** Throws `RefusedFile`. */
  content(): Uint8Array;
}

/** What a file may leave unsaid. */
export interface ReadOptions {
  readonly format?: ImportFormat | undefined;
  /** The zone of a time that names none, in a format that has no floating times. */
  readonly zone: Zone;
  /** From which the year of a date without one is guessed. */
  readonly today: PlainDate;
  /** A row with a cell that cannot be read is skipped, rather than kept without that cell. */
  readonly strict?: boolean;
  /** The order of day and month, whatever the file's dates suggest. */
  readonly dateOrder?: DateOrder | undefined;
  /** The order where they suggest none. */
  readonly usualOrder?: DateOrder | null;
  /** Whether notices give times on a 12 hour clock. */
  readonly twelveHours?: boolean;
  /** FIELD=COLUMN, as typed. */
  readonly map?: readonly string[];
  readonly encoding?: string | undefined;
}

const EXTENSIONS: Readonly<Record<ImportFormat, RegExp>> = {
  ics: /\.(ics|ical|icalendar|vcs)$/i,
  csv: /\.(csv|tsv)$/i,
  vcard: /\.(vcf|vcard)$/i,
  json: /\.(json|jsonl|ndjson)$/i,
  zip: /\.zip$/i,
  eml: /\.eml$/i,
};

export function formatByName(name: string): ImportFormat | null {
  return IMPORT_FORMATS.find((format) => EXTENSIONS[format].test(name)) ?? null;
}

/** Whether a path within a folder or an archive is hidden, or is what a vdir keeps beside its items. */
export function isHousekeeping(path: string): boolean {
  return /(^|[/\\])(\.[^./\\]|__MACOSX[/\\]|(displayname|color|description|order)$)/.test(path);
}

async function fromEncoding(content: Uint8Array, encoding: string): Promise<Buffer> {
  const { default: iconv } = await import('iconv-lite');
  const unknown = `${quoted(encoding)} is not an encoding: use one such as windows-1251 or shift-jis`;
  if (!iconv.encodingExists(encoding)) throw new RefusedFile('encoding-unknown', unknown, 'encoding');
  const decoder = iconv.getDecoder(encoding);
  return toUtf8(asBuffer(content), (chunk) => decoder.write(chunk));
}

const FENCE_BYTES = 200;

/** Text that was copied from Markdown may still be in its code fence. The line breaks stay, and so the lines' numbers. */
function unfenced(bytes: Buffer): Buffer {
  const opening = /^(\s*)```[\w-]* *(?=\r?\n)/.exec(bytes.toString('latin1', 0, FENCE_BYTES));
  const closing = opening && /(?<=\n)```\s*$/.exec(bytes.subarray(-FENCE_BYTES).toString('latin1'));
  if (!opening || !closing) return bytes;
  return Buffer.concat([Buffer.from(opening[1] ?? ''), bytes.subarray(opening[0].length, -closing[0].length)]);
}

/** The one way in for a text file: as `plainBytes` gives it, from any encoding. Throws `RefusedFile`. */
export async function fileText(content: Uint8Array, encoding?: string): Promise<Buffer> {
  const bytes = unfenced(plainBytes(encoding === undefined ? content : await fromEncoding(content, encoding)));
  let at = 0;
  while ((bytes[at] ?? 0xff) <= 0x20) at++;
  if (at === bytes.length) throw new RefusedFile('file-empty', 'it is empty');
  return bytes;
}
