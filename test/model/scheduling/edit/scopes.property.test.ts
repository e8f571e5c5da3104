import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { diary } from '../../../support/diary.ts';
import { component, vcalendar } from '../../../support/ics.ts';

const ZONED = ';TZID=Europe/Berlin';
/** Each begins on Monday 22 March 2027, the week before a clock change. */
const SERIES = fc.record({
  name: fc.constantFrom('VEVENT', 'VEVENT', 'VTODO'),
  form: fc.constantFrom(
    [ZONED, 'T100000'],
    [ZONED, 'T023000'],
    ['', 'T100000'],
    ['', 'T100000Z'],
    [';TZID=Pacific/Chatham', 'T200000'],
    [';VALUE=DATE', ''],
  ),
  rules: fc.constantFrom(
    ['RRULE:FREQ=DAILY;COUNT=9'],
    ['RRULE:FREQ=DAILY;INTERVAL=2;UNTIL=20270405T235959Z'],
    ['RRULE:FREQ=WEEKLY;BYDAY=MO,WE,SU;COUNT=8'],
    ['RRULE:FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,FR;UNTIL=20270601'],
    ['RRULE:FREQ=WEEKLY;BYDAY=WE;COUNT=5'],
    ['RRULE:FREQ=MONTHLY;BYDAY=4MO;COUNT=5'],
    ['RRULE:FREQ=MONTHLY;COUNT=5'],
    ['RRULE:FREQ=WEEKLY;COUNT=4', 'RRULE:FREQ=DAILY;INTERVAL=4;COUNT=4'],
    ['RRULE:FREQ=DAILY;COUNT=9', 'EXRULE:FREQ=WEEKLY;BYDAY=TH,SA'],
    [],
  ),
  extraDays: fc.subarray(['20270318', '20270330', '20270815']),
  hasRange: fc.boolean(),
  hasMain: fc.constantFrom(true, true, true, true, false),
});

function textOf({ name, form: [params, time], rules, extraDays, hasRange, hasMain }) {
  const at = (property, day, clock = time) => `${property}${params}:${day}${clock}`;
  const entry = (...lines) => component(name, 'UID:series', 'SUMMARY:Series', ...lines);
  const starts = (day, clock) => [
    at('DTSTART', day, clock),
    ...(name === 'VTODO' ? [at('DUE', day, clock)] : time ? ['DURATION:PT30M'] : []),
  ];
  if (!hasMain)
    return vcalendar(
      ...['20270322', '20270324', '20270401'].map((day) => entry(at('RECURRENCE-ID', day), ...starts(day))),
    );
  const extras = [...extraDays, ...(hasRange || rules.length === 0 ? ['20270324'] : [])].map((day) => at('RDATE', day));
  const range = entry(
    at('RECURRENCE-ID;RANGE=THISANDFUTURE', '20270324'),
    ...starts('20270324', time.replace(/T\d\d/, 'T21')),
    'LOCATION:Annex',
  );
  return vcalendar(entry(...starts('20270322'), ...rules, ...extras), ...(hasRange ? [range] : []));
}

const STEP = fc.record({
  scope: fc.constantFrom('series', 'occurrence', 'following'),
  edit: fc.constantFrom('details', 'time', 'delete'),
  pick: fc.nat(),
});

/** All that shows of an occurrence, apart from what a split may change. */
const seen = (rows) => rows.map(({ id, ref, uid, occurrence, recurring, ...rest }) => JSON.stringify(rest)).sort();

describe('an edit of any series, in any scope', () => {
  it('changes exactly the occurrences in that scope', async () => {
    const cal = await diary();
    const property = fc.asyncProperty(SERIES, fc.array(STEP, { minLength: 1, maxLength: 4 }), async (series, steps) => {
      for (const id of new Set((await cal.rows()).map((row) => row.id))) await cal.remove(id);
      await cal.put(textOf(series));
      for (const [index, { scope, edit, pick }] of steps.entries()) {
        const before = await cal.rows();
        const row = before[pick % before.length];
        if (!row) return;
        const isReached = ({ occurrence }) => Date.parse(occurrence) - Date.parse(row.occurrence);
        const inScope = (other) =>
          other.id === row.id &&
          (scope === 'series' || !row.occurrence || (scope === 'following' ? isReached(other) >= 0 : other === row));
        const where =
          scope === 'series' ? {} : { occurrence: row.occurrence ?? row.start, following: scope === 'following' };
        const others = before.filter((other) => !inScope(other));
        const [details, minute] = [`step ${index}`, `1${index}`];
        if (edit === 'delete') await cal.remove(row.id, where);
        else if (edit === 'time' && !row.allDay)
          await cal.change(row.id, { time: `${row.start.slice(11, 13)}:${minute}`, security: 'private' }, where);
        else await cal.change(row.id, { security: 'private', details }, where);

        const after = await cal.rows();
        const marked = after.filter(({ security }) => security === 'private');
        expect(seen(after.filter((other) => !marked.includes(other)))).toEqual(seen(others));
        expect(marked).toHaveLength(edit === 'delete' ? 0 : before.length - others.length);
        if (edit === 'details') {
          const bare = (rows) => seen(rows.map((other) => ({ ...other, security: null, details: null })));
          expect(bare(marked)).toEqual(bare(before.filter(inScope)));
        }
        for (const id of new Set(marked.map((other) => other.id))) await cal.change(id, { security: 'public' });
      }
    });
    await fc.assert(property, { numRuns: Number(process.env.PROPERTY_RUNS ?? 120) });
  }, 300_000);

  it('keeps every occurrence and exception when the series moves, and when it moves back', async () => {
    const cal = await diary();
    const property = fc.asyncProperty(
      SERIES,
      fc.nat(),
      fc.nat(),
      fc.constantFrom(7, 28, 1, 3),
      async (series, gone, renamed, days) => {
        // Only a rule of days or weeks has one meaning on every date; and a first occurrence must be on its rule.
        fc.pre(
          series.name === 'VEVENT' &&
            series.rules.length < 2 &&
            !/MONTHLY|=WE;/.test(series.rules.join()) &&
            series.form[1] !== 'T023000',
        );
        fc.pre(days % 7 === 0 || !/BYDAY/.test(series.rules.join()));
        for (const id of new Set((await cal.rows()).map((row) => row.id))) await cal.remove(id);
        const id = await cal.put(textOf(series));
        const all = await cal.rows();
        await cal.change(id, { title: 'Changed' }, { occurrence: all[renamed % all.length].occurrence });
        await cal.remove(id, { occurrence: all[gone % all.length].occurrence });
        const before = await cal.rows();
        const first = before[0].occurrence.slice(0, 10);
        const later = (iso) => new Date(Date.parse(iso.slice(0, 10)) + days * 86_400_000).toISOString().slice(0, 10);

        await cal.change(id, { date: later(first) });
        const dayAndTitle =
          (move) =>
          ({ start, title }) =>
            `${move(start)} ${title}`;
        expect((await cal.rows()).map(dayAndTitle((start) => start.slice(0, 10)))).toEqual(
          before.map(dayAndTitle(later)),
        );
        await cal.change(id, { date: first });
        expect(await cal.rows()).toEqual(before);
      },
    );
    await fc.assert(property, { numRuns: Number(process.env.PROPERTY_RUNS ?? 60) });
  }, 300_000);
});
