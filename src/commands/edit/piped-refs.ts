import type { Display } from '../../format/display.ts';
import { COLUMN_TEXT } from '../../format/view/columns.ts';
import { formatDate } from '../../format/words/time-words.ts';
import { meaningsOf } from '../../model/agenda/find-ref.ts';
import { isoPoint, type Occurrence } from '../../model/agenda/occurrence.ts';
import { calendarSource } from '../../model/agenda/source.ts';
import { readDate } from '../../model/input/date.ts';
import { addDays, type PlainDate } from '../../model/time/plain-date.ts';
import { type Report, Violations } from '../../model/violation.ts';
import { quoted } from '../../model/wording.ts';
import type { Workspace } from '../../model/workspace.ts';
import type { Context } from '../context.ts';

const ID = /^[a-z][0-9a-z]{3,11}$/;
const ID_OR_HANDLE = /^[a-z][0-9a-z]{3,11}(@\S+)?$/;
const NOT_YOURS = 'Standard input has an item without an id, which is not yours.';

/** The values of one JSON text, or of several in a row as jq prints them. Null if the text is no such thing. */
function jsonValues(text: string): unknown[] | null {
  if (!/^["[{]/.test(text)) return null;
  const values: string[] = [];
  let [depth, start] = [0, 0];
  for (const { 0: token, index } of text.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]/g)) {
    depth += /^[[{]/.test(token) ? 1 : token.startsWith('"') ? 0 : -1;
    if (depth > 0) continue;
    values.push(text.slice(start, index + token.length));
    start = index + token.length;
  }
  try {
    return start === text.length ? values.map((value) => JSON.parse(value)) : null;
  } catch {
    return null;
  }
}

/** The refs in a view's JSON, at any depth. A string is a ref only in a list of them, not as some field's value. */
function refsInJson(value: unknown, report: Report, isField = false): string[] {
  if (typeof value === 'string') return isField ? [] : [value];
  if (typeof value !== 'object' || value === null) return [];
  if (Array.isArray(value)) return value.flatMap((one) => refsInJson(one, report, isField));
  const { id, ref, occurrence, recurring, start } = value as Record<string, unknown>;
  if (typeof id === 'string' && typeof occurrence === 'string') return [`${id}@${occurrence}`];
  if (typeof ref === 'string') return [ref];
  if (typeof id === 'string') return [recurring !== false && typeof start === 'string' ? `${id}@${start}` : id];
  if (id === null || ref === null) report('item-unknown', NOT_YOURS);
  return Object.values(value).flatMap((one) => refsInJson(one, report, true));
}

const DAYS_SEARCHED = 10 * 366;

/** The day that a list prints so. The readers of dates do not know every language in which it may be printed. */
function printedDay(cell: string, display: Display, workspace: Workspace): PlainDate | null {
  if (!/\p{Nd}{4}/u.test(cell)) return null;
  const read = readDate(cell.replace(/, \d\d?:\d\d.*$/, ''), workspace, () => null);
  if (read !== null && cell.startsWith(formatDate(read, display))) return read;
  for (let days = 0; days <= DAYS_SEARCHED; days++) {
    const near = [days, -days].map((step) => addDays(workspace.today, step));
    const found = near.find((date) => formatDate(date, display) === cell);
    if (found !== undefined) return found;
  }
  return read;
}

interface Reading {
  readonly workspace: Workspace;
  readonly display: Display;
  readonly calendars: readonly string[];
  readonly report: Report;
}

/** What a cell names, if it is an id. */
async function withId({ workspace, calendars }: Reading, cell: string): Promise<Occurrence | undefined> {
  const meanings = ID.test(cell) ? await meaningsOf(workspace, cell, { calendars }) : null;
  return meanings?.byTitle ? undefined : meanings?.matches[0]?.occurrence;
}

/** The handle of the one occurrence of this series that a list prints with these cells. */
async function handleIn(reading: Reading, series: Occurrence, cells: readonly string[]): Promise<string | null> {
  const { workspace, display, report } = reading;
  const title = quoted(series.title ?? '');
  let day: PlainDate | null = null;
  for (const cell of cells) day ??= printedDay(cell, display, workspace);
  if (day === null)
    return report(
      'occurrence-unknown',
      `A line of ${title} has no date to tell its occurrence by. Pipe {ref} or JSON.`,
    );
  const source = calendarSource(workspace, [{ owner: series.owner, name: series.calendar ?? '' }], null);
  const onDay = (await source.occurrences({ from: day, to: day })).filter(
    ({ id, when }) => id === series.id && when.type !== 'undated' && when.first === day,
  );
  const atTime = onDay.filter((one) =>
    [COLUMN_TEXT.time, COLUMN_TEXT.start].some((text) => cells.includes(text(one, display))),
  );
  const [found, another] = onDay.length > 1 ? atTime : onDay;
  if (found?.original && !another) return `${found.id}@${isoPoint(found.original, workspace.zone)}`;
  const fault = onDay.length > 1 ? 'several occurrences that the line fits' : 'no occurrence';
  return report('occurrence-unknown', `${title} has ${fault} on ${formatDate(day, display)}.`);
}

/** A line is refs, words of a title, or a row of a list. A row means its occurrence, and never its whole series. */
async function refsInLine(reading: Reading, line: string): Promise<string[]> {
  const isRow = line.includes('\t');
  const cells = line.split(isRow ? '\t' : /\s+/).map((cell) => cell.trim());
  const [first = ''] = cells;
  if (cells.length === 1) return cells;
  if (!isRow) {
    const named = await Promise.all(cells.map((cell) => withId(reading, cell.replace(/@.*/, ''))));
    if (!named[0]) return [line];
    if (named.every(Boolean)) return cells;
  }
  if (ID_OR_HANDLE.test(first) && first.includes('@')) return [first];
  // A title may look like an id, so past the first cell only the start of a real id counts.
  for (const cell of ID.test(first) ? [first] : cells) {
    const item = await withId(reading, cell);
    if (item) return item.recurring ? [(await handleIn(reading, item, cells)) ?? []].flat() : [cell];
  }
  reading.report('item-unknown', `The line ${quoted(cells.join(' ').trim())} has no id of an item of yours.`);
  return [];
}

/** What standard input names: refs, the lines of a list, or a view's JSON. Throws if any of it cannot be read. */
export async function pipedRefs(context: Context): Promise<string[]> {
  let text = '';
  for await (const chunk of context.runtime.stdin.setEncoding('utf8')) text += chunk;
  const workspace = await context.workspace();
  const violations = new Violations();
  const report = violations.at('id');
  const display = { ...(await context.display(workspace)), isTerminal: false };
  const reading = { workspace, display, calendars: context.flags.calendar, report };

  const values = jsonValues(text.trim());
  const refs = refsInJson(values, report);
  if (!values && /^\s*[[{]/.test(text)) report('item-unknown', 'Standard input begins as JSON, but is not valid JSON.');
  else if (!values) {
    for (const line of text.split(/\r?\n/).filter((one) => one.trim() !== ''))
      refs.push(...(await refsInLine(reading, line.replace(/^ +| +$/g, ''))));
  }
  if (refs.length === 0 && violations.list.length === 0) report('item-unknown', 'Standard input names no item.');
  violations.check('read standard input');
  return refs;
}
