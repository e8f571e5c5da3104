import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ICAL from 'ical.js';
import { describe, expect, it } from 'vitest';
import { CONFORMANCE_DIR } from '../../support/outside.ts';
import { imported } from '../support/transfer.ts';

/** Where our own rules give another result than the libraries that the expected values come from. */
const ONE_DAY = (rows) => rows.map((row) => (row.start === row.end ? { ...row, end: nextDay(row.end) } : row));
const anHourEarlier = (iso) => new Date(Date.parse(iso) - 3_600_000).toISOString().replace('.000', '');
const BY_OUR_RULES = {
  // An all-day end that equals the start is one day.
  'icalendar--calendars_example': ONE_DAY,
  'khal--event_d_same_start_end': ONE_DAY,
  'python-recurring-ical-events--Germany_Holidays': ONE_DAY,
  // An IANA name beats the VTIMEZONE, which here predates summer time in March.
  'ical4j--Earth32Seasons': (rows) =>
    rows.map((row) =>
      row.title === 'Vernal Equinox' ? { ...row, start: anHourEarlier(row.start), end: anHourEarlier(row.end) } : row,
    ),
  // Of two versions, only the highest SEQUENCE shows.
  'libical--classify': (rows) => rows.filter(({ start }) => start !== '1997-07-01T20:00:00Z'),
  // An answer to a meeting that we do not have is listed as skipped.
  'libical--itip': () => [],
  // DTSTART shows even when it is off its rule.
  'node-ical--Office-2012-owa': (rows) => [
    ...rows,
    { start: '2020-11-02T18:30:00Z', end: '2020-11-02T20:00:00Z', title: ' TEST2' },
  ],
};

/**
 * Exchange ends an all-day series with the local midnight of its last day, in UTC, where RFC 5545, 3.3.10 demands a date.
 * The libraries compare that with midnight in UTC, and so lose these last days.
 */
const LAST_DAYS = {
  'node-ical--exchange_whole_day_moved_recurrence': [['2026-08-18', 'Exchange Recurring Test']],
  'node-ical--exchange_whole_day_moved_recurrence_offset_tz': [['2026-08-18', 'Exchange Recurring Test (offset TZID)']],
  'python-recurring-ical-events--issue_28_rrule_with_UTC_endinginZ': [
    ['2020-09-17', 'Refuse black bin'],
    ['2020-09-24', 'Blue Recycle bin'],
  ],
};

function casesIn(set: string) {
  if (!CONFORMANCE_DIR) return [];
  const folder = join(CONFORMANCE_DIR, 'ics', set);
  return readdirSync(folder)
    .filter((file) => file.endsWith('.ics'))
    .map((file) => [file.slice(0, -'.ics'.length), join(folder, file)]);
}

const nextDay = (iso: string) => new Date(Date.parse(iso) + 86_400_000).toISOString().slice(0, 10);
const spelled = ({ start, end, title }) => `${start} ${end} ${title}`;

function asExpectedValues(rows) {
  return rows
    .filter(({ kind, status }) => kind !== 'task' && status !== 'cancelled')
    .map(({ start, end, title, allDay }) => spelled({ start, end: allDay ? nextDay(end) : end, title }))
    .map((text) => text.replace(/(T[\d:]{8})\+00:00/g, '$1Z'))
    .sort();
}

/** The properties of the file's events and tasks, in terms that do not depend on their spelling, by the item's line. */
function propertiesOf(bytes: Buffer) {
  let isMention = false;
  const items = new Map<number, string[]>();
  let current: string[] | null = null;
  let line = 1;
  for (const folded of bytes.toString('latin1').split(/(?<=\n)(?![ \t\r\n])/)) {
    const text = Buffer.from(folded.replace(/[\r\n]+[ \t]?/g, ''), 'latin1').toString();
    // An answer, a cancellation or a proposal only names an item.
    if (/^(METHOD|BEGIN:VCALENDAR)/i.test(text))
      isMention = /^METHOD:(REPLY|CANCEL|ADD|REFRESH|\w*COUNTER)/i.test(text);
    if (/^BEGIN:(VEVENT|VTODO)\s*$/i.test(text) && !isMention) {
      current = [];
      items.set(line, current);
    } else if (/^END:(VEVENT|VTODO|VCALENDAR)/i.test(text)) current = null;
    else current?.push(text);
    line += folded.split('\n').length - 1;
  }
  return items;
}

/** Lines of the original that the export lacks, but for those of items that were said to be skipped or replaced. */
function lostProperties(original: Buffer, text: string, told: number[]) {
  const essence = (line: string) =>
    line
      .toUpperCase()
      .replace(/;ENCODING=QUOTED-PRINTABLE(.*)/, (_, rest) => rest.replace(/=(0A|0D|3D)/g, ''))
      .replace(/;VALUE=(DATE-TIME|DATE|PERIOD)/, '')
      .replace(/\\N|[^A-Z0-9]/g, '');
  const kept = [...propertiesOf(Buffer.from(text)).values()].flat().map(essence);
  const all = kept.join('\n');
  const exact = new Set(kept);
  return [...propertiesOf(original)]
    .flatMap(([line, lines]) => (told.includes(line) ? [] : lines))
    .filter((line) => !/^[^:]*:\s*$|^END:/.test(line) && !exact.has(essence(line)) && !all.includes(essence(line)));
}

async function importAndExport(path: string, from?: string, to?: string) {
  const original = readFileSync(path);
  const first = await imported(original);
  const rows = await first.list(from, to);
  const { text, skipped } = await first.exported();
  const second = await imported(text);
  const replaced = first.notices.flatMap((notice) => /on line (\d+) is replaced/.exec(notice)?.[1] ?? []).map(Number);

  expect(skipped).toEqual([]);
  expect(second.result).toMatchObject({ added: first.result.added, skipped: [] });
  expect(await second.list(from, to)).toEqual(rows);
  const lines = (skips) => skips.map(({ line }) => line);
  const lost = lostProperties(original, text, [...replaced, ...lines(first.result.skipped)]);
  // A cancellation later in the file leaves its own DTSTAMP.
  expect(lost.filter((line) => first.result.updated === 0 || !line.startsWith('DTSTAMP'))).toEqual([]);
  expect(await first.load(original)).toMatchObject({ added: 0, updated: 0 });
  expect(await first.load(text)).toMatchObject({ added: 0, updated: 0 });
  return { rows, text, skipped: first.result.skipped };
}

const expectedOf = (path: string) => JSON.parse(readFileSync(path.replace(/ics$/, 'json'), 'utf8'));

describe.skipIf(!CONFORMANCE_DIR)('public calendar files', () => {
  it.each(casesIn('strict'))('%s has the expected occurrences, and survives an export', async (name, path) => {
    const { from, to, occurrences } = expectedOf(path);
    const { rows, text } = await importAndExport(path, from, to);
    const lastDays = (LAST_DAYS[name] ?? []).map(([start, title]) => ({ start, end: nextDay(start), title }));
    expect(asExpectedValues(rows)).toEqual([...occurrences, ...lastDays].map(spelled).sort());
    expect(ICAL.parse(text)[0]).toBe('vcalendar');
  });

  it.each(casesIn('lenient'))('%s is read as it was meant, and survives an export', async (name, path) => {
    const { from, to, occurrences } = expectedOf(path);
    const found = asExpectedValues((await importAndExport(path, from, to)).rows);
    expect(found).toEqual((BY_OUR_RULES[name]?.(occurrences) ?? occurrences).map(spelled).sort());
  });

  it.each(casesIn('tasks'))('%s has tasks that all import, and survive an export', async (_, path) => {
    const { text, skipped } = await importAndExport(path, '1990-01-01', '2030-12-31');
    const lines = readFileSync(path, 'latin1').split('\n');
    expect(text).toContain('BEGIN:VTODO');
    expect(
      skipped.filter(({ line, reason }) => /VTODO/i.test(lines[line - 1]) && !/same UID|is an answer/.test(reason)),
    ).toEqual([]);
  });
});
