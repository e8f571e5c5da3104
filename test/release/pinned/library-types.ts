// The library's types as they were released. An input must still take all that it took, and a result must still be
// what it was. Add to this file; never change what is in it.
import type * as Now from '../../../src/index.ts';

type Optional<Keys extends string, Value> = { readonly [Key in Keys]?: Value };
type Texts = readonly string[];

interface Options {
  readonly home: string;
  readonly user?: string;
  readonly timeZone?: string;
  readonly now?: () => Date;
  readonly onNotice?: (notice: string) => void;
}

type Query = Optional<'kind' | 'category' | 'notCategory' | 'location' | 'priority' | 'security' | 'attendee', Texts> &
  Optional<'calendars' | 'of', Texts> &
  Optional<'recurring' | 'completed' | 'open' | 'cancelled', boolean> &
  Optional<'match' | 'filter' | 'from' | 'to' | 'sort' | 'columns' | 'limit' | 'template', string>;

type Fields = Optional<'title' | 'date' | 'time' | 'duration' | 'endTime' | 'endDate' | 'zone', string | null> &
  Optional<'repeat' | 'every' | 'on' | 'until' | 'count' | 'rrule' | 'location' | 'room', string | null> &
  Optional<'attendees' | 'category' | 'priority' | 'security' | 'status' | 'showAs', string | null> &
  Optional<'details' | 'parent', string | null> & { readonly anyRoom?: boolean; readonly remind?: Texts | null };

type Scope = { readonly occurrence?: string; readonly following?: boolean; readonly calendars?: Texts };
type Scheduling = Fields & { readonly calendar?: string };
type Change = Scope & { id: string; fields?: Fields; clear?: Texts; moveTo?: string };
type Completion = Scope & { id: string; completedOn?: string };
type Deletion = Scope & { ids: Texts };

interface Occurrence {
  id: string | null;
  uid: string | null;
  occurrence: string | null;
  kind: 'appointment' | 'meeting' | 'task' | 'event';
  owner: string;
  calendar: string | null;
  title: string | null;
  allDay: boolean;
  start: string | null;
  end: string | null;
  durationMinutes: number | null;
  category: string | null;
  categories: Texts | null;
  location: string | null;
  room: string | null;
  details: string | null;
  security: 'public' | 'title-only' | 'confidential' | 'private';
  priority: 'must' | 'optional' | null;
  status: 'confirmed' | 'tentative' | 'cancelled';
  recurring: boolean | null;
  truncated: boolean;
  taskPriority: number | null;
  completed: boolean | null;
  completedOn: string | null;
  parent: string | null;
  organizer: { user: string | null; email: string } | null;
  attendees:
    | { user: string | null; email: string; answer: 'needs-action' | 'accepted' | 'declined' | 'tentative' }[]
    | null;
}

interface Item extends Occurrence {
  rrule: string | null;
  zone: string | null;
  reminders: readonly { readonly minutesBefore: number | null; readonly kind: 'screen' | 'beep' | 'email' }[];
}

interface Imported {
  added: number;
  updated: number;
  unchanged: number;
  skipped: { line: number; reason: string }[];
}

type Violation = { readonly code: string; readonly field: string | null; readonly message: string };

interface Caltool {
  list: (query?: Query, name?: string) => Promise<Occurrence[]>;
  schedule: (kind: 'appointment' | 'task' | 'event', input: Scheduling) => Promise<Item>;
  change: (input: Change) => Promise<Item>;
  complete: (input: Completion) => Promise<Item>;
  delete: (input: Deletion) => Promise<void>;
  import: (content: string | Uint8Array, options?: { calendar?: string }) => Promise<Imported>;
  close: () => Promise<void>;
}

interface Exports {
  Caltool: { open: (options: Options) => Promise<Caltool> };
  Failure: new (code: string, message: string, options?: ErrorOptions) => Error & { code: string };
  PreconditionViolation: new (
    violations: readonly Violation[],
    action?: string | null,
  ) => Error & { violations: readonly Violation[]; action: string | null };
}

/** Compiles only if the first type can stand where the second is wanted. */
type Fits<Given extends Wanted, Wanted> = Given;
type InputOf<Method extends keyof Now.Caltool, Place extends number> = NonNullable<
  Parameters<Now.Caltool[Method]>[Place]
>;

export type Kept = [
  Fits<typeof Now, Exports>,
  Fits<Now.OccurrenceJson, Occurrence>,
  Fits<Now.ItemJson, Item>,
  Fits<Now.ImportJson, Imported>,
  Fits<Now.Violation, Violation>,
  Fits<Options, Now.CaltoolOptions>,
  Fits<Query, Now.ListQuery>,
  // An optional key that has gone would still fit, so the keys are compared as well.
  Fits<keyof Options, keyof Now.CaltoolOptions>,
  Fits<keyof Query, keyof Now.ListQuery>,
  Fits<keyof Scheduling, keyof InputOf<'schedule', 1>>,
  Fits<keyof Change, keyof InputOf<'change', 0>>,
  Fits<keyof Fields, keyof NonNullable<InputOf<'change', 0>['fields']>>,
  Fits<keyof Completion, keyof InputOf<'complete', 0>>,
  Fits<keyof Deletion, keyof InputOf<'delete', 0>>,
  Fits<'calendar', keyof InputOf<'import', 1>>,
];
