import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findMeetingTimes } from '../../../src/model/scheduling/finder/find-times.ts';
import { vcalendar, vevent } from '../../support/ics.ts';
import { model } from '../../support/model.ts';

// The oracle counts in minutes since 1970, and knows zones through Intl alone.
const DAY = 1440;
const ZONES = ['Europe/Berlin', 'America/New_York', 'Australia/Lord_Howe', 'Asia/Kolkata', 'Pacific/Chatham', 'UTC'];
/** Each is a few days before one of those zones changes its clocks. */
const FIRST_DAYS = ['2027-03-12', '2027-03-26', '2027-04-02', '2027-09-24', '2027-10-01', '2027-10-29', '2027-11-05'];

const formats = new Map(
  ZONES.map((timeZone) => [
    timeZone,
    new Intl.DateTimeFormat('sv', { timeZone, dateStyle: 'short', timeStyle: 'short' }),
  ]),
);
const offsets = new Map<string, number>();

function wallAt(minute: number, zone: string) {
  const quarter = minute - (minute % 15);
  const key = `${zone} ${quarter}`;
  if (!offsets.has(key))
    offsets.set(
      key,
      Date.parse(
        `${formats
          .get(zone)
          .format(quarter * 60_000)
          .replace(' ', 'T')}Z`,
      ) /
        60_000 -
        quarter,
    );
  return minute + offsets.get(key);
}

/** The first minute at which the clock shows this; if it never does, as far after the change as it was meant. */
function minuteOf(wall: number, zone: string) {
  const [before, after] = [-DAY, DAY].map((off) => wall - (wallAt(wall + off, zone) - wall - off));
  return wallAt(before, zone) === wall || wallAt(after, zone) !== wall ? before : after;
}

const iso = (wall: number) => new Date(wall * 60_000).toISOString();
const clock = (minutes: number) => (minutes === DAY ? '24:00' : iso(minutes).slice(11, 16));
const times = (unit: number, min: number, max: number) => fc.integer({ min, max }).map((count) => count * unit);
const zone = fc.constantFrom(...ZONES);

const item = fc.record({
  start: fc.integer({ min: -DAY, max: 5 * DAY }),
  minutes: fc.integer({ min: 1, max: 300 }),
  zone: fc.option(zone),
  days: fc.constantFrom(1, 1, 4),
  mark: fc.constantFrom(
    '',
    '',
    'CLASS:CONFIDENTIAL',
    'CLASS:PRIVATE',
    'CLASS:PRIVATE\r\nX-CALTOOL-SECURITY:private',
    'TRANSP:TRANSPARENT',
    'STATUS:CANCELLED',
    'PRIORITY:9\r\nX-CALTOOL-PRIORITY:optional',
  ),
});
const person = fc.record({
  zone,
  hours: fc.constantFrom([0, DAY], [0, DAY], [60, 1380], [540, 1020], [1320, 720]),
  days: fc.constantFrom([0, 1, 2, 3, 4, 5, 6], [0, 1, 2, 3, 4, 5, 6], [1, 2, 3, 4, 5], [0, 4, 6]),
  items: fc.array(item, { maxLength: 6 }),
});
const request = fc.record({
  first: fc.constantFrom(...FIRST_DAYS).map((day) => Date.parse(day) / 60_000),
  zone,
  now: fc.integer({ min: -DAY, max: DAY }),
  earliest: fc.constantFrom(0, 0, 95),
  latest: fc.constantFrom(1439, 1439, 600),
  duration: times(5, 1, 30),
  step: fc.constantFrom(17, 30, 60),
  gap: fc.constantFrom(0, 0, 10),
  count: fc.constantFrom(1, 1, 3),
  overOptional: fc.boolean(),
});

/** 0 where the person is free in that minute, 1 where only something optional is in the way, and else 2. */
function judge({ zone, hours: [from, to], days, items }, isOrganiser: boolean, asked) {
  const taken = new Map<number, number>();
  for (const { start, minutes, zone: own, days: count, mark } of items) {
    if (/TRANSP|CANCELLED/.test(mark) || (mark.endsWith('SECURITY:private') && !isOrganiser)) continue;
    const weight = asked.overOptional && mark.includes('optional') ? 1 : 2;
    for (let day = 0; day < count; day++) {
      const wall = asked.first + start + day * DAY;
      const begins = minuteOf(wall, own ?? zone);
      const ends = own ? begins + minutes : minuteOf(wall + minutes, zone);
      for (let at = begins - asked.gap; ends > begins && at < ends + asked.gap; at++)
        taken.set(at, Math.max(weight, taken.get(at) ?? 0));
    }
  }
  const shifts = Array.from({ length: 12 }, (_, day) => asked.first + (day - 3) * DAY)
    .filter((midnight) => days.includes(new Date(midnight * 60_000).getUTCDay()))
    .map((midnight) => [minuteOf(midnight + from, zone), minuteOf(midnight + to + (to > from ? 0 : DAY), zone)]);
  return (at: number) => (shifts.some(([begins, ends]) => begins <= at && at < ends) ? (taken.get(at) ?? 0) : 2);
}

function plainSearch(people, asked) {
  const judges = people.map((one, index) => judge(one, index === 0, asked));
  const ranks = [[], [], []];
  for (let wall = asked.first; wall < asked.first + 4 * DAY; wall++) {
    const time = wall % DAY;
    if (time < asked.earliest || time > asked.latest || (time - asked.earliest) % asked.step !== 0) continue;
    const start = minuteOf(wall, asked.zone);
    if (wallAt(start, asked.zone) !== wall || start < asked.first + asked.now) continue;
    let worst = 0;
    for (let day = 0; day < asked.count; day++) {
      const begins = minuteOf(wall + day * DAY, asked.zone);
      for (let at = begins; at < begins + asked.duration; at++)
        for (const one of judges) worst = Math.max(worst, one(at));
    }
    ranks[worst].push(start);
  }
  return [...ranks[0], ...ranks[1]].map(iso);
}

test('the finder lists what a search minute by minute does, over zones and clock changes', async () => {
  const cal = await model();
  const base = await cal.workspace();
  let [round, found] = [0, 0];
  await fc.assert(
    fc.asyncProperty(fc.array(person, { minLength: 2, maxLength: 3 }), request, async (people, asked) => {
      round++;
      const users = people.map(({ zone, hours, days, items }, index) => {
        const id = `u${round}-${index}`;
        const folder = join(cal.home, 'calendars', id, 'personal');
        mkdirSync(folder, { recursive: true });
        items.forEach(({ start, minutes, zone: own, days: count, mark }, number) => {
          const begins = `DTSTART${own ? `;TZID=${own}` : ''}:${iso(asked.first + start)
            .slice(0, 19)
            .replace(/[-:]/g, '')}`;
          const lines = [
            `UID:${number}`,
            begins,
            `DURATION:PT${minutes}M`,
            count > 1 && `RRULE:FREQ=DAILY;COUNT=${count}`,
            mark,
          ];
          writeFileSync(join(folder, `${number}.ics`), vcalendar(vevent(...lines.filter(Boolean))));
        });
        return { ...base.user, id, zone, days, hours: { from: clock(hours[0]), to: clock(hours[1]) } };
      });
      const workspace = {
        ...base,
        user: users[0],
        actor: users[0],
        directory: { ...base.directory, users },
        now: (asked.first + asked.now) * 60,
      };
      const input = {
        title: 'Sync',
        attendees: users.map(({ id }) => id).join(),
        zone: asked.zone,
        from: iso(asked.first).slice(0, 10),
        to: iso(asked.first + 3 * DAY).slice(0, 10),
        earliest: clock(asked.earliest),
        latest: clock(asked.latest),
        duration: `${asked.duration}m`,
        step: `${asked.step}m`,
        gap: `${asked.gap}m`,
        limit: '1000',
        overOptional: asked.overOptional,
        ...(asked.count > 1 && { repeat: 'daily', count: String(asked.count) }),
      };
      const listed = await findMeetingTimes(workspace, input).then(
        (result) => result.times.map(({ start }) => iso(start / 60)),
        (error) => (error.violations?.[0].code === 'no-possible-time' ? [] : Promise.reject(error)),
      );
      expect(listed).toEqual(plainSearch(people, asked));
      if (listed.length > 0) found++;
    }),
    { numRuns: 150 },
  );
  expect(found).toBeGreaterThan(round / 2);
});
