import { randomUUID } from 'node:crypto';
import { foldAll } from '../../../interchange/ical/syntax/content-line.ts';
import { bookingsOf } from '../../../model/agenda/busy.ts';
import { placeSlot } from '../../../model/agenda/occurrence.ts';
import { showsAsBusyTo, visibleTo } from '../../../model/agenda/visibility.ts';
import { ALL_TIME, type Span } from '../../../model/storage/slot.ts';
import { compactPoint } from '../../../model/time/moment.ts';
import { intersectSpans, subtractSpans, type TimeSpan } from '../../../model/time/spans.ts';
import { DAY } from '../../../model/time/wall-time.ts';
import type { Instant } from '../../../model/time/zone.ts';
import { badRequest, notFound } from '../../refusal.ts';
import { type Answer, CALENDAR_TYPE, type Exchange } from '../exchange.ts';
import { floatingZone } from '../properties/time-zone.ts';
import { tooManyOccurrences } from '../query/calendar-data.ts';
import { readSpan, windowIn } from '../query/time-range.ts';
import type { Resource } from '../resources/resource.ts';
import type { XmlNode } from '../xml.ts';

const LONGEST_SPAN = 5 * 366 * DAY;

/** An open or a longer range is cut to five years. The answer states the range that it covers. */
export function boundedSpan({ from, to }: Span, now: Instant): Span {
  const start = from > ALL_TIME.from ? from : to < ALL_TIME.to ? to - LONGEST_SPAN : now;
  return { from: start, to: Math.min(to, start + LONGEST_SPAN) };
}

interface FreeBusy {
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

/** RFC 4791, 7.10. The time is busy that the meeting finder would not offer. */
export async function freeBusyQuery({ workspace }: Exchange, resource: Resource, query: XmlNode): Promise<Answer> {
  if (resource.type !== 'calendar') throw notFound();
  const range = query.one('c:time-range');
  const asked = range && readSpan(range);
  if (!asked) throw badRequest('A free-busy-query needs a time range, between times such as 20270304T090000Z.');
  const span = boundedSpan(asked, workspace.now);
  const { store, directory } = workspace;
  const zone = floatingZone(workspace, resource);
  const slots = await store.slots([resource.calendar], windowIn(span, zone));
  const occurrences = slots.map((slot) => placeSlot(slot, { zone, directory }));
  const bookings = bookingsOf(occurrences, [resource.calendar]).filter(({ occurrence }) =>
    showsAsBusyTo(workspace.actor.id, occurrence),
  );
  if (bookings.some(({ occurrence }) => occurrence.truncated)) throw tooManyOccurrences();
  // Of a private item, not even the status is shown.
  const withStatus = (status: string) =>
    bookings.filter(({ occurrence }) => (visibleTo(workspace.actor.id, occurrence)?.status ?? 'confirmed') === status);
  const body = freeBusyText({
    span,
    now: workspace.now,
    busy: withStatus('confirmed'),
    tentative: withStatus('tentative'),
  });
  return { status: 200, headers: { 'content-type': CALENDAR_TYPE }, body };
}
