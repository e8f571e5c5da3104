import type { Occurrence, Participant } from '../model/agenda/occurrence.ts';
import type { ItemDetail } from '../model/agenda/read-occurrence.ts';
import { namesDirectory } from '../model/calendar/team.ts';
import type { Field, InputOf } from '../model/item/fields.ts';
import {
  ALLOWED_SECURITY,
  type Answer,
  type Kind,
  PRIORITIES,
  roomsIn,
  SECURITY_LEVELS,
  SHOW_AS,
  STATUSES,
} from '../model/item/item.ts';
import { listed } from '../model/wording.ts';
import type { Workspace } from '../model/workspace.ts';
import type { Display } from './display.ts';
import { shortId, titleOf } from './occurrence/occurrence-line.ts';
import type { Question } from './questions.ts';
import { printableLines } from './text/printable.ts';
import { formatDate, formatDuration } from './words/time-words.ts';

/** What stands for a flag's value in its help, the help itself, what a shell completes, and what a second value does. */
type FlagWords = readonly [
  value: string,
  help: string,
  extras?: {
    readonly complete?: readonly string[] | 'id' | 'category' | 'room' | 'attendee';
    readonly twice?: 'joined' | 'refused';
  },
];

interface InputWords {
  /** Its flag where an item of this kind is scheduled, or with no kind where one is changed. Null if there is none. */
  flag(kind: Kind | null): FlagWords | null;
  /** What prompts and forms ask of the kinds that have the field. Null if they leave it out or ask in their own way. */
  readonly question: ((kind: Kind, workspace: Workspace) => Omit<Question, 'field'>) | null;
}

/** How each field is asked for, in the order of the help and of a form. */
export const INPUT_WORDS: Readonly<Record<InputOf, InputWords>> = {
  location: { flag: () => ['TEXT', 'where it takes place'], question: () => ({ label: 'Location' }) },
  room: {
    flag: () => ['NAME[/NUMBER]', 'book this room', { complete: 'room', twice: 'refused' }],
    question: (_, workspace) => ({ label: 'Room', when: () => namesDirectory(workspace).rooms.length > 0 }),
  },
  attendees: {
    flag(kind) {
      const extras = { complete: 'attendee', twice: 'joined' } as const;
      if (kind === 'meeting') return ['WHO', 'users, groups and email addresses, with commas between', extras];
      return kind ? null : ['WHO', 'everyone invited, with commas between; or +zoe,-bob to add and drop', extras];
    },
    question: null,
  },
  priority: {
    flag(kind) {
      if (kind === 'task') return ['N', 'a whole number; 1 comes first'];
      const help = kind ? 'must (default) or optional' : 'must or optional; for a task, a whole number';
      return ['PRIORITY', help, { complete: PRIORITIES }];
    },
    question: (kind) =>
      kind === 'task' ? { label: 'Priority (1 is first)' } : { label: 'Priority', choices: PRIORITIES },
  },
  status: {
    flag: (kind) =>
      kind === 'task' ? null : ['STATUS', 'confirmed (default), tentative or cancelled', { complete: STATUSES }],
    question: null,
  },
  showAs: {
    flag(kind) {
      const help = kind === 'event' ? 'its days are free (default) or busy' : 'its time is busy (default) or free';
      return ['STATE', `whether ${help}`, { complete: SHOW_AS }];
    },
    question: null,
  },
  parent: {
    flag: () => ['ID', 'the task that it is a part of', { complete: 'id' }],
    question: () => ({ label: 'Part of task (id)' }),
  },
  title: { flag: () => ['TEXT', 'the title'], question: null },
  category: {
    flag: () => ['NAME', 'its category; a new name makes one', { complete: 'category', twice: 'refused' }],
    question: () => ({ label: 'Category' }),
  },
  security: {
    flag(kind) {
      const levels = kind ? ALLOWED_SECURITY[kind] : SECURITY_LEVELS;
      return ['LEVEL', `what others see: ${listed(levels, 'or')}`, { complete: levels }];
    },
    question: (kind) => ({ label: 'Security', choices: ALLOWED_SECURITY[kind] }),
  },
  details: { flag: () => ['TEXT', 'notes of any length'], question: null },
  url: { flag: () => ['LINK', 'a page about it, or the link to its call'], question: () => ({ label: 'Link' }) },
  conference: { flag: () => ['LINK', 'the link that "caltool join" opens, if not the --url'], question: null },
  remind: {
    flag: () => ['BEFORE[:KIND]', 'remind by screen, beep or email: 15m, 1d:email, none'],
    question: () => ({ label: 'Remind before (15m,1d:email)', when: ({ date }) => Boolean(date) }),
  },
};

const ANSWER_WORDS: Readonly<Record<Answer, string>> = {
  'needs-action': 'not answered',
  accepted: 'accepted',
  declined: 'declined',
  tentative: 'tentative',
};

function personWords({ name, email, user }: Participant): string {
  const known = name ?? user;
  return known && known !== email ? `${known} <${email}>` : email;
}

function reminderWords({ minutesBefore, kind }: ItemDetail['reminders'][number]): string {
  if (minutesBefore === null) return `at a fixed time (${kind})`;
  if (minutesBefore === 0) return `on time (${kind})`;
  return `${formatDuration(minutesBefore)} ${minutesBefore > 0 ? 'before' : 'after'} (${kind})`;
}

/** Nothing where the time shows as that of such an item usually does. */
function unusualShowAs({ kind, security, transparent, markedBusy }: ItemDetail['occurrence']): string | false {
  if (kind === 'task') return false;
  if (transparent) return kind !== 'event' && 'free';
  return markedBusy && (kind === 'event' || security === 'private') && 'busy';
}

/** A label and its raw lines. Those that are empty are left out, and so is a label with none. */
export type Shown = readonly [label: string, ...lines: (string | null | undefined | false)[]];

interface Setting {
  readonly display: Display;
  readonly reminders: ItemDetail['reminders'];
  readonly parent: Occurrence | null | undefined;
}

/** How the view of an item shows each field, in this order. Null where it has no line of its own among these. */
const LINES: Readonly<Record<Field, ((occurrence: Occurrence, setting: Setting) => Shown) | null>> = {
  title: null,
  details: null,
  marks: null,
  completed: ({ completed, completedOn }, { display }) => [
    'Completed',
    completed && (completedOn === null ? 'yes' : formatDate(completedOn, display)),
  ],
  completedAt: null,
  status: ({ status }) => ['Status', status !== 'confirmed' && status],
  transparent: (occurrence) => ['Shows as', unusualShowAs(occurrence)],
  markedBusy: null,
  room: (occurrence) => [roomsIn(occurrence).length > 1 ? 'Rooms' : 'Room', roomsIn(occurrence).join(', ')],
  location: ({ location, room }) => ['Location', ...printableLines(location ?? '').filter((line) => line !== room)],
  conference: ({ conference }) => ['Join', conference],
  url: ({ url, conference }) => ['Link', url !== conference && url],
  attachments: ({ attachments }) => ['Attached', ...attachments],
  categories: ({ categories }) => [categories.length > 1 ? 'Categories' : 'Category', categories.join(', ')],
  priority: ({ priority, taskPriority }) => [
    'Priority',
    taskPriority?.toString() ?? (priority === 'optional' && priority),
  ],
  taskPriority: null,
  security: ({ security }) => ['Security', security !== 'public' && security],
  reminders: (_, { reminders }) => [reminders.length > 1 ? 'Reminders' : 'Reminder', ...reminders.map(reminderWords)],
  organizer: ({ organizer }) => ['Organiser', organizer && personWords(organizer)],
  attendees: ({ attendees }) => [
    'Attendees',
    ...(attendees ?? []).map((one) => `${personWords(one)}: ${ANSWER_WORDS[one.answer]}`),
  ],
  parent: ({ parent: id }, { display, parent }) => [
    'Part of',
    `${shortId(id, display)}${parent ? `  ${titleOf(parent)}` : ''}`,
  ],
};

export function fieldLines(occurrence: Occurrence, setting: Setting): Shown[] {
  return Object.values(LINES).flatMap((line) => (line ? [line(occurrence, setting)] : []));
}
