import { expect, it } from 'vitest';
import { placeSlot } from '../../../src/model/agenda/occurrence.ts';
import { visibleTo } from '../../../src/model/agenda/visibility.ts';
import { FIELD_NAMES, isSeenAt, recordOf } from '../../../src/model/item/fields.ts';
import { FIELD_INPUTS } from '../../../src/model/item/item-input.ts';
import { ORGANIZERS_FIELDS, ownFields } from '../../../src/model/meetings/versions.ts';
import { CLEARABLE } from '../../../src/model/scheduling/edit/change-item.ts';
import { USUAL_SUMMARY } from '../../../src/model/storage/slot.ts';
import { UTC } from '../../../src/model/time/zone.ts';
import { fieldName } from '../../../src/model/wording.ts';
import { diary } from '../../support/diary.ts';

it('lets every field but the title be cleared', () => {
  expect(FIELD_INPUTS.map(fieldName).filter((name) => !CLEARABLE.includes(name))).toEqual(['title']);
});

it.each([
  ['appointment', { time: '9:30' }, 'free', 'busy'],
  ['event', {}, 'busy', 'free'],
])('gives an %s its usual show-as back when that is cleared', async (kind, time, showAs, usual) => {
  const cal = await diary();
  const id = await cal.schedule(kind, { title: 'Dentist', date: '2027-03-04', ...time, showAs });
  const [before] = await cal.rows();
  await cal.change(id, {}, { clear: ['show-as'] });
  expect([before.showAs, await cal.rows()]).toEqual([showAs, [{ ...before, showAs: usual }]]);
});

it.each([
  ['confidential', ['status', 'transparent', 'markedBusy']],
  ['title-only', ['title', 'status', 'transparent', 'markedBusy']],
])('shows others no field of a %s item but %j', (security, shown) => {
  const slot = { calendar: { owner: 'ann', name: 'work' }, summary: USUAL_SUMMARY, start: null, end: null };
  const placed = placeSlot({ ...slot, original: null, truncated: false }, { zone: UTC, directory: { users: [] } });
  const seen = visibleTo('bob', { ...placed, ...recordOf(FIELD_NAMES, () => ['secret']), security });
  expect(FIELD_NAMES.filter((field) => seen[field]?.[0] === 'secret')).toEqual(shown);
});

it('hides a field that says nothing of who sees it, even from the people in a meeting', () => {
  const levels = ['time', 'title', 'shared', 'all'];
  expect(levels.filter((access) => isSeenAt(access, { empty: null, input: null }))).toEqual(['all']);
});

it('leaves an attendee their category, reminders and free time, and the organiser what the meeting is', () => {
  expect(Object.keys(ownFields(USUAL_SUMMARY))).toEqual(
    expect.arrayContaining(['categories', 'transparent', 'markedBusy', 'reminders']),
  );
  expect(ORGANIZERS_FIELDS).toEqual(
    expect.arrayContaining(['title', 'location', 'room', 'details', 'security', 'priority', 'status']),
  );
  expect(ORGANIZERS_FIELDS.filter((field) => field in ownFields(USUAL_SUMMARY))).toEqual([]);
});
