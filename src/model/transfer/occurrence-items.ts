import { EMPTY_ENTRY, EMPTY_ENVELOPE, type Entry, type Item } from '../item/item.ts';
import type { Occurrence } from '../occurrence/occurrence.ts';
import type { Times } from '../recurrence/entry-times.ts';
import { dateMoment, momentAt } from '../time/moment.ts';
import { addDays } from '../time/plain-date.ts';
import { startOfDay, type Zone } from '../time/zone.ts';
import { uidDeriver } from './derived-uids.ts';

function timesOf({ when, kind }: Occurrence): Times {
  if (when.type === 'undated') return { start: null, end: null, duration: null };
  const start = when.type === 'timed' ? momentAt(when.start) : dateMoment(when.first);
  if (kind === 'task') return { start: null, end: start, duration: null };
  const end = when.type === 'timed' ? momentAt(when.end) : dateMoment(addDays(when.last, 1));
  return { start, end: when.end > when.start ? end : null, duration: null };
}

/**
 * Makes each occurrence an item that stands alone. It is built from the occurrence and nothing else, so it holds no
 * more than the viewer may see.
 */
export function occurrenceItems(zone: Zone): (occurrence: Occurrence) => Item {
  const derive = uidDeriver();
  const used = new Set<string>();
  return (occurrence) => {
    const { uid, original, owner, login = owner, when, title, organizer, completedOn } = occurrence;
    const main: Entry = {
      ...EMPTY_ENTRY,
      ...timesOf(occurrence),
      title: title ?? 'Busy',
      location: occurrence.location,
      room: occurrence.room,
      details: occurrence.details,
      categories: occurrence.categories,
      security: occurrence.security,
      priority: occurrence.priority ?? 'must',
      status: occurrence.status,
      transparent: occurrence.transparent,
      markedBusy: occurrence.markedBusy,
      reminders: occurrence.reminders,
      taskPriority: occurrence.taskPriority,
      completed: occurrence.completed ?? false,
      completedAt: completedOn === null ? null : startOfDay(completedOn, zone),
      organizer: organizer && { email: organizer.email, name: organizer.name },
      attendees: (occurrence.attendees ?? []).map(({ email, name, answer }) => ({ email, name, answer })),
    };
    const keepsUid = uid !== null && original === null && !used.has(uid);
    if (keepsUid) used.add(uid);
    const own = keepsUid ? uid : derive(JSON.stringify(uid === null ? [login, when, title] : [uid, original]));
    return { uid: own, isTask: occurrence.kind === 'task', main, overrides: [], envelope: EMPTY_ENVELOPE };
  };
}
