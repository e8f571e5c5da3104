import { expect, it } from 'vitest';
import { answer } from '../../support/answers.ts';
import { lacksProgram } from '../../support/outside.ts';
import { program } from '../../support/program.ts';
import { terminal } from '../../support/terminal.ts';

it.skipIf(lacksProgram('tmux'))('asks for a landing zone and the dates of a rota with -i', async () => {
  const cal = program();
  const term = await terminal(cal, ['schedule', 'appointment', 'Flight', '-i'], { rows: 40 });
  // biome-ignore format: a table
  await answer(term, [
    ['Title'], ['Date', 'tue'], ['Time', '10:00'], ['Duration'], ['Time zone', 'Europe/Berlin'],
    ['Zone it ends in', 'America/New_York'], ['End time there', '13:05'], ['Repeat', ['Up']], ['Also on', '9 mar'],
    ['Location'], ['Priority'], ['Category'], ['Security'], ['Link'], ['Remind'], ['Details'],
  ]);
  await term.waitFor('[exit 0]');
  const rows = await cal.json('view', 'list');
  expect(rows.map(({ end }) => end)).toEqual(['2027-03-02T19:05:00+01:00', '2027-03-09T19:05:00+01:00']);
});
