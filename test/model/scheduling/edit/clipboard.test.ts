import { describe, expect, it } from 'vitest';
import { keepClipboard, pickUp, planPaste } from '../../../../src/model/scheduling/edit/clipboard.ts';
import { codesOf, diary } from '../../../support/diary.ts';

const AT = { title: 'Gym', date: '4 mar', time: '18:00' };

async function desk() {
  const cal = await diary();
  await cal.newCalendar('work');
  const take = async (mode, ids, scope = {}) => {
    const workspace = await cal.workspace();
    await keepClipboard(workspace, (await pickUp(workspace, mode, { ids, ...scope })).clipboard);
  };
  return { ...cal, take, paste: (input = {}) => cal.apply((workspace) => planPaste(workspace, input)) };
}

describe('cut and paste', () => {
  it('removes nothing until the paste, and keeps the id and later changes', async () => {
    const cal = await desk();
    const id = await cal.schedule('appointment', AT);
    await cal.take('cut', [id]);
    await cal.change(id, { title: 'Swim' });
    await cal.paste({ date: '1 apr', calendar: 'work' });
    expect(await cal.rows()).toMatchObject([
      { id, title: 'Swim', calendar: 'work', start: '2027-04-01T18:00:00+02:00' },
    ]);
  });

  it('keeps the distance between several, even where one takes another’s place', async () => {
    const cal = await desk();
    const ids = [
      await cal.schedule('appointment', { ...AT, date: '5 mar' }),
      await cal.schedule('appointment', AT),
      await cal.schedule('event', { title: 'Fair', date: '6 mar' }),
    ];
    await cal.take('cut', ids);
    await cal.paste({ date: '5 mar' });
    expect(await cal.lines()).toEqual(['03-05 18:00 Gym', '03-06 18:00 Gym', '03-07 Fair']);
  });

  it('moves one occurrence within its series, or out of it to another calendar', async () => {
    const cal = await desk();
    const id = await cal.schedule('appointment', { ...AT, repeat: 'weekly', count: '3' });
    await cal.take('cut', [id], { occurrence: '11 mar' });
    await cal.paste({ time: '7:00' });
    await cal.take('cut', [id], { occurrence: '18 mar' });
    await cal.paste({ calendar: 'work' });
    expect(await cal.lines()).toEqual(['03-04 18:00 Gym', '03-11 07:00 Gym', '03-18 18:00 Gym']);
    expect(await cal.rows()).toMatchObject([{ id }, { id }, { calendar: 'work', recurring: false }]);
  });

  it('needs something to paste that is still there', async () => {
    const cal = await desk();
    expect(await codesOf(cal.paste())).toEqual(['clipboard-empty']);
    const id = await cal.schedule('appointment', AT);
    await cal.take('cut', [id]);
    await cal.remove(id);
    expect(await codesOf(cal.paste({ date: 'x' }))).toEqual(['item-unknown', 'date-invalid']);
  });
});

describe('copy and paste', () => {
  it('makes a new item each time, but no duplicate, even after the original is gone', async () => {
    const cal = await desk();
    const id = await cal.schedule('appointment', AT);
    await cal.take('copy', [id]);
    expect(await codesOf(cal.paste())).toEqual(['already-scheduled']);
    await cal.remove(id);
    await cal.paste({ date: '5 mar' });
    await cal.paste({ date: '6 mar', time: '9:00' });
    expect(await cal.lines()).toEqual(['03-05 18:00 Gym', '03-06 09:00 Gym']);
    expect(new Set([id, ...(await cal.rows()).map((row) => row.id)]).size).toBe(3);
  });

  it('copies a series with its exceptions', async () => {
    const cal = await desk();
    const id = await cal.schedule('event', { title: 'Fair', date: '4 mar', repeat: 'daily', until: '6 mar' });
    await cal.remove(id, { occurrence: '5 mar' });
    await cal.take('copy', [id]);
    await cal.paste({ date: '10 apr' });
    expect(await cal.lines()).toEqual(['03-04 Fair', '03-06 Fair', '04-10 Fair', '04-12 Fair']);
  });

  it('puts a copied subtask under the copy of its parent', async () => {
    const cal = await desk();
    const parent = await cal.schedule('task', { title: 'Trip', date: '4 mar' });
    await cal.take('copy', [parent, await cal.schedule('task', { title: 'Pack', date: '3 mar', parent })]);
    await cal.paste({ date: '3 apr' });
    const [pack, trip] = await cal.rows('2027-04-01');
    expect(pack.parent).toBe(trip.id);
  });
});
