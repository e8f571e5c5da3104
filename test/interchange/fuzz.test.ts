import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readCsv } from '../../src/interchange/csv/read-csv.ts';
import { readUserRows } from '../../src/interchange/csv/read-users.ts';
import { CsvWriter } from '../../src/interchange/csv/write-csv.ts';
import { readFiles, readNamed } from '../../src/interchange/files/read-files.ts';
import { fileText } from '../../src/interchange/files/source-file.ts';
import { icalCodec } from '../../src/interchange/ical/codec.ts';
import { importUsers } from '../../src/model/admin/add-users.ts';
import { entriesOf } from '../../src/model/item/item.ts';
import { pointOf } from '../../src/model/time/moment.ts';
import { importItems } from '../../src/model/transfer/import-items.ts';
import { PreconditionViolation, Violations } from '../../src/model/violation.ts';
import { derive } from '../../src/store/derive/derive.ts';
import { FUZZING, fuzz, mutants } from '../support/fuzz.ts';
import { fixture, imported } from './support/transfer.ts';

const RUNS = 150;

/** What an item says, without the text that it was read from. */
const meaning = ({ uid, isTask, main, overrides }) =>
  JSON.parse(JSON.stringify({ uid, isTask, main, overrides }, (key, value) => (key === 'source' ? undefined : value)));

/** What must survive being stored, however the file spelled it. Storing may add a stamp or a zone's definition. */
const essentials = (item) =>
  entriesOf(item).map(({ title, location, details, categories, start, end, duration, rules }) =>
    JSON.stringify([
      title,
      location,
      details,
      categories,
      [start, end].map((at) => at && pointOf(at)),
      duration,
      rules,
    ]),
  );

function asCsv(item, { zone }) {
  const writer = new CsvWriter(zone, false);
  const rows = writer.add(item);
  return writer.head() + rows;
}

/** A table cannot say all that an item can, so it is what was once read from one that must stay the same. */
function throughCsv(text: string, workspace) {
  const findings = [...readCsv(Buffer.from(text), workspace).findings()];
  expect(
    findings.filter(({ skip }) => skip),
    text,
  ).toEqual([]);
  return findings.flatMap(({ item }) => (item ? asCsv(item, workspace) : []));
}

async function orViolation(work: () => Promise<void>) {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof PreconditionViolation)) throw error;
    expect(error.message).not.toMatch(/undefined|NaN|\[object/);
  }
}

const SAMPLES = {
  iCalendar: async () => fixture('ics/every-field.ics'),
  'iCalendar with its own zone': async () => fixture('ics/zone-defined-only-by-the-file.ics'),
  'vCalendar 1.0': async () => fixture('ics/vcalendar-1-quoted-printable.ics'),
  'Outlook’s CSV': async () => fixture('csv/outlook-german.csv'),
  'a table that was typed': async () =>
    Buffer.from(
      'title,date,time,end time,duration,zone,repeat,reminders\nA,6-Mar,2:30 PM EST,,1h30,,weekly,15m\nB,46450,0.395833333,0.5,,UTC+2,,\nC,31.12.9999,23:00,,,,,',
    ),
  'our CSV': async (cal) => Buffer.from((await cal.exported('csv')).text),
  'our JSON': async (cal) => Buffer.from((await cal.exported('json')).text),
  'a list as JSON': async (cal) => Buffer.from(JSON.stringify(await cal.list())),
  vCards: async () => fixture('vcard/every-kind-of-date.vcf'),
  zip: async () =>
    zipSync({ 'a.ics': fixture('ics/until-in-utc.ics'), 'b.csv': fixture('csv/google.csv') }, { mtime: 1e12 }),
};

describe('a damaged file', FUZZING, () => {
  it.each(Object.keys(SAMPLES))(
    'of %s gives a clear error, or items that read the same once they are written',
    async (name) => {
      const cal = await imported(fixture('ics/every-field.ics'), { zone: 'Europe/Berlin' });
      const workspace = await cal.workspace();
      let stored = 0;
      const load = async (text: string) => {
        const violations = new Violations();
        const file = { name: 'file', isFound: false, content: () => Buffer.from(text, 'latin1') };
        const reading = await readFiles([file], { zone: workspace.zone, today: workspace.today }, violations);
        violations.check();
        for await (const { item } of reading.findings())
          if (item) expect(essentials(icalCodec.read(icalCodec.write(item)))).toEqual(essentials(item));
        const { changeSet } = await importItems(workspace, { reading, name, previewed: 20 });
        for (const { after } of changeSet.changes) {
          const { item, problem } = derive(after);
          expect(problem).toBeUndefined();
          expect(meaning(icalCodec.read(icalCodec.write(item)))).toEqual(meaning(item));
          for (const table of throughCsv(asCsv(item, workspace), workspace))
            expect(throughCsv(table, workspace)).toEqual([table]);
          stored++;
        }
      };
      const property = fc.asyncProperty(mutants(await SAMPLES[name](cal)), (text) => orViolation(() => load(text)));
      await fuzz(property, RUNS);
      expect(stored).toBeGreaterThan(0);
    },
  );

  it('of users gives a clear error, or accounts for each row', async () => {
    const workspace = await (await imported(fixture('ics/until-in-utc.ics'))).workspace();
    const load = async (text: string) => {
      const violations = new Violations();
      const read = async () => readUserRows(await fileText(Buffer.from(text, 'latin1')), []);
      const { rows } = violations.require(await readNamed({ name: 'file' }, read, violations));
      const { added, unchanged, skipped } = (await importUsers(workspace, rows, false)).result;
      expect(added.length + unchanged + skipped.length).toBe(rows.length);
      expect(added.filter(({ id }) => /^\.|[/\\\p{Cc}]/u.test(id))).toEqual([]);
    };
    const property = fc.asyncProperty(mutants(fixture('csv/users.csv')), (text) => orViolation(() => load(text)));
    await fuzz(property, RUNS);
  });
});
