import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { vcalendar } from '../../support/ics.ts';
import { scratchDir } from '../../support/scratch.ts';
import { event, eventIcs, inviting } from '../../support/server.ts';
import { machine, runningHost } from '../../support/team.ts';

const levelsIn = (rows) => Object.fromEntries(rows.map(({ title, security }) => [title, security]));

function file(name: string, content: string) {
  const path = join(scratchDir(), name);
  writeFileSync(path, content);
  return path;
}

test('a laptop’s items get the default that the host has for their owner, unless the owner chooses', async () => {
  const { host, join: laptopOf } = await runningHost('bob');
  const bob = await laptopOf('bob', 'robert');
  const schedule = (title: string, flags = '') =>
    bob.say(`schedule appointment ${title} --date fri --time 9:00 ${flags}`);
  await host.say('admin options set default-security confidential');
  await schedule('Unaware');
  await schedule('Chosen', '--security public');
  await bob.say('sync');
  await schedule('Aware');
  expect(levelsIn(await bob.get('view list all'))).toMatchObject({ Unaware: 'confidential', Aware: 'confidential' });
  await host.say('--user bob options set default-security title-only');
  await bob.say('sync');
  await schedule('OnHost');
  await bob.say('options set default-security public');
  await schedule('OnLaptop');
  await bob.say('sync');
  expect(levelsIn(await host.get('--user bob view list all'))).toEqual({
    Unaware: 'confidential',
    Chosen: 'public',
    Aware: 'confidential',
    OnHost: 'title-only',
    OnLaptop: 'public',
  });
}, 90_000);

test('an import gives the default to what states no level, and a second one changes nothing', async () => {
  const cal = machine();
  await cal.say(`file import ${file('old.ics', eventIcs('Old'))}`);
  await cal.say('admin options set default-security confidential');
  const files = [
    file('a.ics', vcalendar(event('Old'), event('Bare'), event('Open', 'CLASS:PUBLIC'))),
    file(
      'b.csv',
      'Subject,Start Date,Start Time,Sensitivity\nNormal,2027-03-05,9:00,Normal\nSaid,2027-03-05,9:00,public',
    ),
    file('c.csv', 'UID,Subject,Start Date,Start Time,Private\nu1,Row,2027-03-05,9:00,False'),
  ];
  for (const path of files) {
    await cal.say(`file import ${path}`);
    expect(await cal.get(`file import ${path}`)).toMatchObject({ added: 0, updated: 0 });
  }
  expect(levelsIn(await cal.get('view list all'))).toEqual({
    Old: 'public',
    Bare: 'confidential',
    Open: 'public',
    Normal: 'confidential',
    Said: 'public',
    Row: 'confidential',
  });
}, 60_000);

test('neither an invitation nor its update shows what the user hides', async () => {
  const cal = machine();
  await cal.say('admin user change ann --email ann@example.org');
  await cal.say('options set default-security confidential');
  const invitation = (...lines: string[]) =>
    file('invite.ics', vcalendar('METHOD:REQUEST', event('m', 'CLASS:PUBLIC', ...inviting('olga', 'ann'), ...lines)));
  await cal.say(`file import ${invitation('SUMMARY:First')}`);
  await cal.say('options reset default-security');
  await cal.say('file new other');
  await cal.say(`file import -c other ${invitation('SUMMARY:Second', 'SEQUENCE:1')}`);
  expect(levelsIn(await cal.get('view list all'))).toEqual({ Second: 'confidential' });
}, 60_000);
