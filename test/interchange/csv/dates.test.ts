import { describe, expect, it } from 'vitest';
import { readCellTime } from '../../../src/interchange/rows/cell-values.ts';
import { date } from '../../support/model.ts';
import { calendar, imported, refusal } from '../support/transfer.ts';

const table = (...dates: string[]) => ['title,date', ...dates.map((text) => `x,${text}`)].join('\n');
const [DAY, TIME] = [date('2027-03-04'), 14 * 3600 + 1800];

describe('a cell', () => {
  // biome-ignore format: a table
  it.each([
    '2027-03-04', '2027/3/4', '20270304', '4.3.2027', '04.03.27', '4. 3. 2027', '4-Mar-27', 'March 4th, 2027', 'Mar 4,2027',
    'Thursday, March 4, 2027', 'Do., 4. März 2027', '4 mars 2027', 'jueves, 4 de marzo de 2027', '2027年3月4日', '46450',
  ])('%s is 4 March 2027', (cell) => expect(readCellTime(cell, null)).toEqual({ date: DAY }));

  it.each(['14:30', '14:30:00', '14.30', '1430', '14h30', '2:30 PM', '2:30\u202fp. m.', '14:30 Uhr', '14:30:00.000'])(
    '%s is half past two',
    (cell) => expect(readCellTime(cell, null)).toEqual({ time: TIME }),
  );

  it.each([
    ['2027-03-04 14:30', {}],
    ['4.3.2027 14.30', {}],
    ['March 4, 2027 at 2:30 pm', {}],
    ['46450,6041667', {}],
    ['20270304T143000Z', { offset: 0 }],
    ['2027-03-04T14:30:00.000-05:00', { offset: -18_000 }],
    ['2027-03-04 14:30 GMT+5:30', { offset: 19_800 }],
  ])('%s is both', (cell, more) => expect(readCellTime(cell, null)).toEqual({ date: DAY, time: TIME, ...more }));

  it.each(['14:30-16:00', '2:30 – 4 pm'])('%s is a span', (cell) =>
    expect(readCellTime(cell, null)).toEqual({ time: TIME, until: 16 * 3600 }),
  );

  it.each(['03/04/2027', '2027-02-30', '30 February', '3-4', 'tomorrow', '2027-03-04 25:30 PST'])(
    '%s is not guessed at',
    (cell) => expect(readCellTime(cell, null)).toBeNull(),
  );
});

describe('the order of day and month', () => {
  it.each([
    [['03/04/2027', '25/04/2027'], {}, '2027-04-03'],
    [['03/04/2027', '04/25/2027'], { usualOrder: 'dmy' }, '2027-03-04'],
    [['03.04.2027', '04.25.2027'], {}, '2027-03-04'],
    [['03.04.2027'], { usualOrder: 'mdy' }, '2027-04-03'],
    [['03/04/2027'], { dateOrder: 'mdy' }, '2027-03-04'],
    [['27/03/04'], { dateOrder: 'ymd' }, '2027-03-04'],
    [['04/04/2027'], {}, '2027-04-04'],
  ])('of %j with %j makes the first %s', async (dates, options, first) => {
    const cal = await imported(table(...dates), options);
    expect([(await cal.starts())[0], cal.notices]).toEqual([first, []]);
  });

  it('is settled by the end dates as well', async () => {
    const cal = await imported('title,date,end date\nx,03/04/2027,03/14/2027');
    expect(await cal.starts()).toEqual(['2027-03-04']);
  });

  it('is taken from the option where nothing else settles it, with a notice', async () => {
    const cal = await imported(table('03/04/2027'), { usualOrder: 'dmy' });
    expect([await cal.starts(), cal.notices]).toEqual([['2027-04-03'], [expect.stringContaining('option date-order')]]);
  });

  it.each([
    [['03/04/2027'], '"03/04/2027" on line 2 could be 3 April or 4 March'],
    [['03/04/2027', '25/04/2027', '04/25/2027'], 'on line 3 has the day first, but "04/25/2027" on line 4 the month'],
  ])('of %j is never guessed', async (dates, words) => {
    const [violation] = await refusal((await calendar()).load(table(...dates)));
    expect(violation).toMatchObject({ code: 'date-ambiguous', field: 'date-order' });
    expect(violation.message).toContain(words);
    expect(violation.message).toContain('--date-order');
  });
});

describe('a row', () => {
  it.each([
    ['date,time', '2027-03-04,9:30', '2027-03-04T09:30:00+00:00', 60],
    ['date,start,end', '2027-03-04,23:00,1:00', '2027-03-04T23:00:00+00:00', 120],
    ['date,start,end', '2027-03-04,22:00,24:00', '2027-03-04T22:00:00+00:00', 120],
    ['start,end', '2027-03-04 9:30,2027-03-05 9:30', '2027-03-04T09:30:00+00:00', 1440],
    ['date,time,duration', '2027-03-04,9:30,1h30', '2027-03-04T09:30:00+00:00', 90],
    ['date,time,time zone', '2027-03-04,9:30,Tokyo Standard Time', '2027-03-04T00:30:00+00:00', 60],
  ])('with %s of %s starts at %s and lasts %i minutes', async (header, row, start, durationMinutes) => {
    expect(await (await imported(`title,${header}\nx,${row}`)).list()).toMatchObject([{ start, durationMinutes }]);
  });
});
