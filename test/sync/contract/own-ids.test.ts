import { randomUUID } from 'node:crypto';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Failure } from '../../../src/model/failure.ts';
import { discover, planConnect } from '../../../src/sync/accounts/connect.ts';
import { PROVIDERS } from '../../../src/sync/remote.ts';
import { changesOf, device, event } from '../../support/dav/device.ts';
import { remoteContract } from './contract.ts';

/** A service in memory that ignores the names which are proposed, and gives each item an id of its own. */
function service() {
  const calendars = new Map();
  const proposed = new Set<string>();
  let clock = 0;
  const itemsIn = (url: string) => calendars.get(url).items;
  const listed = (url: string) => (calendars.has(url) ? { remote: calendars.get(url).remote, ctag: null } : null);
  const write = (url: string, name: string, content: Buffer | null) => {
    const etag = String(++clock);
    itemsIn(url).set(name, { name, etag, content });
    return { type: 'done', name, etag };
  };
  // An id is opaque, so what looks like an escape in it is none.
  const add = (url: string, content: Buffer) => write(url, `AAMk%41/${clock}=`, content);
  const outdated = { type: 'outdated', reason: 'it has changed' };
  const replace = async ({ calendar, name }, etag: string, content: Buffer | null) =>
    itemsIn(calendar).get(name)?.etag === etag ? write(calendar, name, content) : outdated;
  const makeCalendar = (name: string, label) => {
    const url = `https://service.test/calendars/${calendars.size}`;
    const remote = {
      url,
      displayName: name,
      color: null,
      readOnly: false,
      takesEvents: true,
      takesTasks: true,
      ...label,
    };
    calendars.set(url, { remote, items: new Map() });
    return remote;
  };
  const remote = {
    naming: { key: (name) => name, sameTag: (a, b) => a !== null && a === b, newName: randomUUID },
    discover: async () => ({ calendars: [...calendars.values()].map((one) => one.remote), schedules: false }),
    calendars: async () => [...calendars.keys()].map(listed),
    calendar: async (url) => listed(url),
    async changes({ url }, token) {
      const since = Number(token) || 0;
      const news = [...itemsIn(url).values()].filter(({ etag, content }) => (since ? Number(etag) > since : content));
      const members = new Map(news.map(({ name, etag, content }) => [name, content && { name, etag }]));
      return { isFull: since === 0, members, syncToken: String(clock) };
    },
    async fetch(url, members, codec, receive) {
      for (const { name } of members) {
        const one = itemsIn(url).get(name);
        receive(one?.content ? { type: 'found', ...one, item: codec.read(one.content) } : { type: 'gone', name });
      }
    },
    async create({ calendar, name }, content) {
      if (proposed.has(name)) return outdated;
      proposed.add(name);
      return add(calendar, content);
    },
    update: replace,
    delete: (place, etag) => replace(place, etag, null),
    async move(from, to) {
      const { content } = itemsIn(from.calendar).get(from.name);
      write(from.calendar, from.name, null);
      return add(to.calendar, content);
    },
    makeCalendar: async (name, label) => makeCalendar(name, label),
    relabel: async (url, label) => (calendars.get(url).remote = { ...calendars.get(url).remote, ...label }),
    close: async () => {},
  };
  const { url } = makeCalendar('work', {});
  const present = () => [...itemsIn(url).values()].filter(({ content }) => content);
  const nameOf = (uid: string) => present().find(({ content }) => content.includes(`UID:${uid}\r\n`))?.name;
  const other = {
    put: (uid, text) => (nameOf(uid) ? write(url, nameOf(uid), Buffer.from(text)) : add(url, Buffer.from(text))),
    remove: (uid) => write(url, nameOf(uid), null),
    titles: () => present().map(({ content }) => /^SUMMARY:(.*)$/m.exec(content.toString())[1]),
  };
  return { remote, url, other };
}

async function connected() {
  const { remote, other } = service();
  PROVIDERS.memory = async () => remote;
  onTestFinished(() => void delete PROVIDERS.memory);
  const here = await device();
  const account = {
    id: '01',
    name: 'memory',
    kind: 'memory',
    url: 'https://service.test/',
    username: 'ann',
    homes: [],
  };
  const found = await discover(account, '', here.session.network);
  await here.apply((workspace) => planConnect(workspace, account, found, found.calendars));
  return { here, remote, other };
}

describe('a service that chooses its own ids', () => {
  remoteContract(service, { isWritable: true, schedules: false });

  test('is synced both ways once it is registered', async () => {
    const { here, other } = await connected();
    other.put('a', event('a'));
    here.put('b.ics', event('b'));
    here.put('c.ics', event('c'));
    expect(changesOf(await here.sync())).toEqual(['here added a', 'server added b', 'server added c']);
    other.put('a', event('a', 'A'));
    here.edit('b', 'SUMMARY:b', 'SUMMARY:B');
    here.remove('c');
    expect(changesOf(await here.sync())).toEqual(['here updated A', 'server deleted c', 'server updated B']);
    expect([here.titles(), other.titles(), changesOf(await here.sync())]).toEqual([['A', 'B'], ['A', 'B'], []]);
  });

  test('is asked for a new item by the id that it gave, and not by the one that was proposed', async () => {
    const { here, remote } = await connected();
    const asked = [];
    const { fetch } = remote;
    remote.fetch = (url, members, ...rest) => asked.push(...members) && fetch(url, members, ...rest);
    here.put('a.ics', event('a'));
    expect(changesOf(await here.sync())).toEqual(['server added a']);
    expect(asked.filter(({ name }) => !name.startsWith('AAMk'))).toEqual([]);
  });

  test('gets no duplicate if the answer with the id is lost', async () => {
    const { here, remote, other } = await connected();
    const { create } = remote;
    remote.create = async (...write) => {
      await create(...write);
      throw new Failure('connection-lost', 'The connection broke.');
    };
    here.put('a.ics', event('a'));
    expect((await here.sync()).error.code).toBe('connection-lost');
    remote.create = create;
    expect(await here.sync()).toMatchObject({ error: null, changes: [], conflicts: [] });
    expect([here.titles(), other.titles()]).toEqual([['a'], ['a']]);
  });
});
