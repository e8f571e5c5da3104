import type { Item } from '../item/item.ts';
import type { Report } from '../violation.ts';
import { counted, fieldRef, quoted } from '../wording.ts';

/** Where something stands in what is imported. */
export interface Place {
  readonly line: number;
  /** Which of several files. */
  readonly file?: string;
}

/** Something in a file that could not be imported. */
export interface Skip extends Place {
  /** A clause: "it has no DTSTART". */
  readonly reason: string;
  readonly title?: string;
}

export interface FoundItem extends Place {
  readonly item: Item;
  /** The iTIP method (RFC 5546) of the calendar that it came in, in upper case. */
  readonly method?: string;
  /** The address that the mail which it came in is from; empty if that names none. */
  readonly sender?: string;
  /** Whether a stored meeting names that sender as acting for its organiser (SENT-BY). */
  readonly senderActsFor?: (stored: Item) => boolean;
  /**
   * From a format that states only some fields and no version: the stored item with what differs in those, or the
   * stored item itself if nothing does. The rest of it is kept.
   */
  readonly revise?: (stored: Item) => Item;
}

/** What a reader gives, one at a time, so that a large file is never held whole as items. */
export type Finding = FoundItem | { readonly skip: Skip } | { readonly notice: string };

/** The content of a file in any format. */
export interface Reading {
  /** About how many items it holds, for a progress bar. It may grow as the findings are gone through. */
  readonly size: number;
  findings(): Iterable<Finding> | AsyncIterable<Finding>;
}

export function placeText({ file, line }: Place): string {
  return file === undefined ? `line ${line}` : `${file}, line ${line}`;
}

const SKIPS_LISTED = 1000;

export function skipMessages(skipped: readonly Skip[]): string[] {
  const more = skipped.length - SKIPS_LISTED;
  const messages = skipped.slice(0, SKIPS_LISTED).map(({ title, reason, ...place }) => {
    return `Skipped ${placeText(place)}${title ? ` (${quoted(title)})` : ''}: ${reason}${reason.endsWith('?') ? '' : '.'}`;
  });
  if (more <= 0) return messages;
  return [
    ...messages,
    `Skipped ${counted(more, 'more item')}: ${fieldRef('dryRun')} ${fieldRef('json')} lists them all.`,
  ];
}

/** Reports `item-skipped`. */
export function reportSkips(skipped: readonly Skip[], report: Report): void {
  for (const message of skipMessages(skipped)) report('item-skipped', message);
}
