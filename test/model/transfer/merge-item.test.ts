import fc from 'fast-check';
import { expect, test } from 'vitest';
import { icalCodec } from '../../../src/interchange/ical/codec.ts';
import { conflictCopy, mergeItem, sameItem } from '../../../src/model/transfer/merge-item.ts';
import { mergeSources } from '../../../src/sync/decide/incoming.ts';
import { vcalendar, vevent, vtodo } from '../../support/ics.ts';
import { randomItem } from '../../support/random-items.ts';

const read = (text: string) => icalCodec.read(Buffer.from(text));
const MEETING = ['UID:a', 'SUMMARY:Plan', 'DTSTART:20270301T090000Z', 'DTEND:20270301T100000Z'];
const SERIES = [...MEETING, 'RRULE:FREQ=DAILY'];
const override = (day: number, ...lines: string[]) =>
  vevent(
    'UID:a',
    `RECURRENCE-ID:2027030${day}T090000Z`,
    `DTSTART:2027030${day}T090000Z`,
    `DTEND:2027030${day}T100000Z`,
    ...lines,
  );

const adding =
  (...lines: string[]) =>
  (text: string) =>
    text.replace(/END:V(EVENT|TODO)/, `${lines.join('\r\n')}\r\n$&`);
const replacing = (from: string | RegExp, to: string) => (text: string) => text.replace(from, to);
const appending = (entry: string) => replacing('END:VCALENDAR', `${entry}\r\n$&`);
const anHourLater = (text: string) => text.replace('T100000Z', 'T110000Z').replace('T090000Z', 'T100000Z');

/** The merged file's lines, or the fields that clash. */
function merge(entry: string, ours, theirs) {
  const base = vcalendar(entry);
  const result = mergeItem(read(base), read(ours(base)), read(theirs(base)), mergeSources);
  if (result.type !== 'merged') return result.fields ?? result.type;
  return icalCodec.write(result.item).toString().split('\r\n');
}
const having = (...lines: string[]) => expect.arrayContaining(lines);

test('a new time and a new duration merge', () => {
  expect(merge(vevent(...MEETING), anHourLater, replacing('T100000Z', 'T093000Z'))).toEqual(
    having('DTSTART:20270301T100000Z', 'DTEND:20270301T103000Z'),
  );
});

test('two new times clash', () => {
  expect(merge(vevent(...MEETING), anHourLater, replacing(/0301/g, '0302'))).toEqual(['time']);
});

test('the same edit on both sides is no clash', () => {
  expect(merge(vevent(...MEETING), anHourLater, anHourLater)).toBe('theirs');
});

test('properties that we do not understand merge, and clash, by name', () => {
  const entry = vevent(...MEETING, 'X-A:1', 'X-GONE:1');
  const ours = (text) => text.replace('X-A:1', 'X-A:2').replace('X-GONE:1\r\n', '');
  const merged = merge(entry, ours, adding('URL:https://example.org/'));
  expect(merged).toEqual(having('X-A:2', 'URL:https://example.org/'));
  expect(merged).not.toContain('X-GONE:1');
  expect(merge(entry, ours, replacing('X-A:1', 'X-A:3'))).toEqual(['X-A']);
});

test('a reminder from one side joins a title from the other', () => {
  const alarm = adding('BEGIN:VALARM', 'ACTION:DISPLAY', 'TRIGGER:-PT5M', 'X-KEEP:1', 'END:VALARM');
  expect(merge(vevent(...MEETING), alarm, replacing('Plan', 'Plot'))).toEqual(
    having('SUMMARY:Plot', 'TRIGGER:-PT5M', 'X-KEEP:1'),
  );
});

test('the answers of different attendees merge', () => {
  const entry = vevent(...MEETING, 'ATTENDEE:mailto:a@example.org', 'ATTENDEE:mailto:b@example.org');
  const answering = (who, answer) => replacing(`ATTENDEE:mailto:${who}`, `ATTENDEE;PARTSTAT=${answer}:mailto:${who}`);
  expect(merge(entry, answering('a', 'ACCEPTED'), answering('b', 'DECLINED'))).toEqual(
    having('ATTENDEE;PARTSTAT=ACCEPTED:mailto:a@example.org', 'ATTENDEE;PARTSTAT=DECLINED:mailto:b@example.org'),
  );
  expect(merge(entry, answering('a', 'ACCEPTED'), answering('a', 'DECLINED'))).toEqual(['attendees']);
});

test('occurrences that each side deleted are all deleted', () => {
  expect(merge(vevent(...SERIES), adding('EXDATE:20270302T090000Z'), adding('EXDATE:20270303T090000Z'))).toEqual(
    having('EXDATE:20270302T090000Z', 'EXDATE:20270303T090000Z'),
  );
});

test('changes to different occurrences, and to different fields of one, merge', () => {
  const ours = appending(override(2, 'SUMMARY:Ours'));
  expect(merge(vevent(...SERIES), ours, appending(override(3, 'SUMMARY:Theirs')))).toEqual(
    having('SUMMARY:Ours', 'SUMMARY:Theirs'),
  );
  const merged = merge(vevent(...SERIES), ours, appending(override(2, 'SUMMARY:Plan', 'LOCATION:Hall')));
  expect(merged).toEqual(having('SUMMARY:Ours', 'LOCATION:Hall'));
  expect(merged.filter((line) => /^(RRULE|RECURRENCE-ID)/.test(line))).toHaveLength(2);
});

test('an edit of an occurrence beats its deletion', () => {
  const [editing, deleting] = [appending(override(2, 'SUMMARY:Moved')), adding('EXDATE:20270302T090000Z')];
  for (const merged of [merge(vevent(...SERIES), editing, deleting), merge(vevent(...SERIES), deleting, editing)]) {
    expect(merged).toContain('SUMMARY:Moved');
    expect(merged.join()).not.toContain('EXDATE');
  }
});

test('moving a series clashes with a change to one of its occurrences, which would be lost', () => {
  expect(merge(vevent(...SERIES), anHourLater, appending(override(2, 'SUMMARY:Moved')))).toEqual(['recurrence']);
  expect(merge(vevent(...SERIES), adding('EXDATE:20270302T090000Z'), anHourLater)).toEqual(['recurrence']);
});

test('a task that both sides completed is done, with no clash', () => {
  const done = (day) => adding('STATUS:COMPLETED', `COMPLETED:2027030${day}T090000Z`);
  expect(merge(vtodo('UID:a', 'SUMMARY:Pay'), done(1), done(2))).toBe('theirs');
});

test('completed occurrences of a repeating task merge, and it stays one VTODO', () => {
  const entry = vtodo('UID:a', 'SUMMARY:Pay', 'DUE;VALUE=DATE:20270301', 'RRULE:FREQ=DAILY');
  const theirs = (text) => adding('X-CALTOOL-DONE:20270303')(text).replace('Pay', 'Pay rent');
  const merged = merge(entry, adding('X-CALTOOL-DONE:20270302'), theirs);
  expect(merged).toEqual(having('X-CALTOOL-DONE:20270302 20270303', 'SUMMARY:Pay rent'));
  expect(merged.filter((line) => line === 'BEGIN:VTODO')).toHaveLength(1);
});

test('another order, quoting or stamp says the same', () => {
  const one = read(vcalendar(vevent(...MEETING, 'DTSTAMP:20270101T000000Z', 'X-A;P="x";Q=y:a,b')));
  const other = read(vcalendar(vevent('X-A;Q=y;P=x:a\\,b', 'DTSTAMP:20270202T000000Z', ...MEETING.toReversed())));
  expect(sameItem(one, other, mergeSources)).toBe(true);
  expect(sameItem(one, read(vcalendar(vevent(...MEETING))), mergeSources)).toBe(false);
});

test('a conflict copy invites nobody, and still says who was invited', () => {
  const meeting = read(
    vcalendar(vevent(...MEETING, 'ORGANIZER:mailto:a@example.org', 'ATTENDEE:mailto:b@example.org')),
  );
  const text = icalCodec.write(conflictCopy(meeting, 'v1')).toString();
  expect(text).not.toMatch(/^(ATTENDEE|ORGANIZER|UID:a\r)/m);
  expect(text).toContain('DESCRIPTION:Attendees: b@example.org (needs-action)');
});

test('whatever only one side changed is the result', () => {
  const property = fc.property(randomItem, randomItem, (first, second) => {
    const [base, edited] = [read(first('a')), read(second('a'))];
    fc.pre(base.isTask === edited.isTask);
    expect(mergeItem(base, base, edited, mergeSources).type).toBe('theirs');
    const result = mergeItem(base, edited, base, mergeSources);
    const merged = result.type === 'merged' ? icalCodec.read(icalCodec.write(result.item)) : base;
    expect(sameItem(merged, edited, mergeSources)).toBe(true);
  });
  fc.assert(property, { numRuns: 200 });
});
