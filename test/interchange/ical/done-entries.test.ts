import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { icalCodec } from '../../../src/interchange/ical/codec.ts';
import { diary } from '../../support/diary.ts';
import { vcalendar, vtodo } from '../../support/ics.ts';
import { planComplete, planReopen } from '../../support/tasks.ts';
import { unfold } from '../support/transfer.ts';

const todosIn = (text: string) => unfold(text).filter((line) => line === 'BEGIN:VTODO').length;
const DAYS = ['2 mar', '3 mar', '4 mar'];

describe('a changed occurrence of a task', () => {
  it('is no VTODO of its own once the series has passed it, and comes back whole on reopening', async () => {
    const change = fc.record({
      title: fc.constantFrom('Late', 'a, b; c\\n', '会議 🎉'),
      details: fc.constantFrom(undefined, 'one\nBEGIN:VTODO\ntwo'),
      zone: fc.constantFrom(undefined, 'Asia/Tokyo'),
      remind: fc.constantFrom(undefined, ['15m']),
    });
    const property = fc.asyncProperty(fc.shuffledSubarray(DAYS, { minLength: 1 }), change, async (days, fields) => {
      const cal = await diary();
      const id = await cal.schedule('task', {
        title: 'Pill',
        date: '2 mar',
        time: '18:00',
        repeat: 'daily',
        count: '4',
      });
      for (const occurrence of days) await cal.change(id, fields, { occurrence });
      const open = await cal.rows();
      for (const _ of DAYS) await cal.apply((workspace) => planComplete(workspace, { id }));
      const text = await cal.text(id);
      expect([todosIn(text), text.includes('RDATE')]).toEqual([1, false]);
      expect(Buffer.from(icalCodec.write(icalCodec.read(Buffer.from(text)))).toString()).toBe(text);
      const done = { completed: true, completedOn: '2027-03-01' };
      expect(await cal.rows()).toEqual(open.map((row, at) => (at < DAYS.length ? { ...row, ...done } : row)));
      await cal.apply((workspace) => planReopen(workspace, { id }));
      expect(await cal.rows()).toEqual(open);
      expect([todosIn(await cal.text(id)), (await cal.text(id)).includes('DONE')]).toEqual([1 + days.length, false]);
    });
    await fc.assert(property, { numRuns: 15 });
  });

  const SERIES = [
    'UID:t',
    'SUMMARY:Bill',
    'DTSTART;VALUE=DATE:20270115',
    'DUE;VALUE=DATE:20270115',
    'RRULE:FREQ=MONTHLY',
  ];

  it('stays a VTODO where another program wrote it so', () => {
    const own = ['RECURRENCE-ID;VALUE=DATE:20270115', 'DUE;VALUE=DATE:20270116', 'STATUS:COMPLETED'];
    const item = icalCodec.read(Buffer.from(vcalendar(vtodo(...SERIES), vtodo('UID:t', ...own))));
    expect(todosIn(Buffer.from(icalCodec.write(item)).toString())).toBe(2);
  });

  it('that cannot be read is kept through an edit', async () => {
    const cal = await diary();
    const id = await cal.put(vcalendar(vtodo(...SERIES, 'X-CALTOOL-DONE-AS:cut short')));
    await cal.change(id, { title: 'Rent' });
    expect(unfold(await cal.text(id))).toContain('X-CALTOOL-DONE-AS:cut short');
  });
});
