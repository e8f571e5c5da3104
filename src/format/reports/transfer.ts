import type { Kind } from '../../model/item/item.ts';
import { type DateRange, FIRST_DATE, LAST_DATE } from '../../model/time/plain-date.ts';
import type { ExportResult } from '../../model/transfer/export-items.ts';
import type { ImportResult } from '../../model/transfer/import-items.ts';
import { counted, grouped, listed } from '../../model/wording.ts';
import type { Display } from '../display.ts';
import { occurrenceLine } from '../occurrence/occurrence-line.ts';
import { fitted, wrapped } from '../text/cells.ts';
import { printable } from '../text/printable.ts';
import { formatDate, formatDateRange } from '../words/time-words.ts';

function rangeText(range: DateRange, display: Display): string {
  if (range.from === FIRST_DATE) return `up to ${formatDate(range.to, display)}`;
  return range.to === LAST_DATE ? `from ${formatDate(range.from, display)}` : formatDateRange(range, display);
}

/** "12 added, 1 skipped". */
export function countsText(counts: Readonly<Record<string, number>>): string {
  return Object.entries(counts)
    .flatMap(([word, count]) => (count > 0 || word === 'added' ? `${grouped(count)} ${word}` : []))
    .join(', ');
}

/** The counts, then what was added; for a dry run, the first changes as well. */
export function formatImport(result: ImportResult, name: string, dryRun: boolean, display: Display): string {
  const { added, updated, unchanged, skipped, kinds, span, preview } = result;
  const { paint } = display;
  const counts = countsText({ added, updated, unchanged, skipped: skipped.length });
  const verb = dryRun ? 'Would import' : 'Imported';
  const head = wrapped(printable(`${verb} ${name} into ${result.calendar}: ${counts}.`), display);
  const sorts = Object.entries(kinds).flatMap(([kind, count]) => (count > 0 ? counted(count, kind as Kind) : []));
  const news = `New: ${listed(sorts)}${span ? `, ${formatDateRange(span, display)}` : ''}.`;
  const shown = preview.map(({ change, occurrence }) => {
    const line = occurrenceLine({ ...occurrence, id: null }, display);
    const mark = change === 'added' ? paint.green('+') : paint.yellow('~');
    return fitted(`  ${mark} ${line}`, display);
  });
  const more = added + updated - shown.length;
  return [
    head.join('\n').replace(verb, paint.green(verb)),
    ...(added > 0 ? wrapped(printable(news), display).map((line) => paint.dim(line)) : []),
    ...(shown.length > 0 ? ['', ...shown] : []),
    ...(shown.length > 0 && more > 0 ? [paint.dim(`    and ${grouped(more)} more`)] : []),
  ].join('\n');
}

export function formatExport(result: ExportResult, place: string, dryRun: boolean, display: Display): string {
  const { items, sources, range, expanded, skipped } = result;
  const verb = dryRun ? 'Would export' : 'Exported';
  const what = counted(items, expanded ? 'occurrence' : 'item') + (sources.length > 0 ? ` of ${listed(sources)}` : '');
  const leftOut = skipped.length > 0 ? `, and left out ${counted(skipped.length, 'file')}` : '';
  return wrapped(
    printable(`${verb} ${what}${range ? ` (${rangeText(range, display)})` : ''} to ${place}${leftOut}.`),
    display,
  )
    .join('\n')
    .replace(verb, display.paint.green(verb));
}
