import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { query } from '../postgres.ts';

export const DAVICAL = '/usr/share/davical';
const AWL = '/usr/share/awl';

/** Hands every path to caldav.php, as the rewrite rules of a usual installation do. */
const ROUTER = `<?php
$_SERVER['SCRIPT_NAME'] = '/caldav.php';
$_SERVER['PATH_INFO'] = rawurldecode(preg_replace('{^/caldav\\.php|\\?.*}', '', $_SERVER['REQUEST_URI'])) ?: '/';
require '${DAVICAL}/htdocs/caldav.php';
`;

/** The steps of DAViCal's create-database.sh, which itself works only on the system's own cluster. */
async function fillDatabase(database: string, users: string[], password: string, domain: string) {
  const { pathname, username, searchParams } = new URL(database);
  const [name, host] = [pathname.slice(1), searchParams.get('host')];
  const load = (...files: string[]) => execa('psql', ['-qX', database, ...files.flatMap((file) => ['-f', file])]);
  await query(database, `ALTER DATABASE ${name} SET synchronous_commit = off; CREATE ROLE davical_app`);
  await load(`${AWL}/dba/awl-tables.sql`, `${AWL}/dba/schema-management.sql`, `${DAVICAL}/dba/davical.sql`);
  const where = ['--dbname', name, '--dbhost', host, '--dbuser', username, '--owner', username];
  await execa(`${DAVICAL}/dba/update-davical-database`, [...where, '--appuser', 'davical_app', '--nopatch']);
  await load(`${DAVICAL}/dba/base-data.sql`);
  const rows = users.map((user) => `('${user}', '**${password}', '${user}', '${user}@${domain}')`);
  await query(
    database,
    `INSERT INTO usr (username, password, fullname, email) VALUES ${rows.join()};
     INSERT INTO principal (type_id, user_no, displayname, default_privileges)
       SELECT 1, user_no, username, privilege_to_bits(ARRAY['schedule-deliver']) FROM usr WHERE user_no > 1`,
  );
  return `dbname=${name} user=${username} host=${host}`;
}

/** Starts DAViCal under PHP's own web server, on an empty database. Any mail ends up in the file `mail` in `dir`. */
export async function startDavical({ dir, port, users, password, domain, database }) {
  const connection = await fillDatabase(database, users, password, domain);
  mkdirSync(join(dir, 'config'));
  writeFileSync(join(dir, 'config', 'config.php'), `<?php $c->pg_connect[] = '${connection}';`);
  // It loads this file from the working directory.
  writeFileSync(join(dir, 'always.php'), `<?php require_once '${DAVICAL}/htdocs/always.php';`);
  writeFileSync(join(dir, 'router.php'), ROUTER);
  const settings = {
    // Without sight of /etc/davical, it reads config/config.php.
    open_basedir: `${dir}:${DAVICAL}:${AWL}`,
    include_path: `.:${DAVICAL}/inc:${AWL}/inc`,
    sendmail_path: `"cat >> ${dir}/mail"`,
    'opcache.enable_cli': 1,
    default_mimetype: '',
    error_log: `${dir}/log`,
  };
  const flags = Object.entries(settings).flatMap(([name, value]) => ['-d', `${name}=${value}`]);
  const serve = [...flags, '-S', `127.0.0.1:${port}`, 'router.php'];
  return { child: execa('php', serve, { cwd: dir, stdio: 'ignore', reject: false }) };
}
