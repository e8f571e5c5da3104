import { bookingsOf } from '../../../model/agenda/busy.ts';
import { placeSlot } from '../../../model/agenda/occurrence.ts';
import { showsAsBusyTo, visibleTo } from '../../../model/agenda/visibility.ts';
import { badRequest, notFound } from '../../refusal.ts';
import { type Answer, CALENDAR_TYPE, type Exchange } from '../exchange.ts';
import { floatingZone } from '../properties/time-zone.ts';
import { tooManyOccurrences } from '../query/calendar-data.ts';
import { readSpan, windowIn } from '../query/time-range.ts';
import type { Resource } from '../resources/resource.ts';
import { boundedSpan, freeBusyText } from '../scheduling/free-busy.ts';
import type { XmlNode } from '../xml.ts';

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
