import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { occurrenceJson } from '../../../src/format/occurrence/occurrence-json.ts';
import { planSchedule } from '../../../src/model/scheduling/schedule-item.ts';
import { codesOf, diary } from '../../support/diary.ts';
import { snapshot } from '../../support/scratch.ts';

const title = fc.string({ unit: 'grapheme', minLength: 1 }).map((text) => `x${text}`.trim());
const day = fc.integer({ min: 0, max: 200 }).map((days) => `+${days}d`);
const repeat = fc.constantFrom({}, { repeat: 'weekly', count: '3' }, { repeat: 'monthly', on: 'last-fri', count: '2' });
const valid = fc
  .tuple(
    fc.constantFrom('appointment', 'event', 'task'),
    title,
    day,
    fc.constantFrom('9:00', '23:30', '0:00'),
    repeat,
    fc.nat(),
  )
  .map(([kind, name, date, time, rule, serial]) => ({
    kind,
    input: {
      title: `${name} ${serial}`,
      date,
      time: kind === 'event' ? undefined : time,
      category: `c${serial % 3}`,
      ...rule,
    },
  }));
const FAULTS = [
  [{ title: ' ' }, 'title-empty'],
  [{ date: '2027-02-29' }, 'date-invalid'],
  [{ security: 'secret' }, 'security-invalid'],
  [{ priority: '-1' }, 'priority-invalid'],
  [{ remind: ['soon'] }, 'reminder-invalid'],
  [{ every: 'x', repeat: 'monthly' }, 'recurrence-invalid'],
  [{ calendar: 'none' }, 'calendar-unknown'],
];

describe('scheduling', () => {
  it('adds that item, and changes nothing else', async () => {
    const cal = await diary();
    const { zone } = await cal.workspace();
    const property = fc.asyncProperty(valid, async ({ kind, input }) => {
      const { 'users/ann/categories.json': _, ...files } = snapshot(cal.home);
      const before = await cal.rows();
      const { occurrence } = await cal.apply((workspace) => planSchedule(workspace, kind, input));
      const after = await cal.rows();
      const own = after.filter(({ id }) => id === occurrence.id);
      expect(after.filter((row) => !own.includes(row))).toEqual(before);
      expect(own).toHaveLength(Number(input.count ?? 1));
      expect(own[0]).toEqual({
        ...occurrenceJson(occurrence, zone),
        title: input.title,
        kind,
        category: input.category,
      });
      const { 'users/ann/categories.json': __, ...now } = snapshot(cal.home);
      expect(now).toMatchObject(files);
      expect(Object.keys(now)).toHaveLength(Object.keys(files).length + 1);
    });
    await fc.assert(property, { numRuns: 40 });
  });

  it('lists every violation, and then changes nothing', async () => {
    const cal = await diary();
    await cal.schedule('task', { title: 'Already there' });
    const before = snapshot(cal.home);
    const property = fc.asyncProperty(valid, fc.subarray(FAULTS, { minLength: 1 }), async ({ kind, input }, faults) => {
      const codes = await codesOf(cal.schedule(kind, Object.assign({}, input, ...faults.map(([fields]) => fields))));
      expect(codes.sort()).toEqual(faults.map(([, code]) => code).sort());
      expect(snapshot(cal.home)).toEqual(before);
    });
    await fc.assert(property);
  });
});
