import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { DOMParser, onWarningStopParsing } from '@xmldom/xmldom';
import { onTestFinished } from 'vitest';
import { hashPassword } from '../../src/model/access/password.ts';
import { planAddUser } from '../../src/model/admin/add-users.ts';
import { planChangeUser } from '../../src/model/admin/change-user.ts';
import { planAddRoom } from '../../src/model/admin/rooms.ts';
import { passwordKey } from '../../src/model/directory/directory.ts';
import { startServer } from '../../src/server/app.ts';
import { createLog } from '../../src/server/log.ts';
import { readServerOptions } from '../../src/server/options.ts';
import { Mailer } from '../../src/server/service.ts';
import { vcalendar, vevent } from './ics.ts';
import { model } from './model.ts';

const XMLNS =
  'xmlns="DAV:" xmlns:C="urn:ietf:params:xml:ns:caldav" xmlns:CS="http://calendarserver.org/ns/" xmlns:A="http://apple.com/ns/ical/"';
export const xml = (root: string, inner: string) => `<?xml version="1.0"?><${root} ${XMLNS}>${inner}</${root}>`;
export const passwordOf = (user: string) => `${user}-opens-sesame`;
export const basic = (name: string, password = passwordOf(name)) =>
  `Basic ${Buffer.from(`${name}:${password}`).toString('base64')}`;
export const personal = (user: string, name = '') => `/dav/calendars/${user}/personal/${name}`;

/** An hour on Thursday 4 March 2027, unless the lines give a start. */
export function event(uid: string, ...lines: string[]) {
  const has = (name: string) => lines.some((line) => line.startsWith(name));
  const usual = [
    ...(has('DTSTART') ? [] : ['DTSTART:20270304T090000Z', 'DURATION:PT1H']),
    ...(has('SUMMARY') ? [] : [`SUMMARY:${uid}`]),
  ];
  return vevent(`UID:${uid}`, 'DTSTAMP:20270301T000000Z', ...usual, ...lines);
}
export const eventIcs = (uid: string, ...lines: string[]) => vcalendar(event(uid, ...lines));
export const inviting = (organizer: string, ...guests: string[]) => [
  `ORGANIZER:mailto:${organizer}@example.org`,
  ...guests.map((guest) => `ATTENDEE;PARTSTAT=NEEDS-ACTION:mailto:${guest}@example.org`),
];

/** The responses of a multistatus, which must be well-formed. `props` has the text of each found property. */
export function responsesIn(text: string) {
  const document = new DOMParser({ onError: onWarningStopParsing }).parseFromString(text, 'text/xml');
  const below = (node, name?: string) =>
    [...node.childNodes].filter((child) => child.localName && (!name || child.localName === name));
  const codeOf = (node) => Number(below(node, 'status')[0]?.textContent.split(' ')[1]);
  return below(document.documentElement, 'response').map((response) => {
    const all = below(response, 'propstat').flatMap((propstat) =>
      below(below(propstat, 'prop')[0]).map((node) => ({ node, code: codeOf(propstat) })),
    );
    const href = below(response, 'href')[0].textContent;
    return {
      href,
      name: decodeURIComponent(href.split('/').at(-1)),
      status: codeOf(response),
      codes: Object.fromEntries(all.map(({ node, code }) => [node.localName, code])),
      props: Object.fromEntries(
        all.filter(({ code }) => code === 200).map(({ node }) => [node.localName, node.textContent]),
      ),
    };
  });
}

/** A client of the server at `url`, logged in as this user; with null, as nobody. */
export function client(url: string, user: string | null) {
  const send = async (method: string, path: string, body?: string | Uint8Array, headers = {}) => {
    const response = await fetch(url + path, {
      method,
      body,
      redirect: 'manual',
      headers: { ...(user && { authorization: basic(user) }), ...headers },
    });
    return { status: response.status, headers: Object.fromEntries(response.headers), text: await response.text() };
  };
  const multi = async (...request: Parameters<typeof send>) => {
    const { status, text } = await send(...request);
    if (status !== 207) throw new Error(`${request[0]} ${request[1]}: ${status}\n${text}`);
    return responsesIn(text);
  };
  const query = (path: string, filter: string, data = '', more = '') =>
    multi(
      'REPORT',
      path,
      xml(
        'C:calendar-query',
        `<prop><getetag/><C:calendar-data>${data}</C:calendar-data></prop><C:filter><C:comp-filter name="VCALENDAR">${filter}</C:comp-filter></C:filter>${more}`,
      ),
    );
  return {
    send,
    multi,
    query,
    get: (path: string) => send('GET', path),
    put: (path: string, body: string | Uint8Array, headers = {}) =>
      send('PUT', path, body, { 'content-type': 'text/calendar', ...headers }),
    propfind: (path: string, props: string, depth = '0') =>
      multi('PROPFIND', path, xml('propfind', `<prop>${props}</prop>`), { depth }),
    /** Each item of a collection, with its text unfolded. */
    items: async (path: string) =>
      (await query(path, '')).map(({ href, props }) => ({
        href,
        etag: props.getetag,
        text: props['calendar-data'].replaceAll('\r\n ', ''),
      })),
    async sync(path: string, token = '') {
      const { status, text } = await send(
        'REPORT',
        path,
        xml('sync-collection', `<sync-token>${token}</sync-token><sync-level>1</sync-level><prop><getetag/></prop>`),
      );
      return { status, text, token: /sync-token>([^<]+)/.exec(text)?.[1], responses: responsesIn(text) };
    },
  };
}

/** The server in this process, with the administrator ann, the users bob and cy, and the room Oak/1 at oak@example.org. */
export async function served(input = {}, mailOptions = {}) {
  const world = await model();
  const { store, settings, apply } = world;
  await apply((workspace) => planChangeUser(workspace, 'ann', { name: 'Ann Berg', email: 'ann@example.org' }));
  for (const id of ['bob', 'cy'])
    await apply((workspace) => planAddUser(workspace, { id, name: id.toUpperCase(), email: `${id}@example.org` }));
  await apply((workspace) => planAddRoom(workspace, { name: 'Oak', number: '1', email: 'oak@example.org' }));
  const cheaply = { ln: 4, r: 8, p: 1 };
  for (const user of (await world.workspace()).directory.users)
    await store.setSecret(passwordKey(user), await hashPassword(passwordOf(user.id), cheaply));

  const logged: string[] = [];
  const options = readServerOptions({ port: '0', log: 'requests', ...input }, world.home);
  const log = createLog(options.log, false, { now: Date.now, write: (_, line) => logged.push(line) });
  const machineZone = settings.zone;
  const mailPlace = { home: world.home, runtime: { env: {}, cwd: world.home, platform: process.platform } };
  const mailer = new Mailer(mailPlace, { ...(await world.workspace()).options, ...mailOptions }, log);
  const server = await startServer({
    store,
    settings: { ...settings, machineZone },
    options,
    log,
    mailer,
    now: Date.now,
  });
  onTestFinished(() => server.stop());
  const [ann, bob, cy, nobody] = ['ann', 'bob', 'cy', null].map((user) => client(server.url, user));
  return { ...world, ...server, logged, ann, bob, cy, nobody };
}

/** Gives the users of a built `program` their addresses and passwords. */
export async function registerTeam({ text, run }, ...others: string[]) {
  await text('admin', 'user', 'change', 'ann', '--email', 'ann@example.org');
  for (const id of others) await text('admin', 'user', 'add', id, '--name', id, '--email', `${id}@example.org`);
  for (const id of ['ann', ...others])
    await run(['admin', 'user', 'password', id, '--password-stdin'], { input: `${passwordOf(id)}\n`, reject: true });
}

/** Starts a built `program` as a server on a free port, until the test ends. */
export async function startProgram({ run }, ...flags: string[]) {
  const child = run(['server', 'start', '--port', '0', ...flags]);
  onTestFinished(async () => {
    child.kill();
    await child;
  });
  const [line] = await Promise.race([
    once(createInterface(child.stdout), 'line'),
    child.then(({ stderr }) => [stderr]),
  ]);
  const url = /^Listening on (\S+)$/.exec(line)?.[1];
  if (!url) throw new Error(`The server did not start: ${line}`);
  return { url, kill: (signal) => child.kill(signal), ended: () => child };
}
