import type { DateOrder } from '../../model/options/conventions.ts';
import type { PlainDate } from '../../model/time/plain-date.ts';
import type { Zone } from '../../model/time/zone.ts';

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
