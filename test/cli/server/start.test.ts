import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, test } from 'vitest';
import { lacksProgram } from '../../support/outside.ts';
import { program } from '../../support/program.ts';
import { basic, client, eventIcs, passwordOf, personal, registerTeam, startProgram } from '../../support/server.ts';

test('commands on the host and clients see each other’s changes at once, and a signal ends the server', async () => {
  const caltool = program();
  const server = await startProgram(caltool);
  await registerTeam(caltool, 'bob');
  const bob = client(server.url, 'bob');
  expect(await bob.items(personal('bob'))).toEqual([]);
  await caltool.text('schedule', 'meeting', 'Plans', '--attendees', 'bob', '--date', '2027-03-05', '--time', '10:00');
  const [{ href, text }] = await bob.items(personal('bob'));
  await bob.put(href, text.replace('NEEDS-ACTION', 'ACCEPTED'));
  expect((await caltool.json('view', 'list'))[0].attendees).toContainEqual(
    expect.objectContaining({ user: 'bob', answer: 'accepted' }),
  );

  await bob.put(personal('bob', 'a.ics'), eventIcs('a'));
  await bob.send('DELETE', personal('bob', 'a.ics'));
  await caltool.text('--user', 'bob', 'undo');
  expect((await bob.get(personal('bob', 'a.ics'))).text).toBe(eventIcs('a'));

  const second = await caltool.run(['server', 'start', '--port', new URL(server.url).port]);
  expect([second.exitCode, second.stderr]).toEqual([3, expect.stringContaining('another program has that port')]);
  server.kill('SIGTERM');
  expect(await server.ended()).toMatchObject({ exitCode: 0, stderr: expect.stringContaining('Nobody can log in yet') });
});

test('a password is set by its user or an administrator, and stored only as a hash', async () => {
  const caltool = program();
  await registerTeam(caltool, 'bob');
  const set = async (input: string, ...words: string[]) => {
    const { stdout, stderr } = await caltool.run(['admin', 'user', 'password', '--json', ...words], { input });
    return stdout ? JSON.parse(stdout) : JSON.parse(stderr).errors.map(({ code }) => code);
  };
  expect(await set('another password\n', '--password-stdin', '--user', 'bob')).toEqual({
    id: 'bob',
    hasPassword: true,
  });
  expect(await set('', 'ann', '--password-stdin', '--user', 'bob')).toEqual(['not-allowed', 'password-empty']);
  expect(await set('two\nlines', 'zed', '--password-stdin')).toEqual(['user-unknown', 'password-invalid']);
  expect(await set('', 'bob')).toEqual(['password-missing']);
  expect(await set('', 'bob', '--remove')).toEqual({ id: 'bob', hasPassword: false });
  const files = readdirSync(caltool.home, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const texts = files.map((entry) => readFileSync(join(entry.parentPath, entry.name), 'latin1'));
  expect(texts.filter((text) => text.includes(passwordOf('ann')))).toEqual([]);
  expect(texts.filter((text) => text.includes('$scrypt$'))).toHaveLength(1);
});

describe.skipIf(lacksProgram('openssl'))('with a certificate', () => {
  test('the server speaks TLS', async () => {
    const caltool = program();
    await registerTeam(caltool);
    const request =
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
    await execa('openssl', `${request} -keyout key.pem -out cert.pem`.split(' '), { cwd: caltool.dir });
    const { url } = await startProgram(caltool, '--tls-cert', 'cert.pem', '--tls-key', 'key.pem');
    const options = { ca: readFileSync(join(caltool.dir, 'cert.pem')), headers: { authorization: basic('ann') } };
    const [response] = await once(get(url + personal('ann'), options), 'response');
    expect(response.resume().statusCode).toBe(200);
  });
});
