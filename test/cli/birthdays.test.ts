import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { program } from '../support/program.ts';

const card = (name: string, ...lines: string[]) =>
  ['BEGIN:VCARD', 'VERSION:3.0', `FN:${name}`, ...lines, 'END:VCARD', ''].join('\r\n');

async function addressBook(cards: Record<string, string>) {
  const cal = program();
  const folder = join(cal.dir, 'contacts');
  mkdirSync(folder);
  const put = (file: string, text: string) => writeFileSync(join(folder, file), text);
  for (const [file, text] of Object.entries(cards)) put(file, text);
  const [opened] = await cal.json('file', 'open', folder);
  const days = async (year = 2027) =>
    (await cal.json('view', 'list', 'all', '--from', `${year}-01-01`, '--to', `${year}-12-31`)).map(
      ({ start, title }) => `${start.slice(5)} ${title}`,
    );
  return { ...cal, folder, put, opened, days };
}

test('a folder of vCards shows ages, cards without a year, and 29 February in every year', async () => {
  const { days, opened } = await addressBook({
    'ann.vcf': card('Ann', 'BDAY:1985-04-12', 'ANNIVERSARY:20100605'),
    'two.vcf': card('Leap', 'BDAY:2000-02-29') + card('Mo', 'BDAY:--0503'),
    'none.vcf': card('Nobody'),
  });
  expect(opened).toMatchObject({ readOnly: true, current: false, open: true, items: 4 });
  expect(await days()).toEqual([
    "02-28 Leap's birthday (27)",
    "04-12 Ann's birthday (42)",
    "05-03 Mo's birthday",
    "06-05 Ann's anniversary (17)",
  ]);
  expect(await days(2028)).toContain("02-29 Leap's birthday (28)");
});

test('a card that is edited, added or removed shows at the next view, and a bad one is named', async () => {
  const { days, put, folder, home, run } = await addressBook({
    'ann.vcf': card('Ann', 'BDAY:1985-04-12'),
    'bob.vcf': card('Bob', 'BDAY:1990-01-02'),
  });
  expect(await days()).toHaveLength(2);
  put('ann.vcf', card('Ann', 'BDAY:1985-04-13'));
  expect(await days()).toContain("04-13 Ann's birthday (42)");
  rmSync(join(folder, 'bob.vcf'));
  put('cy.vcf', card('Cy', 'BDAY:2020-12-01'));
  put('bad.vcf', card('Di', 'BDAY:1990-02-31'));
  const expected = ["04-13 Ann's birthday (42)", "12-01 Cy's birthday (7)"];
  expect(await days()).toEqual(expected);
  expect((await run(['view', 'month'])).stderr).toContain("bad.vcf: Di's birthday is not shown");
  rmSync(join(home, 'birthdays'), { recursive: true });
  expect(await days()).toEqual(expected);
});

test('nothing is ever written into a folder of vCards', async () => {
  const { folder, json, codes, text } = await addressBook({ 'ann.vcf': card('Ann', 'BDAY:1985-04-12') });
  const state = () => [statSync(folder).mtimeMs, readdirSync(folder), statSync(join(folder, 'ann.vcf')).mtimeMs];
  const before = state();
  const [{ id }] = await json('find', 'Ann');
  expect(await codes('edit', 'delete', id)).toEqual(['calendar-read-only']);
  expect(await codes('schedule', 'task', 'Cake', '-c', 'contacts')).toEqual(['calendar-read-only']);
  expect(await codes('file', 'change', 'contacts', '--writable')).toEqual(['calendar-read-only']);
  expect(await json('schedule', 'task', 'Cake')).toMatchObject({ calendar: 'personal' });
  await text('file', 'rename', 'contacts', 'birthdays');
  await text('file', 'delete', 'birthdays');
  await text('edit', 'undo');
  expect(await json('find', 'Ann')).toMatchObject([{ id, calendar: 'birthdays' }]);
  await text('file', 'check');
  expect(state()).toEqual(before);
});
