import { describe, expect, onTestFinished, test } from 'vitest';
import { event, task } from '../../support/dav/device.ts';
import { model } from '../../support/model.ts';

const PLAINLY = { isQuiet: false };
const bytes = (text: string) => Buffer.from(text);

/**
 * What every `Remote` promises. `open` gives a fresh place for one test, with an empty calendar:
 * - `remote`, and `url`, the address of that calendar;
 * - `other`, another client of it that uses none of the provider's code: `put(uid, text)`, `remove(uid)`, `titles()`.
 */
export function remoteContract(open, { isWritable, schedules, moves = true, checksTokens = true }) {
  async function setUp(...uids: string[]) {
    const { remote, url, other } = await open();
    onTestFinished(() => remote.close());
    for (const uid of uids) await other.put(uid, event(uid));
    const codec = await (await model()).store.codec();
    const calendar = (await remote.calendar(url)).remote;
    const fetch = async (members, from = url) => {
      const answers = [];
      await remote.fetch(from, members, codec, (one) => answers.push(one));
      return answers;
    };
    /** By UID, all that the calendar holds. */
    const items = async (of = calendar) => {
      const { members } = await remote.changes(of, null);
      const found = await fetch([...members.values()].filter(Boolean), of.url);
      return Object.fromEntries(found.map((one) => [one.item.uid, one]));
    };
    const at = (name = remote.naming.newName()) => ({ calendar: url, name });
    return { remote, calendar, other, codec, fetch, items, at };
  }

  test('it finds its calendars, and says what it can do', async () => {
    const { remote, calendar } = await setUp();
    const found = await remote.discover();
    expect(found.calendars).toContainEqual(calendar);
    expect(found.schedules).toBe(schedules);
    expect(calendar).toMatchObject({ readOnly: !isWritable, takesEvents: true, takesTasks: true });
    expect((await remote.calendars()).map((one) => one.remote)).toEqual(found.calendars);
    expect(await remote.calendar(new URL('../none/', `${calendar.url.replace(/\/$/, '')}/`).href)).toBeNull();
  });

  test.runIf(schedules)('it names the addresses that it sends for', async () => {
    const { remote } = await setUp();
    expect((await remote.scheduling()).addresses[0]).toMatch(/^\w+@example\.org$/);
  });

  test('without a token it lists everything, under the keys of the names', async () => {
    const { remote, calendar } = await setUp('a', 'b');
    const { isFull, members } = await remote.changes(calendar, null);
    expect([isFull, members.size]).toEqual([true, 2]);
    for (const [key, { name }] of members) expect(remote.naming.key(name)).toBe(key);
  });

  test('it fetches events and tasks, each with a text that says the same', async () => {
    const { other, codec, items } = await setUp('a');
    await other.put('b', task('b', 'Größe & <more>'));
    const { a, b } = await items();
    expect([a.item.isTask, b.item.isTask, b.item.main.title]).toEqual([false, true, 'Größe & <more>']);
    for (const { item, content } of [a, b])
      expect(codec.read(content)).toMatchObject({ uid: item.uid, main: { title: item.main.title } });
  });

  test('a token leads to what was added, changed and removed since', async () => {
    const { remote, calendar, other, fetch, items } = await setUp('a', 'b', 'c');
    const before = await items();
    const { syncToken } = await remote.changes(calendar, null);
    await other.put('a', event('a', 'A'));
    await other.remove('b');
    await other.put('d', event('d'));
    const { isFull, members } = await remote.changes(calendar, syncToken);
    const listed = (uid: string) => members.get(remote.naming.key(before[uid].name));
    expect(remote.naming.sameTag(listed('a').etag, before.a.etag)).toBe(false);
    expect(listed('b')).toBe(isFull ? undefined : null);
    // It may also list an item that has not changed.
    const titles = (await fetch([...members.values()].filter(Boolean))).map(({ item }) => item.main.title);
    expect(titles.sort()).toEqual(isFull || listed('c') ? ['A', 'c', 'd'] : ['A', 'd']);
    expect(!listed('c')?.etag || remote.naming.sameTag(listed('c').etag, before.c.etag)).toBe(true);
  });

  test('with the latest token there is no news', async () => {
    const { remote, calendar } = await setUp('a');
    const first = await remote.changes(calendar, null);
    const { isFull, members } = await remote.changes(calendar, first.syncToken);
    expect(isFull).toBe(first.syncToken === null);
    expect(members).toEqual(isFull ? first.members : new Map());
  });

  test('a token that it does not know leads to everything', async () => {
    const { remote, calendar } = await setUp('a', 'b');
    const { isFull, members } = await remote.changes(calendar, 'urn:example:expired');
    expect([isFull, members.size]).toEqual([checksTokens, 2]);
  });

  test('a calendar that has changed never has the tag that it had', async () => {
    const { remote, calendar, other } = await setUp('a');
    const tag = async () =>
      (await remote.calendars({ withTags: true })).find((one) => one.remote.url === calendar.url).ctag;
    const before = await tag();
    await other.put('a', event('a', 'A'));
    expect(before === null || before !== (await tag())).toBe(true);
  });

  test('an item that was removed is gone, and the others still come', async () => {
    const { remote, calendar, other, fetch, items } = await setUp('a', 'b');
    const { a, b } = await items();
    await other.remove('a');
    await remote.changes(calendar, null);
    const answers = await fetch([a, b].map(({ name }) => ({ name, etag: null })));
    expect(Object.fromEntries(answers.map(({ name, type }) => [name, type]))).toEqual({
      [a.name]: 'gone',
      [b.name]: 'found',
    });
  });

  test.skipIf(isWritable)('it refuses every write, and nothing changes', async () => {
    const { remote, calendar, other, items, at } = await setUp('a');
    const { name, etag } = (await items()).a;
    const answers = [
      await remote.create(at(), bytes(event('b')), PLAINLY),
      await remote.update(at(name), etag, bytes(event('a', 'A')), PLAINLY),
      await remote.delete(at(name), etag, PLAINLY),
      await remote.move(at(name), at()),
    ];
    expect(answers).toEqual(Array(4).fill({ type: 'rejected', reason: expect.any(String) }));
    expect(await remote.makeCalendar('club', { displayName: 'Club', color: null })).toBeNull();
    expect(await remote.relabel(calendar.url, { displayName: 'Club' })).toEqual(calendar);
    expect(await other.titles()).toEqual(['a']);
  });

  describe.runIf(isWritable)('writing', () => {
    test('a new item is found under the name that the answer gives', async () => {
      const { remote, other, fetch, at } = await setUp();
      const { type, name, etag } = await remote.create(at(), bytes(event('a')), PLAINLY);
      const [found] = await fetch([{ name, etag: null }]);
      expect([type, found.item.uid, await other.titles()]).toEqual(['done', 'a', ['a']]);
      expect(etag === null || remote.naming.sameTag(etag, found.etag)).toBe(true);
    });

    test('a creation that is repeated makes no second item', async () => {
      const { remote, other, at } = await setUp();
      const place = at();
      await remote.create(place, bytes(event('a')), PLAINLY);
      await remote.create(place, bytes(event('a')), PLAINLY);
      expect(await other.titles()).toEqual(['a']);
    });

    test('the version that was last seen can be changed, and deleted, twice if need be', async () => {
      const { remote, other, items, at } = await setUp('a', 'b');
      const { a, b } = await items();
      expect((await remote.update(at(a.name), a.etag, bytes(event('a', 'A')), PLAINLY)).type).toBe('done');
      expect((await remote.delete(at(b.name), b.etag, PLAINLY)).type).toBe('done');
      expect(await other.titles()).toEqual(['A']);
      expect((await remote.delete(at(b.name), b.etag, PLAINLY)).type).toMatch(/^(done|outdated)$/);
    });

    test('a version that someone has changed since is neither overwritten nor deleted', async () => {
      const { remote, other, items, at } = await setUp('a');
      const { name, etag } = (await items()).a;
      await other.put('a', event('a', 'theirs'));
      expect((await remote.update(at(name), etag, bytes(event('a', 'ours')), PLAINLY)).type).toBe('outdated');
      expect((await remote.delete(at(name), etag, PLAINLY)).type).toBe('outdated');
      expect(await other.titles()).toEqual(['theirs']);
    });

    test('a calendar is made and relabelled', async () => {
      const { remote } = await setUp();
      const made = await remote.makeCalendar('R&D', { displayName: 'R&D', color: '#123456' });
      expect(made).toMatchObject({ displayName: 'R&D', color: '#123456', readOnly: false });
      const after = await remote.relabel(made.url, { displayName: 'Research' });
      expect(after).toEqual({ ...made, displayName: 'Research' });
      expect((await remote.calendars()).map((one) => one.remote)).toContainEqual(after);
    });

    test('an item that is moved is in one calendar afterwards, also if the move is refused', async () => {
      const { remote, other, items, at } = await setUp('a');
      const club = await remote.makeCalendar('club', { displayName: 'Club', color: null });
      const written = await remote.move(at((await items()).a.name), { ...at(), calendar: club.url });
      expect(written.type).toBe(moves ? 'done' : 'rejected');
      expect([await other.titles(), (await items(club)).a?.name]).toEqual(
        moves ? [[], written.name] : [['a'], undefined],
      );
    });
  });
}
