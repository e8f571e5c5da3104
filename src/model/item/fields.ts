import type { PlainDate } from '../time/plain-date.ts';
import type { Instant } from '../time/zone.ts';
import { fieldName } from '../wording.ts';
import type { Attendee, Kind, Person, Priority, Reminder, Security, Status } from './item.ts';

/**
 * What an entry, its row in an index and its occurrences all say, apart from their times. To add a field, add it here
 * and at the end of `FIELDS`. The compiler then names each other table that needs a row for it.
 */
export interface Facts {
  readonly title: string;
  readonly location: string | null;
  /** A room of the directory, as NAME/NUMBER. */
  readonly room: string | null;
  readonly details: string | null;
  readonly categories: readonly string[];
  /** An entry has the level that its file states. `securityOf` gives the level that applies. */
  readonly security: Security;
  readonly priority: Priority;
  readonly status: Status;
  /** Takes up no time. */
  readonly transparent: boolean;
  /** Says outright that it takes up time. Only then does an event do so, or a private item in the eyes of others. */
  readonly markedBusy: boolean;
  readonly reminders: readonly Reminder[];
  readonly taskPriority: number | null;
  readonly completed: boolean;
  readonly completedAt: Instant | null;
  /** The task that this one is a part of. */
  readonly parent: string | null;
  readonly organizer: Person | null;
  readonly attendees: readonly Attendee[];
  /** Further facts that iCalendar cannot state, as X-CALTOOL-<KEY>. Keys are lower case. */
  readonly marks: Readonly<Record<string, string>>;
  /** A page about it. */
  readonly url: string | null;
  /** The link by which to join. An entry has the one that its file states. `conferenceOf` gives the one that applies. */
  readonly conference: string | null;
  /** The link of each attachment, or the name of one that is inside the item. */
  readonly attachments: readonly string[];
}

export type Field = keyof Facts;

/** The types of value whose schemas, JSON and merging need no code of their own. */
interface PlainValues {
  readonly text: string | null;
  readonly number: number | null;
  readonly date: PlainDate | null;
  /** It merges member by member. */
  readonly list: readonly string[];
}

export type PlainType = keyof PlainValues;
type TypeOf<V> = { [T in PlainType]: [V, PlainValues[T]] extends [PlainValues[T], V] ? T : never }[PlainType];

/**
 * How much of an item a viewer sees, from least to most. `shared` is what the people in a meeting see. `all` is what
 * the owner sees, and what anyone sees of a public item.
 */
const ACCESS_LEVELS = ['nothing', 'time', 'title', 'shared', 'all'] as const;
export type Access = (typeof ACCESS_LEVELS)[number];

interface Rules<V> {
  /** Its value where nobody has said anything. */
  readonly empty: V;
  readonly type?: [TypeOf<V>] extends [never] ? never : PlainType;
  /** Its name as a flag and in an operation's input. Null if it cannot be typed. Two fields may share one. */
  readonly input: string | null;
  /** Whether that input may be given several times. */
  readonly repeatable?: true;
  /** The kinds of item that it can be typed for. By default, all. */
  readonly kinds?: readonly Kind[];
  /** The least access that shows it. The default is `all`, so that it stays hidden until this says otherwise. */
  readonly seenAt?: Exclude<Access, 'nothing'>;
  /**
   * Who sets it in an attendee's copy of a meeting. It is `nobody` where meetings lack the field, or have rules of
   * their own for it. By default it is the organiser, but each attendee for a field that is seen only at `all`.
   */
  readonly setBy?: 'attendee' | 'nobody';
  /** Whether it names other items: by their UIDs in an entry, and by their ids anywhere else. */
  readonly refers?: true;
  /** What a message calls it, if not by its name. */
  readonly word?: string;
}

/** These have fixed places in JSON, in CSV and in a host's answers. Any other field follows them, by its name. */
// biome-ignore format: a table
const FIRST_FIELDS = [
  'title', 'location', 'room', 'details', 'categories', 'security', 'priority', 'status', 'transparent', 'markedBusy',
  'reminders', 'taskPriority', 'completed', 'completedAt', 'parent', 'organizer', 'attendees', 'marks',
] as const;
export type LaterField = Exclude<Field, (typeof FIRST_FIELDS)[number]>;

const EVENTS = ['appointment', 'meeting', 'event'] as const;

// biome-ignore format: a table
const FIELDS = {
  title: { empty: '', input: 'title', seenAt: 'title' },
  location: { empty: null, type: 'text', input: 'location', kinds: EVENTS, seenAt: 'shared' },
  room: { empty: null, type: 'text', input: 'room', kinds: EVENTS, seenAt: 'shared' },
  details: { empty: null, type: 'text', input: 'details', seenAt: 'shared' },
  categories: { empty: [], type: 'list', input: 'category', word: 'category' },
  security: { empty: 'public', input: 'security', seenAt: 'time' },
  priority: { empty: 'must', input: 'priority', kinds: ['appointment', 'meeting'], seenAt: 'shared' },
  status: { empty: 'confirmed', input: 'status', seenAt: 'time' },
  transparent: { empty: false, input: 'showAs', kinds: EVENTS, seenAt: 'time', setBy: 'attendee', word: 'show-as' },
  markedBusy: { empty: false, input: 'showAs', kinds: EVENTS, seenAt: 'time', setBy: 'attendee', word: 'show-as' },
  reminders: { empty: [], input: 'remind', repeatable: true },
  taskPriority: {
    empty: null, type: 'number', input: 'priority', kinds: ['task'], seenAt: 'shared', setBy: 'nobody', word: 'priority',
  },
  completed: { empty: false, input: null, seenAt: 'shared', setBy: 'nobody' },
  completedAt: { empty: null, input: null, seenAt: 'shared', setBy: 'nobody' },
  parent: { empty: null, type: 'text', input: 'parent', kinds: ['task'], seenAt: 'shared', setBy: 'nobody', refers: true },
  organizer: { empty: null, input: null, seenAt: 'shared', setBy: 'nobody' },
  attendees: { empty: [], input: 'attendees', kinds: ['appointment', 'meeting'], seenAt: 'shared', setBy: 'nobody' },
  marks: { empty: {}, input: null, seenAt: 'shared', setBy: 'nobody' },
  url: { empty: null, type: 'text', input: 'url', seenAt: 'shared', word: 'URL' },
  conference: { empty: null, type: 'text', input: 'conference', kinds: EVENTS, seenAt: 'shared', word: 'meeting link' },
  attachments: { empty: [], type: 'list', input: null, seenAt: 'shared' },
} as const satisfies { [F in Field]: Rules<Facts[F]> & (F extends LaterField ? { type: TypeOf<Facts[F]> } : unknown) };

/** The fields whose rows in the table have these values. */
export type FieldWith<Row> = { [F in Field]: (typeof FIELDS)[F] extends Row ? F : never }[Field];
/** The names by which these fields are typed. */
export type InputOf<F extends Field = Field> = NonNullable<(typeof FIELDS)[F]['input']>;

type AnyRules = Omit<Rules<unknown>, 'type'> & { readonly type?: PlainType; readonly input: InputOf | null };

export const rulesOf = (field: Field): AnyRules => FIELDS[field];

export const wordFor = (field: Field): string => rulesOf(field).word ?? fieldName(field);

export const FIELD_NAMES = Object.keys(FIELDS) as readonly Field[];
export const LATER_FIELDS = FIELD_NAMES.filter(
  (field) => !FIRST_FIELDS.some((first) => first === field),
) as LaterField[];

export function fieldsWhere(test: (rules: AnyRules) => unknown): Field[] {
  return FIELD_NAMES.filter((field) => test(FIELDS[field]));
}

export function isSeenAt(access: Access, { seenAt = 'all' }: AnyRules): boolean {
  return ACCESS_LEVELS.indexOf(access) >= ACCESS_LEVELS.indexOf(seenAt);
}

/** An object with a value for each of these names. */
export function recordOf<K extends string, V>(names: readonly K[], value: (name: K) => V): Record<K, V> {
  return Object.fromEntries(names.map((name) => [name, value(name)])) as Record<K, V>;
}

/** Gives `target` the values that `source` has for these fields, and returns it. */
export function copyFields<T extends object>(target: T, source: object, fields: readonly Field[]): T {
  for (const field of fields) (target as Record<Field, unknown>)[field] = (source as Record<Field, unknown>)[field];
  return target;
}

export const EMPTY_FACTS = recordOf(FIELD_NAMES, (field) => FIELDS[field].empty) as Facts;

/** The fields that only the owner of a meeting's copy sees, all empty. */
export const NOTHING_PERSONAL: Partial<Pick<Facts, Exclude<Field, FieldWith<{ seenAt: Exclude<Access, 'all'> }>>>> =
  copyFields(
    {},
    EMPTY_FACTS,
    fieldsWhere((rules) => !isSeenAt('shared', rules)),
  );
