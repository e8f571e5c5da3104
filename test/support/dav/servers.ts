import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { afterAll, beforeAll, vi } from 'vitest';
import { lacks, lacksProgram } from '../outside.ts';
import { lacksPostgres, usePostgres } from '../postgres.ts';
import { addCyrusUser, CYRUS_PROGRAMS, mailSink, startCyrus } from './cyrus.ts';
import { DAVICAL, startDavical } from './davical.ts';

export const PASSWORD = 'c0rrect horse';
const DOMAIN = 'example.org';
/** Each test takes the next, so that one server serves a whole file. */
const USERS = Array.from({ length: 200 }, (_, index) => `user${index}`);

export function freePort(): Promise<number> {
  return new Promise((resolve) => {
    const server = createServer().listen(0, '127.0.0.1', () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    });
  });
}

const COMMANDS = {
  radicale(dir, port) {
    writeFileSync(join(dir, 'users'), USERS.map((user) => `${user}:${PASSWORD}\n`).join(''));
    const config = [
      `[server]\nhosts = 127.0.0.1:${port}`,
      `[auth]\ntype = htpasswd\nhtpasswd_filename = ${dir}/users\nhtpasswd_encryption = plain\ndelay = 0`,
      `[storage]\nfilesystem_folder = ${dir}/data`,
      '[rights]\ntype = owner_only',
    ];
    writeFileSync(join(dir, 'config'), `${config.join('\n')}\n`);
    return ['--config', join(dir, 'config')];
  },
  xandikos: (dir, port) => ['-d', join(dir, 'data'), '--autocreate', '-l', '127.0.0.1', '-p', String(port)],
};

type Peer = 'radicale' | 'xandikos' | 'cyrus' | 'davical';

export function lacksServer(name: Peer) {
  if (name === 'cyrus') return CYRUS_PROGRAMS.some((path) => lacks(path, existsSync(path)));
  if (name === 'davical')
    return lacks('DAViCal', existsSync(DAVICAL)) || lacksProgram('php', 'psql') || lacksPostgres();
  return lacksProgram(name);
}

const HOMES = {
  radicale: (user) => `/${user}/`,
  xandikos: () => '/user/calendars/',
  cyrus: (user) => `/dav/calendars/user/${user}/`,
  davical: (user) => `/caldav.php/${user}/`,
};

/**
 * Runs a real server on loopback for the tests of this `describe`. `account()` gives one without calendars. `mails`
 * holds what Cyrus has sent to people outside.
 */
export function realServer(name: Peer) {
  let [dir, origin, child, mailServer, taken] = ['', '', null, null, 0];
  const newDatabase = name === 'davical' ? usePostgres() : null;
  const mails = [];
  const start = async (port: number) => {
    const site = { dir, port, users: USERS, password: PASSWORD, domain: DOMAIN };
    if (name === 'davical') return startDavical({ ...site, database: await newDatabase() });
    if (name === 'cyrus') {
      mailServer = await mailSink(mails);
      return startCyrus({ ...site, mailPort: mailServer.server.address().port });
    }
    const env = { PATH: process.env.PATH, HOME: dir, LANG: 'C.UTF-8' };
    return { child: execa(name, COMMANDS[name](dir, port), { env, extendEnv: false, stdio: 'ignore', reject: false }) };
  };
  beforeAll(async () => {
    dir = mkdtempSync(join(tmpdir(), 'caltool-dav-'));
    const port = await freePort();
    origin = `http://127.0.0.1:${port}`;
    ({ child } = await start(port));
    await vi.waitFor(() => fetch(origin, { method: 'OPTIONS' }), { timeout: 60_000, interval: 100 });
  });
  afterAll(async () => {
    child?.kill();
    await child;
    mailServer?.close();
    rmSync(dir, { recursive: true, force: true, maxRetries: 5 });
  });
  return {
    mails,
    async account() {
      const username = USERS[taken++];
      if (name === 'cyrus') await addCyrusUser(dir, username, PASSWORD, DOMAIN);
      const account = remoteAccount(origin, username, HOMES[name](username));
      // Xandikos has one user.
      if (name === 'xandikos')
        for (const path of await account.members(account.home)) await account.ask('DELETE', path);
      return account;
    },
  };
}

/** The account as another client sees it, without any of caltool's code. */
export function remoteAccount(origin: string, username: string, home: string, password = PASSWORD) {
  const authorization = `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
  const ask = async (method: string, path: string, body?: string, headers = {}) => {
    const type = method === 'PUT' ? 'text/calendar' : 'application/xml';
    const answer = await fetch(origin + path, {
      method,
      body,
      headers: { authorization, ...(body && { 'content-type': type }), ...headers },
    });
    const text = await answer.text();
    if (!answer.ok) throw new Error(`${method} ${path}: ${answer.status} ${text}`);
    return text;
  };
  const members = async (path: string) => {
    const query = '<propfind xmlns="DAV:"><prop><getetag/></prop></propfind>';
    const listing = await ask('PROPFIND', path, query, { depth: '1' });
    return [...listing.matchAll(/href>([^<\s]+)</g)].map(([, href]) => href).filter((href) => href !== path);
  };
  const calendar = (path: string) => {
    const files = async () => {
      const found = {};
      for (const href of await members(path)) found[href.slice(path.length)] = await ask('GET', href);
      return found;
    };
    const nameOf = async (uid: string) =>
      Object.entries(await files()).find(([, text]) => text.includes(`UID:${uid}\r\n`))[0];
    return {
      path,
      files,
      put: (name: string, text: string) => ask('PUT', path + name, text),
      /** Replaces text in the item with this UID. */
      async edit(uid: string, from: string | RegExp, to: string) {
        const href = path + (await nameOf(uid));
        await ask('PUT', href, (await ask('GET', href)).replace(from, to));
      },
      remove: async (uid: string) => ask('DELETE', path + (await nameOf(uid))),
      titles: async () =>
        Object.values(await files())
          .map((text) => /^SUMMARY:(.*)$/m.exec(text)[1])
          .sort(),
    };
  };
  const makeCalendar = async (name: string, { title = name, color = '#112233FF', only = '' } = {}) => {
    const kinds =
      only && `<C:supported-calendar-component-set><C:comp name="${only}"/></C:supported-calendar-component-set>`;
    const properties = `<displayname>${title}</displayname><A:calendar-color>${color}</A:calendar-color>${kinds}`;
    const spaces = 'xmlns="DAV:" xmlns:C="urn:ietf:params:xml:ns:caldav" xmlns:A="http://apple.com/ns/ical/"';
    await ask(
      'MKCALENDAR',
      `${home}${name}/`,
      `<C:mkcalendar ${spaces}><set><prop>${properties}</prop></set></C:mkcalendar>`,
    );
    const update = `<propertyupdate ${spaces}><set><prop>${properties}</prop></set></propertyupdate>`;
    await ask('PROPPATCH', `${home}${name}/`, update);
    return calendar(`${home}${name}/`);
  };
  return { origin, username, password, email: `${username}@${DOMAIN}`, home, ask, members, calendar, makeCalendar };
}
