import { type Entry, type Item, isRecurring, kindOf, securityOf } from './item.ts';
import { itemId } from './item-id.ts';
import { type Summary, USUAL_SUMMARY } from './summary.ts';

/** An index keeps them once for each entry. */
const MOST_NOTICES = 3;

export function summarize(item: Item, entry: Entry, id: string = itemId(item.uid)): Summary {
  const kind = kindOf(item, entry);
  return {
    id,
    uid: item.uid,
    kind,
    title: entry.title,
    location: entry.location,
    room: entry.room,
    details: entry.details,
    categories: entry.categories,
    security: securityOf(kind, entry.security),
    priority: entry.priority,
    status: entry.status,
    transparent: entry.transparent,
    markedBusy: entry.markedBusy,
    recurring: isRecurring(item),
    reminders: entry.reminders,
    taskPriority: entry.taskPriority,
    completed: entry.completed,
    completedAt: entry.completedAt,
    parent: entry.parent === null ? null : itemId(entry.parent),
    organizer: entry.organizer,
    attendees: entry.attendees,
    marks: entry.marks,
    notices: item.notices?.slice(0, MOST_NOTICES) ?? USUAL_SUMMARY.notices,
  };
}
