import { describe, expect, it } from 'vitest';
import { calendar, fixture, imported, refusal } from '../support/transfer.ts';

const original = () => imported(fixture('ics/every-field.ics'), { zone: 'Europe/Berlin' });

describe('JSON', () => {
  it('from our export imports again without loss, in any zone', async () => {
    const first = await original();
    const second = await imported((await first.exported('json')).text, { zone: 'Asia/Tokyo' });
    expect((await second.exported()).text).toBe((await first.exported()).text);
    expect(second.notices).toEqual([]);
  });

  it('from a list imports as its occurrences, once', async () => {
    const rows = await (await original()).list();
    const cal = await imported(JSON.stringify(rows, null, 2), { zone: 'Europe/Berlin' });
    const shown = (all) => all.map(({ id, ref, uid, occurrence, recurring, parent, ...rest }) => rest);
    expect(shown(await cal.list())).toEqual(shown(rows));
    expect(await cal.load(rows.map((row) => JSON.stringify(row)).join('\n'))).toMatchObject({ added: 0, updated: 0 });
  });

  it('whose fields were edited beside its iCalendar is not taken in silence', async () => {
    const { text } = await (await original()).exported('json');
    const cal = await imported(text.replace('"title":"Book fair"', '"title":"Wine fair"'));
    expect(cal.notices).toEqual([expect.stringMatching(/"Wine fair" on line \d differ from its "ical"/)]);
  });

  it('below a comment is still read as JSON', async () => {
    const { result } = await imported('// Ours, exported\n[{"title":"x","start":"2027-03-04"}]', { name: 'a.json' });
    expect(result).toMatchObject({ added: 1 });
  });

  it.each([
    '[{"foo": 1}]',
    '{"kind":"calendar#events","items":[{"summary":"x"}]}',
    '[{"id":1,"title":"A post","body":"text"}]',
    '["vcalendar",[],[]]',
    '[1, 2, 3]',
    '{}',
  ])('of another program, as %s, is refused', async (text) => {
    expect(await refusal((await calendar()).load(text))).toMatchObject([{ code: 'format-unknown' }]);
  });

  it('keeps or names each value of an item that was written by hand', async () => {
    const row = {
      title: 'x',
      start: '2027-03-04T09:00',
      end: 'late',
      homepage: 'u',
      categories: 'work',
      reminders: ['1h'],
    };
    const cal = await imported(JSON.stringify({ ...row, attendees: ['eve@example.org'], ical: 'damaged' }));
    expect(await cal.list()).toMatchObject([{ categories: ['work'], attendees: [{ email: 'eve@example.org' }] }]);
    expect((await cal.exported()).text).toContain('TRIGGER:-PT1H');
    expect(cal.notices).toEqual(
      ['the field "homepage"', '"ical" cannot be read', '"late" is not a date'].map((words) =>
        expect.stringContaining(words),
      ),
    );
  });

  it('has each bad value listed by its line', async () => {
    const good = '{"title":"Good","start":"2027-03-04"}';
    const lines = [`[${good},`, '{"title":"Cut', '{"name":1},', '7,', '{"title":"x","ical":"no"},', `${good}]`];
    const { result } = await imported(lines.join('\n'));
    expect([result.added, result.skipped.map(({ line }) => line)]).toEqual([2, [2, 3, 4, 5]]);
  });
});
