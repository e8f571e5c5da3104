import { belongsTo } from '../../model/access/rights.ts';
import { type Occurrence, type Participant, whenOf } from '../../model/agenda/occurrence.ts';
import type { ItemRelations } from '../../model/agenda/read-item.ts';
import type { ItemDetail } from '../../model/agenda/read-occurrence.ts';
import { type Answer, roomsIn } from '../../model/item/item.ts';
import { MINUTE } from '../../model/time/wall-time.ts';
import { ianaZone, type Zone } from '../../model/time/zone.ts';
import { counted } from '../../model/wording.ts';
import type { Display } from '../display.ts';
import { markedTitle, painterOf, shortId, titleOf } from '../occurrence/occurrence-line.ts';
import { pad, widest, wrap } from '../text/cells.ts';
import { printable, printableLines } from '../text/printable.ts';
import { ruleWords } from '../words/rule-words.ts';
import { formatDate, formatDuration, formatWhen } from '../words/time-words.ts';

/** A label, and its raw lines. */
export type ItemField = readonly [label: string, lines: readonly string[]];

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

function whenWords({ when, kind }: Occurrence, display: Display): string {
  const words = formatWhen(when, display);
  if (when.type === 'undated' || kind === 'task' || when.end === when.start) return words;
  if (when.type === 'timed') return `${words} (${formatDuration((when.end - when.start) / MINUTE)})`;
  return `${words} (${when.first === when.last ? 'all day' : counted(when.last - when.first + 1, 'day')})`;
}

/** The same time in the item's own zone and in the second zone, where their clocks differ from the viewer's. */
function elsewhere({ occurrence: { when }, zone: own }: ItemDetail, display: Display): string[] {
  if (when.type !== 'timed') return [];
  const start = { type: 'instant', seconds: when.start } as const;
  const end = { type: 'instant', seconds: when.end } as const;
  const ownZone = own === null || own === 'UTC' || own === display.zone.id ? null : ianaZone(own);
  return [...new Set([ownZone, display.secondZone])]
    .filter((zone): zone is Zone => zone !== null && zone.offsetAt(when.start) !== display.zone.offsetAt(when.start))
    .map((zone) => `${formatWhen(whenOf({ start, end, original: null }, zone), { ...display, zone })} in ${zone.id}`);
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

/** The fields that have something to say, in the order in which to show them. */
export function itemFields(detail: ItemDetail, display: Display, relations: ItemRelations = {}): ItemField[] {
  const { occurrence, rule, reminders } = detail;
  const { kind, categories, completedOn, organizer, status, security, owner, login = owner, calendar } = occurrence;
  const { next, parent, subtasks = [] } = relations;
  const rooms = roomsIn(occurrence);
  const done = completedOn === null ? 'yes' : formatDate(completedOn, display);
  const fields: [string, ...(string | null | undefined | false)[]][] = [
    [kind === 'task' ? 'Due' : 'When', whenWords(occurrence, display), ...elsewhere(detail, display)],
    ['Repeats', rule ? ruleWords(rule, display) : occurrence.recurring && 'on chosen dates'],
    ['Next', next && next.original?.seconds !== occurrence.original?.seconds && formatWhen(next.when, display)],
    ['Completed', occurrence.completed && done],
    ['Status', status !== 'confirmed' && status],
    ['Shows as', unusualShowAs(occurrence)],
    [rooms.length > 1 ? 'Rooms' : 'Room', rooms.join(', ')],
    ['Location', ...printableLines(occurrence.location ?? '').filter((line) => line !== occurrence.room)],
    [categories.length > 1 ? 'Categories' : 'Category', categories.join(', ')],
    ['Priority', occurrence.taskPriority?.toString() ?? (occurrence.priority === 'optional' && 'optional')],
    ['Security', security !== 'public' && security],
    [reminders.length > 1 ? 'Reminders' : 'Reminder', ...reminders.map(reminderWords)],
    ['Organiser', organizer && personWords(organizer)],
    ['Attendees', ...(occurrence.attendees ?? []).map((one) => `${personWords(one)}: ${ANSWER_WORDS[one.answer]}`)],
    ['Part of', `${shortId(occurrence.parent, display)}${parent ? `  ${titleOf(parent)}` : ''}`],
    ['Subtasks', ...subtasks.map((task) => `${shortId(task.id, display)}  ${markedTitle(task)}`)],
    ['Calendar', belongsTo(display.user, { owner }) ? calendar : [login, calendar].filter(Boolean).join('/')],
  ];
  const details = occurrence.details?.trim();
  return [
    ...fields.map(([label, ...lines]): ItemField => [label, lines.filter((line): line is string => Boolean(line))]),
    ['Details', details ? printableLines(details) : []] as const,
  ].filter(([, lines]) => lines.length > 0);
}

/** Everything about one item: its title, kind and id, then a field a line. Wrapped on a terminal. */
export function formatItem(detail: ItemDetail, display: Display, relations: ItemRelations = {}): string {
  const { occurrence } = detail;
  const { paint } = display;
  const fields = itemFields(detail, display, relations);
  const labelWidth = widest(fields.map(([label]) => label));
  const wrapped = (line: string, taken: number): string[] =>
    display.isTerminal ? wrap(line, Math.max(10, display.width - taken)) : [line];

  const tag = `${occurrence.kind} ${shortId(occurrence.id, display)}`.trim();
  const title = wrapped(markedTitle(occurrence), tag.length + 2).map((line) => painterOf(occurrence, display)(line));
  const body = fields.flatMap(([label, lines]) =>
    lines
      .flatMap((line) => wrapped(printable(line), labelWidth + 4))
      .map((line, index) =>
        `  ${index === 0 ? paint.dim(pad(label, labelWidth)) : pad('', labelWidth)}  ${line}`.trimEnd(),
      ),
  );
  return [`${paint.bold(title.join('\n'))}  ${paint.dim(tag)}`, ...body].join('\n');
}
