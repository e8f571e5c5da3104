import { durationText } from '../../model/input/duration.ts';
import { readReminderSpecs } from '../../model/input/reminders.ts';
import type { FieldWith, Field as ItemField } from '../../model/item/fields.ts';
import { ANSWERS, type Attendee, type Entry, SECURITY_LEVELS, type Security } from '../../model/item/item.ts';
import { isLink, openableLink, typedLink } from '../../model/item/links.ts';
import { foldText } from '../../model/item/search-text.ts';
import { totalSeconds } from '../../model/time/moment.ts';
import { isoDate } from '../../model/time/plain-date.ts';
import { DAY, MINUTE } from '../../model/time/wall-time.ts';
import { dateAt, startOfDay, type Zone } from '../../model/time/zone.ts';
import { escapeText, unescapeText } from '../ical/syntax/content-line.ts';
import { checkLineCount } from '../limits.ts';
import { type CellTime, readYesNo } from './cell-values.ts';
import type { Field } from './fields.ts';

interface CellSetting {
  readonly isTask: boolean;
  readonly zone: Zone;
}

/** A field that stands by itself in one cell. */
export interface PlainColumn {
  readonly field: Field;
  /** What it states of an entry. */
  readonly keys: readonly (keyof Entry)[];
  write(entry: Entry, setting: CellSetting): string;
  /** A part of the cell that `read` leaves out while it takes the rest. */
  leftOut?(cell: string): string | undefined;
  /** Of a cell that is not empty. Null if it means nothing that an entry can hold. */
  read(cell: string, setting: CellSetting & { time(cell: string): CellTime | null }): Partial<Entry> | null;
}

/** A column is named as its field is, and states only that field, unless it says otherwise. */
type Column = Omit<PlainColumn, 'field' | 'keys'> & Partial<PlainColumn>;

function text(field: 'title' | FieldWith<{ type: 'text' }>): Column {
  return { write: (entry) => entry[field] ?? '', read: (cell) => ({ [field]: cell }) };
}

const word = (cell: string): string => foldText(cell.trim());
export const yesNo = (value: boolean): string => (value ? 'True' : 'False');

/** A level that we do not know hides all, as in iCalendar. */
function securityNamed(name: string): Security {
  if (/^normale?$/.test(name)) return 'public';
  if (/^(confiden|vertraulich)/.test(name)) return 'confidential';
  return SECURITY_LEVELS.find((level) => level === name) ?? 'private';
}

export const MOST_LISTED = 10_000;

function listIn(cell: string, separator: RegExp): string[] {
  const parts = cell.split(separator, MOST_LISTED + 1);
  checkLineCount(parts.length, 'value', MOST_LISTED);
  return parts;
}

function membersIn(cell: string): string[] {
  const members = listIn(cell, /[;,](?<!(?<!\\)\\.)/).map((member) => unescapeText(member.trim()));
  return [...new Set(members.filter(Boolean))];
}

function list(field: FieldWith<{ type: 'list' }>): Column {
  return { write: (entry) => entry[field].map(escapeText).join('; '), read: (cell) => ({ [field]: membersIn(cell) }) };
}

function link(field: 'url' | 'conference', read: (cell: string) => string | null): Column {
  return { ...text(field), read: (cell) => (read(cell) === null ? null : { [field]: read(cell) }) };
}

/** A file that is inside an item has only its name in a cell, and cannot be made again from that. */
const ATTACHMENTS: Column = {
  ...list('attachments'),
  leftOut: (cell) => membersIn(cell).find((one) => !isLink(one)),
  read: (cell) => ({ attachments: membersIn(cell).filter(isLink) }),
};

const personsIn = (cell: string): string[] =>
  listIn(cell, /;|,(?<=@[^\s,;]{1,255},)/).filter((part) => part.trim() !== '');
const addressIn = (person: string): string | undefined =>
  person.split(/[\s<>()]+/).find((piece) => /.[@:]./.test(piece));

/** Outlook also lists people by name alone, which is no address to keep. */
function peopleIn(cell: string): Attendee[] | null {
  const people = personsIn(cell).flatMap((part) => {
    const email = addressIn(part);
    const answer = ANSWERS.find((known) => part.includes(`(${known})`)) ?? 'needs-action';
    return email ? { email, name: null, answer } : [];
  });
  return people.length > 0 ? people : null;
}

const OUTLOOK_PRIORITIES: readonly [RegExp, number][] = [
  [/^(high|hoch|haute|alta)$/, 1],
  [/^(low|niedrig|basse|baja)$/, 9],
];

/** Outlook writes 1 for tentative, 2 for busy, 3 for free and 4 for out of office. */
const FREE = /^(3|free|transparent|available|frei|libre|disponible)$/;
const BUSY =
  /^([124]|busy|opaque|tentative|oo[fo]|out of (the )?office|away|gebucht|beschaftigt|mit vorbehalt|abwesend|occupe.*|provisoire|absent.*|ocupado|provisional|fuera de la oficina)$/;
/** Working elsewhere takes up a time of day, as any appointment does, but not a whole day. */
const ELSEWHERE = /^([05]|working elsewhere)$/;

/** Rows are read in this order. A field with no column is among the `keys` of another. */
const FIELD_COLUMNS: Readonly<Record<ItemField, Column | Column[]>> = {
  title: text('title'),
  details: text('details'),
  location: text('location'),
  room: text('room'),
  parent: text('parent'),
  url: link('url', typedLink),
  conference: link('conference', (cell) => openableLink(typedLink(cell))),
  attachments: ATTACHMENTS,
  security: [
    {
      write: ({ security }) => security,
      // Outlook's "Normal" is what an item has when nobody chose.
      read: (cell) => ({
        security: securityNamed(word(cell)),
        ...(word(cell) === 'public' && { isPublicByChoice: true }),
      }),
    },
    {
      field: 'private',
      write: ({ security }) => yesNo(security !== 'public'),
      read: (cell) => (readYesNo(cell) === false ? {} : { security: 'private' }),
    },
  ],
  categories: list('categories'),
  priority: {
    keys: ['priority', 'taskPriority'],
    write: ({ priority, taskPriority }) => (priority === 'optional' ? priority : String(taskPriority ?? '')),
    read(cell, { isTask }) {
      const name = word(cell);
      if (/^(must|normale?)$/.test(name)) return {};
      if (!isTask) return name === 'optional' ? { priority: name } : null;
      const rank = /^[1-9]\d{0,14}$/.test(name)
        ? Number(name)
        : OUTLOOK_PRIORITIES.find(([names]) => names.test(name))?.[1];
      return rank === undefined ? null : { taskPriority: rank };
    },
  },
  taskPriority: [],
  status: {
    write: ({ status }) => (status === 'confirmed' ? '' : status),
    read(cell, { isTask }) {
      const name = word(cell).replace('canceled', 'cancelled');
      if (name === 'confirmed' || name === 'tentative' || name === 'cancelled') return { status: name };
      return isTask && /^(completed|done)$/.test(name) ? { completed: true } : null;
    },
  },
  transparent: {
    field: 'show-as',
    keys: ['transparent', 'markedBusy'],
    write: ({ transparent, markedBusy }) => (transparent ? 'free' : markedBusy ? 'busy' : ''),
    read(cell) {
      const name = word(cell);
      if (FREE.test(name)) return { transparent: true, markedBusy: false };
      return BUSY.test(name) ? { markedBusy: true } : ELSEWHERE.test(name) ? {} : null;
    },
  },
  markedBusy: [],
  completed: {
    keys: ['completed', 'completedAt'],
    write: ({ completed, completedAt }, { zone }) =>
      !completed ? '' : completedAt === null ? 'True' : isoDate(dateAt(completedAt, zone)),
    read(cell, { isTask, zone, time }) {
      const [completed, date] = [readYesNo(cell), time(cell)?.date];
      if (completed === false) return {};
      if (!isTask || (completed === null && date === undefined)) return null;
      return { completed: true, completedAt: date === undefined ? null : startOfDay(date, zone) };
    },
  },
  completedAt: [],
  reminders: {
    write: ({ reminders }, { isTask }) =>
      reminders
        .flatMap(({ trigger, kind }) => {
          const before =
            trigger.from === 'instant' || (trigger.from === 'end' && !isTask) ? -1 : -totalSeconds(trigger.offset);
          return before < 0 || before > 366 * DAY ? [] : `${durationText(Math.round(before / MINUTE))}:${kind}`;
        })
        .join(),
    read(cell, { isTask }) {
      const reminders = (cell.length > 1000 ? null : readReminderSpecs(cell, () => null))?.map(({ minutes, kind }) => {
        const trigger = {
          from: isTask ? 'end' : 'start',
          offset: { days: 0, seconds: 0 - minutes * MINUTE },
        } as const;
        return { kind: kind ?? 'screen', trigger, recipient: null };
      });
      return reminders ? { reminders } : null;
    },
  },
  organizer: {
    write: ({ organizer }) => organizer?.email ?? '',
    read(cell) {
      const email = peopleIn(cell)?.[0]?.email;
      return email ? { organizer: { email, name: null } } : null;
    },
  },
  attendees: {
    write: ({ attendees }) =>
      attendees.map(({ email, answer }) => (answer === 'needs-action' ? email : `${email} (${answer})`)).join('; '),
    leftOut: (cell) =>
      personsIn(cell)
        .find((person) => !addressIn(person))
        ?.trim(),
    read(cell) {
      const attendees = peopleIn(cell);
      return attendees && { attendees };
    },
  },
  marks: {
    field: 'since',
    write: ({ marks }) => marks.since ?? '',
    read: (cell) => (/^\d{1,4}$/.test(cell) ? { marks: { since: cell } } : null),
  },
};

export const PLAIN_COLUMNS: readonly PlainColumn[] = Object.entries(FIELD_COLUMNS).flatMap(([name, columns]) =>
  [columns].flat().map((column) => ({ field: name as Field, keys: [name as ItemField], ...column })),
);
