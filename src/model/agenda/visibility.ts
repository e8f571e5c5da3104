import { rightsOn } from '../access/rights.ts';
import {
  type Access,
  copyFields,
  EMPTY_FACTS,
  fieldsWhere,
  isSeenAt,
  LATER_FIELDS,
  type LaterField,
  NOTHING_PERSONAL,
} from '../item/fields.ts';
import type { Kind, Security } from '../item/item.ts';
import { type Occurrence, ownersAnswer } from './occurrence.ts';

const ACCESS: Readonly<Record<Security, Access>> = {
  public: 'all',
  'title-only': 'title',
  confidential: 'time',
  private: 'nothing',
};

type Party = { readonly user: string | null };

export interface Guarded {
  readonly owner: string;
  readonly kind: Kind;
  readonly security: Security;
  readonly organizer: Party | null;
  readonly attendees: readonly Party[] | null;
}

/** What the user with this id may see. Every exit to another user is decided here. */
export function accessOf(viewer: string, { owner, kind, security, organizer, attendees }: Guarded): Access {
  if (rightsOn({ id: viewer }, { owner }).read || security === 'public') return 'all';
  const isInvited = organizer?.user === viewer || attendees?.some(({ user }) => user === viewer);
  return kind === 'meeting' && isInvited ? 'shared' : ACCESS[security];
}

/** Whether the user with this id may know that the occurrence takes up its time, even if they see nothing of it. */
export function showsAsBusyTo(viewer: string, occurrence: Occurrence): boolean {
  return occurrence.markedBusy || accessOf(viewer, occurrence) !== 'nothing';
}

/** The fields that show of an item whose details are hidden. */
export const SEEN_AT = {
  time: fieldsWhere((rules) => isSeenAt('time', rules)),
  title: fieldsWhere((rules) => isSeenAt('title', rules)),
};

/** An occurrence that tells nothing. */
// biome-ignore format: a table
const BLANK = copyFields<Omit<Occurrence, LaterField>>({
  kind: 'appointment', owner: '', when: { type: 'undated' }, security: 'public', status: 'confirmed', transparent: false,
  markedBusy: false, truncated: false, title: null, id: null, uid: null, original: null, calendar: null, location: null,
  room: null, details: null, categories: [], priority: null, recurring: false, reminders: [], taskPriority: null,
  completed: null, completedOn: null, parent: null, organizer: null, attendees: null, marks: {},
}, EMPTY_FACTS, LATER_FIELDS) as Occurrence;

/** The occurrence as the user with this id may see it; null if they see nothing. */
export function visibleTo(viewer: string, occurrence: Occurrence): Occurrence | null {
  const access = accessOf(viewer, occurrence);
  if (access === 'all') return occurrence;
  if (access === 'shared') return { ...occurrence, ...NOTHING_PERSONAL };
  // Without its answers, a declined meeting would seem to take up the time.
  if (access === 'nothing' || ownersAnswer(occurrence) === 'declined') return null;
  const { kind, owner, when, truncated } = occurrence;
  return copyFields({ ...BLANK, kind, owner, when, truncated }, occurrence, SEEN_AT[access]);
}
