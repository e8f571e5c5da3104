import { expect, test } from 'vitest';
import { visibleItem } from '../../../src/model/agenda/visible-item.ts';
import { appearances } from '../../../src/model/recurrence/expand.ts';
import { ALL_TIME } from '../../../src/model/storage/slot.ts';
import { office } from '../../support/office.ts';

test('each occurrence shows what its own level allows, in a view and as a whole item', async () => {
  const { ann, bob } = await office();
  const id = await bob.book({ title: 'Clinic', location: 'Ward 3', repeat: 'daily', count: '4' });
  for (const [day, security] of ['title-only', 'confidential', 'private'].entries()) {
    await bob.change(id, { security }, { occurrence: `2027-03-0${day + 2}` });
  }
  expect(await ann.rows('bob')).toMatchObject([
    { id, title: 'Clinic', location: 'Ward 3' },
    { id: null, title: 'Clinic', location: null },
    { id: null, title: null, location: null },
  ]);
  const seen = visibleItem((await ann.workspace()).directory, 'ann', 'bob', (await bob.stored(id)).item);
  expect(appearances(seen, ALL_TIME).list.map(({ entry }) => [entry.title, entry.location])).toEqual([
    ['Clinic', 'Ward 3'],
    ['Clinic', null],
    ['Busy', null],
  ]);
});

test('those invited see a confidential meeting, but not one another’s categories', async () => {
  const { ann, bob, zoe } = await office();
  const id = await ann.meet({ attendees: 'design', security: 'confidential', room: 'Atrium' });
  await bob.change(id, { category: 'dull' });
  expect(await ann.rows('bob')).toMatchObject([{ title: 'Sync', category: null }]);
  for (const of of ['bob', 'design', 'Atrium'])
    expect(await zoe.rows(of)).toMatchObject([{ title: null, attendees: null }]);
  await bob.answer(id, 'declined');
  expect(await zoe.rows('bob')).toEqual([]);
});
