import { z } from 'zod';
import { recordOf } from '../../model/item/fields.ts';
import { ITEM_FIELDS, type ItemInput, isRepeatable } from '../../model/item/item-input.ts';
import { OPTION_KEYS } from '../../model/options/table.ts';
import { instant, range, weekday } from './values.ts';

const MOST_NAMES = 1000;

export const text = z.string();
export const given = text.optional();
const field = text.nullish();
export const flag = z.boolean().optional();
export const names = z.array(text).max(MOST_NAMES).readonly();

export const object = z.strictObject;
export const oneOf = z.enum;

export const nothing = z.strictObject({});
export const search = z.strictObject({ text: given });
export const roomSearch = z.strictObject({ text, from: given, to: given });
export const named = z.strictObject({ name: text });
export const knownVersion = z.strictObject({ known: given });

// biome-ignore format: a table
export const user = z.strictObject({
  id: field, name: field, email: field, aliases: field, phone: field, zone: field, hours: field, days: field,
  admin: flag,
});
const unreadRow = z.strictObject({ line: z.int(), file: given, reason: text, title: given });
export const userRows = z.strictObject({
  rows: z.array(z.union([unreadRow, user.extend({ line: z.int() })])).readonly(),
  strict: flag,
});
export const password = z.strictObject({ name: text, password: text.nullable() });
// biome-ignore format: a table
export const group = z.strictObject({
  name: field, members: field, leaders: field, addMembers: field, removeMembers: field,
});
export const room = z.strictObject({ name: field, number: field, capacity: field, remarks: field, email: field });
export const changeOf = <T extends z.ZodType>(fields: T) => z.strictObject({ name: text, fields });

export const option = z.strictObject({ key: text, value: text });
export const optionKeys = z.strictObject({ keys: z.union([z.literal('all'), names]) });

const item = z.strictObject(
  recordOf(ITEM_FIELDS, (name) => (name === 'anyRoom' ? flag : isRepeatable(name) ? names.nullish() : field)) as {
    [N in keyof ItemInput]-?: z.ZodOptional<z.ZodType<ItemInput[N]>>;
  },
);
export const newItem = item.extend({ kind: z.enum(['appointment', 'task', 'event', 'meeting']), calendar: given });
// biome-ignore format: a table
export const meeting = item.extend({
  calendar: given, from: given, to: given, earliest: given, latest: given, overOptional: flag, step: given, gap: given,
  limit: given, pick: given, email: given,
});

// biome-ignore format: a table
export const away = item.pick({
  title: true, date: true, endDate: true, time: true, endTime: true, location: true, details: true, category: true,
  security: true,
}).extend({ calendar: given, yes: flag, take: text.array().readonly().optional() });

export const phrase = item
  .omit({ room: true, anyRoom: true, attendees: true })
  .extend({ text, kind: given, calendar: given });

const someNames = names.optional();
const inCalendars = z.strictObject({ calendars: someNames });
const scope = inCalendars.extend({ occurrence: given, following: flag });
export const target = scope.extend({ id: text });
export const targets = scope.extend({ ids: names });
export const deletion = targets.extend({ from: given, to: given, yes: flag });
export const move = targets.extend({ when: text, all: flag });
export const completion = targets.extend({ completedOn: given });
export const rewrite = target.extend({ text, version: text });
export const paste = z.strictObject({ date: given, time: given, calendar: given });
export const answer = target.extend({ answer: z.enum(['accepted', 'declined', 'tentative']) });
export const change = target.extend({ fields: item.optional(), clear: names.optional(), moveTo: given });
export const answers = answer.omit({ id: true }).extend({ ids: names });
export const changes = change.omit({ id: true }).extend({ ids: names });

export const category = z.strictObject({ name: given, color: given });
export const steps = z.strictObject({ count: given, skip: flag, partly: flag });
export const step = z.strictObject({ step: text });
export const limited = z.strictObject({ limit: given });

const days = { from: given, to: given };
const listShape = { sort: given, columns: given, limit: given };
const whose = inCalendars.extend({ of: someNames, template: given });
// biome-ignore format: a table
export const view = whose.extend({
  filter: given, kind: someNames, category: someNames, notCategory: someNames, match: given, location: someNames,
  priority: someNames, security: someNames, attendee: someNames, recurring: flag, completed: flag, open: flag,
  cancelled: flag,
});
export const period = view.extend({ date: given, layout: given, days: given });
export const periodStep = view.extend({ count: given, layout: given, days: given });
export const agenda = view.extend({ date: given, days: given });
export const rangeView = view.extend(days);
export const stats = rangeView.omit({ template: true }).extend({ by: given });
export const joining = inCalendars.extend({ id: given, occurrence: given });
export const link = z.strictObject({ link: text });
export const freeTime = rangeView.extend({ duration: given, earliest: given, latest: given, everyDay: flag });
export const namedList = rangeView.extend({ name: given, ...listShape });
export const wordSearch = view.extend({ text, ...listShape });
export const itemView = whose.extend({ id: text, occurrence: given });

export const reminders = inCalendars.extend({ ...days, limit: given });
/** `except` has the keys of the alarms that are not to be tried just now. */
export const round = inCalendars.extend({ except: someNames });
export const horizon = inCalendars.extend({ until: instant.optional() });
export const snooze = inCalendars.extend({ id: given, for: given, until: given });

const tableReading = z.strictObject({ strict: flag, map: someNames, encoding: given });
export const userFile = tableReading.extend({ path: given });
export const fileImport = tableReading.extend({
  /** Files or folders; `-` is standard input. */
  paths: someNames,
  /** A file's content, instead. */
  content: z.union([text, z.custom<Uint8Array>((value) => value instanceof Uint8Array)]).optional(),
  calendar: given,
  format: given,
  dateOrder: given,
  /** Describe the first few changes in the result. */
  preview: flag,
});
/** Without a `path`, the result has the text. */
export const fileExport = rangeView.extend({ path: given, format: given, expand: flag, strict: flag, yes: flag });
/** `output` is a file, or a folder for it. With `-` the result has the page, and so it has without one and nobody to ask. */
export const page = period.omit({ days: true }).extend({ period: text, output: given, yes: flag });
export const backup = z.strictObject({ path: text, yes: flag });

/** `caCert` is the path of a file in PEM form. */
export const trust = z.strictObject({ allowHttp: flag, caCert: given, timeout: given });
export const subscription = trust.extend({ name: text, url: text, color: given, displayName: given });
export const connection = trust.extend({
  /** An address, or the name of an account that is connected already. */
  url: text,
  username: given,
  password: given,
  passwordCommand: given,
  name: given,
  /** Those of the server's calendars to sync. With none, `yes` takes all. */
  calendars: someNames,
  yes: flag,
});

export const parties = z.strictObject({ of: names });
export const partiesIn = parties.extend({ range });
export const partiesWith = parties.extend({ words: names });

const viewer = z.strictObject({
  zone: given,
  conventions: z
    .strictObject({
      locale: text.regex(/^[a-z]{2,3}(-[a-z]{4})?(-([a-z]{2}|\d{3}))?$/i).nullable(),
      twelveHours: z.boolean(),
      firstDay: weekday,
      dateOrder: z.enum(['dmy', 'mdy', 'ymd']).nullable(),
    })
    .partial()
    .optional(),
  options: z.partialRecord(z.enum(OPTION_KEYS), z.union([text, z.number(), z.boolean()])).optional(),
});

/** The body of every request to a host. */
export const request = <T extends z.ZodType>(input: T) =>
  z.strictObject({ input, viewer: viewer.optional(), dryRun: flag, requestId: text.min(8).max(64).optional() });
