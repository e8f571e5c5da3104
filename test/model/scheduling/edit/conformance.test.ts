import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readCalendar } from '../../../../src/interchange/ical/read-calendar.ts';
import { isoPoint } from '../../../../src/model/agenda/occurrence.ts';
import { appearances } from '../../../../src/model/recurrence/expand.ts';
import { ALL_TIME } from '../../../../src/model/storage/slot.ts';
import { codesOf, diary } from '../../../support/diary.ts';
import { CONFORMANCE_DIR } from '../../../support/outside.ts';

const folder = join(CONFORMANCE_DIR ?? '', 'ics', 'strict');
const files = CONFORMANCE_DIR ? readdirSync(folder).filter((name) => name.endsWith('.ics')) : [];
const ITEMS_A_FILE = 4;

/** What an edit of the title and the times, or a split, has to write. Every other line must stay. */
const REWRITTEN =
  /^(SUMMARY|UID|SEQUENCE|DTSTAMP|LAST-MODIFIED|DTSTART|DTEND|DUE|DURATION|RRULE|RDATE|EXDATE|RECURRENCE-ID)[;:]|^TRIGGER\b.*:\d{8}T/i;
const linesOf = (text: string) => text.replace(/\r?\n[ \t]/g, '').split(/\r?\n/);
const kept = (text: string) =>
  linesOf(text.replace(/BEGIN:VTIMEZONE.*?END:VTIMEZONE/gs, '')).filter((line) => !REWRITTEN.test(line));

describe.skipIf(!CONFORMANCE_DIR)('what we do not understand', () => {
  it.each(files)('survives edits in every scope, in %s', async (name) => {
    const cal = await diary();
    const [codec, { zone }] = [await cal.store.codec(), await cal.workspace()];
    const items = [...readCalendar(readFileSync(join(folder, name))).findings()].flatMap((found) => found.item ?? []);
    // The richest items of a file are the ones with the most to lose.
    const texts = items.map((item) => Buffer.from(codec.write(item)).toString()).sort((a, b) => b.length - a.length);
    for (const text of texts.slice(0, ITEMS_A_FILE)) {
      const id = await cal.put(text);
      const { list } = appearances((await cal.stored(id)).item, ALL_TIME, 3);
      const [, second, third] = list.map(({ original }) => original && isoPoint(original, zone));
      const ids = new Set([await cal.change(id, { title: `Edited ${id}` })]);
      if (second) await cal.change(id, { title: 'One' }, { occurrence: second });
      if (third) ids.add(await cal.change(id, { title: `Later ${id}` }, { occurrence: third, following: true }));
      if (list.length > 0) expect(await codesOf(cal.change(id, { date: '2031-06-03' }))).toEqual([]);

      const after = (await Promise.all([...ids].map(cal.text))).join('');
      const present = new Set(kept(after));
      expect(kept(text).filter((line) => !present.has(line))).toEqual([]);
    }
  });
});
