import { describe, expect, it } from 'vitest';
import { readUserRows } from '../../../src/interchange/csv/read-users.ts';
import { fixture, imported } from '../support/transfer.ts';

describe('a file as people and programs save it', () => {
  it('keeps a JSON item that has NaN or a comma too many', async () => {
    const cal = await imported('[{"title":"a \\" NaN,]","start":"2027-03-04T09:00","durationMinutes":NaN,},]');
    expect(await cal.list()).toMatchObject([{ title: 'a " NaN,]', durationMinutes: 60 }]);
    expect(cal.notices).toEqual([expect.stringContaining('"NaN" is not a duration')]);
  });

  it('adds a JSON item with Windows line ends in its text just once', async () => {
    const text = '[{"uid":"a","title":"x","start":"2027-03-04","details":"a\\r\\nb"}]';
    expect(await (await imported(text)).load(text)).toMatchObject({ updated: 0, unchanged: 1 });
  });

  it('keeps a user whose name wraps or is padded', () => {
    const { rows } = readUserRows(Buffer.from('id,name,email\nmei,"Mei\nIto\0",mei@example.org'), []);
    expect(rows).toMatchObject([{ name: 'Mei Ito' }]);
  });

  it('keeps a birthday that is written in words, without its year', async () => {
    const cal = await imported('BEGIN:VCARD\nFN:Mei\nBDAY:6 March\nEND:VCARD');
    expect(await cal.list('2027-01-01', '2027-12-31')).toMatchObject([
      { title: "Mei's birthday", start: '2027-03-06' },
    ]);
  });

  it('is said to be no table if the flags of one are given', async () => {
    const cal = await imported(fixture('ics/until-in-utc.ics'), { map: ['title=2'], dateOrder: 'dmy' });
    expect(cal.notices).toEqual([/^--map had no/, /^--date-order had no/].map((words) => expect.stringMatching(words)));
  });
});
