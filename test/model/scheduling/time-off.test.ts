import ICAL from 'ical.js';
import { describe, expect, test } from 'vitest';
import { planDelete } from '../../../src/model/scheduling/edit/delete-items.ts';
import { planAway } from '../../../src/model/scheduling/schedule-away.ts';
import { violationsOf } from '../../../src/model/violation.ts';
import { office } from '../../support/office.ts';

const codes = async (work) => (await violationsOf(work)).map(({ code }) => code);
const WEEK = { date: '2027-03-08', endDate: '2027-03-12' };

describe('time off', () => {
  async function busyWeek() {
    const firm = await office();
    const { ann, bob } = firm;
    await bob.meet({ title: 'Standup', attendees: 'ann', repeat: 'weekly', on: 'mon,wed', count: '5' });
    await bob.meet({ title: 'Review', attendees: 'ann', date: '2027-03-09' });
    await ann.meet({ title: 'Mine', attendees: 'bob', date: '2027-03-11' });
    await ann.book({ title: 'Gym', time: '07:00', repeat: 'weekly', count: '3' });
    await ann.book({ title: 'Flight', date: '2027-03-08', time: '15:00' });
    return firm;
  }

  test('is out of office to other programs, through edits, and busy to the finder even when private', async () => {
    const { ann, bob } = await office();
    const { id } = (await ann.plan(planAway, { ...WEEK, security: 'private' }, () => false)).detail.occurrence;
    await ann.change(id, { title: 'Lisbon', endDate: '2027-03-11' });
    const lines = (await ann.text(id)).split('\r\n');
    expect(lines.filter((line) => /^TRANSP|BUSYSTATUS/.test(line))).toEqual([
      'TRANSP:OPAQUE',
      'X-MICROSOFT-CDO-BUSYSTATUS:OOF',
    ]);
    const starts = await bob.starts({ attendees: 'ann', from: '2027-03-08', to: '2027-03-12' });
    expect(new Set(starts.map((start) => start.slice(0, 5)))).toEqual(new Set(['03-12']));
  });

  test('declines invitations for their organiser to see, skips own series, and keeps the rest', async () => {
    const { ann, bob } = await busyWeek();
    await ann.plan(planAway, WEEK, () => true);
    expect(await bob.lines()).toEqual([
      '03-01 10:00 Standup ann:?',
      '03-03 10:00 Standup ann:?',
      '03-08 10:00 Standup ann:declined',
      '03-09 10:00 Review ann:declined',
      '03-10 10:00 Standup ann:declined',
      '03-11 10:00 Mine bob:?',
      '03-15 10:00 Standup ann:?',
    ]);
    const own = (await ann.lines()).filter((line) => /Gym|Flight/.test(line));
    expect(own).toEqual(['03-01 07:00 Gym', '03-08 15:00 Flight', '03-15 07:00 Gym']);
  });

  test('only names what falls in it unless the offers are taken', async () => {
    const { ann, bob } = await busyWeek();
    const before = await bob.lines();
    const { clashes } = await ann.plan(planAway, WEEK, () => false);
    expect(clashes.map(({ offer, occurrences }) => [occurrences[0].title, offer, occurrences.length])).toEqual([
      ['Gym', 'skip', 1],
      ['Standup', 'decline', 2],
      ['Flight', null, 1],
      ['Review', 'decline', 1],
      ['Mine', null, 1],
    ]);
    expect(await bob.lines()).toEqual(before);
  });

  test('from a time of day leaves the morning alone', async () => {
    const { ann } = await busyWeek();
    const { clashes } = await ann.plan(planAway, { date: '2027-03-08', time: '13:00' }, () => true);
    expect(clashes.map(({ occurrences }) => occurrences[0].title)).toEqual(['Flight']);
  });

  test('until a time of day leaves the afternoon alone', async () => {
    const { ann } = await busyWeek();
    const { clashes } = await ann.plan(planAway, { date: '2027-03-08', endTime: '13:00' }, () => true);
    expect(clashes.map(({ occurrences }) => occurrences[0].title)).toEqual(['Gym', 'Standup']);
  });
});

describe('a stretch of a series', () => {
  test('goes with both its ends, by where its occurrences show', async () => {
    const { ann } = await office();
    const id = await ann.book({ repeat: 'daily', count: '6' });
    await ann.change(id, { date: '2027-03-20' }, { occurrence: '2027-03-03' });
    await ann.remove(id, { from: '2027-03-02', to: '2027-03-05' });
    expect(await ann.lines()).toEqual(['03-01 10:00 Own', '03-06 10:00 Own', '03-20 10:00 Own']);
  });

  test('is refused where it is empty, has no end, or is of a one-off', async () => {
    const { ann } = await office();
    const [series, single] = [await ann.book({ repeat: 'weekly' }), await ann.book({ title: 'Once' })];
    const refusal = (id, more) => codes(ann.plan(planDelete, { ids: [id], ...more }));
    expect(await refusal(series, { from: '2027-03-02', to: '2027-03-05' })).toEqual(['occurrence-unknown']);
    expect(await refusal(series, { from: '2027-03-08' })).toEqual(['end-date-invalid']);
    expect(await refusal(single, { from: '2027-03-01', to: '2027-03-05' })).toEqual(['occurrence-unknown']);
  });
});

describe('a rota', () => {
  const ROTA = { date: undefined, dates: '2 apr, 4 mar,March 9, 2027,4 mar' };

  test('keeps its time across a clock change, and ical.js shows the same days', async () => {
    const { ann } = await office();
    const id = await ann.book(ROTA);
    expect(await ann.lines()).toEqual(['03-04 10:00 Own', '03-09 10:00 Own', '04-02 10:00 Own']);
    const event = new ICAL.Event(new ICAL.Component(ICAL.parse(await ann.text(id))).getFirstSubcomponent('vevent'));
    const [iterator, starts] = [event.iterator(), []];
    for (let next = iterator.next(); next; next = iterator.next()) starts.push(next.toString());
    expect(starts).toEqual(['2027-03-04T10:00:00', '2027-03-09T10:00:00', '2027-04-02T10:00:00']);
  });

  test('takes a new list, keeping the changes to days that stay', async () => {
    const { ann } = await office();
    const id = await ann.book(ROTA);
    await ann.change(id, { title: 'Late' }, { occurrence: '2027-03-09' });
    await ann.change(id, { dates: '9 mar,2 mar,20 apr', time: '11:00' });
    expect(await ann.lines()).toEqual(['03-02 11:00 Own', '03-09 11:00 Late', '04-20 11:00 Own']);
    await ann.change(id, {}, { clear: ['dates'] });
    expect(await ann.lines()).toEqual(['03-02 11:00 Own']);
  });

  test.each(['event', 'task'])('may be of the kind %s', async (kind) => {
    const { ann } = await office();
    await ann.book({ ...ROTA, time: undefined }, kind);
    expect((await ann.rows()).map(({ start }) => start)).toEqual(['2027-03-04', '2027-03-09', '2027-04-02']);
  });

  test('refuses a bad date, and a rule beside the list', async () => {
    const { ann } = await office();
    expect(await codes(ann.book({ ...ROTA, dates: '4 mar,31 apr' }))).toEqual(['date-invalid']);
    expect(await codes(ann.book({ ...ROTA, repeat: 'weekly' }))).toEqual(['recurrence-invalid']);
  });
});

describe('a flight', () => {
  test.each([
    ['Europe/Berlin', '10:00', 'America/New_York', '13:05', undefined, 545],
    ['America/New_York', '18:00', 'Europe/Berlin', '07:30', undefined, 450],
    ['Asia/Tokyo', '17:00', 'America/Los_Angeles', '10:00', undefined, 600],
    ['Europe/London', '12:00', 'Australia/Sydney', '20:00', undefined, 1260],
    ['Pacific/Auckland', '10:00', 'Pacific/Honolulu', '20:00', '2027-03-03', 540],
  ])('from %s at %s lands in %s at %s', async (zone, time, endZone, endTime, endDate, minutes) => {
    const { ann } = await office();
    await ann.book({ date: '2027-03-04', zone, time, endZone, endTime, endDate });
    expect(await ann.rows()).toMatchObject([{ durationMinutes: minutes }]);
  });

  test('keeps its landing zone through edits until that is cleared', async () => {
    const { ann } = await office();
    const id = await ann.book({ endZone: 'America/New_York', endTime: '13:00' });
    const end = async () => /^DTEND;TZID=(.*)$/m.exec(await ann.text(id))?.[1];
    await ann.change(id, { date: '2027-03-02', time: '11:00' });
    expect(await end()).toBe('America/New_York:20270302T140000');
    await ann.change(id, { zone: 'Europe/London' });
    expect(await end()).toBe('America/New_York:20270302T150000');
    await ann.change(id, { endTime: '14:30' });
    expect(await end()).toBe('America/New_York:20270302T143000');
    await ann.change(id, {}, { clear: ['end-zone'] });
    expect(await end()).toBe('Europe/London:20270302T193000');
  });

  test('needs a start in a zone', async () => {
    const { ann } = await office();
    expect(await codes(ann.book({ zone: 'floating', endZone: 'Asia/Tokyo' }))).toEqual(['zone-invalid']);
    expect(await codes(ann.book({ endZone: 'Asia/Tokyo' }, 'event'))).toEqual(['zone-invalid']);
  });
});
