import { expect, it, onTestFinished, vi } from 'vitest';
import { changeSet, eventFile, fileChange, newCalendar, recordChange, titles, WORK } from '../../support/changes.ts';

const text = (content) => content && Buffer.from(content).toString();
const refusal = (code: string) => ({ violations: expect.arrayContaining([expect.objectContaining({ code })]) });

export function writingContract(open) {
  it('makes a calendar, its items and a record in one change', async () => {
    const store = await open();
    const calendar = newCalendar(WORK, {
      displayName: 'Work 会議',
      color: '#112233',
      readOnly: true,
      properties: { order: '2' },
    });
    await store.commit(
      changeSet([fileChange('a.ics', null, eventFile('a')), calendar, recordChange('users/ann/x/y', null, '1')]),
    );
    expect(await store.calendars()).toEqual([{ ...WORK, settings: calendar.after }]);
    expect(await store.calendars('bob')).toEqual([]);
    expect(await titles(store)).toEqual(['a']);
    expect(text(await store.record('users/ann/x/y'))).toBe('1');
    expect([
      await store.recordKeys('users/ann'),
      await store.recordKeys(''),
      await store.recordKeys('users/an'),
    ]).toEqual([['users/ann/x/y'], ['users/ann/x/y'], []]);
  });

  it('changes nothing if one thing is no longer as it was read', async () => {
    const store = await open();
    await store.commit(changeSet([newCalendar(), fileChange('a.ics', null, eventFile('a', 'theirs'))]));
    const late = [
      fileChange('b.ics', null, eventFile('b')),
      fileChange('a.ics', eventFile('a'), eventFile('a', 'ours')),
      recordChange('directory', null, '{}'),
    ];
    await expect(store.commit(changeSet(late))).rejects.toMatchObject(refusal('changed-meanwhile'));
    expect(await titles(store)).toEqual(['theirs']);
    expect(await store.record('directory')).toBeNull();
    expect(await store.history()).toHaveLength(1);
  });

  it('accepts a change whose thing is already as it leaves it', async () => {
    const store = await open();
    await store.commit(changeSet([recordChange('directory', null, '1')]));
    await store.commit(changeSet([recordChange('directory', null, '1')]));
    expect(await store.history()).toHaveLength(2);
  });

  it('removes a calendar only with every one of its items', async () => {
    const store = await open();
    const made = newCalendar();
    await store.commit(changeSet([made, fileChange('a.ics', null, eventFile('a'))]));
    const removal = { ...made, before: made.after, after: null };
    await expect(store.commit(changeSet([removal]))).rejects.toMatchObject(refusal('changed-meanwhile'));
    await store.commit(changeSet([removal, fileChange('a.ics', eventFile('a'), null)]));
    expect([await store.calendars(), await titles(store)]).toEqual([[], []]);
  });

  it('refuses an item for a calendar that is not there', async () => {
    const store = await open();
    await expect(store.commit(changeSet([fileChange('a.ics', null, eventFile('a'))]))).rejects.toMatchObject(
      refusal('calendar-unknown'),
    );
  });

  it.each([
    fileChange('../../out.ics', null, 'x'),
    fileChange('.hidden.ics', null, 'x'),
    recordChange('users/../../out', null, '1'),
    newCalendar({ owner: '..', name: 'out' }),
    newCalendar({ owner: 'ann', name: 'a/../../out' }),
  ])('refuses a name that is not one step of a path (%#)', async (change) => {
    const store = await open();
    await expect(store.commit(changeSet([newCalendar(), change]))).rejects.toMatchObject(refusal('name-invalid'));
    expect(await store.calendars()).toEqual([]);
  });

  it('keeps each listed change set, with its bytes as they were', async () => {
    const store = await open();
    const odd = { ...fileChange('a.ics', null, ''), after: Buffer.from([0xff, 0x00, 0x0a]) };
    await store.commit(changeSet([newCalendar()], { role: 'unlisted' }));
    await store.commit(
      changeSet([odd, { ...recordChange('directory', null, '1'), bookkeeping: true }], { label: 'First' }),
    );
    await store.commit(
      changeSet([recordChange('directory', '1', null)], { label: 'Second', role: 'undo', target: 7, user: 'bob' }),
    );
    const history = await store.history();
    expect(history).toMatchObject([
      { label: 'First', items: 1, at: 1_800_000_000 },
      { label: 'Second', role: 'undo', target: 7, user: 'bob', items: 0 },
    ]);
    const { changes } = await store.changeSet(history[0].number);
    expect([...changes[0].after]).toEqual([0xff, 0x00, 0x0a]);
    expect(changes[1]).toMatchObject({ key: 'directory', before: null, bookkeeping: true });
    expect(await store.changeSet(history[1].number + 1)).toBeNull();
  });

  it('lets one exclusive piece of work run at a time, also after one fails', async () => {
    const store = await open();
    const count = () =>
      store.exclusive('everything', async (held) => {
        const before = text(await held.record('shared/count'));
        await held.commit(changeSet([recordChange('shared/count', before, String(Number(before) + 1))]));
      });
    await expect(store.exclusive('everything', () => Promise.reject(new Error('no')))).rejects.toThrow('no');
    await Promise.all(Array.from({ length: 10 }, count));
    expect(text(await store.record('shared/count'))).toBe('10');
  });

  it('keeps memos and secrets out of the history and the records', async () => {
    const store = await open();
    await store.setMemo('ann', 'view', 'month');
    await store.setSecret('passwords/ann', 'hash');
    expect([
      await store.memo('ann', 'view'),
      await store.memo('bob', 'view'),
      await store.secret('passwords/ann'),
    ]).toEqual(['month', null, 'hash']);
    expect([await store.history(), await store.recordKeys('')]).toEqual([[], []]);
    expect(await store.secretKeys()).toEqual(['passwords/ann']);
    await store.setSecret('passwords/ann', null);
    expect(await store.secret('passwords/ann')).toBeNull();
  });

  it('tells a watcher of a change, also in a calendar that is new since it began', async () => {
    const store = await open();
    await store.commit(changeSet([recordChange('directory', null, '{}')]));
    const onChange = vi.fn();
    onTestFinished(await store.watch(onChange));
    for (const change of [newCalendar(), fileChange('a.ics', null, eventFile('a'))]) {
      onChange.mockClear();
      await store.commit(changeSet([change]));
      await vi.waitFor(() => expect(onChange).toHaveBeenCalled(), 20_000);
    }
  });
}
