import { expect, test } from 'vitest';
import { readFilters } from '../../../src/model/agenda/filters.ts';
import { findList, readList } from '../../../src/model/agenda/list.ts';
import { planDeleteFilter, planSaveFilter } from '../../../src/model/agenda/plan-filters.ts';
import { office } from '../../support/office.ts';
import { calendarOf, FULL_WEEK, happening, titles, todo } from '../../support/views.ts';

const codesOf = (promise) => promise.catch(({ violations }) => violations.map(({ code }) => code));
const WEEK = { to: '+6d' };

async function listed(name, input, items = FULL_WEEK) {
  const cal = await calendarOf(items);
  return [...new Set(titles((await readList(await cal.workspace(), name, input)).rows))];
}

test.each([
  [{ kind: ['events,meeting'] }, ['Review', 'Trip']],
  [{ category: ['HEALTH', '#travel'] }, ['Dentist', 'Trip']],
  [{ notCategory: ['work,health'], kind: ['appointment'] }, ['Lunch', 'Call', 'Party']],
  [{ match: 'ZURICH cafe' }, ['Lunch']],
  [{ match: '"zurich cafe"' }, []],
  [{ location: ['cafe'] }, ['Lunch']],
  [{ security: ['private'] }, ['Dentist']],
  [{ attendee: ['bob ng'] }, ['Review']],
  [{ recurring: true }, ['Standup']],
  [{ completed: true }, ['Rent']],
  [{ kind: ['task'] }, ['Rent', 'Plants']],
  [{ kind: ['task'], open: true }, ['Plants']],
  [{ match: 'call' }, ['Call']],
  [{ match: 'call', cancelled: true }, ['Called off', 'Call']],
])('%o keeps %o', async (filter, kept) => {
  expect(await listed('all', { ...WEEK, ...filter })).toEqual(kept);
});

test.each([
  [{}, ['Taxes', 'Plants', 'Passport', 'Receipts']],
  [{ completed: true }, ['Rent', 'Old chore']],
  [{ priority: ['2-5'] }, ['Receipts']],
  [{ sort: '-priority,title' }, ['Receipts', 'Taxes', 'Passport', 'Plants']],
  [{ sort: '-due', limit: '2' }, ['Passport', 'Plants']],
])('the list of tasks has no bounds in time: %o', async (input, kept) => {
  expect(await listed('tasks', input)).toEqual(kept);
});

test('everything that is wrong with a list is reported at once', async () => {
  const input = { kind: ['x'], priority: ['0'], security: ['x'], filter: 'x', from: '+2d', to: '2027-03-01' };
  const shape = { sort: 'x', columns: 'x', limit: '0', template: '{x}', calendars: ['x'] };
  expect((await codesOf(listed('all', { ...input, ...shape }))).sort()).toEqual([
    'calendar-unknown',
    'column-invalid',
    'end-before-start',
    'filter-unknown',
    'kind-invalid',
    'limit-invalid',
    'priority-invalid',
    'security-invalid',
    'sort-invalid',
    'template-invalid',
  ]);
});

test('a saved filter is a list of its own, whose dates move with the days and which flags narrow', async () => {
  const cal = await calendarOf(FULL_WEEK);
  await cal.apply((workspace) =>
    planSaveFilter(workspace, 'Soon', { notCategory: ['work'], to: '+1d', sort: '-title' }),
  );
  const rows = async (input, days) => {
    const workspace = await cal.workspace({ clock: () => cal.settings.clock() + days * 86_400 });
    return titles((await readList(workspace, 'soon', input)).rows);
  };
  expect(await rows({}, 0)).toEqual(['Rent', 'Lunch']);
  expect(await rows({}, 2)).toEqual(['Plants', 'Dentist', 'Call']);
  expect(await rows({ kind: ['appointment'], sort: 'title' }, 2)).toEqual(['Call', 'Dentist']);
});

test('a filter can be copied, replaced and deleted, but not given a standard list’s name', async () => {
  const cal = await calendarOf([]);
  const save = (name, input) => cal.apply((workspace) => planSaveFilter(workspace, name, input));
  await save('a', { category: ['work'], limit: '3' });
  await save('b', { filter: 'a', limit: '5' });
  await save('A', { recurring: true });
  expect(await readFilters(await cal.workspace())).toEqual([
    { name: 'A', recurring: true },
    { name: 'b', category: ['work'], limit: '5' },
  ]);
  expect(await codesOf(save('Tasks', { sort: 'x' }))).toEqual(['name-taken', 'sort-invalid']);
  await cal.apply((workspace) => planDeleteFilter(workspace, 'a'));
  expect(await codesOf(cal.apply((workspace) => planDeleteFilter(workspace, 'a')))).toEqual(['filter-unknown']);
});

test.each([
  ['ZURICH', ['Lunch']],
  ['議', ['会議🎉 👩‍👩‍👧 🇯🇵']],
  ['αθηνα', ['Αθήνα']],
  ['bob@example', ['Review']],
  ['x-ray 100%', ['Scan']],
  ['_', []],
])('find %s', async (text, found) => {
  const more = [happening('Αθήνα', '20200101', '20200102'), todo('Scan', null, 'DESCRIPTION:100% X-rays')];
  const cal = await calendarOf([...FULL_WEEK, ...more]);
  expect(titles((await findList(await cal.workspace(), text, {})).rows)).toEqual(found);
});

test('an attendee that names a group stands for its members, in any letter case', async () => {
  const { ann } = await office();
  await ann.meet({ attendees: 'mei', title: 'With Mei' });
  await ann.meet({ attendees: 'zoe', title: 'With Zoë' });
  for (const group of ['design', 'Design']) {
    expect(titles((await readList(await ann.workspace(), 'all', { attendee: [group] })).rows)).toEqual(['With Mei']);
  }
});

test('deleting a filter without a name asks for one', async () => {
  const cal = await calendarOf([]);
  await expect(cal.apply((workspace) => planDeleteFilter(workspace, ''))).rejects.toThrow('Name a filter. "caltool');
});
