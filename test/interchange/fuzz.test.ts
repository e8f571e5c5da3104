import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readUserRows } from '../../src/interchange/csv/read-users.ts';
import { CsvWriter } from '../../src/interchange/csv/write-csv.ts';
import { fileText } from '../../src/interchange/files/file-text.ts';
import { readFiles, readNamed } from '../../src/interchange/files/read-files.ts';
import { importUsers } from '../../src/model/admin/users/import-users.ts';
import { importItems } from '../../src/model/transfer/import-items.ts';
import { PreconditionViolation, Violations } from '../../src/model/violation.ts';
import { derive } from '../../src/store/derive/derive.ts';
import { fixture, imported } from './support/transfer.ts';

const RUNS = Number(process.env.FUZZ_RUNS ?? 150);
// biome-ignore format: a table
const TOKENS = [
  '\r\n', '\n ', '\r', '"', ',', ';', ':', '=', '\\', '\0', '\x1b[2J', '\xff\xfe', '{', '[', ']', '}', '-', 'Z', '0', '99999999999',
  '0001', '9999', '99991231', '00010101', '24:00', 'null', '__proto__', 'constructor', '\r\nBEGIN:VEVENT\r\n', '\r\nEND:VEVENT\r\n',
  '\r\nBEGIN:VALARM\r\n', '\r\nEND:VCALENDAR\r\n', '\r\nRRULE:FREQ=SECONDLY\r\n', ';BYSETPOS=-1', ';VALUE=DATE', ';TZID=Pacific/Apia',
  ';RANGE=THISANDFUTURE', ';ENCODING=QUOTED-PRINTABLE', '=0D=0AEND:VEVENT', '\r\nDURATION:-P9999999W\r\n', '\r\nUID:other\r\n',
];
const place = fc.integer({ min: 0, max: 1e6 }).map((number) => (number * 7919) % 1_000_003);
const mutation = fc.oneof(
  fc.tuple(place, fc.nat(8), fc.constantFrom(...TOKENS)),
  fc.tuple(
    place,
    fc.nat(1),
    fc.nat(255).map((code) => String.fromCharCode(code)),
  ),
  fc.tuple(place, fc.constant(1), fc.nat(9).map(String)),
  fc.tuple(place, fc.nat(200), fc.constant('')),
  fc.tuple(place, fc.constant(0), place),
);

/** The sample with pieces cut out, overwritten, or copied from elsewhere in it. */
const mutants = (sample: Uint8Array) =>
  fc.array(mutation, { minLength: 1, maxLength: 5 }).map((mutations) => {
    let text = Buffer.from(sample).toString('latin1');
    for (const [where, cut, piece] of mutations) {
      const at = where % (text.length + 1);
      const put = typeof piece === 'string' ? piece : text.slice(piece % (text.length + 1)).slice(0, 60);
      text = text.slice(0, at) + put + text.slice(at + cut);
    }
    return text;
  });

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
  'our CSV': async (cal) => Buffer.from((await cal.exported('csv')).text),
  'our JSON': async (cal) => Buffer.from((await cal.exported('json')).text),
  'a list as JSON': async (cal) => Buffer.from(JSON.stringify(await cal.list())),
  vCards: async () => fixture('vcard/every-kind-of-date.vcf'),
  zip: async () =>
    zipSync({ 'a.ics': fixture('ics/until-in-utc.ics'), 'b.csv': fixture('csv/google.csv') }, { mtime: 1e12 }),
};

describe('a damaged file', { timeout: 120 * RUNS + 30_000 }, () => {
  it.each(Object.keys(SAMPLES))('of %s gives a clear error, or items that can be stored and exported', async (name) => {
    const cal = await imported(fixture('ics/every-field.ics'), { zone: 'Europe/Berlin' });
    const workspace = await cal.workspace();
    let stored = 0;
    const load = async (text: string) => {
      const violations = new Violations();
      const file = { name: 'file', isFound: false, content: () => Buffer.from(text, 'latin1') };
      const reading = await readFiles([file], { zone: workspace.zone }, violations);
      violations.check();
      const { changeSet } = await importItems(workspace, { reading, name, previewed: 20 });
      for (const { after } of changeSet.changes) {
        const { item, problem } = derive(after);
        expect(problem).toBeUndefined();
        new CsvWriter(workspace.zone, false).add(item);
        stored++;
      }
    };
    const property = fc.asyncProperty(mutants(await SAMPLES[name](cal)), (text) => orViolation(() => load(text)));
    await fc.assert(property, { numRuns: RUNS, endOnFailure: true });
    expect(stored).toBeGreaterThan(0);
  });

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
    await fc.assert(property, { numRuns: RUNS, endOnFailure: true });
  });
});
