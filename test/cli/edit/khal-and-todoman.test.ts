import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { lacksProgram } from '../../support/outside.ts';
import { program } from '../../support/program.ts';

/** Runs another program with this configuration, and gives its output. */
function outside(cal, name: string, config: string) {
  const path = join(cal.dir, `${name}.py`);
  writeFileSync(path, config);
  const options = { env: cal.env, extendEnv: false, cwd: cal.dir };
  return async (words: string[], more = {}) =>
    (await execa(name, ['-c', path, ...words], { ...options, ...more })).stdout;
}

describe.skipIf(lacksProgram('khal'))('khal, on our folder', () => {
  function khalOn(cal) {
    const formats = [
      'timeformat = %H:%M',
      'dateformat = %Y-%m-%d',
      'longdateformat = %Y-%m-%d',
      'datetimeformat = %Y-%m-%d %H:%M',
    ];
    const calendar = ['[calendars]', '[[personal]]', `path = ${join(cal.home, 'calendars/ann/personal')}`];
    const zones = [
      'local_timezone = Europe/Berlin',
      'default_timezone = Europe/Berlin',
      'longdatetimeformat = %Y-%m-%d %H:%M',
    ];
    const khal = outside(cal, 'khal', [...calendar, '[locale]', ...formats, ...zones].join('\n'));
    const list = async () =>
      (await khal(['list', '-df', '', '-f', '{start} {title}', '2027-03-01', '2027-04-30']))
        .split('\n')
        .filter(Boolean);
    return { khal, list };
  }

  it('lists what we scheduled', async () => {
    const cal = program();
    await cal.text('add', 'Café, 会議 4 mar 9:30');
    await cal.text('add', 'Fair 6 mar');
    await cal.text('add', 'Call 10 mar 9am America/New_York every week until 17 mar');
    expect(await khalOn(cal).list()).toEqual([
      '2027-03-04 09:30 Café, 会議',
      '2027-03-06 Fair',
      '2027-03-10 15:00 Call',
      '2027-03-17 14:00 Call',
    ]);
  });

  it('shows our edited occurrences', async () => {
    const cal = program();
    const { id } = await cal.json('add', 'Class 25 mar 10:00 every day 6 times');
    await cal.text('edit', 'change', id, '--occurrence', '26 mar', '--title', 'Exam', '--time', '15:00');
    await cal.text('edit', 'delete', id, '--occurrence', '27 mar');
    await cal.text('edit', 'change', id, '--time', '11:00');
    await cal.text('edit', 'change', id, '--occurrence', '29 mar', '--following', '--title', 'Lab');
    const days = ['25 11:00 Class', '26 15:00 Exam', '28 11:00 Class', '29 11:00 Lab', '30 11:00 Lab'];
    expect(await khalOn(cal).list()).toEqual(days.map((day) => `2027-03-${day}`));
  });

  it('adds and changes items that we then show', async () => {
    const cal = program();
    await cal.text('add', 'Dentist 4 mar 9:30');
    await cal.text('view', 'list');
    const { khal } = khalOn(cal);
    await khal(['new', '-a', 'personal', '2027-03-05', '12:00', '13:00', 'Lunch']);
    await khal(['edit', '--show-past', 'Dentist'], { input: 's\nDoctor\nq\n', reject: false });
    expect((await cal.json('view', 'list')).map(({ title }) => title)).toEqual(['Doctor', 'Lunch']);
  });
});

describe.skipIf(lacksProgram('todoman'))('todoman, on our folder', () => {
  function todomanOn(cal) {
    const todoman = outside(
      cal,
      'todoman',
      `path = "${join(cal.home, 'calendars/ann/*')}"\ndate_format = "%Y-%m-%d"\ndefault_list = "personal"\n`,
    );
    const open = async () => JSON.parse(await todoman(['--porcelain', 'list', '--sort', '-due']));
    return { todoman, open };
  }
  const dueAndTitle = ({ due, summary }) =>
    `${new Date((due + 12 * 3600) * 1000).toISOString().slice(5, 10)} ${summary}`;

  it('shows a repeating task at its next date, and flushes none of it away', async () => {
    const cal = program();
    const { id } = await cal.json('add', 'todo Bins every tue !1');
    await cal.text('done', (await cal.json('add', 'Tidy by fri')).id);
    await cal.text('done', id);
    const { todoman, open } = todomanOn(cal);
    expect((await open()).map(dueAndTitle)).toEqual(['03-09 Bins']);
    await todoman(['flush', '--yes']);
    expect(await cal.json('view', 'list', '--to', '9 mar')).toMatchObject([
      { id, completed: true },
      { id, completed: false },
    ]);
  });

  it('flushes no series away for a changed occurrence that is done, and can edit it again', async () => {
    const cal = program();
    const { id } = await cal.json('add', 'todo Bins every tue');
    await cal.text('edit', 'change', id, '--occurrence', '2 mar', '--date', '3 mar', '--title', 'Bins, late');
    await cal.text('done', id);
    const { todoman, open } = todomanOn(cal);
    await todoman(['flush', '--yes']);
    expect((await open()).map(dueAndTitle)).toEqual(['03-09 Bins']);
    await todoman(['edit', String((await open())[0].id), '--priority', 'high']);
    expect(await cal.json('view', 'list', '--to', '9 mar')).toMatchObject([
      { id, start: '2027-03-03', title: 'Bins, late', completed: true },
      { id, start: '2027-03-09', title: 'Bins', completed: false, taskPriority: 4 },
    ]);
  });

  it('completes and adds tasks that we then show', async () => {
    const cal = program();
    const { id } = await cal.json('schedule', 'task', 'Bins', '--date', 'tue', '--repeat', 'weekly');
    await cal.text('done', id);
    const { todoman, open } = todomanOn(cal);
    await todoman(['done', String((await open())[0].id)]);
    await todoman(['new', '--due', '2027-03-20', 'Paint']);
    const rows = await cal.json('view', 'list', '--to', '23 mar');
    expect(rows.map(({ start, title, completed }) => `${start.slice(5, 10)} ${title} ${completed}`)).toEqual([
      '03-02 Bins true',
      '03-09 Bins true',
      '03-16 Bins false',
      '03-20 Paint false',
      '03-23 Bins false',
    ]);
  });
});
