import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Violations } from '../../../src/model/violation.ts';
import { discover, planConnect, readAccount } from '../../../src/sync/accounts/connect.ts';
import { readStatus } from '../../../src/sync/accounts/status.ts';
import { sync } from '../../../src/sync/run/sync.ts';
import { component, vcalendar } from '../ics.ts';
import { model } from '../model.ts';
import { proxyTo } from './proxy.ts';
import { PASSWORD } from './servers.ts';

/** A network whose pauses are noted and take no time. */
export function quickNetwork(more = {}) {
  const pauses: number[] = [];
  const pause = async (milliseconds: number) => void pauses.push(milliseconds);
  return { userAgent: 'test', timeoutMs: 60_000, now: () => 0, pause, pauses, ...more };
}

/** The model and the sync in this process. Its files are edited as another program would edit them. */
export async function device(network = quickNetwork(), home = undefined) {
  const base = await model({ home });
  const session = {
    store: base.store,
    settings: base.settings,
    network,
    dryRun: false,
    password: async () => PASSWORD,
    progress: () => () => {},
    judge: async () => null,
  };
  const folder = (calendar = 'work') => join(base.home, 'calendars', 'ann', calendar);
  const paths = (calendar?: string) =>
    readdirSync(folder(calendar))
      .filter((name) => name.endsWith('.ics'))
      .map((name) => join(folder(calendar), name));
  const texts = (calendar?: string) => paths(calendar).map((path) => readFileSync(path, 'utf8'));
  const pathOf = (uid: string, calendar?: string) =>
    paths(calendar).find((path) => readFileSync(path, 'utf8').includes(`UID:${uid}\r\n`));
  const text = (uid: string) => readFileSync(pathOf(uid), 'utf8');
  return {
    ...base,
    session,
    folder,
    pathOf,
    text,
    texts,
    async connect(address: string, username: string, trust = {}) {
      const violations = new Violations();
      const input = { address, username, allowHttp: false, certificate: null, ...trust };
      const account = violations.require(readAccount([], input, violations));
      const found = await discover(account, await session.password(account), session.network);
      return base.apply((workspace) => planConnect(workspace, account, found, found.calendars));
    },
    syncAll: (more = {}) => sync({ ...session, ...more }),
    /** The report of the calendar "work". */
    sync: async (more = {}) => (await sync({ ...session, ...more })).find(({ calendar }) => calendar === 'work'),
    status: async () => (await readStatus(await base.workspace())).accounts[0].calendars,
    put: (name: string, content: string, calendar?: string) => writeFileSync(join(folder(calendar), name), content),
    edit: (uid: string, from: string | RegExp, to: string) => writeFileSync(pathOf(uid), text(uid).replace(from, to)),
    remove: (uid: string) => rmSync(pathOf(uid)),
    titles: (calendar?: string) =>
      texts(calendar)
        .map((content) => /^SUMMARY:(.*)$/m.exec(content)?.[1])
        .sort(),
  };
}

export const event = (uid: string, title = uid, ...more: string[]) =>
  itemText('VEVENT', uid, title, [...WHEN, ...more]);
export const task = (uid: string, title = uid, ...more: string[]) => itemText('VTODO', uid, title, more);

const WHEN = ['DTSTART:20270304T090000Z', 'DTEND:20270304T100000Z'];
const itemText = (kind, uid, title, lines) =>
  vcalendar(component(kind, `UID:${uid}`, 'DTSTAMP:20270101T000000Z', `SUMMARY:${title}`, ...lines));

/** A device that has synced, through a proxy, with a calendar "work" that holds events of these UIDs. */
export async function inStep(server, uids: string[] = [], quirk = null) {
  const account = await server.account();
  const remote = await account.makeCalendar('work');
  for (const uid of uids) await remote.put(`${uid}.ics`, event(uid));
  const proxy = await proxyTo(account.origin);
  proxy.quirk = quirk;
  const here = await device();
  await here.connect(proxy.origin, account.username);
  const first = await here.sync();
  proxy.requests.length = 0;
  return { account, remote, proxy, here, first };
}

/** "here added a". */
export const changesOf = (report) =>
  report.changes.map(({ side, change, title }) => `${side} ${change} ${title}`).sort();

export const manyUids = (count: number) => Array.from({ length: count }, (_, index) => `item-${10 + index}`);
