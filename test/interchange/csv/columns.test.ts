import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { calendar, fixture, imported, refusal } from '../support/transfer.ts';

const EXPECTED = [
  {
    title: 'Café with Zoë',
    start: '2027-03-04T09:30:00+01:00',
    end: '2027-03-04T10:15:00+01:00',
    details: 'Bring the "blue" folder\nand €5',
    location: 'Rue d’Alésia',
    security: 'private',
    categories: ['health'],
  },
  { title: 'Book fair', kind: 'event', start: '2027-03-15', end: '2027-03-17', location: 'Hall 2, Leipzig' },
  { title: 'Night shift', start: '2027-03-20T22:00:00+01:00', durationMinutes: 480, security: 'public' },
];
const CLEAN = fixture('csv/google.csv').toString();
const inBerlin = (content, options = {}) => imported(content, { zone: 'Europe/Berlin', ...options });
const separated = (by: string) => CLEAN.replace(/"[^"]*"|,/g, (found) => (found === ',' ? by : found));

describe('a CSV file', () => {
  it.each(['english', 'german', 'french', 'spanish'])('is read as Outlook writes it in %s', async (language) => {
    const cal = await inBerlin(fixture(`csv/outlook-${language}.csv`));
    expect(await cal.list()).toMatchObject(EXPECTED);
    expect((await cal.exported()).text.match(/TRIGGER.*/g)).toEqual(['TRIGGER:-PT15M']);
    expect(cal.notices).toEqual([expect.stringContaining('read as Windows-1252')]);
  });

  it.each([
    ['Date de rappel,Heure du rappel', '2027-03-04,8:45', 'TRIGGER:-PT15M'],
    ['Reminder Date', '2027-03-03', 'TRIGGER:-PT24H'],
  ])('has a reminder from the columns %s', async (headers, cells, trigger) => {
    const cal = await imported(`title,date,time,${headers}\nCall,2027-03-04,9:00,${cells}`);
    expect((await cal.exported()).text.match(/TRIGGER.*/g)).toEqual([trigger]);
  });

  it('names an attendee who has no address, beside those who have one', async () => {
    const cal = await imported('title,date,time,attendees\nCall,2027-03-04,9:00,Bob Ray;eve@example.org');
    expect(await cal.list()).toMatchObject([{ attendees: [{ email: 'eve@example.org' }] }]);
    expect(cal.notices).toEqual([expect.stringContaining('Not imported as attendees: "Bob Ray" on line 2')]);
  });

  it.each(
    Object.entries({
      'a byte-order mark': `\ufeff${CLEAN}`,
      'UTF-16': iconv.encode(CLEAN, 'utf16le', { addBOM: true }),
      'big-endian UTF-16 without a mark': iconv.encode(CLEAN, 'utf16be'),
      'Windows-1252': iconv.encode(CLEAN, 'windows-1252'),
      'line feeds': CLEAN.replaceAll('\r', ''),
      'carriage returns': CLEAN.replaceAll('\n', ''),
      semicolons: separated(';'),
      tabs: separated('\t'),
      'a sep= line': `sep=^\r\n${separated('^')}`,
      'spaces around each cell': separated(' , '),
      'spaces within quotes': CLEAN.replace('"Hall 2, Leipzig"', '" Hall 2, Leipzig "'),
      'other headers': CLEAN.replace('Subject,Start Date,Start Time', ' TITLE ,start_date,"Time (local)"'),
      'empty rows': CLEAN.replace(/\r\n(?=Book|Night)/g, '\r\n\r\n,,,,\r\n  \r\n'),
      'a title above the header': `My calendar, spring 2027\r\n\r\n${CLEAN}`,
      'the header again further down': CLEAN.replace('Night', `${CLEAN.split('\r')[0]}\r\nNight`),
      'other dates and times': CLEAN.replaceAll('03/04/2027', '4 März 2027').replace('9:30 AM', '9h30'),
      'no line end at the end': CLEAN.trimEnd(),
    }),
  )('with %s gives the same items as the clean file', async (_, content) => {
    const cal = await inBerlin(content);
    expect(await cal.list()).toMatchObject(EXPECTED);
    expect(cal.result.skipped).toEqual([]);
    expect(await cal.load(CLEAN)).toMatchObject({ added: 0, updated: 0, unchanged: 3 });
  });

  it.each([
    ['Caf\xc3\xa9 Zo\xc3\xab \x80', 'Café Zoë €'],
    ['\x84Gru\xdf\x93', '„Gruß“'],
    ['Stray\0byte', 'Stray\0byte'],
  ])('with the bytes %j has the title %j', async (bytes, title) => {
    const cal = await imported(Buffer.from(`title,date\n${bytes},2027-03-04`, 'latin1'));
    expect(await cal.list()).toMatchObject([{ title }]);
  });

  it('in another code page is read as that is named', async () => {
    const cal = await imported(iconv.encode('title,date\nВрач,2027-03-04', 'windows-1251'), {
      encoding: 'windows-1251',
    });
    expect(await cal.list()).toMatchObject([{ title: 'Врач' }]);
    expect(await refusal(cal.load(CLEAN, { encoding: 'klingon' }))).toMatchObject([{ code: 'encoding-unknown' }]);
  });

  it.each([
    ['Shift,Worked\nEarly,2027-03-04', ['title=Shift,date=Worked']],
    ['Shift,Worked\nEarly,2027-03-04', ['Shift=title', 'worked=Start Date']],
    ['Subject,Shift,Date\nx,Early,2027-03-04', ['title=Shift']],
    ['2027-03-04,Early', ['title=2', 'date=1']],
  ])('%j is read by the map %j', async (content, map) => {
    expect(await (await imported(content, { map })).list()).toMatchObject([{ title: 'Early', start: '2027-03-04' }]);
  });

  it.each([
    [[], 'columns-unknown', 'Line 1 has "Shift" and "Worked": say which is which with --map title=COLUMN,date=COLUMN'],
    [['titel'], 'map-invalid', 'is not FIELD=COLUMN'],
    [['tittle=Shift'], 'map-invalid', 'Did you mean "title"?'],
    [['title=Shift,date=Day'], 'map-invalid', 'it has no column "Day"'],
  ])('with unknown headers and the map %j is refused as %s', async (map, code, words) => {
    const violations = await refusal((await calendar()).load('Shift,Worked\nEarly,2027-03-04', { map }));
    expect(violations).toMatchObject([{ code, message: expect.stringContaining(words) }]);
  });

  it('has what is not imported named', async () => {
    const cal = await imported('title,date,Mileage,Unused,Status\nTrip,2027-03-04,12,,Booked');
    expect(cal.notices).toEqual([
      expect.stringContaining('the column "Mileage".'),
      expect.stringContaining('as status: "Booked" on line 2'),
    ]);
  });

  it('has each bad row listed by its line, and no good row lost to one', async () => {
    const rows = [
      'title,date,time,end time',
      '"Two\r\nlines",2027-03-01',
      'No such day,2027-02-30',
      '"Never closed,2027-03-02',
      '5" disks,2027-03-03',
      '"Hamlet" opens,2027-03-04',
      'Lunch, late,2027-03-05,12:00,13:00',
      'No year,4 March',
      'No time,2027-03-06,25:00',
      'Backwards,2027-03-07,14:00,13:00',
      '"Quoted",2027-03-08',
    ];
    const cal = await imported(rows.join('\r\n'));
    expect((await cal.list()).map(({ title }) => title)).toEqual([
      'Two\nlines',
      'Never closed',
      '5" disks',
      '"Hamlet" opens',
      'No year',
      'No time',
      'Backwards',
      'Quoted',
    ]);
    expect(cal.result.skipped.map(({ line, reason }) => `${line} ${reason}`)).toEqual([
      '4 "2027-02-30" is not a date, such as 2027-03-04',
      expect.stringMatching(/^8 it has 5 cells for 4 columns/),
    ]);
    expect(cal.notices.map((notice) => notice.split('. ')[0])).toEqual([
      'Line 5: one of its quotation marks is never closed',
      'Line 9: "4 March" has no year',
      'Line 10: "25:00" is not a time, such as 14:30',
      'Line 11: it ends before it starts',
    ]);
  });

  it('keeps identical rows apart, and adds neither twice', async () => {
    const twins = 'title,date\nPill,2027-03-04\nPill,2027-03-04';
    const cal = await imported(twins);
    expect([cal.result.added, (await cal.load(twins)).added]).toEqual([2, 0]);
  });

  it('with due dates holds tasks', async () => {
    const cal = await imported('Task,Due Date,Priority,Done\nTaxes,2027-03-04,High,\nSomeday,,,yes');
    expect(await cal.list()).toMatchObject([
      { kind: 'task', start: '2027-03-04', taskPriority: 1, completed: false },
      { kind: 'task', start: null, completed: true },
    ]);
  });
});
