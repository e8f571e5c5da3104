import { expect, test } from 'vitest';
import { planAddGroup, planChangeGroup, planDeleteGroup } from '../../../src/model/admin/groups.ts';
import { codesOf } from '../../support/diary.ts';
import { office } from '../../support/office.ts';

test('a group has a name of its own, registered members, and a leader among them', async () => {
  const { ann, bob } = await office();
  const add = (input, user = ann) =>
    codesOf(user.plan(planAddGroup, { name: 'ops', members: 'ann,bob', leaders: 'ann', ...input }));
  expect(await add({ name: 'Design' })).toEqual(['name-taken']);
  expect(await add({ name: 'a,b' })).toEqual(['name-invalid']);
  expect(await add({ name: '', members: 'ann,rob', leaders: '' })).toEqual([
    'name-empty',
    'user-unknown',
    'leader-missing',
  ]);
  expect(await add({ leaders: 'mei' })).toEqual(['leader-not-member']);
  expect(await add({}, bob)).toEqual(['not-allowed']);
});

test('a change keeps a leader, and changes something', async () => {
  const { ann } = await office();
  const change = (input) => ann.plan(planChangeGroup, 'design', input);
  expect(await codesOf(change({ members: 'mei,bob' }))).toEqual(['nothing-changed']);
  expect(await codesOf(change({ members: 'mei' }))).toEqual(['leader-not-member']);
  expect(await codesOf(change({ removeMembers: 'bob' }))).toEqual(['leader-missing']);
  expect(await change({ addMembers: 'ann', removeMembers: 'mei' })).toMatchObject({ members: ['ann', 'bob'] });
  expect(await codesOf(ann.plan(planDeleteGroup, 'desing'))).toEqual(['group-unknown']);
});

test('only a leader or an administrator invites a group', async () => {
  const { ann, bob, mei } = await office();
  expect(await codesOf(mei.meet({ attendees: 'design' }))).toEqual(['not-group-leader']);
  await bob.meet({ attendees: 'design' });
  await ann.meet({ attendees: 'design,mei', time: '12:00' });
  expect(await mei.lines()).toEqual(['03-01 10:00 Sync mei:?', '03-01 12:00 Sync bob:? mei:?']);
});

test('a group’s calendar shows its meetings once, under a new name too, and a namesake inherits none', async () => {
  const { ann, zoe } = await office();
  await ann.meet({ attendees: 'design' });
  await ann.meet({ attendees: 'bob,mei', time: '12:00' });
  await ann.plan(planChangeGroup, 'design', { name: 'art' });
  expect(await zoe.lines('art')).toEqual(['03-01 10:00 Sync bob:? mei:?']);
  await ann.plan(planDeleteGroup, 'art');
  await ann.plan(planAddGroup, { name: 'art', members: 'bob,mei', leaders: 'bob' });
  expect(await zoe.lines('art')).toEqual([]);
});

test('a name that a user and a group share needs its type in front', async () => {
  const { ann, mei } = await office();
  await ann.plan(planAddGroup, { name: 'bob', members: 'mei', leaders: 'mei' });
  expect(await codesOf(ann.meet({ attendees: 'bob' }))).toEqual(['name-ambiguous']);
  expect(await codesOf(ann.lines('bob'))).toEqual(['name-ambiguous']);
  await ann.meet({ attendees: 'group:bob' });
  expect([await mei.lines(), await ann.lines('user:bob')]).toEqual([['03-01 10:00 Sync mei:?'], []]);
});
