import { describe, expect, it } from 'vitest';
import { planAdd } from '../../../src/model/scheduling/add-phrase.ts';
import { diary } from '../../support/diary.ts';

describe('a reminder in the words', () => {
  it.each([
    [['1h'], [60], 1],
    [['none'], [], 1],
    [[], [15], 0],
    [['15m', '1h'], [15, 60], 0],
  ])('beside the reminders %j gives %j, and is named if it is left out', async (remind, minutes, named) => {
    const { apply, notices } = await diary();
    const detail = await apply((now) =>
      planAdd(now, { text: 'Call fri 15:00 remind me 15m before', fields: { remind } }),
    );
    expect(detail.reminders.map(({ minutesBefore }) => minutesBefore)).toEqual(minutes);
    expect(notices).toEqual(Array(named).fill(expect.stringContaining('Left out the reminder "15m"')));
  });
});

describe('the days of a series', () => {
  it.each([
    ['weekdays', 'fri,sat', 1],
    ['Weekdays', 'sun-tue', 1],
    ['weekdays', 'mon,fri', 0],
    ['weekly', 'fri,sat', 0],
  ])('that repeats %s on %s get a notice only if one is left out', async (repeat, on, named) => {
    const { schedule, change, notices } = await diary();
    await schedule('event', { title: 'Fair', date: 'fri', repeat, on });
    await change(await schedule('event', { title: 'Market', date: 'fri' }), { repeat, on });
    expect(notices).toEqual(Array(2 * named).fill(expect.stringContaining(`the weekend in "${on}" is left out`)));
  });
});
