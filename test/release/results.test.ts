import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { vcalendar, vevent } from '../support/ics.ts';
import { lacksPostgres, usePostgres } from '../support/postgres.ts';
import { passwordOf, registerTeam, startProgram } from '../support/server.ts';
import { smtpServer } from '../support/smtp.ts';
import { machine, words } from '../support/team.ts';
import { expectKept, pinned, shapeFacts } from './pins.ts';

const COMMANDS = pinned('commands').flatMap((fact) => /^caltool (.+): exists$/.exec(fact)?.[1] ?? []);
const commandIn = (line: string) =>
  COMMANDS.filter((command) => `${line} `.startsWith(`${command} `))
    .sort()
    .at(-1) ?? 'caltool';

/**
 * Runs each line of a script with --json. Gives the keys and types of the results, and the status, codes and fields of
 * the failures. `$name = …` keeps the id of a result for later lines, and a line that starts with "!" is meant to fail.
 */
async function play(cal, script: string, known = {}, options = {}) {
  const facts: string[] = [];
  for (const written of script.trim().split(/\s*\n\s*/)) {
    const [, name, fails, line] = /^(?:\$(\w+) = )?(! )?(.*)$/.exec(written);
    const given = words(line.replace(/\$(\w+)/g, (_, key) => known[key]));
    const { exitCode, stdout, stderr } = await cal.run([...given, '--json'], options);
    expect(exitCode !== 0, `${line}\n${stderr}`).toBe(Boolean(fails));
    const result = stdout === '' ? null : JSON.parse(stdout);
    if (name) known[name] = result.id;
    facts.push(...shapeFacts(commandIn(line), result));
    if (!fails) continue;
    const failure = JSON.parse(stderr);
    facts.push(...shapeFacts('a failure', failure));
    facts.push(...failure.errors.map(({ code, field }) => `${line} => exit ${exitCode}, ${code} at ${field}`));
  }
  return facts;
}

const event = (uid: string, ...lines: string[]) => vevent(`UID:${uid}`, `SUMMARY:${uid}`, ...lines);
const FAIR = event('Fair', 'DTSTART;VALUE=DATE:20270311');

function withFiles() {
  const cal = machine();
  writeFileSync(join(cal.dir, 'in.ics'), vcalendar(FAIR, event('Undated', 'DTSTART:soon')));
  writeFileSync(join(cal.dir, 'staff.csv'), 'id,name,email\ndee,Dee Lo,dee@example.org\n,,not an address\n');
  mkdirSync(join(cal.dir, 'vdir'));
  writeFileSync(join(cal.dir, 'vdir/fair.ics'), vcalendar(FAIR));
  return cal;
}

const TEAM = `
  admin user change ann --name "Ann Berg" --email ann@example.org
  admin user add bob --name "Bob Ng" --email bob@example.org --phone "805 555 0142" --zone Europe/London --hours 09:00-17:00 --days mon-fri
  admin group add design --members ann,bob --leaders ann
  admin room add Atrium --number 101 --capacity 8 --remarks Bright --email atrium@example.org`;

const ITEMS = `
  ${TEAM}
  schedule category add health --color green
  $dentist = schedule appointment Dentist --date today --time 7:45 --location Town --details Teeth --category health --remind 10m
  $gym = schedule appointment Gym --date today --time 8:30 --repeat weekly --on mon,thu --remind 45m --remind 10m --priority optional
  schedule event Holiday --date 2027-03-08 --end-date 2027-03-09
  $rent = schedule task Rent --date 2027-03-02 --repeat monthly --priority 1
  $tax = schedule task Tax --date 2027-02-20
  schedule task Receipts --parent $tax
  add "Lunch with Sam fri 12:30 for 45m at Luigi #health"
  schedule meeting Kickoff --attendees bob --from 2027-03-02 --to 2027-03-03 --any-room
  $kickoff = schedule meeting Kickoff --attendees bob,kim@example.com --date 2027-03-03 --time 11:00 --room Atrium
  schedule meeting Review --attendees design --from 2027-03-02 --to 2027-03-03 --pick 1
  edit tentative $kickoff --user bob
  edit decline $kickoff --user bob
  edit accept $kickoff --user bob
  --no-input
  view agenda
  view day
  view week
  view month
  view year
  view day --of bob 2027-03-03
  view next
  view previous
  view goto 2027-03-01
  view item $dentist
  view item $gym --occurrence 2027-03-04
  view item $kickoff
  view now
  view free --from 2027-03-01 --to 2027-03-02
  view conflicts
  view filter save well --category health --sort start --columns id,title --limit 5
  view filter list
  view list
  view list tasks
  view filter delete well
  edit find dentist
  remind list
  remind --dry-run
  options set reminder-command true
  remind
  remind snooze $gym --for 10m
  remind install --dry-run --system systemd
  edit change $gym --occurrence 2027-03-04 --title Swim
  edit change $dentist --time 10:00 --clear location
  edit complete $rent
  edit complete $tax
  view list tasks --completed
  edit reopen $tax
  edit copy $dentist
  edit paste --date 2027-03-10
  edit cut $dentist
  edit paste --date 2027-03-11
  edit delete $gym --occurrence 2027-03-08
  edit delete $dentist
  edit undo
  edit redo
  edit history
  edit history 8
  schedule category list
  schedule category change health --name body
  schedule category delete body
  server outbox
  options set smtp-url $smtp
  server outbox --send`;

const KEEPING = `
  ${TEAM}
  admin user import staff.csv
  admin user find bob
  admin user list
  admin user password bob --remove
  admin user delete dee --yes
  admin group change design --leaders ann,bob
  admin group find design
  admin group list
  admin group delete design
  admin room change Atrium --capacity 12
  schedule meeting Call --attendees bob --date 2027-03-02 --time 11:00 --room Atrium
  admin room find atrium
  admin room list
  admin room add Cellar --number 1
  admin room delete Cellar
  admin options set default-duration 30m
  admin options get default-duration
  admin options list
  admin options reset default-duration
  options set clock 12
  options get clock
  options list
  options reset clock
  file new work --color purple --display-name Work
  file import in.ics -c work
  file change work --color orange
  file save-as work plan
  file rename plan draft
  file close draft
  file open draft
  file open ./vdir --name khal
  file list
  file delete draft --yes
  file export out.ics
  file export --format json
  file print month --output month.html
  file check
  file backup all.tar.gz
  file restore all.tar.gz --yes
  server start --dry-run
  completion bash`;

const FAILURES = `
  ${TEAM}
  $call = schedule meeting Call --attendees bob --date 2027-03-02 --time 11:00 --room Atrium
  file backup all.tar.gz
  ! file backup all.tar.gz
  ! nonsense
  ! view month --nonsense
  ! view item a b
  ! view
  ! schedule appointment
  ! schedule appointment A --date 2027-02-30 --time 25:00 --duration x --zone Mars --security x --priority x --remind x
  ! schedule appointment A --date 03/04/2027 --time 9:00 --repeat x --status x --show-as x
  ! schedule event A --date 2027-03-05 --end-date 2027-03-04
  ! schedule task A --parent zzzz -c nowhere
  ! schedule meeting Call --attendees bob --date 2027-03-02 --time 11:00
  ! schedule meeting Other --attendees bob --date 2027-03-02 --time 11:00 --room Atrium
  ! schedule meeting Other --attendees zed --from 2027-03-02 --to 2027-03-03 --room Attic
  ! schedule meeting Other --attendees bob --from 2027-03-06 --to 2027-03-07
  ! view list --kind x --security x --priority x --sort x --limit x
  ! view list nothing
  ! view item zzzz
  ! edit change $call
  ! edit complete $call
  $chore = schedule task Chore
  ! edit change $chore --attendees bob
  ! edit paste
  ! edit undo x
  ! edit history --limit x
  ! edit history 999
  ! file import nothing.ics
  ! file import in.ics --format x --date-order x
  ! file new personal
  ! admin user add bob --name Bob --email bob@example.org
  ! admin user add zed --name Zed --user bob
  ! admin user delete zed
  ! admin group delete zed
  ! admin room delete zed
  ! options set nothing 1
  ! options set clock 13
  ! server sync nobody
  ! view month --home in.ics`;

const SYNCING = `
  server connect $host --username bob --name office --password-stdin --yes
  server sync
  file new choir
  schedule event Concert --date 2027-03-05 -c choir
  server publish choir
  schedule event Tour --date 2027-03-06 -c choir
  file subscribe holidays $feed
  server status
  server sync --dry-run
  server sync
  server disconnect office --yes`;

const COPYING = `
  schedule event Concert --date 2027-03-05
  server to-database --database $database
  server from-database --database $database --yes`;

test('every command of a release is run here, but for the full-screen one', () => {
  const lines = [ITEMS, KEEPING, SYNCING, COPYING].join('\n').split('\n');
  const run = new Set(lines.map((line) => commandIn(line.trim().replace(/^\$\w+ = /, ''))));
  const isMenu = (path: string) => COMMANDS.some((other) => other.startsWith(`${path} `));
  expect(COMMANDS.filter((path) => !run.has(path) && !isMenu(path))).toEqual(['browse']);
});

test('the JSON of items, views and reminders keeps its keys and types', async () => {
  expectKept('json-items', await play(machine(), ITEMS, { smtp: (await smtpServer()).url }));
});

test('the JSON of the directory, options and files keeps its keys and types', async () => {
  expectKept('json-keeping', await play(withFiles(), KEEPING));
});

test('a failure keeps its exit status, code and field', async () => {
  const cal = withFiles();
  const facts = await play(cal, FAILURES);
  writeFileSync(join(cal.home, 'calendars/ann/personal/torn.ics'), 'BEGIN:VCAL');
  expectKept('failures', [...facts, ...(await play(cal, '! file check\nfile check --repair'))]);
});

test('the JSON of accounts and feeds keeps its keys and types', async () => {
  const host = machine();
  await registerTeam(host, 'bob');
  await host.say('schedule event Party --date 2027-03-04 --user bob');
  const feed = createServer((_, response) => response.end(vcalendar(FAIR))).listen(0, '127.0.0.1');
  onTestFinished(() => feed.close());
  await once(feed, 'listening');
  const known = { host: (await startProgram(host)).url, feed: `http://127.0.0.1:${feed.address().port}/a.ics` };
  expectKept('json-sync', await play(machine(), SYNCING, known, { input: `${passwordOf('bob')}\n` }));
});

describe.skipIf(lacksPostgres())('with PostgreSQL', () => {
  const newDatabase = usePostgres();
  test('the JSON of a copy keeps its keys and types', async () => {
    expectKept('json-database', await play(machine(), COPYING, { database: await newDatabase() }));
  });
});
