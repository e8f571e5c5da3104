import { randomUUID } from 'node:crypto';
import { foldAll } from '../../../interchange/ical/syntax/content-line.ts';
import { ALL_TIME, type Span } from '../../../model/storage/slot.ts';
import { compactPoint } from '../../../model/time/moment.ts';
import { intersectSpans, subtractSpans, type TimeSpan } from '../../../model/time/spans.ts';
import { DAY } from '../../../model/time/wall-time.ts';
import type { Instant } from '../../../model/time/zone.ts';

const LONGEST_SPAN = 5 * 366 * DAY;

/** An open or a longer range is cut to five years. The answer states the range that it covers. */
export function boundedSpan({ from, to }: Span, now: Instant): Span {
  const start = from > ALL_TIME.from ? from : to < ALL_TIME.to ? to - LONGEST_SPAN : now;
  return { from: start, to: Math.min(to, start + LONGEST_SPAN) };
}

export interface FreeBusy {
  readonly span: Span;
  readonly now: Instant;
  readonly busy: readonly TimeSpan[];
  readonly tentative?: readonly TimeSpan[];
  /** In reply to a request: its UID and ORGANIZER, and the ATTENDEE that this is about, as lines. */
  readonly replyTo?: readonly string[];
}

const utc = (seconds: number): string => compactPoint({ type: 'instant', seconds: seconds as Instant });

export function freeBusyText({ span, now, busy, tentative = [], replyTo }: FreeBusy): string {
  const range = [{ start: span.from, end: span.to } as TimeSpan];
  const periods = (type: string, spans: readonly TimeSpan[]): string[] =>
    intersectSpans(spans, range).map(({ start, end }) => `FREEBUSY;FBTYPE=${type}:${utc(start)}/${utc(end)}`);
  const lines = [
    'BEGIN:VCALENDAR\nVERSION:2.0\nPRODID:-//caltool//caltool//EN',
    ...(replyTo ? ['METHOD:REPLY'] : []),
    'BEGIN:VFREEBUSY',
    ...(replyTo ?? [`UID:${randomUUID()}`]),
    `DTSTAMP:${utc(now)}\nDTSTART:${utc(span.from)}\nDTEND:${utc(span.to)}`,
    ...periods('BUSY', busy),
    ...periods('BUSY-TENTATIVE', subtractSpans(tentative, busy)),
    'END:VFREEBUSY\nEND:VCALENDAR',
  ];
  return foldAll(lines.join('\n'));
}
