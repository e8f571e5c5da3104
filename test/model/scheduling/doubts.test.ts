import { describe, expect, it } from 'vitest';
import { planAdd } from '../../../src/model/scheduling/add-phrase.ts';
import { answer } from '../../support/answers.ts';
import { browsing, contextIn } from '../../support/browsing.ts';
import { diary } from '../../support/diary.ts';
import { instant } from '../../support/model.ts';
import { lacksProgram } from '../../support/outside.ts';
import { program } from '../../support/program.ts';
import { terminal } from '../../support/terminal.ts';

const EARLY = 'Took "4:30" to mean 04:30. If you meant 16:30, write that or add pm.';
const NEXT_YEAR = 'Took "3 feb" to mean 2028-02-03, since 2027-02-03 has passed. Add the year to be sure.';

describe('a flag keeps its meaning', () => {
  it.each([
    [{ time: '4:30' }, '04:30', [EARLY]],
    [{ time: '4' }, '04:00', [expect.stringContaining('16:00')]],
    [{ time: '7:30', title: 'Dinner' }, '07:30', [expect.stringContaining('19:30')]],
    [{ time: '9:00', endDate: 'sat', endTime: '4:30' }, '09:00', [EARLY]],
    [{ time: '22:00', endTime: '4:30' }, '22:00', []],
    [{ time: '04:30' }, '04:30', []],
    [{ time: '4:30am' }, '04:30', []],
    [{ time: '9:30' }, '09:30', []],
    [{ time: '0:30' }, '00:30', []],
  ])('and a time that may be the afternoon gets a notice: %o', async (input, start, expected) => {
    const { schedule, lines, notices } = await diary();
    await schedule('appointment', { title: 'Call', date: 'fri', ...input });
    expect([(await lines())[0].slice(6, 11), notices]).toEqual([start, expected]);
  });

  it.each([
    ['2027-03-08', '3 mar', '2028-03-03'],
    ['2027-03-08', '3 jan', '2028-01-03'],
    ['2027-01-03', '28 dec', '2027-12-28'],
    ['2027-03-08', '1 dec', null],
    ['2027-12-08', '15 jan', null],
    ['2027-03-08', '8 mar', null],
    ['2027-03-08', '3rd', null],
    ['2027-03-08', 'sun', null],
    ['2027-03-08', '3 mar 2028', null],
  ])('and on %s, "%s" is said to be %s', async (today, date, taken) => {
    const { schedule, notices } = await diary();
    await schedule('event', { title: 'Fair', date }, { clock: () => instant(`${today}T07:00Z`) });
    expect(notices).toEqual(taken ? [expect.stringContaining(`to mean ${taken}`)] : []);
  });

  it('in a line of words, which has a notice of its own for a time', async () => {
    const { apply, notices } = await diary();
    await apply((workspace) => planAdd(workspace, { text: 'Call 3 feb 4:30' }));
    expect(notices).toEqual(['Took "4:30" to mean 16:30. Add am or pm to be sure.', NEXT_YEAR]);
  });

  it('and one that overrides part of a rule is named', async () => {
    const { schedule, notices } = await diary();
    await schedule('event', { title: 'Fair', date: 'fri', rrule: 'FREQ=DAILY;COUNT=3', count: '5', every: '2' });
    expect(notices).toEqual([expect.stringMatching(/^--count takes the place/)]);
  });

  it('with the notices in every command that schedules or moves', async () => {
    const { json, text, run } = program();
    await text('admin', 'user', 'change', 'ann', '--email', 'ann@example.org');
    const { id } = await json('schedule', 'task', 'Call', '--date', 'today', '--time', '8:05', '--remind', '10m');
    await text('edit', 'copy', id);
    const when = ['--date', '3 feb', '--time', '4:30'];
    const meeting = ['schedule', 'meeting', 'Talk', '--attendees', 'olga@example.com'];
    for (const words of [
      ['edit', 'change', id, ...when],
      ['edit', 'paste', ...when],
      [...meeting, ...when],
      [...meeting, '--from', '3 feb', '--earliest', '4:30'],
      ['remind', 'snooze', '--until', '3 feb 4:30'],
    ]) {
      const { stderr } = await run([...words, '--dry-run']);
      expect(stderr.split('\n').filter((line) => line.startsWith('Took'))).toEqual([NEXT_YEAR, EARLY]);
    }
  });
});

describe('an answer is read as a line of words is', () => {
  it('in the forms of the full-screen view', async () => {
    const { press, stored } = await browsing(contextIn());
    expect(await press('a', ...'Swim', 'tab', 'tab', ...'4:30', 'enter')).toContain('Took "4:30" to mean 16:30');
    expect(await stored()).toEqual(['03-01 15:30 Swim']);
    await press('m', 'tab', 'ctrl-u', ...'5', 'enter');
    expect(await stored()).toEqual(['03-01 16:00 Swim']);
  });

  it.skipIf(lacksProgram('tmux')).each([
    ['appointment', []],
    ['meeting', ['--attendees', 'olga@example.com', '--email', 'ann@example.org']],
  ])('at a prompt for the time of a new %s', async (kind, more) => {
    const cal = program();
    const term = await terminal(cal, ['schedule', kind, 'Call', '--date', 'fri', ...more]);
    await answer(term, [['Time', '4:30']]);
    expect(await term.waitFor('[exit 0]')).toContain('Took "4:30" to mean 16:30');
    expect(await cal.json('view', 'list')).toMatchObject([{ start: '2027-03-05T16:30:00+01:00' }]);
  });
});
