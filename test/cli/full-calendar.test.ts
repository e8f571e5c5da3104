import { expect, test } from 'vitest';
import { cutToScreen, formatHome } from '../../src/format/view/home.ts';
import { formatMonthGrid } from '../../src/format/view/month.ts';
import { browsing, contextIn } from '../support/browsing.ts';
import { terminal } from '../support/terminal.ts';
import { calendarOf, happening, programWith, todo } from '../support/views.ts';

const DAILY = 'RRULE:FREQ=DAILY';
const FULL = [
  happening('Vitamins', '20270101', '20270102', DAILY),
  ...['06', '07', '09', '10', '12'].map((hour) =>
    happening(`Routine${hour}`, `20270101T${hour}00`, `20270101T${hour}30`, DAILY),
  ),
  happening('Choir', '20270107T1800', '20270107T1900', 'RRULE:FREQ=WEEKLY'),
  happening('Dentist', '20270304T2000', '20270304T2100'),
  happening('פגישה', '20270301T1400', '20270301T1500'),
  happening('Flight', '20270402T1600', '20270402T1800'),
  ...[1, 2, 3, 4, 5, 6].flatMap((n) => [todo(`Bill ${n}`, `2027022${n}`), todo(`Someday ${n}`, null)]),
];

test('the home view fits any height, begins with today, and counts what it leaves out', async () => {
  const cal = await calendarOf(FULL);
  const [agenda, display] = [await cal.agenda('2027-03-01', '2027-03-07'), await cal.display()];
  for (let rows = 5; rows < 90; rows++) {
    const lines = formatHome(agenda, '', display, rows).split('\n');
    expect(lines.length).toBeLessThanOrEqual(rows);
    expect(lines[0]).toBe('Monday 1 March  today');
  }
  expect(formatHome(agenda, '', display, 22)).toMatch(/^Thu 4 Mar +Dentist · Choir.*\+\d more$/m);
  expect(formatHome(agenda, '', display, 8)).toMatch(/Routine09.*\+2 earlier, 1 later.*6 more days, 6 overdue/s);
});

test('a month that is cut to the screen keeps the week of today', async () => {
  const cal = await calendarOf(FULL);
  const [agenda, display] = [await cal.agenda('2027-03-01', '2027-03-31'), await cal.display()];
  const late = { ...display, today: display.today + 24 };
  const text = cutToScreen(formatMonthGrid(agenda, '', late), 'caltool view month', late, 22);
  expect(text.split('\n')).toHaveLength(22);
  expect(text).toMatch(/^March 2027.*\[25\] today.*more lines: caltool view month$/s);
});

test('at 80 by 24, today stays on the screen, in the colours of the theme and with its titles isolated', async () => {
  const cal = await programWith(FULL);
  const shown = await terminal(cal, [], { env: { COLORTERM: 'truecolor', CALTOOL_THEME: 'dark' } });
  expect(await shown.waitFor('[exit 0]')).toMatch(/^Monday 1 March {2}today.*\u2068פגישה\u2069/s);
  const env = (theme: string) => ({ env: { FORCE_COLOR: '3', CALTOOL_THEME: theme } });
  const piped = await Promise.all(['auto', 'dark', 'light', 'terminal', 'mono'].map((one) => cal.run([], env(one))));
  expect(new Set(piped.map(({ stdout }) => stdout)).size).toBe(5);
  expect(piped[0].stdout).not.toContain('\u2068');
});

test('a crowded cell begins with its one-offs, and the days around a month show theirs outside JSON', async () => {
  const cal = await programWith(FULL);
  const lines = (await cal.text('view', 'month')).split('\n').map((line) => line.split('│'));
  const below = (head: string, column: number) => {
    const at = lines.findIndex((cells) => cells[column]?.trim() === head);
    return lines.slice(at + 1, at + 3).map((cells) => cells[column].trim());
  };
  expect(below('4', 4)).toEqual(['Dentist', 'Choir']);
  expect(below('(2 Apr)', 5)[0]).toBe('Flight');
  expect((await cal.json('view', 'month')).days).toHaveLength(31);
  expect(await cal.text('view', 'month', '--template', '{title}')).not.toContain('Flight');
});

test('a week of five days is Monday to Friday, and the next view keeps to it', async () => {
  const cal = await programWith(FULL, { CALTOOL_FIRST_DAY: 'sunday' });
  expect(await cal.text('view', 'week', '--days', '5')).toContain(
    'Not shown: 6 items on Sunday and 6 items on Saturday.',
  );
  const next = await cal.json('view', 'next');
  expect([next.from, next.to, next.days.length]).toEqual(['2027-03-08', '2027-03-12', 5]);
  expect((await cal.json('view', 'previous', '--days', '7')).from).toBe('2027-02-28');
  expect(await cal.codes('view', 'week', '--days', '8')).toEqual(['days-invalid']);
});

test.each([24, 36])('a night shift takes two rows of a week in browse, at %i rows', async (rows) => {
  const context = contextIn();
  await context.schedule('appointment', 'Late', { date: 'today', time: '17:00' });
  await context.schedule('appointment', 'Night', { date: 'fri', time: '22:00', duration: '8h' });
  const { press } = await browsing(context, { words: ['week'], rows });
  const lines = (await press()).split('\n');
  const rowOf = (label: string) => lines.findIndex((line) => line.startsWith(label));
  expect(rowOf('17:00') - rowOf('09:00')).toBe(rows === 24 ? 8 : 16);
  expect(lines.filter((line) => /^ +┊.*Night/.test(line))).toHaveLength(2);
});

test.each([
  ['schedule appointment X --date 2027-03-04 --time 20:30', '8:00pm–9:00pm'],
  ['schedule appointment X --date fri --time 3', 'to mean 3:00am. If you meant 3:00pm'],
  ['schedule appointment X --date 2027-03-28 --time 02:30', 'no 2:30am'],
  ['schedule appointment X --date fri --time 15:00 --end-time 14:00', 'The end, 2:00pm, is before the start, 3:00pm'],
  ['view free --earliest 15:00 --latest 14:00', 'end at 2:00pm'],
  ['add Tea fri at 4:30', 'Took "4:30" to mean 4:30pm'],
  ['add Tea fri all afternoon', '1:00pm to 5:00pm'],
  ['add Tea yesterday 15:00', 'at 3:00pm is in the past'],
  ['move Dentist 4:30', 'to mean 4:30pm'],
])('on a 12 hour clock, "%s" says "%s"', async (line, words) => {
  const cal = await programWith(FULL, { CALTOOL_CLOCK: '12' });
  expect((await cal.run(line.split(' '))).stderr).toContain(words);
});
