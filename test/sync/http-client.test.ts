import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, onTestFinished, test } from 'vitest';
import { digestAuthorization, digestChallenge } from '../../src/net/authorization.ts';
import { HttpClient } from '../../src/net/client.ts';
import { isSafeTransport, maySendCredentials } from '../../src/net/trust.ts';
import { device, event, quickNetwork } from '../support/dav/device.ts';
import { loopbackServer, proxyTo, rewriting } from '../support/dav/proxy.ts';
import { freePort, realServer } from '../support/dav/servers.ts';
import { lacksProgram } from '../support/outside.ts';
import { scratchDir } from '../support/scratch.ts';

const credentials = { username: 'ann', password: 'secret' };

function get(url: string, network = quickNetwork(), trust = {}) {
  const client = new HttpClient({ url, credentials, allowHttp: false, certificate: null, ...trust }, network);
  onTestFinished(() => client.close());
  return client.send({ method: 'GET', url });
}

/** Gives these answers in turn, and then the last one for ever. */
const answering = (...answers) => loopbackServer(() => (answers.length > 1 ? answers.shift() : answers[0]));
const failing = (code: string, message = '') => ({ code, message: expect.stringContaining(message) });

describe('retries', () => {
  test('wait as long as Retry-After says, in seconds or as a date', async () => {
    const date = { date: 'Mon, 01 Mar 2027 08:00:00 GMT', 'retry-after': 'Mon, 01 Mar 2027 08:00:09 GMT' };
    const { origin } = await answering(
      { status: 429, headers: { 'retry-after': '7' } },
      { status: 503, headers: date },
      {},
    );
    const network = quickNetwork();
    expect((await get(origin, network)).status).toBe(200);
    expect(network.pauses).toEqual([7000, 9000]);
  });

  test('back off, and end after four attempts', async () => {
    const { origin, requests } = await answering({ status: 503 });
    const network = quickNetwork();
    await expect(get(origin, network)).rejects.toMatchObject(failing('server-busy', '503'));
    expect([requests.length, network.pauses]).toEqual([4, [250, 750, 2250]]);
  });

  test('are left to the next sync when the server asks for a long pause', async () => {
    const { origin, requests } = await answering({ status: 429, headers: { 'retry-after': '3600' } });
    await expect(get(origin)).rejects.toMatchObject(failing('server-busy', 'in 60 minutes'));
    expect(requests).toHaveLength(1);
  });

  test('get past a connection that broke off', async () => {
    expect((await get((await answering(null, {})).origin)).status).toBe(200);
  });
});

describe('each failure has its own message', () => {
  test('a wrong password, which is tried only once', async () => {
    const { origin, requests } = await answering({ status: 401, headers: { 'www-authenticate': 'Basic realm="x"' } });
    await expect(get(origin)).rejects.toMatchObject(failing('password-wrong', 'refused the password of "ann"'));
    expect(requests.filter(({ headers }) => headers.authorization)).toHaveLength(1);
  });

  test('a port that nothing answers on', async () => {
    await expect(get(`http://127.0.0.1:${await freePort()}/`)).rejects.toMatchObject(
      failing('host-unreachable', 'port'),
    );
  });

  test('a name that is not known', async () => {
    const lookup = (_name, _options, done) => done(Object.assign(new Error(), { code: 'ENOTFOUND' }));
    const sent = get('https://dav.example.test/', quickNetwork({ lookup }));
    await expect(sent).rejects.toMatchObject(failing('host-unreachable', 'no host of that name'));
  });

  test('a server that stays silent', async () => {
    const { origin } = await loopbackServer(() => new Promise(() => {}));
    await expect(get(origin, quickNetwork({ timeoutMs: 50 }))).rejects.toMatchObject(failing('timed-out'));
  });

  test('https to a port that speaks plain HTTP', async () => {
    await expect(get(`https://127.0.0.1:${(await answering({})).port}/`)).rejects.toMatchObject(failing('tls-failed'));
  });

  test('redirects in a circle', async () => {
    const { origin } = await answering({ status: 302, headers: { location: '/' } });
    await expect(get(origin)).rejects.toMatchObject(failing('redirect-refused', 'circle'));
  });
});

describe('credentials', () => {
  test.each([
    ['https://caldav.example.com', 'https://p42-caldav.example.com', true],
    ['http://example.com', 'https://example.com', true],
    ['https://example.com', 'http://example.com', false],
    ['http://a.example.com', 'http://b.example.com', false],
    ['https://example.com', 'https://example.com.example.net', false],
    ['https://one.co.uk', 'https://other.co.uk', false],
    ['https://one.github.io', 'https://other.github.io', false],
    ['https://192.0.2.1', 'https://198.51.2.1', false],
  ])('given for %s may go to %s: %s', async (home, target, allowed) => {
    expect(await maySendCredentials(new URL(home), new URL(target))).toBe(allowed);
  });

  test('go over plain HTTP only to loopback', () => {
    const hosts = ['localhost', '127.0.0.1', '[::1]', '127.0.0.1.example.test', 'localhost.example.test', '192.0.2.1'];
    expect(hosts.filter((host) => isSafeTransport(new URL(`http://${host}/`), false))).toEqual(hosts.slice(0, 3));
  });

  test('do not follow a redirect to another server', async () => {
    const other = await answering({});
    const { origin } = await answering({ status: 307, headers: { location: other.origin } });
    await expect(get(origin)).rejects.toMatchObject(failing('redirect-refused', 'password'));
    expect(other.requests).toEqual([]);
  });

  test('answer a Digest challenge as RFC 2617 works it out', () => {
    const challenge = digestChallenge(
      'Digest realm="testrealm@host.com", qop="auth,auth-int", nonce="dcd98b7102dd2f0e8b11d0f600bfb0c093"',
    );
    const use = { method: 'GET', uri: '/dir/index.html', count: 1 };
    expect(
      digestAuthorization({ username: 'Mufasa', password: 'Circle Of Life' }, challenge, use, '0a4f113b'),
    ).toContain('response="6629fae49393a05397450978507c4ef1"');
  });

  test('go as a digest to a server that asks for one', async () => {
    const challenge = { status: 401, headers: { 'www-authenticate': 'Digest realm="r", nonce="n", qop="auth"' } };
    const { origin } = await loopbackServer(({ headers }) =>
      /^Digest username="ann"/.test(headers.authorization) ? {} : challenge,
    );
    expect((await get(origin)).status).toBe(200);
  });
});

describe.skipIf(lacksProgram('openssl', 'radicale'))('over TLS', () => {
  const server = realServer('radicale');
  /** Every name is this machine. */
  const lookup = (_name, { all }, done) =>
    all ? done(null, [{ address: '127.0.0.1', family: 4 }]) : done(null, '127.0.0.1', 4);

  async function selfSigned() {
    const [key, cert] = ['key', 'cert'].map((name) => join(scratchDir(), name));
    const names = 'subjectAltName=DNS:*.cloud.test,DNS:*.stranger.test';
    const words = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=test'.split(' ');
    await execa('openssl', [...words, '-addext', names, '-keyout', key, '-out', cert]);
    return { key: readFileSync(key), cert: readFileSync(cert, 'utf8') };
  }

  test('a certificate that is not trusted, or is for another name, is refused before anything is sent', async () => {
    const tls = await selfSigned();
    const { port, requests } = await loopbackServer(() => ({}), tls);
    const network = quickNetwork({ lookup });
    await expect(get(`https://dav.cloud.test:${port}/`, network)).rejects.toMatchObject(
      failing('certificate-invalid', '--ca-cert'),
    );
    const misnamed = get(`https://dav.other.test:${port}/`, network, { certificate: tls.cert });
    await expect(misnamed).rejects.toMatchObject(failing('certificate-invalid', 'another host name'));
    expect(requests).toEqual([]);
  });

  /** An account whose calendars are said to be on another host. */
  async function homeAt(host: string) {
    const [account, tls] = [await server.account(), await selfSigned()];
    await (await account.makeCalendar('work')).put('a.ics', event('a'));
    const [front, back] = [await proxyTo(account.origin, tls), await proxyTo(account.origin, tls)];
    front.quirk = rewriting((body) => body.replace(/calendar-home-set><href>/, `$&https://${host}:${back.port}`));
    const here = await device(quickNetwork({ lookup }));
    const connect = () =>
      here.connect(`https://caldav.cloud.test:${front.port}/`, account.username, { certificate: tls.cert });
    return { here, back, connect };
  }

  test('calendars on a sibling host are synced', async () => {
    const { here, back, connect } = await homeAt('p42-caldav.cloud.test');
    await connect();
    await here.sync();
    expect(here.titles()).toEqual(['a']);
    expect(back.requests.some(({ method }) => method === 'REPORT')).toBe(true);
  });

  test('a host in another domain is sent nothing', async () => {
    const { back, connect } = await homeAt('caldav.stranger.test');
    await expect(connect()).rejects.toMatchObject(failing('redirect-refused', 'caldav.stranger.test'));
    expect(back.requests).toEqual([]);
  });
});
