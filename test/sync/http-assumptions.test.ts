import { createHash } from 'node:crypto';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { describe, expect, onTestFinished, test } from 'vitest';
import { challengesIn } from '../../src/net/authorization.ts';
import { HttpClient } from '../../src/net/client.ts';
import { connectionFailure, statusFailure } from '../../src/net/failures.ts';
import { download } from '../../src/sync/providers/feed/download.ts';
import { event, quickNetwork } from '../support/dav/device.ts';
import { loopbackServer } from '../support/dav/proxy.ts';

const TRUST = { allowHttp: false, certificate: null };

function get(url: string, network = quickNetwork()) {
  const client = new HttpClient({ url, credentials: { username: 'ann', password: 'secret' }, ...TRUST }, network);
  onTestFinished(() => client.close());
  return client.send({ method: 'GET', url });
}

/** Asks with this challenge until it gets credentials that it `takes`. */
async function asking(challenge: string, takes: (authorization: string) => boolean) {
  const { origin, requests } = await loopbackServer(({ headers }) =>
    takes(headers.authorization ?? '') ? {} : { status: 401, headers: { 'www-authenticate': challenge } },
  );
  return { origin, schemes: () => requests.map(({ headers }) => headers.authorization?.split(' ')[0] ?? 'none') };
}

describe('the password', () => {
  test.each([
    ['Basic realm="x"', 'Basic', ['none', 'Basic']],
    ['Digest realm="use Basic, please", nonce="n"', 'Digest', ['none', 'Digest']],
    ['Basic realm="x", Digest realm="y", nonce="n"', 'Digest', ['none', 'Digest']],
    ['Digest realm="y", nonce="n", Basic realm="x"', 'Basic', ['none', 'Digest', 'Basic']],
    ['Negotiate, Basic', 'Basic', ['none', 'Basic']],
  ])('goes only as %s asks for it', async (challenge, scheme, sent) => {
    const { origin, schemes } = await asking(challenge, (given) => given.startsWith(scheme));
    expect([(await get(origin)).status, schemes()]).toEqual([200, sent]);
  });

  test.each([
    ['Digest realm="y", nonce="n"', 'password-wrong', ['none', 'Digest']],
    ['Digest realm="y", nonce="n", algorithm=ROT13', 'login-unsupported', ['none']],
    ['Bearer realm="Basic"', 'login-unsupported', ['none']],
  ])('never goes in the clear to %s', async (challenge, code, sent) => {
    const { origin, schemes } = await asking(challenge, () => false);
    await expect(get(origin)).rejects.toMatchObject({ code });
    expect(schemes()).toEqual(sent);
  });

  test('answers a session digest whose realm is not ASCII', async () => {
    const hash = (text: string) => createHash('sha256').update(text).digest('hex');
    const realm = Buffer.from('Büro').toString('latin1');
    const { origin } = await asking(
      `Digest realm="${realm}", nonce="n", qop="auth", algorithm=SHA-256-sess`,
      (given) => {
        const { cnonce, nc, response } = challengesIn(given)[0]?.parameters ?? {};
        const secret = hash(`${hash('ann:Büro:secret')}:n:${cnonce}`);
        return response === hash(`${secret}:n:${nc}:${cnonce}:auth:${hash('GET:/')}`);
      },
    );
    expect((await get(origin)).status).toBe(200);
  });
});

describe('a host with several addresses', () => {
  test('is given more than a quarter of a second for the first', async () => {
    const { port } = await loopbackServer(() => ({}));
    const addresses = [
      { address: '127.0.0.1', family: 4 },
      { address: '::ffff:127.0.0.1', family: 6 },
    ];
    const abandoned = [];
    const watch = ({ socket }) => socket.on('connectionAttemptTimeout', (address) => abandoned.push(address));
    subscribe('net.client.socket', watch);
    onTestFinished(() => void unsubscribe('net.client.socket', watch));
    // While this process stands still, the connection is not seen to be made, as with a distant server.
    const lookup = (_name, _options, done) =>
      setImmediate(() => {
        done(null, addresses);
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 300);
      });
    expect([(await get(`http://localhost:${port}/`, quickNetwork({ lookup }))).status, abandoned]).toEqual([200, []]);
  });

  test('is said to refuse, although this computer also lacks IPv6', () => {
    const errors = ['ENETUNREACH', 'ECONNREFUSED'].map((code) => Object.assign(new Error(), { code }));
    const all = Object.assign(new AggregateError(errors), { code: 'ENETUNREACH' });
    expect(connectionFailure(all, new URL('https://dav.example.test'), 1000).message).toContain('port');
  });
});

describe('an error', () => {
  test.each([
    ['<d:error><s:exception>X</s:exception><s:message>No &quot;a&#x22;</s:message></d:error>', ' It says: No "a".'],
    ['<error><responsedescription><![CDATA[a <b> c]]></responsedescription></error>', ' It says: a <b> c.'],
    ['<?xml version="1.0"?><error xmlns="DAV:"><need-privileges/>Not yours</error>', ' It says: Not yours.'],
    ['{"error": {"code": 403, "message": "Over the limit"}}', ' It says: Over the limit.'],
    ['Go\n\u001b[2Jaway.', ' It says: Go [2Jaway.'],
    ['<html><body>Forbidden by the proxy</body></html>', ''],
    ['Forbidden', ''],
  ])('with the body %j has what it says of the reason', async (body, remark) => {
    const { origin, port } = await loopbackServer(() => ({ status: 403, body }));
    expect(statusFailure(await get(origin), 'list').message).toBe(
      `127.0.0.1:${port} answered 403 Forbidden when asked to list.${remark}`,
    );
  });

  test.each([401, 503])('of %i has the reason too', async (status) => {
    const { origin } = await loopbackServer(() => ({ status, body: '<s:message>In maintenance</s:message>' }));
    await expect(get(origin)).rejects.toThrow('It says: In maintenance.');
  });
});

describe('a feed', () => {
  test('does not have its secret address repeated in an error', async () => {
    const { origin } = await loopbackServer(({ path }) => ({ status: 404, body: `Cannot GET ${path}` }));
    await expect(download(`${origin}/s3cret.ics`, TRUST, quickNetwork(), null)).rejects.toThrow(/send the feed\.$/);
  });

  test('is not up to date because a login page has not been modified', async () => {
    const { origin } = await loopbackServer(({ path, headers }) => {
      if (path !== '/login') return { status: 302, headers: { location: '/login' } };
      return headers['if-modified-since'] ? { status: 304 } : { body: '<html></html>' };
    });
    const known = { etag: null, lastModified: 'Mon, 01 Mar 2027 08:00:00 GMT' };
    await expect(download(`${origin}/a.ics`, TRUST, quickNetwork(), known)).rejects.toThrow('log in');
  });

  test('of several calendars is cut off if its last one is', async () => {
    const { origin } = await loopbackServer(() => ({ body: event('a') + event('b').slice(0, -40) }));
    await expect(download(`${origin}/a.ics`, TRUST, quickNetwork(), null)).rejects.toThrow('cut off');
  });
});
