import { roomsIn } from '../../model/item/rooms.ts';
import { isOff, ownersAnswer } from '../../model/occurrence/answer.ts';
import type { Occurrence } from '../../model/occurrence/occurrence.ts';
import type { Look } from '../look.ts';
import { printable } from '../text/printable.ts';
import { formatWhen } from '../words/time-words.ts';
import { painterOf } from './occurrence-style.ts';

/** As much of an id as tells it from every other; empty where it is hidden. */
export function shortId(id: string | null, look: Pick<Look, 'idLength'>): string {
  return id?.slice(0, look.idLength) ?? '';
}

/** Printable, and never empty. */
export function titleOf({ title }: Pick<Occurrence, 'title'>): string {
  return title === null ? 'Busy' : printable(title).trim() || '(no title)';
}

/** What goes before a title to say without colour that it is a task, done, or off. */
export function markOf(occurrence: Occurrence): string {
  if (isOff(occurrence)) return '✗ ';
  if (occurrence.kind !== 'task') return '';
  return occurrence.completed ? '✓ ' : '☐ ';
}

export function markedTitle(occurrence: Occurrence): string {
  return markOf(occurrence) + titleOf(occurrence);
}

/** Its room and location, printable; empty if it has neither. */
export function placeOf(occurrence: Occurrence): string {
  const { room, location } = occurrence;
  if (room === null) return printable(location ?? '');
  // Other clients are told of a room through the location.
  const places = [...roomsIn(occurrence).filter((one) => !location?.includes(one)), location];
  return printable(places.filter(Boolean).join(', '));
}

export function stateOf(occurrence: Occurrence): string | false {
  const { status, priority } = occurrence;
  if (status === 'cancelled') return status;
  const answer = ownersAnswer(occurrence);
  if (answer === 'declined') return answer;
  if (answer === 'needs-action') return 'not answered';
  if (status === 'tentative' || answer === 'tentative') return 'tentative';
  return priority === 'optional' && priority;
}

/** What follows a title, printable: "!1 ↻ (tentative) @ Clinic #health". */
export function remarksOf(occurrence: Occurrence, look: Pick<Look, 'user'>): string {
  const { taskPriority, recurring, categories, owner, login = owner } = occurrence;
  const state = stateOf(occurrence);
  const place = placeOf(occurrence);
  let remarks = taskPriority === null ? '' : ` !${taskPriority}`;
  if (recurring) remarks += ' ↻';
  if (state) remarks += ` (${state})`;
  if (owner !== look.user) remarks += ` [${login}]`;
  if (place) remarks += ` @ ${place}`;
  if (categories.length > 0) remarks += ` #${categories.join(' #')}`;
  return printable(remarks.slice(1));
}

/** "k3f9  Thu 4 Mar 2027, 09:30–10:15  Dentist  @ Clinic #health". Painted, and never truncated. */
export function occurrenceLine(occurrence: Occurrence, look: Look): string {
  return [
    look.paint.dim(shortId(occurrence.id, look)),
    formatWhen(occurrence.when, look),
    painterOf(occurrence, look)(markedTitle(occurrence)),
    look.paint.dim(remarksOf(occurrence, look)),
  ]
    .filter(Boolean)
    .join('  ');
}
