import { describe, expect, it } from 'vitest';
import { calendar, fixture, imported, refusal } from '../support/transfer.ts';

// Today is Monday 1 March 2027.
const inBerlin = (content: string, options = {}) => imported(content, { zone: 'Europe/Berlin', ...options });
const saying = (...words: string[]) => words.map((part) => expect.stringContaining(part));

/** The row's start and its minutes or last day, and the notices. */
async function outcome(header: string, row: string, options = {}) {
  const cal = await inBerlin(`title,${header}\nx,${row}`, options);
  const [{ start, end, durationMinutes }] = await cal.list();
  return [`${start.slice(0, 16)} ${durationMinutes ?? end}`, cal.notices];
}

describe('a zone in a cell', () => {
  // biome-ignore format: a table
  it.each([
    '2:30 PM EST', '2:30pm ET', '14:30 (EST)', '2:30 p.m. Eastern', '14:30 Eastern Standard Time', '11:30 AM PST',
    '14:30 America/New_York', '14:30 New York time', '19:30 GMT', '19:30Z', '14:30 -0500', '14:30 -05:00', '14:30:00-05:00',
    '14:30 UTC-5', '14:30 (GMT-05:00)', '21:30 +02:00', '20:30 Uhr MEZ', '7:30 PM London', '2:30-3:30 PM EST',
  ])('as in %s is 20:30 in Berlin', async (time) => {
    expect(await outcome('date,time', `2027-03-04,${time}`)).toEqual(['2027-03-04T20:30 60', []]);
  });

  it.each([
    ['date', '2027-03-04 14:30 EST'],
    ['date', 'Thu Mar 4 14:30:00 EST 2027'],
    ['date', 'Thu Mar 04 2027 14:30:00 GMT-0500 (Eastern Standard Time)'],
    ['date', '2027-03-04T14:30:00-05:00[America/New_York]'],
    ['date', '4 March 2027 2:30-3:30pm EST'],
    ['date', '1804188600'],
    ['date,time,end time', '2027-03-04,2:30 PM,3:30 PM EST'],
    ['date,time,end time', '2027-03-04,2:30 PM EST,12:30 PM PST'],
    ['date,time,zone', '2027-03-04,14:30,-05:00'],
    ['date,time,zone', '2027-03-04,11:30,PST'],
  ])('under %s as in %s is the same', async (header, row) => {
    expect(await outcome(header, row)).toEqual(['2027-03-04T20:30 60', []]);
  });

  it.each([
    [
      '2027-03-04,9:00 CST',
      'Europe/Berlin',
      '2027-03-04T16:00 60',
      'several meanings. It was read as the time in America/Chicago',
    ],
    ['2027-03-04,9:00 CST', 'Asia/Shanghai', '2027-03-04T09:00 60', 'Asia/Shanghai'],
    ['2027-03-04,9:00 IST', 'Europe/Berlin', '2027-03-04T04:30 60', 'Asia/Kolkata'],
    ['2027-07-01,9:00 EST', 'Europe/Berlin', '2027-07-01T15:00 60', 'not in force there on that day'],
    ['2027-03-04,9:00 XYZ', 'Europe/Berlin', '2027-03-04T09:00 60', '"XYZ" is not a time zone'],
  ])('as in %s, read in %s, is a guess that is said aloud', async (row, zone, when, words) => {
    expect(await outcome('date,time', row, { zone })).toEqual([when, saying(words)]);
  });

  it('tells apart the two passes of an hour that a clock change repeats', async () => {
    const cal = await imported('title,date\na,2027-11-07 1:30 EDT\nb,2027-11-07 1:30 EST');
    expect(await cal.starts()).toEqual(['2027-11-07T05:30:00+00:00', '2027-11-07T06:30:00+00:00']);
  });
});

describe('a spreadsheet’s number', () => {
  it.each([
    ['date,time', '46450,0.395833333', '2027-03-04T09:30 60'],
    ['date,time', '46450,"0,395833333"', '2027-03-04T09:30 60'],
    ['date,time', '46450,3.958333E-01', '2027-03-04T09:30 60'],
    ['date,start,end', '46450,0.5,0.75', '2027-03-04T12:00 360'],
    ['date,start,end', '46450,0.958333333,1.041666667', '2027-03-04T23:00 120'],
    ['date,time,duration', '46450,0.375,0.0625', '2027-03-04T09:00 90'],
    ['date,time,duration', '46450,0.30,1:30:00', '2027-03-04T00:30 90'],
  ])('under %s as in %s is %s', async (header, row, when) => expect(await outcome(header, row)).toEqual([when, []]));

  it('that could be on the clock as well is read with a notice', async () => {
    expect(await outcome('date,time', '46450,0.25')).toEqual(['2027-03-04T06:00 60', saying('read as 06:00')]);
  });
});

describe('a date without a year', () => {
  it.each([
    ['date', '6-Mar', '2027-03-06 2027-03-06'],
    ['date', 'March 6th', '2027-03-06 2027-03-06'],
    ['date', '6.3.', '2027-03-06 2027-03-06'],
    ['date', '25/12', '2027-12-25 2027-12-25'],
    ['date', '15 Jan', '2027-01-15 2027-01-15'],
    ['date', 'Sat 15 Jan', '2028-01-15 2028-01-15'],
    ['date', '29 Feb', '2028-02-29 2028-02-29'],
    ['date', 'Mar 6 2:30 PM', '2027-03-06T14:30 60'],
    ['date,end date', '2029-12-30,2-Jan', '2029-12-30 2030-01-02'],
    ['date,end date', '30-Dec,2030-01-02', '2029-12-30 2030-01-02'],
  ])('under %s as in %s is %s, with a notice', async (header, row, when) => {
    expect(await outcome(header, row)).toEqual([when, saying('has no year')]);
  });

  it('is next year’s if it is long past', async () => {
    const today = (await (await calendar()).workspace()).today + 260;
    expect((await outcome('date', '15 Jan', { today }))[0]).toBe('2028-01-15 2028-01-15');
  });

  it('makes one notice for a whole column', async () => {
    const cal = await inBerlin('title,date\na,6-Mar\nb,7-Mar\nc,8-Mar');
    expect(cal.notices).toEqual(['Line 2: "6-Mar" has no year. It was read as 2027-03-06. Likewise on lines 3 and 4.']);
  });

  it('does not have the order of its day and month guessed', async () => {
    expect(await refusal((await calendar()).load('title,date\na,3/6'))).toMatchObject([{ code: 'date-ambiguous' }]);
    expect(await (await imported('title,date\na,3/6\nb,3/25')).starts()).toEqual(['2027-03-06', '2027-03-25']);
  });
});

describe('a slip in one cell', () => {
  const [DAY, HOUR] = ['2027-03-04 2027-03-04', '2027-03-04T09:00 60'];
  it.each([
    ['date,time', '2027-03-04,TBD', DAY, '"TBD" is not a time'],
    ['date,time', '2027-03-04,13-5', DAY, '"13-5" is not a time'],
    ['date', '2027-03-04 25:00', DAY, '"25:00" is not a time'],
    ['date,end date', '2027-03-04,2027-02-30', DAY, '"2027-02-30" is not a date'],
    ['date,end date', '2027-03-04,2027-03-01', DAY, 'ends before it starts'],
    ['date,end time', '2027-03-04,17:00', DAY, 'no start time'],
    ['date,time,end time', '2027-03-04,9:00,late', HOUR, '"late" is not a time'],
    ['date,time,end time', '2027-03-04,9:00,8:00', HOUR, 'ends before it starts'],
    ['date,time,duration', '2027-03-04,9:00,a while', HOUR, '"a while" is not a duration'],
    ['date,time,end time,duration', '2027-03-04,9:00,10:00,2h', HOUR, 'does not fit its end'],
    ['date,time,all day', '2027-03-04,9:00,maybe', HOUR, '"maybe" does not say'],
    ['date,time,zone', '2027-03-04,9:00,Mars/Olympus', HOUR, 'as one in Europe/Berlin'],
    ['date,time,repeat', '2027-03-04,9:00,now and then', HOUR, 'without its repeat'],
    ['date,time,occurrence', '2027-03-04,9:00,third', HOUR, 'an item of its own'],
    ['date,time,reminder date', '2027-03-04,9:00,soon', HOUR, '"soon" on line 2'],
    ['date,time,kind', '2027-03-04,9:00,party', HOUR, '"party" on line 2'],
    ['date,time,notes', '2027-03-04,9:00,bread, milk', HOUR, 'ends in "milk"'],
    ['date,time,notes', '2027-03-04,9:00,"bread', HOUR, 'never closed'],
  ])('under %s as in %s leaves %s, and is named', async (header, row, when, words) => {
    expect(await outcome(header, row)).toEqual([when, saying(words)]);
  });

  it('among the exceptions of a series leaves its rule and its other exceptions', async () => {
    const cal = await imported('title,date,repeat\nx,2027-03-04,"FREQ=DAILY;COUNT=3 EXDATE:20270305,soon"');
    expect([await cal.starts(), cal.notices]).toEqual([['2027-03-04', '2027-03-06'], saying('"SOON"')]);
  });

  it('leaves a task without its due date', async () => {
    const cal = await imported('task,due\nTaxes,asap');
    expect([await cal.list(), cal.notices]).toMatchObject([[{ title: 'Taxes', start: null }], saying('"asap"')]);
  });

  it('stops a strict import', async () => {
    const strictly = (await calendar()).load('title,date,time\nx,2027-03-04,TBD', { strict: true });
    expect(await refusal(strictly)).toMatchObject([{ code: 'item-skipped', message: expect.stringContaining('TBD') }]);
  });

  it.each([
    [',10:00,', ',1O:00,'],
    ['FREQ=DAILY', 'FREQ=DIALY'],
  ])('of an exported row, %s as %s, does not undo what is stored', async (good, bad) => {
    const cal = await imported(fixture('ics/until-in-utc.ics'), { zone: 'Europe/Berlin' });
    const [before, { text }] = [await cal.starts(), await cal.exported('csv')];
    expect(text).toContain(good);
    expect(await cal.load(text.replace(good, bad).replace('Course', 'Class'))).toMatchObject({ updated: 1 });
    expect([await cal.starts(), (await cal.list())[0].title]).toEqual([before, 'Class']);
  });
});
