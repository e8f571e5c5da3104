import { whenOf } from '../../model/occurrence/occurrence.ts';
import type { FoundTimes } from '../../model/schedule/finder/find-times.ts';
import { ianaZone } from '../../model/time/iana-zone.ts';
import { weekdayOf } from '../../model/time/plain-date.ts';
import { dateAt, isoInstant, type Zone } from '../../model/time/zone.ts';
import { listed } from '../../model/wording.ts';
import type { Look } from '../look.ts';
import { shortId } from '../occurrence/occurrence-line.ts';
import { pad, spaces, widest, width, wrap } from '../text/cells.ts';
import { printable } from '../text/printable.ts';
import { weekdayName } from '../words/calendar-names.ts';
import { formatTime, formatWhen } from '../words/time-words.ts';
import { formatStrips } from './strips.ts';

type Time = FoundTimes['times'][number];

const NAMED_IN_A_ZONE = 3;

/** A public contract: fields may be added, never changed or removed. */
export function foundTimesJson({ times, unknownAvailability }: FoundTimes, zone: Zone): unknown {
  return {
    times: times.map(({ number, start, end, room, displaces }) => ({
      number,
      start: isoInstant(start, zone),
      end: isoInstant(end, zone),
      room,
      displaces,
    })),
    unknownAvailability,
  };
}

/** Thu 4 Mar 2027, 09:30–10:15. */
export function timeWords({ start, end }: Time, look: Look): string {
  const timing = { start: { type: 'instant', seconds: start }, end: { type: 'instant', seconds: end } } as const;
  return formatWhen(whenOf({ ...timing, original: null }, look.zone), look);
}

/** "17:30 for mei": the start on the clocks of those whose zone differs from the viewer's. */
function localTimes({ start }: Time, { strips }: FoundTimes, look: Look): string[] {
  const people = new Map<string, string[]>();
  for (const { name, zone: id } of strips) {
    const zone = id === null || id === look.zone.id ? null : ianaZone(id);
    if (!zone || zone.offsetAt(start) === look.zone.offsetAt(start)) continue;
    const day = dateAt(start, zone);
    const weekday =
      day === dateAt(start, look.zone) ? '' : `${weekdayName(weekdayOf(day), look.conventions, 'short')} `;
    const clock = weekday + formatTime(start, { ...look, zone });
    people.set(clock, [...(people.get(clock) ?? []), name]);
  }
  return [...people].map(([clock, names]) => {
    const more = names.length - NAMED_IN_A_ZONE;
    return `${clock} for ${listed(more > 1 ? [...names.slice(0, NAMED_IN_A_ZONE), `${more} more`] : names)}`;
  });
}

function remarks(time: Time, found: FoundTimes, look: Look): string[] {
  const displaced = time.displaces.map(({ user, id }) => (id === null ? user : `${user} (${shortId(id, look)})`));
  return [
    time.room === null ? '' : `@ ${time.room}`,
    localTimes(time, found, look).join(', '),
    displaced.length > 0 ? `displaces ${listed(displaced)}` : '',
  ].map(printable);
}

/** The numbered times and, on a terminal, who is busy when. Piped, it is one line a time, with tabs between. */
export function formatFoundTimes(found: FoundTimes, look: Look): string {
  const { paint, isTerminal } = look;
  const { times } = found;
  if (!isTerminal) {
    return times
      .map((time) => [time.number, timeWords(time, look), ...remarks(time, found, look)].join('\t').trimEnd())
      .join('\n');
  }
  const numberWidth = String(times.length).length + 1;
  const whenWidth = widest(times.map((time) => timeWords(time, look)));
  const lines = times.flatMap((time) => {
    const head = `${paint.bold.green(pad(String(time.number), numberWidth, 'right'))}  ${pad(timeWords(time, look), whenWidth)}`;
    const said = remarks(time, found, look).filter(Boolean).join('  ');
    if (said === '') return head.trimEnd();
    if (width(head) + 2 + width(said) <= look.width) return `${head}  ${paint.dim(said)}`;
    const indent = spaces(numberWidth + 4);
    return [
      head.trimEnd(),
      ...wrap(said, Math.max(10, look.width - indent.length)).map((line) => indent + paint.dim(line)),
    ];
  });
  return [paint.bold('Possible times'), ...lines, '', formatStrips(found, look)].join('\n');
}
