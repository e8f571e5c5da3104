import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { vcalendar, vevent } from '../../support/ics.ts';
import { program } from '../../support/program.ts';

const MEGABYTE = 1024 * 1024;
const START = 'DTSTART:20270304T090000Z';
const GOOD = vevent('UID:good', 'SUMMARY:Good', START);
const beside = (...lines: string[]) => vcalendar(vevent('UID:odd', START, ...lines), GOOD);

/** The program on this file. Past 512 MB of heap or a minute it is ended, and has no status. */
async function capped(content: string | Uint8Array, size?: number) {
  const cal = program({ NODE_OPTIONS: '--max-old-space-size=512' });
  writeFileSync(join(cal.dir, 'file'), content);
  if (size) truncateSync(join(cal.dir, 'file'), size);
  const { exitCode, stdout, stderr } = await cal.run(['file', 'import', 'file', '--json'], { timeout: 60_000 });
  expect([0, 1], stderr).toContain(exitCode);
  return { cal, ...JSON.parse(exitCode === 0 ? stdout : stderr) };
}

/** An archive of 8 MB of zeros, whose directory states another size. */
function zipStating(size: number) {
  const zip = Buffer.from(zipSync({ 'a.ics': new Uint8Array(8 * MEGABYTE) }));
  zip.writeUInt32LE(size, zip.lastIndexOf('PK\x01\x02') + 24);
  return zip;
}

describe('under a cap on memory and time', { timeout: 90_000 }, () => {
  it.each([
    ['is too large', () => capped('BEGIN:VCALENDAR', 1025 * MEGABYTE), 'limit of 1024 MB'],
    ['unpacks to too much', () => capped(zipStating(2000 * MEGABYTE)), 'unpacks to more than the limit of 1024 MB'],
    ['has too many components', () => capped('BEGIN:VTODO\n'.repeat(2_000_001)), 'limit of 2,000,000 components'],
    ['has too many rows', () => capped(`title,date\n${',\n'.repeat(2_000_000)}`), 'limit of 2,000,000 rows'],
    ['has too much outside its items', () => capped(vcalendar('A:b\n'.repeat(1001))), 'limit of 1,000 properties'],
  ])('a file that %s is refused', async (_, run, words) => {
    expect((await run()).errors).toMatchObject([{ code: 'file-too-large', message: expect.stringContaining(words) }]);
  });

  it('a packed file is not unpacked past the size that it states', async () => {
    expect((await capped(zipStating(100))).errors).toMatchObject([
      { code: 'item-skipped', message: expect.stringContaining('it is damaged or cut short') },
    ]);
  });

  it.each([
    ['32 MB', () => beside(`DESCRIPTION:${'x'.repeat(32 * MEGABYTE)}`)],
    ['32 MB', () => `title,date\n${'x'.repeat(33 * MEGABYTE)},2027-03-04\nGood,2027-03-04`],
    ['16 deep', () => beside('BEGIN:VALARM\n'.repeat(50_000))],
    [
      '16 deep',
      () => `[{"title":${'['.repeat(MEGABYTE)}${']'.repeat(MEGABYTE)}},{"title":"Good","start":"2027-03-04"}]`,
    ],
    ['100,000 lines', () => beside('A:b\n'.repeat(100_000))],
    ['100,000 dates', () => beside(`EXDATE:${'20270305,'.repeat(MEGABYTE)}`)],
    ['100,000 values', () => beside(`CATEGORIES:${'a,'.repeat(MEGABYTE)}`)],
    ['100 rules', () => beside('RRULE:FREQ=DAILY\n'.repeat(101))],
  ])('an item past the limit of %s is skipped, and the next imports', async (limit, content) => {
    expect(await capped(content())).toMatchObject({ added: 1, skipped: [{ reason: expect.stringContaining(limit) }] });
  });

  it('long parameters, unclosed ones and long lists are read', async () => {
    const lines = [
      `X-A;B=${'c'.repeat(8 * MEGABYTE)}:d`,
      `X-B;B=${' '.repeat(MEGABYTE)}`,
      `X-C;B=${'"a'.repeat(MEGABYTE)}`,
    ];
    expect(await capped(beside(...lines, `CATEGORIES:${'c'.repeat(8 * MEGABYTE)}`))).toMatchObject({ added: 2 });
  });

  it('a rule of every second, or of no day at all, neither hangs a view nor hides the rest', async () => {
    const rules = [
      'FREQ=SECONDLY',
      'FREQ=SECONDLY;BYMONTH=2;BYMONTHDAY=30',
      'FREQ=YEARLY;BYDAY=1MO;BYSETPOS=2;COUNT=9',
    ];
    const series = rules.map((rule) => vevent(`UID:${rule}`, 'DTSTART:19700101T000000Z', `RRULE:${rule}`));
    const { cal } = await capped(vcalendar(...series, GOOD));
    const { stdout, stderr } = await cal.run(['view', 'list', '--json'], { timeout: 60_000 });
    expect(JSON.parse(stdout).filter(({ truncated }) => !truncated)).toMatchObject([{ title: 'Good' }]);
    expect(stderr).toContain('repeats too often');
  });
});
