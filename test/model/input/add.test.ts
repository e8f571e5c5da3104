import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { itemJson } from '../../../src/format/occurrence/occurrence-json.ts';
import { planAdd } from '../../../src/model/scheduling/add-phrase.ts';
import { codesOf, diary } from '../../support/diary.ts';
import { mutated } from '../../support/mutate.ts';

/** What the words would schedule on Monday 1 March 2027 at 08:00, as "kind | title | start end | the rest". */
async function understood(text: string, given = null) {
  const workspace = given ?? (await (await diary()).workspace());
  const { kind, title, start, end, rrule, location, category, taskPriority } = itemJson(
    (await planAdd(workspace, { text })).result,
    workspace.zone,
  );
  const when = [...new Set([start, end])].map((time) => time?.slice(5, 16).replace('T', ' ')).join(' to ');
  return [kind, title, when, rrule, location && `@${location}`, category && `#${category}`, taskPriority]
    .filter(Boolean)
    .join(' | ');
}

// biome-ignore format: a table
const PHRASES = {
  'Lunch with Sam fri 12:30 for 45m': 'appointment | Lunch with Sam | 03-05 12:30 to 03-05 13:15',
  'Call Tom tomorrow at 3': 'appointment | Call Tom | 03-02 15:00 to 03-02 16:00',
  'Run 7am': 'appointment | Run | 03-02 07:00 to 03-02 08:00',
  'Dinner tonight at 7 at Luigi’s with Ann': 'appointment | Dinner with Ann | 03-01 19:00 to 03-01 20:00 | @Luigi’s',
  'Film 8 in the evening': 'appointment | Film | 03-01 20:00 to 03-01 21:00',
  'Talk 11-1pm': 'appointment | Talk | 03-01 11:00 to 03-01 13:00',
  'Party sat 10-2am': 'appointment | Party | 03-06 22:00 to 03-07 02:00',
  'Shift fri 9-5': 'appointment | Shift | 03-05 09:00 to 03-05 17:00',
  'Retreat fri 18:00 to sun 12:00': 'appointment | Retreat | 03-05 18:00 to 03-07 12:00',
  'Dentist March 4th, 2027 at 2:30pm.': 'appointment | Dentist | 03-04 14:30 to 03-04 15:30',
  'Dentist 4 mar 10 am': 'appointment | Dentist | 03-04 10:00 to 03-04 11:00',
  'Webinar 1 jul 9am EST': 'appointment | Webinar | 07-01 15:00 to 07-01 16:00',
  'Tea in 2 hours': 'appointment | Tea | 03-01 10:00 to 03-01 11:00',
  'Dinner for 4 sat 8pm': 'appointment | Dinner for 4 | 03-06 20:00 to 03-06 21:00',
  'Party at 10 Mill Lane fri 20:00': 'appointment | Party | 03-05 20:00 to 03-05 21:00 | @10 Mill Lane',
  'Weekly review fri 4pm': 'appointment | Weekly review | 03-05 16:00 to 03-05 17:00',
  'Yoga every mon and wed 6-7pm at the studio #health': 'appointment | Yoga | 03-01 18:00 to 03-01 19:00 | FREQ=WEEKLY;BYDAY=MO,WE | @the studio | #health',
  'Board every 1st and 3rd tue 18:00 4 times': 'appointment | Board | 03-02 18:00 to 03-02 19:00 | FREQ=MONTHLY;COUNT=4;BYDAY=1TU,3TU',
  'Class every other thursday 7pm for 6 weeks': 'appointment | Class | 03-04 19:00 to 03-04 20:00 | FREQ=WEEKLY;INTERVAL=2;UNTIL=20270411T215959Z;BYDAY=TH',
  'Haircut 10.30 sat': 'appointment | Haircut | 03-06 10:30 to 03-06 11:30',
  'Shift on fri 9-5': 'appointment | Shift | 03-05 09:00 to 03-05 17:00',
  'Dentist tomorrow @3pm': 'appointment | Dentist | 03-02 15:00 to 03-02 16:00',
  'Dentist tomorrow 3p': 'appointment | Dentist | 03-02 15:00 to 03-02 16:00',
  'Call tomorrow around 3pm (30m)': 'appointment | Call | 03-02 15:00 to 03-02 15:30',
  'Dinner fri 7ish': 'appointment | Dinner | 03-05 19:00 to 03-05 20:00',
  'Dinner fri at 8': 'appointment | Dinner | 03-05 20:00 to 03-05 21:00',
  'Breakfast fri at 6': 'appointment | Breakfast | 03-05 06:00 to 03-05 07:00',
  'Launch tonight at 1': 'appointment | Launch | 03-02 01:00 to 03-02 02:00',
  'Launch tonight at 12': 'appointment | Launch | 03-02 00:00 to 03-02 01:00',
  'Launch fri at midnight': 'appointment | Launch | 03-06 00:00 to 03-06 01:00',
  'Course mon-fri 9-5': 'appointment | Course | 03-01 09:00 to 03-01 17:00 | FREQ=DAILY;UNTIL=20270305T225959Z',
  'Rave fri-sat 9pm-2am': 'appointment | Rave | 03-05 21:00 to 03-06 02:00',
  'Lisbon Jul 12-23': 'event | Lisbon | 07-12 to 07-23',
  'Lisbon 12.7.-23.7.': 'event | Lisbon | 07-12 to 07-23',
  'Lisbon 7/13-7/23': 'event | Lisbon | 07-13 to 07-23',
  'Release 1.12 friday': 'event | Release 1.12 | 03-05',
  'Report by eod': 'task | Report | 03-01',
  'Report by end of day friday': 'task | Report | 03-05',
  'Walk around 3 lakes': 'task | Walk around 3 lakes',
  'Lisbon 12-23 jul': 'event | Lisbon | 07-12 to 07-23',
  'Holiday 12 jul for 2 weeks': 'event | Holiday | 07-12 to 07-25',
  'Camping this weekend': 'event | Camping | 03-06 to 03-07',
  'Fireworks on the fourth of july': 'event | Fireworks | 07-04',
  'Review two weeks from friday': 'event | Review | 03-19',
  'Sam’s 5th birthday 9 may every year': 'event | Sam’s 5th birthday | 05-09 | FREQ=YEARLY',
  'Buy sun cream sat': 'event | Buy sun cream | 03-06',
  'Release 1.5 next friday': 'event | Release 1.5 | 03-05',
  'Prepare "Monday report" fri': 'event | Prepare Monday report | 03-05',
  'Renew passport by end of month !1': 'task | Renew passport | 03-31 | 1',
  'todo pay rent on the 1st of every month': 'task | pay rent | 03-01 | FREQ=MONTHLY;BYMONTHDAY=1',
  'remind me to call home at 5pm': 'task | call home | 03-01 17:00',
  'Gym every day except sunday': 'event | Gym | 03-01 | FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR,SA',
  'Stretch every hour': 'appointment | Stretch | 03-01 09:00 to 03-01 10:00 | FREQ=HOURLY',
  'Visit next march': 'event | Visit | 03-01',
  'Review a week from 4 mar': 'event | Review | 03-11',
  'Yoga tuesdays 6pm until june': 'appointment | Yoga | 03-02 18:00 to 03-02 19:00 | FREQ=WEEKLY;UNTIL=20270601T215959Z;BYDAY=TU',
  'Ask May about the sun room': 'task | Ask May about the sun room',
  'Look at chapter 3-4 and bug #12': 'task | Look at chapter 3-4 and bug #12',
};

describe('one line of ordinary words', () => {
  it.each(Object.entries(PHRASES))('"%s" is %s', async (text, expected) =>
    expect(await understood(text)).toBe(expected),
  );

  it.each([
    ['Dentist 30 feb', 'date-invalid'],
    ['Dentist 03/04/2027', 'date-ambiguous'],
    ['Dentist fri 25:00', 'time-invalid'],
    ['Dentist fri for 45m', 'time-invalid'],
    ['fri 12:30', 'title-empty'],
    ['Call 9am IST', 'zone-unknown'],
    ['Prepare Monday report fri', 'phrase-unclear'],
    ['Call 9am or 10am', 'phrase-unclear'],
    ['Gym fri except sunday', 'phrase-unclear'],
    ['Stretch every few hours', 'phrase-unclear'],
    ['Review a week from the launch', 'phrase-unclear'],
    ['Yoga tuesdays 6pm until term ends', 'phrase-unclear'],
    ['Yoga tue/thu 7am', 'phrase-unclear'],
    ['Plan #work #home', 'phrase-unclear'],
  ])('"%s" is refused as %s rather than guessed at', async (text, code) =>
    expect(await codesOf(understood(text))).toContain(code),
  );

  it('says so when it guesses the half of the day', async () => {
    const { notices } = await planAdd(await (await diary()).workspace(), { text: 'Call at 3' });
    expect(notices).toEqual(['Took "3" to mean 15:00. Add am or pm to be sure.']);
  });

  it('says how to make a series of several weekdays', async () => {
    const { violations } = await understood('Gym mon, wed and fri 7am').catch((error) => error);
    expect(violations.map(({ message }) => message)).toEqual([
      '"mon wed and fri" is several days. Write "every mon wed and fri" for a series, or add each by itself.',
    ]);
    expect(await understood('Gym every mon wed and fri 7am')).toContain('BYDAY=MO,WE,FR');
  });

  it('never drops a word that says nothing of when', async () => {
    const workspace = await (await diary()).workspace();
    const filler = fc.constantFrom('zebra', 'Qux', '会議', 'naïve', '🎉', 'R2D2');
    const property = fc.asyncProperty(
      fc.constantFrom(...Object.keys(PHRASES)),
      filler,
      fc.nat(),
      async (phrase, word, at) => {
        const words = phrase.split(' ');
        words.splice(at % (words.length + 1), 0, word);
        const attempt = understood(words.join(' '), workspace);
        if ((await codesOf(attempt)).length === 0) expect(await attempt).toContain(word);
      },
    );
    await fc.assert(property, { numRuns: 300 });
  });

  it('gives an item or violations for mangled words', async () => {
    const workspace = await (await diary()).workspace();
    const property = fc.asyncProperty(mutated(Object.keys(PHRASES)), async (text) => {
      const outcome = await understood(text, workspace).catch(
        (error) => error.violations?.[0].message ?? Promise.reject(error),
      );
      expect(outcome).toMatch(/^(appointment|event|task) \| |[.?]$/);
      expect(outcome).not.toMatch(/NaN|undefined/);
    });
    await fc.assert(property, { numRuns: 1000 });
  });
});
