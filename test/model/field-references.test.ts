import { readdirSync, readFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { messageOf } from '../../src/browse/session/loop.ts';
import { Caltool } from '../../src/library.ts';
import { violation } from '../../src/model/violation.ts';
import { asFlag, asInput, asWords, fieldRef, worded } from '../../src/model/wording.ts';
import { refusalOf } from '../../src/server/refusal.ts';
import { program } from '../support/program.ts';
import { scratchDir } from '../support/scratch.ts';

const MODEL = new URL('../../src/model/', import.meta.url);

it('spells no flag in the model, but for the one function that words a field as one', () => {
  const spelled = readdirSync(MODEL, { recursive: true })
    .filter((path) => path.endsWith('.ts'))
    .flatMap((path) =>
      readFileSync(new URL(path, MODEL), 'utf8')
        .split('\n')
        .filter((line) => /(?<![\w-])(--[a-z$]|-c\b)/.test(line))
        .map((line) => `${path}: ${line.trim().split(':')[0]}`),
    );
  expect(spelled).toEqual(['wording.ts: export const asFlag']);
});

it.each([
  [asFlag, 'Give --end-date or -c.'],
  [asInput, 'Give `endDate` or `calendar`.'],
  [asWords, 'Give End date or Calendar.'],
])('words each reference in the way of the front end (%#)', (naming, text) => {
  expect(worded(`Give ${fieldRef('endDate')} or ${fieldRef('calendar')}.`, naming)).toBe(text);
});

it('leaves a user’s text alone, however much it looks like a flag or a reference', () => {
  for (const text of ['--end-date', '{endDate}', '`endDate`', '\0endDate\0', '\0a\0endDate\0a\0'])
    expect(worded(`${text} ${fieldRef('time')} ${text}`, asWords)).toBe(`${text} Time ${text}`);
});

it('tells browse and a CalDAV client of a field in plain words', () => {
  const error = violation('room-busy', 'room', `Give ${fieldRef('anyRoom')}.`);
  expect(messageOf(error)).toBe('Give Any room.');
  expect(refusalOf(error, {}).message).toBe('Give Any room.');
});

it('names a field as an input in the library, and as a flag on the command line', async () => {
  const notices: string[] = [];
  const caltool = await Caltool.open({ home: scratchDir(), onNotice: (notice) => notices.push(notice) });
  onTestFinished(() => caltool.close());
  await expect(caltool.schedule('appointment', { title: '--time', date: 'fri' })).rejects.toThrow(
    'give one with `time`.',
  );
  await caltool.schedule('event', { title: 'Rent', date: '2027-01-31', repeat: 'monthly' });
  expect(notices).toContainEqual(expect.stringContaining('"`on` last"'));

  const cal = program();
  expect((await cal.run(['schedule', 'appointment', 'Tea', '--date', 'fri'])).stderr).toContain(
    'give one with --time.',
  );
  const rent = await cal.run(['schedule', 'event', 'Rent', '--date', '2027-03-31', '--repeat', 'monthly']);
  expect(rent.stderr).toContain('"--on last"');
});
