import { z } from 'zod';
import {
  type Facts,
  LATER_FIELDS,
  type LaterField,
  type PlainType,
  recordOf,
  rulesOf,
} from '../../model/item/fields.ts';
import { ANSWERS, KINDS, PRIORITIES, REMINDER_KINDS, SECURITY_LEVELS, STATUSES } from '../../model/item/item.ts';
import { FREQUENCIES } from '../../model/item/rule.ts';
import { OPTION_KEYS } from '../../model/options/table.ts';
import { date, instant, point, span, weekday } from './values.ts';

// What a host may answer. Unknown fields are dropped, so that a newer host can add some. The order of a record's
// fields is the order in which --json prints them.

const text = z.string();
const maybe = text.nullable();
const texts = z.array(text);
const numbers = z.array(z.int());
const clock = text.regex(/^([01]\d|2[0-4]):[0-5]\d$/);

const contact = { id: text, name: text, email: maybe, aliases: texts, phone: maybe, zone: maybe };
const hours = z.object({ from: clock, to: clock });
const member = z.object({
  ...contact,
  key: text,
  holidays: text.optional(),
  hours,
  days: z.array(weekday),
  admin: z.boolean(),
});
const stored = z.record(text, z.unknown());

export const list = <T extends z.ZodType>(element: T) => z.array(element);
export const nothing = z.null();
export const user = z.object({ ...contact, hours, days: texts, admin: z.boolean(), groups: texts });
export const deletedUser = user.extend({
  archive: text,
  leaderlessGroups: texts,
  // An older host says nothing of meetings, and leaves them as they are.
  cancelledMeetings: list(z.object({ title: text.nullable(), rooms: texts })).default([]),
  declinedMeetings: z.int().default(0),
});
export const importedUsers = z.object({
  added: list(user),
  unchanged: z.int(),
  skipped: list(z.object({ line: z.int(), file: text.optional(), reason: text, title: text.optional() })),
});
export const password = z.object({ id: text, hasPassword: z.boolean() });
export const group = z.object({ name: text, members: texts, leaders: texts });
export const room = z.object({ name: text, number: text, capacity: z.int().nullable(), remarks: maybe, email: maybe });
export const options = z.object({
  keys: texts.transform((keys) => keys.flatMap((key) => OPTION_KEYS.filter((known) => known === key))),
  stored,
});
// biome-ignore format: a table
const news = z.object({
  change: z.enum(['moved', 'cancelled']), id: text, title: text, by: text, was: instant, start: instant.nullable(),
  following: z.boolean(), at: instant,
});
export const directory = z.object({
  login: text,
  news: list(news),
  defaultSecurity: z.enum(SECURITY_LEVELS).optional(),
  holidays: maybe.optional(),
  version: text,
  directory: z
    .object({
      defaultUser: text,
      users: list(member),
      groups: list(group.extend({ key: text })),
      rooms: list(room),
      options: stored,
    })
    .nullable(),
});

const person = z.object({ email: text, name: maybe, user: maybe });
const reminderKind = z.enum(REMINDER_KINDS);
const trigger = z.union([
  z.object({ from: z.enum(['start', 'end']), offset: z.object({ days: z.number(), seconds: z.number() }) }),
  z.object({ from: z.literal('instant'), at: instant }),
]);

/** An older host lacks the later fields, which are then empty. */
const PLAIN_VALUES = {
  text: maybe.default(null),
  number: z.number().nullable().default(null),
  date: date.nullable().default(null),
  list: texts.default([]),
} satisfies Record<PlainType, z.ZodType>;
const laterFields: object = recordOf(LATER_FIELDS, (field) => PLAIN_VALUES[rulesOf(field).type ?? 'text']);

// biome-ignore format: a table
export const occurrence = z.object({
  id: maybe, uid: maybe, original: point.nullable(), kind: z.enum(KINDS), owner: text, calendar: maybe, title: maybe,
  when: z.union([
    z.object({ type: z.enum(['all-day', 'timed']), first: date, last: date, start: instant, end: instant }),
    z.object({ type: z.literal('undated') }),
  ]),
  location: maybe, room: maybe, details: maybe, categories: texts, security: z.enum(SECURITY_LEVELS),
  priority: z.enum(PRIORITIES).nullable(), status: z.enum(STATUSES),
  transparent: z.boolean(), markedBusy: z.boolean().default(false), recurring: z.boolean(), truncated: z.boolean(),
  reminders: list(z.object({ kind: reminderKind, trigger, recipient: maybe })),
  taskPriority: z.number().nullable(), completed: z.boolean().nullable(), completedOn: date.nullable(), parent: maybe,
  organizer: person.nullable(), attendees: list(person.extend({ answer: z.enum(ANSWERS) })).nullable(),
  manyADay: z.boolean().optional(), marks: z.record(text, text), ...(laterFields as { [F in LaterField]: z.ZodType<Facts[F]> }),
});

// biome-ignore format: a table
const rule = z.object({
  frequency: z.enum(FREQUENCIES), interval: z.int().positive(), count: z.int().nullable(), until: point.nullable(),
  byMonth: numbers, byWeekNo: numbers, byYearDay: numbers, byMonthDay: numbers,
  byDay: list(z.object({ weekday, ordinal: z.int() })),
  byHour: numbers, byMinute: numbers, bySecond: numbers, bySetPos: numbers, weekStart: weekday, otherParts: texts,
});

export const detail = z.object({
  occurrence,
  rule: rule.nullable(),
  zone: maybe,
  endZone: text.optional(),
  dates: list(date).optional(),
  reminders: list(z.object({ minutesBefore: z.number().nullable(), kind: reminderKind })),
});
export const changed = z.object({
  scope: z.enum(['item', 'series', 'occurrence', 'following']),
  detail,
  isSame: z.boolean().optional(),
});
export const bookedRooms = z.object({ from: date, to: date, rooms: list(room.extend({ bookings: list(occurrence) })) });

export const spans = list(span);
export const parties = z.object({ label: maybe, people: list(member) });
export const foundTimes = z.object({
  times: list(span.extend({ number: z.int(), room: maybe, displaces: list(z.object({ user: text, id: maybe })) })),
  unknownAvailability: texts,
  days: list(date),
  strips: list(z.object({ name: text, zone: maybe, busy: spans, optional: spans, off: spans })),
});

/** The body of every answer that is no error. */
export const response = <T extends z.ZodType>(result: T) => z.object({ result, notices: texts, label: maybe });

export const refusal = z.object({
  errors: list(z.object({ code: text, field: maybe, message: text })).min(1),
  action: maybe.optional(),
});
