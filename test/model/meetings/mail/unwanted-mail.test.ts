import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Caltool } from '../../../../src/index.ts';
import { budget, ID, itip, post } from '../../../support/post.ts';
import { program } from '../../../support/program.ts';

describe('a rule that Outlook cannot take', () => {
  const warnings = (notices: string[]) => notices.filter((notice) => notice.includes('Outlook')).length;

  it('gets a notice, and one that it can take gets none', async () => {
    const { ann, notices } = await post();
    // biome-ignore format: a table
    const taken = [
      'DAILY;INTERVAL=3', 'WEEKLY;INTERVAL=2;BYDAY=MO,TH;WKST=SU', 'MONTHLY', 'MONTHLY;BYMONTHDAY=-1', 'MONTHLY;BYDAY=2TU',
      'MONTHLY;BYDAY=-1FR', 'MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1', 'YEARLY', 'YEARLY;BYMONTH=5;BYDAY=2SU',
      'YEARLY;BYMONTH=5;BYMONTHDAY=4;BYHOUR=15',
    ];
    // biome-ignore format: a table
    const others = [
      'HOURLY', 'DAILY;BYHOUR=9,15', 'DAILY;BYMONTH=3', 'WEEKLY;INTERVAL=100', 'WEEKLY;BYDAY=MO,TU;BYSETPOS=1',
      'MONTHLY;BYMONTHDAY=1,15', 'MONTHLY;BYMONTHDAY=-2', 'MONTHLY;BYDAY=1MO,3MO', 'MONTHLY;BYDAY=5FR', 'MONTHLY;BYDAY=MO',
      'MONTHLY;BYDAY=FR;BYMONTHDAY=13', 'MONTHLY;BYDAY=MO,WE;BYSETPOS=1', 'YEARLY;BYMONTH=3,9', 'YEARLY;BYMONTHDAY=4',
      'YEARLY;BYDAY=2MO', 'YEARLY;BYWEEKNO=20', 'YEARLY;BYYEARDAY=100',
    ];
    const warned = [];
    for (const rule of [...taken, ...others]) {
      const before = warnings(notices);
      await ann.meet({ title: rule, attendees: 'olga@example.com', rrule: `FREQ=${rule};COUNT=2` });
      if (warnings(notices) > before) warned.push(rule);
    }
    expect(warned).toEqual(others);
  });

  it('gets it whenever someone outside is sent a version, and only then', async () => {
    const { ann, notices } = await post();
    const id = await ann.meet({ attendees: 'bob', repeat: 'monthly', on: '1,15' });
    const counts = [warnings(notices)];
    for (const change of [{ attendees: '+olga@example.com' }, { category: 'own' }, { on: '1' }, { on: '1,20' }]) {
      await ann.change(id, change);
      counts.push(warnings(notices));
    }
    expect(counts).toEqual([0, 1, 1, 1, 2]);
  });
});

describe('a copy or a move of a meeting', () => {
  async function organised() {
    const cal = program();
    await cal.text('admin', 'user', 'change', 'ann', '--email', 'ann@example.org');
    await cal.text('file', 'new', 'work');
    const when = ['--date', 'thu', '--time', '10:00', '--repeat', 'weekly', '-c', 'personal'];
    const { id } = await cal.json('schedule', 'meeting', 'Talk', '--attendees', 'olga@example.com', ...when);
    const mailed = async () => (await cal.json('server', 'outbox')).map(({ subject }) => subject.split(':')[0]);
    return { ...cal, id, mailed };
  }

  it('mails nobody, and neither does undoing it', async () => {
    const { text, id, mailed } = await organised();
    for (const line of ['file export all.ics', 'file backup all.zip', `edit cut ${id}`]) await text(...line.split(' '));
    for (const line of [
      'edit paste -c work',
      `edit change ${id} --move-to work`,
      'file save-as personal spare',
      'file import all.ics -c work',
    ]) {
      await text(...line.split(' '));
      for (const step of ['undo', 'redo', 'undo']) await text(step);
    }
    await text('file', 'delete', 'personal');
    await text('file', 'restore', 'all.zip', '--yes');
    await text('undo');
    expect(await mailed()).toEqual(['Invitation']);
  });

  it('is pasted without those outside, who can then be invited', async () => {
    const { text, run, id, mailed } = await organised();
    await text('edit', 'copy', id);
    const { stdout, stderr } = await run(['edit', 'paste', '--date', 'fri', '--json']);
    const [copy] = JSON.parse(stdout);
    expect(stderr).toContain(`without olga@example.com. To invite them: caltool edit change ${copy.id} --attendees`);
    await text('undo');
    await text('redo');
    expect(await mailed()).toEqual(['Invitation']);
    await text('edit', 'change', copy.id, '--attendees', '+olga@example.com');
    expect(await mailed()).toEqual(['Invitation', 'Invitation']);
  });

  it('of an outside organiser’s can be deleted without declining anything', async () => {
    const { text, json, dir, mailed } = await organised();
    writeFileSync(join(dir, 'in.ics'), itip('REQUEST', budget()));
    await text('file', 'import', 'in.ics');
    await text('edit', 'copy', ID);
    const [copy] = await json('edit', 'paste', '--date', 'fri');
    await text('edit', 'delete', copy.id);
    expect(await mailed()).toEqual(['Invitation']);
  });

  it('is all the same to the library, which says when it leaves someone untold', async () => {
    const { home, id } = await organised();
    const notices = [];
    const now = () => new Date('2027-03-01T07:00Z');
    const caltool = await Caltool.open({ home, now, onNotice: (notice) => notices.push(notice) });
    await caltool.change({ id, moveTo: 'work' });
    expect(notices).toEqual([]);
    await caltool.change({ id, fields: { title: 'Chat' } });
    await caltool.close();
    expect(notices).toContain('The library sends no mail, so those outside have not been told.');
  });

  it('is refused for a part of a series, which would be cancelled and sent anew', async () => {
    const { codes, id } = await organised();
    const move = ['edit', 'change', id, '--occurrence', '2027-03-11', '--move-to', 'work'];
    expect([await codes(...move), await codes(...move, '--following')]).toEqual([['not-allowed'], ['not-allowed']]);
  });
});
