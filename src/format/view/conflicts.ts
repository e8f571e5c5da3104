import type { Conflicts } from '../../model/agenda/conflicts.ts';
import { MINUTE } from '../../model/time/wall-time.ts';
import { dateAt } from '../../model/time/zone.ts';
import { counted } from '../../model/wording.ts';
import type { Look } from '../look.ts';
import { formatDateRange, formatDuration, formatNearDate, formatTimeSpan } from '../words/time-words.ts';
import { type AgendaSection, dayLines, drawSections } from './agenda-lines.ts';
import { heading, paragraphs } from './heading.ts';

/** Each stretch of overlap, with what is on during it. In a pipe it is empty where there is none. */
export function formatConflicts(found: Conflicts, look: Look): string {
  const { bold, dim } = look.paint;
  const sections = found.conflicts.map(({ start, end, items }): AgendaSection => {
    const date = dateAt(start, look.zone);
    const title = bold(`${formatNearDate(date, look)}, ${formatTimeSpan(start, end, look)}`);
    return {
      title: `${title}  ${dim(formatDuration((end - start) / MINUTE))}`,
      lines: dayLines({ date, items }, look),
    };
  });
  const count = sections.length === 0 ? 'No conflicts' : counted(sections.length, 'conflict');
  const top = look.isTerminal ? heading(count, [formatDateRange(found, look), found.label], look) : [];
  return paragraphs([top, ...drawSections(sections, look)]);
}
