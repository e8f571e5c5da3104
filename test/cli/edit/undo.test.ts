import { appendFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { program } from '../../support/program.ts';
import { snapshot } from '../../support/scratch.ts';

async function threeSteps() {
  const cal = program();
  const { id } = await cal.json('add', 'Dentist 4 mar 9:30');
  const { id: other } = await cal.json('add', 'Lunch 5 mar noon');
  await cal.text('edit', 'change', id, '--title', 'Doctor');
  return { cal, id, other };
}

it('goes several steps back and forth across runs, and says what it did', async () => {
  const { cal, id, other } = await threeSteps();
  const last = snapshot(cal.home);
  expect((await cal.text('undo', '2')).split('\n')).toEqual([
    expect.stringMatching(/^Undid Change "D\w+" \(today 08:00\)$/),
    `  changed back  Dentist  personal  ${id.slice(0, 4)}`,
    'Undid Schedule "Lunch" (today 08:00)',
    `  removed  Lunch  personal  ${other.slice(0, 4)}`,
  ]);
  const history = await cal.json('history');
  expect(history.map(({ state }) => state)).toEqual(['undone', 'undone', 'done']);
  expect(await cal.json('history', String(history[1].number))).toMatchObject({
    label: 'Schedule "Lunch"',
    at: '2027-03-01T08:00:00+01:00',
    added: 1,
    items: [{ action: 'added', id: other, title: 'Lunch', calendar: 'personal' }],
  });
  expect(await cal.json('redo', '9')).toMatchObject([{ added: 1 }, { updated: 1 }]);
  expect(snapshot(cal.home)).toEqual(last);
});

it('changes nothing in a dry run, nor when a later one of several steps is refused', async () => {
  const { cal, other } = await threeSteps();
  const folder = join(cal.home, 'calendars/ann/personal');
  appendFileSync(
    join(
      folder,
      readdirSync(folder).find((file) => file.startsWith(other)),
    ),
    '\n',
  );
  const before = snapshot(cal.home);
  expect(await cal.json('undo', '--dry-run')).toMatchObject([{ updated: 1 }]);
  expect(await cal.codes('undo', '2', '--dry-run')).toEqual(['changed-meanwhile']);
  expect(await cal.codes('undo', '3')).toEqual(['changed-meanwhile']);
  expect(snapshot(cal.home)).toEqual(before);
});

it('refuses what makes no sense', async () => {
  const cal = program();
  expect(await cal.codes('undo')).toEqual(['nothing-to-undo']);
  expect(await cal.codes('undo', '0')).toEqual(['count-invalid']);
  expect(await cal.codes('history', '7')).toEqual(['step-unknown']);
});
