import { chownSync, mkdirSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { execa } from 'execa';
import { SMTPServer } from 'smtp-server';

const PROGRAMS = '/usr/lib/cyrus/bin';
const SASL_PASSWD = '/usr/sbin/saslpasswd2';
export const CYRUS_PROGRAMS = [`${PROGRAMS}/httpd`, `${PROGRAMS}/imapd`, SASL_PASSWD];

/** A mail server on loopback that adds each message to `mails`, as `{ to, raw }`. */
export async function mailSink(mails) {
  const server = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    async onData(stream, { envelope }, done) {
      mails.push({ to: envelope.rcptTo.map(({ address }) => address), raw: await text(stream) });
      done();
    },
  });
  server.on('error', () => {});
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return server;
}

async function setPassword(dir: string, user: string, password: string, domain: string) {
  await execa(SASL_PASSWD, ['-p', '-c', '-f', `${dir}/passwords`, '-u', domain, user], { input: password });
}

/** Calendars need a mailbox, which the user's first login over IMAP makes. */
export async function addCyrusUser(dir: string, user: string, password: string, domain: string) {
  await setPassword(dir, user, password, domain);
  const socket = connect(`${dir}/state/socket/imap`);
  socket.write(`a LOGIN ${user} "${password}"\r\nb SELECT INBOX\r\nc LOGOUT\r\n`);
  const answers = await text(socket);
  if (!answers.includes('b OK')) throw new Error(`Cyrus made no mailbox for ${user}: ${answers}`);
}

/**
 * Starts Cyrus's CalDAV service, with all its state in `dir`. It hands mail for people outside to the SMTP server
 * at `mailPort`.
 */
export async function startCyrus({ dir, port, password, domain, mailPort }) {
  // Cyrus refuses to run as root.
  const isRoot = process.getuid?.() === 0;
  const owner = isRoot ? 'nobody' : userInfo().username;
  const options = {
    configdirectory: `${dir}/state`,
    defaultpartition: 'default',
    'partition-default': `${dir}/spool`,
    temp_path: dir,
    cyrus_user: owner,
    servername: domain,
    defaultdomain: domain,
    httpmodules: 'caldav',
    allowplaintext: 'yes',
    sasl_pwcheck_method: 'auxprop',
    sasl_auxprop_plugin: 'sasldb',
    sasl_sasldb_path: `${dir}/passwords`,
    sasl_mech_list: 'PLAIN',
    caldav_create_default: 'no',
    caldav_historical_age: '-1',
    smtp_backend: 'host',
    smtp_host: `127.0.0.1:${mailPort}`,
    autocreate_quota: '0',
    skiplist_unsafe: 'yes',
  };
  const lines = Object.entries(options).map(([name, value]) => `${name}: ${value}\n`);
  writeFileSync(join(dir, 'imapd.conf'), lines.join(''));
  const command = (name: string) => `${PROGRAMS}/${name} -C ${dir}/imapd.conf`;
  const services = [
    'START {',
    `  recover cmd="${command('ctl_cyrusdb')} -r"`,
    '}',
    'SERVICES {',
    `  imap cmd="${command('imapd')}" listen="${dir}/state/socket/imap" prefork=0`,
    `  http cmd="${command('httpd')}" listen="127.0.0.1:${port}" proto="tcp4" prefork=2`,
    '}',
  ];
  writeFileSync(join(dir, 'cyrus.conf'), `${services.join('\n')}\n`);
  const folders = ['state', 'state/db', 'state/socket', 'state/proc', 'state/lock', 'spool'];
  for (const folder of folders) mkdirSync(join(dir, folder));
  await setPassword(dir, 'postmaster', password, domain);
  if (isRoot) for (const name of ['', 'passwords', ...folders]) chownSync(join(dir, name), 65_534, 65_534);
  const files = ['-C', `${dir}/imapd.conf`, '-M', `${dir}/cyrus.conf`, '-p', `${dir}/master.pid`];
  // When it stops, it ends its whole process group, so it needs one of its own.
  return { child: execa(`${PROGRAMS}/master`, files, { cwd: dir, stdio: 'ignore', reject: false, detached: true }) };
}
