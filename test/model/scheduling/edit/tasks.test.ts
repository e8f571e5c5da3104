import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { codesOf, diary } from '../../../support/diary.ts';
import { vcalendar, vtodo } from '../../../support/ics.ts';
import { planComplete, planReopen } from '../../../support/tasks.ts';

async function tasks() {
  const cal = await diary();
  return {
    ...cal,
    complete: (id, more = {}) => cal.apply((workspace) => planComplete(workspace, { id, ...more })),
    reopen: (id, more = {}) => cal.apply((workspace) => planReopen(workspace, { id, ...more })),
    /** The file, apart from its version. */
    said: async (id) =>
      (await cal.text(id))
        .split('\r\n')
        .filter((line) => !/^(SEQUENCE|DTSTAMP|LAST-MODIFIED)/.test(line))
        .sort(),
  };
}

describe('completing a task', () => {
  it('records the day, which can be set and cleared', async () => {
    const cal = await tasks();
    const id = await cal.schedule('task', { title: 'Tidy', date: 'fri' });
    const state = async () => (await cal.rows()).map(({ completed, completedOn }) => [completed, completedOn])[0];
    await cal.complete(id);
    expect(await state()).toEqual([true, '2027-03-01']);
    await cal.complete(id, { completedOn: 'fri' });
    expect(await state()).toEqual([true, '2027-02-26']);
    await cal.complete(id, { completedOn: 'none' });
    expect(await state()).toEqual([true, null]);
    await cal.reopen(id);
    expect(await state()).toEqual([false, null]);
  });

  it('works without a due date, and only on tasks', async () => {
    const cal = await tasks();
    expect((await cal.complete(await cal.schedule('task', { title: 'Tidy' }))).detail.occurrence.completed).toBe(true);
    const event = await cal.schedule('event', { title: 'Fair', date: 'fri' });
    expect(await codesOf(cal.complete(event, { completedOn: 'x' }))).toEqual(['date-invalid', 'not-a-task']);
  });
});

describe('completing a repeating task', () => {
  it('leaves the next open, as a plain date that is as long after its start', async () => {
    const cal = await tasks();
    const lines = [
      'UID:t',
      'SUMMARY:Bill',
      'DTSTART;VALUE=DATE:20270110',
      'DUE;VALUE=DATE:20270115',
      'RRULE:FREQ=MONTHLY',
    ];
    const id = await cal.put(vcalendar(vtodo(...lines)));
    await cal.complete(id);
    expect(await cal.lines('2027-01-01', '2027-03-31')).toEqual(['01-15 Bill ✓', '02-15 Bill', '03-15 Bill']);
    expect(await cal.said(id)).toEqual(
      expect.arrayContaining(['DTSTART;VALUE=DATE:20270210', 'DUE;VALUE=DATE:20270215']),
    );
  });

  it('keeps what is done on its day when the rest moves or is renamed', async () => {
    const cal = await tasks();
    const id = await cal.schedule('task', { title: 'Bins', date: '2 mar', repeat: 'weekly', count: '3' });
    await cal.complete(id);
    await cal.change(id, { date: '11 mar', title: 'Paper' });
    expect(await cal.lines()).toEqual(['03-02 Paper ✓', '03-11 Paper', '03-18 Paper']);
    expect((await cal.text(id)).match(/BEGIN:VTODO/g)).toHaveLength(1);
  });

  it('goes on when a finished series is made longer', async () => {
    const cal = await tasks();
    const id = await cal.schedule('task', { title: 'Bins', date: '2 mar', repeat: 'daily', count: '2' });
    await cal.complete(id, { occurrence: '2 mar', following: true });
    expect(await cal.said(id)).toContain('STATUS:COMPLETED');
    await cal.change(id, { until: '4 mar' });
    expect(await cal.lines()).toEqual(['03-02 Bins ✓', '03-03 Bins ✓', '03-04 Bins']);
  });

  it('changes that occurrence alone, stays one VTODO, and is reversed by reopening in any order', async () => {
    const cal = await tasks();
    const rule = fc.constantFrom(
      { repeat: 'daily', count: '4' },
      { repeat: 'weekly', on: 'tue,sun', until: '4 apr' },
      { repeat: 'monthly', on: 'last', count: '4' },
    );
    const order = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 1 });
    const property = fc.asyncProperty(
      rule,
      fc.constantFrom(undefined, '2:30', '18:00'),
      order,
      fc.boolean(),
      async (flags, time, picks, backwards) => {
        const id = await cal.schedule('task', { title: 'Chore', date: '26 mar', time, remind: ['1h'], ...flags });
        const [original, rows] = [await cal.said(id), await cal.rows()];
        const done = new Set();
        const steps = [...picks, ...(backwards ? picks.toReversed() : picks)];
        for (const row of steps.map((pick) => rows[pick]).filter(Boolean)) {
          const isDone = !done.delete(row) && Boolean(done.add(row));
          await (isDone ? cal.complete : cal.reopen)(id, { occurrence: row.occurrence });
          expect(await cal.rows()).toEqual(
            rows.map((one) => (done.has(one) ? { ...one, completed: true, completedOn: '2027-03-01' } : one)),
          );
          expect((await cal.text(id)).match(/BEGIN:VTODO/g)).toHaveLength(1);
        }
        expect((await cal.said(id)).filter((line) => line !== 'STATUS:NEEDS-ACTION')).toEqual(original);
        await cal.remove(id);
      },
    );
    await fc.assert(property, { endOnFailure: true, numRuns: Number(process.env.PROPERTY_RUNS ?? 50) });
  });

  it('is taken back by reopening: one occurrence if it is named, and otherwise the whole series', async () => {
    const cal = await tasks();
    const id = await cal.schedule('task', { title: 'Bins', date: '2 mar', repeat: 'daily' });
    const before = await cal.said(id);
    for (const occurrence of [undefined, undefined, undefined, '9 mar']) await cal.complete(id, { occurrence });
    await cal.reopen(id, { occurrence: '4 mar' });
    expect(await cal.lines('2027-03-01', '2027-03-04')).toEqual(['03-02 Bins ✓', '03-03 Bins ✓', '03-04 Bins']);
    expect((await cal.reopen(id)).detail.occurrence.completed).toBe(false);
    expect(await cal.said(id)).toEqual(before);
    expect(cal.notices).toEqual(['All 3 completed occurrences are open again. --occurrence reopens just one.']);
    expect(await codesOf(cal.complete(id, { occurrence: '5 mar', following: true }))).toEqual(['too-many-occurrences']);
  });
});

describe('reopening a whole series', () => {
  it('gives a finished series its count back, and keeps what an occurrence has of its own', async () => {
    const cal = await tasks();
    const id = await cal.schedule('task', { title: 'Pill', date: '2 mar', repeat: 'daily', count: '3' });
    await cal.change(id, { title: 'Half a pill' }, { occurrence: '3 mar' });
    for (let turn = 0; turn < 3; turn++) await cal.complete(id);
    await cal.reopen(id);
    expect(await cal.lines()).toEqual(['03-02 Pill', '03-03 Half a pill', '03-04 Pill']);
    expect(await cal.said(id)).toContain('RRULE:FREQ=DAILY;COUNT=3');
  });

  it('works on one that another program completed at once', async () => {
    const cal = await tasks();
    const lines = ['UID:t', 'SUMMARY:Bill', 'DUE;VALUE=DATE:20270115', 'RRULE:FREQ=MONTHLY', 'STATUS:COMPLETED'];
    await cal.reopen(await cal.put(vcalendar(vtodo(...lines))));
    expect(await cal.lines('2027-01-01', '2027-02-28')).toEqual(['01-15 Bill', '02-15 Bill']);
  });
});

describe('deleting a task', () => {
  it('says that its subtasks stay', async () => {
    const cal = await tasks();
    const parent = await cal.schedule('task', { title: 'Move' });
    await cal.schedule('task', { title: 'Pack', date: 'fri', parent });
    await cal.remove(parent);
    expect([await cal.lines(), cal.notices]).toEqual([['03-05 Pack'], ['1 subtask of "Move" will stay.']]);
  });
});
