import { describe, expect, it } from 'vitest';
import { planSetOption } from '../../../src/model/admin/set-options.ts';
import { calendarRecord, createCalendar } from '../../../src/model/calendar/calendar-changes.ts';
import { Draft } from '../../../src/model/storage/draft.ts';
import { anyRecord, readRecord } from '../../../src/model/storage/records.ts';
import { codesOf } from '../../support/diary.ts';
import { undoable } from '../../support/history.ts';
import { AS_BOB, addBobAndRoom } from '../../support/second-user.ts';

const commit = (cal, fill, role = 'do') =>
  cal.apply(async (now) => {
    const draft = await Draft.begin(now);
    await fill(draft);
    return draft.plan('Sync', null, role);
  });

describe('a history', () => {
  it('drops what was undone once something new is done', async () => {
    const cal = await undoable();
    await cal.appoint('First');
    await cal.appoint('Second');
    await cal.undo();
    await cal.appoint('Third');
    expect(await cal.states()).toEqual(['done', 'dropped', 'done']);
    expect(await codesOf(cal.redo())).toEqual(['nothing-to-redo']);
    expect((await cal.undo()).next.label).toBe('Schedule "First"');
  });

  it('is each user’s own', async () => {
    const cal = await undoable();
    await addBobAndRoom(cal);
    await cal.appoint('Ann’s');
    await cal.appoint('Bob’s', {}, AS_BOB);
    expect((await cal.undo()).step.label).toBe('Schedule "Ann’s"');
    await cal.appoint('Bob’s second', {}, AS_BOB);
    expect(await cal.states(AS_BOB)).toEqual(['done', 'done']);
    expect((await cal.redo()).step.label).toBe('Schedule "Ann’s"');
  });

  it('takes back one user’s option, and keeps what another set later in the same file', async () => {
    const cal = await undoable();
    await addBobAndRoom(cal);
    await cal.apply((now) => planSetOption(now, 'user', 'clock', '12'));
    await cal.apply((now) => planSetOption(now, 'user', 'clock', '24'), AS_BOB);
    await cal.undo();
    expect(await readRecord(cal.store, anyRecord('config'))).toEqual({ users: { bob: { clock: '24' } } });
  });
});

describe('bookkeeping', () => {
  const WORK = { owner: 'ann', name: 'work' };

  it('is not reversed', async () => {
    const cal = await undoable();
    await commit(cal, async (draft) => {
      await draft.setRecord(anyRecord('users/ann/notes'), ['a']);
      await draft.setRecord(anyRecord('users/ann/state'), { token: 1 }, { bookkeeping: true });
    });
    await cal.undo();
    expect(await readRecord(cal.store, anyRecord('users/ann/notes'))).toBeNull();
    expect(await readRecord(cal.store, anyRecord('users/ann/state'))).toEqual({ token: 1 });
  });

  it('goes and comes back with the calendar that it is about', async () => {
    const cal = await undoable();
    const [state, later] = [calendarRecord(WORK, 'state'), calendarRecord(WORK, 'later')];
    await commit(cal, async (draft) => {
      await createCalendar(draft, WORK, {}, 'open');
      await draft.setRecord(anyRecord(state), { token: 1 }, { bookkeeping: true });
    });
    const goOn = async (draft) => {
      for (const key of [state, later]) await draft.setRecord(anyRecord(key), { token: 2 }, { bookkeeping: true });
    };
    await commit(cal, goOn, 'unlisted');
    await cal.undo();
    expect(await cal.store.recordKeys('users/ann/calendars')).toEqual([]);
    await cal.redo();
    expect(await readRecord(cal.store, anyRecord(state))).toEqual({ token: 1 });
  });
});
