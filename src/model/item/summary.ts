import type { Instant } from '../time/zone.ts';
import type { Attendee, Kind, Person, Priority, Reminder, Security, Status } from './item.ts';

/** What a view needs of an entry, apart from its times. Plain data, which an index keeps. */
export interface Summary {
  readonly id: string;
  readonly uid: string;
  readonly kind: Kind;
  readonly title: string;
  readonly location: string | null;
  readonly room: string | null;
  readonly details: string | null;
  readonly categories: readonly string[];
  readonly security: Security;
  readonly priority: Priority;
  readonly status: Status;
  readonly transparent: boolean;
  readonly markedBusy: boolean;
  readonly recurring: boolean;
  readonly reminders: readonly Reminder[];
  readonly taskPriority: number | null;
  readonly completed: boolean;
  readonly completedAt: Instant | null;
  /** The id of the parent task. */
  readonly parent: string | null;
  readonly organizer: Person | null;
  readonly attendees: readonly Attendee[];
  readonly marks: Readonly<Record<string, string>>;
  /** Those of its item. */
  readonly notices: readonly string[];
}

/** What most entries have. An index stores only what differs. */
export const USUAL_SUMMARY: Summary = {
  id: '',
  uid: '',
  kind: 'appointment',
  title: '',
  location: null,
  room: null,
  details: null,
  categories: [],
  security: 'public',
  priority: 'must',
  status: 'confirmed',
  transparent: false,
  markedBusy: false,
  recurring: false,
  reminders: [],
  taskPriority: null,
  completed: false,
  completedAt: null,
  parent: null,
  organizer: null,
  attendees: [],
  marks: {},
  notices: [],
};
