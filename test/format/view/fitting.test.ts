import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { formatAgenda, formatWeekLists } from '../../../src/format/view/agenda.ts';
import { formatDay } from '../../../src/format/view/day.ts';
import { formatList } from '../../../src/format/view/list.ts';
import { formatMonthGrid } from '../../../src/format/view/month.ts';
import { formatTimetable } from '../../../src/format/view/week.ts';
import { formatYear } from '../../../src/format/view/year.ts';
import { readList } from '../../../src/model/agenda/list.ts';
import { vevent } from '../../support/ics.ts';
import { calendarOf, FULL_WEEK, happening } from '../../support/views.ts';

const AWKWARD = [
  ...FULL_WEEK,
  happening(`A title that goes on ${'and on '.repeat(40)}`, '20270304T0800', '20270304T1800'),
  happening('長い会議の名前がここに続きます'.repeat(5), '20270302', '20270305'),
  vevent('UID:controls', 'SUMMARY:one\\ntwo\x1b[2J\u202e', 'DTSTART:20270304T070000Z'),
];
const OPTIONS = [
  {},
  { clock: '12', 'second-zone': 'Asia/Kolkata', 'first-day': 'sunday' },
  { locale: 'ja-JP', 'week-numbers': false, 'day-hours': '06:15-22:00' },
  { locale: 'pt-BR', clock: '12', 'second-zone': 'America/Argentina/Buenos_Aires' },
];

test.each(OPTIONS)('every view fits 60 to 200 columns, and its frame lines up: %o', async (options) => {
  const cal = await calendarOf(AWKWARD);
  const workspace = await cal.workspace();
  const week = await cal.agenda('2027-03-01', '2027-03-07');
  const caption = '--match "a caption that is long enough to need a line of its own, and then some"';
  const agendas = [
    [formatAgenda, week],
    [formatWeekLists, week],
    [formatTimetable, week],
    [formatDay, await cal.agenda('2027-03-04')],
    [formatMonthGrid, await cal.agenda('2027-03-01', '2027-03-31')],
    [formatYear, await cal.agenda('2027-01-01', '2027-12-31')],
  ];
  const lists = [
    await readList(workspace, 'all', { to: '+6d' }),
    await readList(workspace, 'all', { to: '+6d', columns: 'id,date,time,title,location,category' }),
  ];
  for (const [index, width] of [60, 61, 80, 119, 200].entries()) {
    const display = await cal.display({ width, level: index % 4, options });
    const texts = [
      ...agendas.map(([format, agenda]) => format(agenda, caption, display)),
      ...lists.map((list) => formatList(list, '', display)),
    ];
    for (const text of texts) {
      expect(text).not.toMatch(/\[2J(?<!\ufffd\[2J)|\u202e|undefined|NaN/);
      expect(text.split('\n').filter((line) => stringWidth(line) > width)).toEqual([]);
      const frame = /^.*╭[\s\S]*╯.*$/m.exec(text)?.[0].split('\n') ?? [''];
      expect(new Set(frame.map((line) => stringWidth(line))).size, frame.join('\n')).toBe(1);
    }
  }
});

test('a line break in a title leaves it on one line', async () => {
  const cal = await calendarOf(AWKWARD);
  const list = await readList(await cal.workspace(), 'all', { match: 'one two' });
  expect(formatList(list, '', await cal.display({ isTerminal: false }))).toMatch(/^[^\n]*\tone two[^\n]*$/);
});
