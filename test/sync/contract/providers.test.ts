import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { openAccount, openFeed } from '../../../src/sync/remote.ts';
import { quickNetwork } from '../../support/dav/device.ts';
import { loopbackServer } from '../../support/dav/proxy.ts';
import { lacksServer, realServer, remoteAccount } from '../../support/dav/servers.ts';
import { vcalendar } from '../../support/ics.ts';
import { passwordOf, served } from '../../support/server.ts';
import { remoteContract } from './contract.ts';

const TRUST = { allowHttp: false, certificate: null };

/** The account's record names no provider, which makes it CalDAV. */
async function calDav({ origin, username, password, home, makeCalendar }) {
  const work = await makeCalendar('work');
  const account = { ...TRUST, url: origin, username, homes: [origin + home] };
  return {
    remote: await openAccount(account, quickNetwork(), { secret: async () => password }),
    url: origin + work.path,
    other: { ...work, put: (uid: string, text: string) => work.put(`${uid}.ics`, text) },
  };
}

describe('CalDAV, against caltool', () => {
  const open = async () => calDav(remoteAccount((await served()).url, 'cy', '/dav/calendars/cy/', passwordOf('cy')));
  remoteContract(open, { isWritable: true, schedules: true });
});

for (const [name, abilities] of Object.entries({
  radicale: { schedules: false },
  xandikos: { schedules: false, moves: false },
  cyrus: { schedules: true },
  // It takes a token that it does not know for the oldest one, and does not say so.
  davical: { schedules: true, checksTokens: false },
})) {
  describe.skipIf(lacksServer(name))(`CalDAV, against ${name}`, () => {
    const server = realServer(name);
    remoteContract(async () => calDav(await server.account()), { isWritable: true, ...abilities });
  });
}

describe('a feed', () => {
  async function open() {
    const texts = new Map<string, string>();
    const { origin } = await loopbackServer(({ headers }) => {
      const body = [...texts.values()].join('') || vcalendar();
      const etag = `"${createHash('sha1').update(body).digest('hex')}"`;
      return headers['if-none-match'] === etag ? { status: 304 } : { body, headers: { etag } };
    });
    const other = {
      put: (uid: string, text: string) => texts.set(uid, text),
      remove: (uid: string) => texts.delete(uid),
      titles: () => [...texts.values()].map((text) => /^SUMMARY:(.*)$/m.exec(text)[1]),
    };
    return { remote: await openFeed(`${origin}/s3cret.ics`, TRUST, quickNetwork()), url: `${origin}/`, other };
  }
  remoteContract(open, { isWritable: false, schedules: false });
});

test('an account of a provider that this version lacks is an error that names it', async () => {
  const opening = async () => openAccount({ name: 'work', kind: 'later' }, quickNetwork(), {});
  await expect(opening).rejects.toMatchObject({ code: 'provider-unknown', message: expect.stringContaining('later') });
});
