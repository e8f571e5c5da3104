import { describe, expect, it } from 'vitest';
import { answer } from '../../support/answers.ts';
import { lacksProgram } from '../../support/outside.ts';
import { program } from '../../support/program.ts';
import { terminal } from '../../support/terminal.ts';

describe.skipIf(lacksProgram('tmux'))('editing on a terminal', () => {
  it('picks an item by searching, and offers its present values to edit', async () => {
    const cal = program();
    await cal.text('add', 'Dentist tue 9:30');
    const before = await cal.json('add', 'Café with Zoë 1 dec 15:00 at Corner #friends', '--details', 'one\ntwo');
    const term = await terminal(cal, ['edit', 'change'], { rows: 40 });
    await term.waitFor('Dentist');
    await term.type('zoe');
    await term.waitFor('Café with Zoë');
    // biome-ignore format: a table
    await answer(term, [
      ['Which item'], ['Title Café with Zoë', '!'], ['Date 2027-12-01'], ['Time 15:00'], ['Duration 1h'], ['Repeat'],
      ['Location Corner', ['C-u']], ['Priority'], ['Category friends'], ['Security'], ['Link'], ['Remind'], ['Details one two'],
    ]);
    await term.waitFor('[exit 0]');
    expect(await cal.json('view', 'item', before.id)).toMatchObject({
      ...before,
      title: 'Café with Zoë!',
      location: null,
    });
  });

  it('asks how much of a picked series is meant', async () => {
    const cal = program();
    await cal.text('add', 'Class every day 10:00 3 times');
    const term = await terminal(cal, ['edit', 'delete']);
    await term.waitFor('Class');
    await answer(term, [['Which item'], ['How much of the series']]);
    await term.waitFor('[exit 0]');
    expect(await cal.json('view', 'list')).toHaveLength(2);
  });

  it('asks before deleting a series, unless told yes', async () => {
    const cal = program();
    const { id } = await cal.json('add', 'Class every day 10:00 3 times');
    const term = await terminal(cal, ['edit', 'delete', id]);
    await answer(term, [['Delete every occurrence of "Class"?']]);
    await term.waitFor('[exit 130]');
    expect(await cal.json('view', 'list')).toHaveLength(3);
    await (await terminal(cal, ['edit', 'delete', id, '--yes'])).waitFor('[exit 0]');
    expect(await cal.json('view', 'list')).toEqual([]);
  });
});
