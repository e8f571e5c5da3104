import { once } from 'node:events';
import { passwordKey } from '../../model/directory/directory.ts';
import { asFlag, worded } from '../../model/wording.ts';
import { startServer } from '../../server/app.ts';
import { createLog, LOG_LEVELS } from '../../server/log.ts';
import { DEFAULTS, readServerOptions } from '../../server/options.ts';
import { Mailer } from '../../server/service.ts';
import { checkNotMoved } from '../../store/moved-data.ts';
import { defineCommand, switchFlag, valueFlag } from '../command.ts';

export const startCommand = defineCommand({
  description:
    'Serves the users and calendars to phones, calendar programs and other caltools, until it is stopped. ' +
    'Users log in with the password from "caltool admin user password". They write their own calendars, and see ' +
    'others’ as far as each item’s security level allows.\n\n' +
    'An address that other machines can reach needs --tls-cert and --tls-key, or a proxy in front that does TLS.',
  flags: {
    host: valueFlag('ADDRESS', `the address to listen on (default: ${DEFAULTS.host})`),
    port: valueFlag('N', `the port; 0 takes any that is free (default: ${DEFAULTS.port})`),
    tlsCert: valueFlag('FILE', 'the certificate and its chain, as PEM', { complete: 'path' }),
    tlsKey: valueFlag('FILE', 'its private key, as PEM', { complete: 'path' }),
    behindProxy: switchFlag('a reverse proxy does TLS, and names the client in X-Forwarded-For'),
    maxBody: valueFlag('MB', `the largest request (default: ${DEFAULTS.maxBody})`),
    rateLimit: valueFlag('N', `requests a minute for each user (default: ${DEFAULTS.rateLimit})`),
    log: valueFlag('LEVEL', 'what goes to stderr: problems (default), requests or none', { complete: LOG_LEVELS }),
  },
  examples: [
    'caltool server start',
    'caltool server start --host 0.0.0.0 --tls-cert fullchain.pem --tls-key key.pem',
    'caltool server start --behind-proxy --database postgres://caltool@localhost/caltool',
  ],
  async run(context, _operands, flags) {
    const { runtime, settings } = context;
    const options = readServerOptions(flags, runtime.cwd);
    if (!context.database) checkNotMoved(context.home);
    const { store, directory, options: own } = await context.workspace();
    const secrets = new Set(await store.secretKeys());
    if (!directory.users.some((user) => secrets.has(passwordKey(user))))
      context.notice('Nobody can log in yet: give a user a password with "caltool admin user password".');
    if (context.flags.dryRun)
      return context.printResult({ url: null }, () => 'The server could start like this. Dry run: it was not started.');
    const stop = runtime.stopSignal();
    const log = createLog(options.log, context.flags.json, runtime);
    const mailer = new Mailer(context, own, log);
    const server = await startServer({ store, settings, options, log, mailer, now: runtime.now });
    try {
      await context.printEvent(
        () => ({ url: server.url }),
        () => `Listening on ${server.url}`,
      );
      context.divertNotices((notice) => log.notice(worded(notice, asFlag)));
      if (!stop.aborted) await once(stop, 'abort');
    } finally {
      await server.stop();
    }
  },
});
