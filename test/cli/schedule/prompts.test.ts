import { describe, expect, it } from 'vitest';
import { answer } from '../../support/answers.ts';
import { lacksProgram } from '../../support/outside.ts';
import { program } from '../../support/program.ts';
import { terminal } from '../../support/terminal.ts';

describe.skipIf(lacksProgram('tmux'))('scheduling on a terminal', () => {
  it('asks for what is missing, and again after a wrong answer', async () => {
    const cal = program();
    const term = await terminal(cal, ['schedule', 'appointment', '--duration', '30m']);
    await answer(term, [
      ['Title', 'Dentist'],
      ['Date (today)', '30 feb'],
    ]);
    await term.waitFor('February has at most 29 days');
    await term.press('C-u');
    await answer(term, [['Date', 'fri'], ['Time (09:00)']]);
    await term.waitFor('[exit 0]');
    expect(await cal.json('view', 'list')).toMatchObject([{ title: 'Dentist', end: '2027-03-05T09:30:00+01:00' }]);
  });

  it('asks for every field with -i', async () => {
    const cal = program();
    const term = await terminal(cal, ['schedule', 'appointment', 'Gym', '-i'], { rows: 40 });
    // biome-ignore format: a table
    await answer(term, [
      ['Title (Gym)'], ['Date', 'tue'], ['Time', '7am'], ['Duration (1h)'], ['Time zone'],
      ['Repeat', ['Down', 'Down', 'Down']], ['Every'], ['On', 'tue,thu'], ['Until'], ['How many times', '3'],
      ['Location', 'Club'], ['Priority', ['Down']], ['Category', 'sport'], ['Security'], ['Link'], ['Remind', '10m'], ['Details'],
    ]);
    await term.waitFor('[exit 0]');
    const rows = await cal.json('view', 'list');
    expect(rows.map(({ start }) => start.slice(5, 16))).toEqual(['03-02T07:00', '03-04T07:00', '03-09T07:00']);
    expect(rows[0]).toMatchObject({ location: 'Club', priority: 'optional', category: 'sport', details: null });
  });

  it('asks for the time that a phrase leaves out', async () => {
    const cal = program();
    const term = await terminal(cal, ['add', 'Dentist fri for 45m']);
    await answer(term, [['Time', '2pm']]);
    expect(await term.waitFor('[exit 0]')).toContain('14:00–14:45');
  });

  it('changes nothing on Ctrl-C', async () => {
    const cal = program();
    const term = await terminal(cal, ['schedule', 'event', '--category', 'new']);
    await answer(term, [['Title', 'Fair']]);
    await term.waitFor('? First day');
    await term.press('C-c');
    await term.waitFor('[exit 130]');
    expect([await cal.json('view', 'list'), await cal.json('schedule', 'category', 'list')]).toEqual([[], []]);
  });

  it('asks nothing with --no-input, or when a flag is wrong already', async () => {
    await (await terminal(program(), ['schedule', 'task', '--no-input'])).waitFor('[exit 1]');
    await (await terminal(program(), ['schedule', 'task', '--priority', 'x'])).waitFor('[exit 1]');
  });

  it('draws its prompts without colour when told to', async () => {
    const term = await terminal(program(), ['schedule', 'task', '--no-color']);
    await term.waitFor('? Title');
    expect((await term.screen('-e')).trim()).toBe('? Title');
  });
});
