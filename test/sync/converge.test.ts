import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { device, event, task } from '../support/dav/device.ts';
import { proxyTo } from '../support/dav/proxy.ts';
import { realServer } from '../support/dav/servers.ts';
import { lacksProgram } from '../support/outside.ts';

const who = fc.nat(1);
const which = fc.nat(2);
/** At which request the network fails, whether that one still arrives, and whether the program dies with it. */
const interruption = fc.record({ at: fc.integer({ min: 1, max: 6 }), arrives: fc.boolean(), dies: fc.boolean() });
const step = fc.oneof(
  { weight: 1, arbitrary: fc.record({ type: fc.constant('add'), who, isTask: fc.boolean() }) },
  {
    weight: 5,
    arbitrary: fc.record({
      type: fc.constant('edit'),
      who,
      which,
      field: fc.constantFrom('SUMMARY', 'LOCATION', 'X-NOTE'),
    }),
  },
  { weight: 1, arbitrary: fc.record({ type: fc.constant('delete'), who, which }) },
  { weight: 4, arbitrary: fc.record({ type: fc.constant('sync'), who, cut: fc.option(interruption, { freq: 3 }) }) },
);

const uidOf = (text: string) => /^UID:(.*)$/m.exec(text)[1];
const wordsIn = (text: string) => text.match(/word\d+/g) ?? [];
const contents = (texts: string[]) => texts.map((text) => `${uidOf(text)} ${wordsIn(text).sort()}`).sort();

async function interruptedSync(here, proxy, { at, arrives, dies }) {
  let count = 0;
  proxy.quirk = async (_, pass) => {
    const number = ++count;
    const response = number < at || (number === at && arrives) ? await pass() : null;
    return number < at ? response : null;
  };
  const death = new Error('The program died.');
  const exclusive = (scope, work) => (dies && count >= at ? Promise.reject(death) : here.store.exclusive(scope, work));
  await here.sync({ store: Object.create(here.store, { exclusive: { value: exclusive } }) }).catch((error) => {
    if (error !== death) throw error;
  });
  proxy.quirk = null;
}

/** Every edit writes a new word. It must survive unless somebody who could see it replaced or deleted it. */
async function play(server, steps) {
  const account = await server.account();
  const remote = await account.makeCalendar('work');
  const proxy = await proxyTo(account.origin);
  const alive = new Set<string>();
  let words = 0;
  const newWord = () => {
    alive.add(`word${++words}`);
    return `word${words}`;
  };
  const newItem = (uid, make = event) => make(uid, newWord(), `LOCATION:${newWord()}`, `X-NOTE:${newWord()}`);
  for (const uid of ['a', 'b']) await remote.put(`${uid}.ics`, newItem(uid));
  const devices = [await device(), await device()];
  for (const here of devices) {
    await here.connect(proxy.origin, account.username);
    await here.sync();
  }

  for (const { type, who, which, field, isTask, cut } of steps) {
    const here = devices[who];
    const uids = here.texts().map(uidOf).sort();
    const uid = uids[which % uids.length];
    if (type === 'sync') await (cut ? interruptedSync(here, proxy, cut) : here.sync());
    else if (type === 'add') here.put(`${words}.ics`, newItem(`new-${words}`, isTask ? task : event));
    else if (uid && type === 'delete') {
      for (const word of wordsIn(here.text(uid))) alive.delete(word);
      here.remove(uid);
    } else if (uid) {
      const [line, old] = new RegExp(`^${field}:(word\\d+)`, 'm').exec(here.text(uid));
      alive.delete(old);
      here.edit(uid, line, `${field}:${newWord()}`);
    }
  }

  for (const here of [...devices, devices[0]]) expect(await here.sync()).toMatchObject({ error: null, rejected: [] });
  const onServer = Object.values(await remote.files());
  for (const here of devices) {
    expect(contents(here.texts())).toEqual(contents(onServer));
    expect((await here.sync()).changes).toEqual([]);
  }
  expect(new Set(onServer.map(uidOf)).size).toBe(onServer.length);
  expect(onServer.flatMap(wordsIn)).toEqual(expect.arrayContaining([...alive]));
  return { words: onServer.flatMap(wordsIn), alive };
}

describe.skipIf(lacksProgram('radicale'))('random edits with random interruptions', () => {
  const server = realServer('radicale');
  const numRuns = Number(process.env.SYNC_RUNS ?? 8);
  const steps = fc.array(step, { minLength: 12, maxLength: 24, size: 'max' });

  test('on two devices converge, and lose no edit', { timeout: 900_000 }, async () => {
    const property = fc.asyncProperty(steps, async (all) => void (await play(server, all)));
    await fc.assert(property, { numRuns, endOnFailure: true });
  });

  test('on one device leave just what it wrote last: no copy, and nothing brought back', {
    timeout: 900_000,
  }, async () => {
    const property = fc.asyncProperty(steps, async (all) => {
      const { words, alive } = await play(
        server,
        all.map((one) => ({ ...one, who: 0 })),
      );
      expect(words.sort()).toEqual([...alive].sort());
    });
    await fc.assert(property, { numRuns: numRuns / 2, endOnFailure: true });
  });
});
