import { describe, expect, it } from 'vitest';
import { listCategories } from '../../../src/model/calendar/categories.ts';
import {
  planAddCategory,
  planChangeCategory,
  planDeleteCategory,
} from '../../../src/model/scheduling/keep-categories.ts';
import { codesOf, diary } from '../../support/diary.ts';
import { vcalendar, vevent } from '../../support/ics.ts';
import { model } from '../../support/model.ts';

const DAY = { title: 'Fair', date: '2027-03-04' };
const TAGGED = vcalendar(vevent('UID:a', 'SUMMARY:Imported', 'DTSTART;VALUE=DATE:20270305', 'CATEGORIES:WORK,travel'));

describe('categories', () => {
  it('are made by naming one, once whatever its letter case, each in a colour of its own', async () => {
    const cal = await diary();
    await cal.schedule('event', { ...DAY, category: 'Work' });
    await cal.schedule('task', { ...DAY, category: 'work' });
    await cal.apply((workspace) => planAddCategory(workspace, { name: 'home' }));
    expect(cal.notices).toEqual(['Made the new category "Work", in blue.']);
    expect(await listCategories(await cal.workspace())).toEqual([
      { name: 'home', color: 'green', items: 0 },
      { name: 'Work', color: 'blue', items: 2 },
    ]);
  });

  it('follow a rename through to the items, and leave them when deleted', async () => {
    const cal = await diary();
    await cal.schedule('event', { ...DAY, category: 'work' });
    await cal.put(TAGGED);
    const tags = async () => (await cal.rows()).map(({ categories }) => categories);
    await cal.apply((workspace) => planChangeCategory(workspace, 'work', { name: 'job, paid' }));
    expect(await tags()).toEqual([['job, paid'], ['job, paid', 'travel']]);
    await cal.apply((workspace) => planDeleteCategory(workspace, 'job, paid'));
    expect(await tags()).toEqual([[], ['travel']]);
    expect(await listCategories(await cal.workspace())).toEqual([{ name: 'travel', color: null, items: 1 }]);
  });

  it('include those that only imported items carry, without a colour until they are given one', async () => {
    const cal = await diary();
    const all = async () => listCategories(await cal.workspace());
    await cal.put(vcalendar(vevent('UID:a', 'SUMMARY:A', 'DTSTART:20270304T090000Z', 'CATEGORIES:WFH,Travel')));
    expect(await all()).toEqual([
      { name: 'Travel', color: null, items: 1 },
      { name: 'WFH', color: null, items: 1 },
    ]);
    expect(await codesOf(cal.apply((now) => planChangeCategory(now, 'wfh', {})))).toEqual(['nothing-changed']);
    await cal.apply((now) => planChangeCategory(now, 'wfh', { color: 'red' }));
    await cal.apply((now) => planChangeCategory(now, 'travel', { name: 'Trips' }));
    expect(await all()).toEqual([
      { name: 'Trips', color: null, items: 1 },
      { name: 'WFH', color: 'red', items: 1 },
    ]);
  });

  it('need a new name, a known colour and a change', async () => {
    const cal = await diary();
    const codes = (plan, ...input) => codesOf(cal.apply((workspace) => plan(workspace, ...input)));
    await codes(planAddCategory, { name: 'work', color: 'red' });
    expect(await codes(planAddCategory, { name: 'WORK', color: 'pink' })).toEqual(['name-taken', 'color-invalid']);
    expect(await codes(planAddCategory, { name: ' ' })).toEqual(['name-empty']);
    expect(await codes(planChangeCategory, 'work', { color: 'red' })).toEqual(['nothing-changed']);
    expect(await codes(planDeleteCategory, 'wrok')).toEqual(['category-unknown']);
  });
});

it('asks for the category when none is named', async () => {
  const { apply } = await model();
  await expect(apply((workspace) => planDeleteCategory(workspace, ''))).rejects.toThrow('Name a category.');
  await expect(apply((workspace) => planChangeCategory(workspace, ' ', { color: 'red' }))).rejects.toThrow(
    'Name a category.',
  );
});
