import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { calendar, fixture, imported, refusal } from '../support/transfer.ts';

const ICS = fixture('ics/one-bad-item-among-good.ics');

describe('a zip archive', () => {
  it('gives the items of every file in it, whatever their names', async () => {
    const cal = await imported(
      zipSync({
        'Takeout/Calendar/ann@example.org.ics': ICS,
        '../../outside.csv': [fixture('csv/google.csv'), { level: 0 }],
        'Takeout/archive_browser.html': Buffer.from('<html>'),
        '__MACOSX/._ann.ics': Buffer.from([0, 5]),
        'inner.zip': zipSync({ 'a.ics': ICS }),
      }),
    );
    expect(cal.result).toMatchObject({
      added: 5,
      skipped: [
        { file: 'Takeout/Calendar/ann@example.org.ics', line: 10 },
        { file: 'inner.zip', reason: expect.stringContaining('an archive within an archive') },
      ],
    });
    expect(cal.notices).toEqual(['Passed over 1 file of other kinds: "Takeout/archive_browser.html".']);
  });

  it('has a file with one wrong byte skipped, not misread', async () => {
    const zip = Buffer.from(zipSync({ 'a.ics': [ICS, { level: 0 }] }));
    zip.write('9', zip.indexOf('20270302') + 7);
    expect((await imported(zip)).result).toMatchObject({
      added: 0,
      skipped: [{ reason: 'it is damaged or cut short' }],
    });
  });

  it.each([
    ['is cut short', zipSync({ 'a.ics': ICS }).subarray(0, 100), 'file-invalid'],
    ['is a spreadsheet', zipSync({ '[Content_Types].xml': ICS }), 'format-unknown'],
    ['is empty', zipSync({}), 'file-empty'],
    ['has dates in doubt', zipSync({ 'a.csv': Buffer.from('title,date\nx,03/04/2027') }), 'date-ambiguous'],
  ])('that %s is refused', async (_, zip, code) => {
    expect(await refusal((await calendar()).load(zip))).toMatchObject([{ code }]);
  });
});
