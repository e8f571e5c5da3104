import { describe, expect, test } from 'vitest';
import { planAddUser } from '../../../src/model/admin/add-users.ts';
import { planChangeUser, planDeleteUser } from '../../../src/model/admin/change-user.ts';
import { listGroups } from '../../../src/model/admin/groups.ts';
import { listUsers } from '../../../src/model/admin/read-user.ts';
import { passwordKey, userById } from '../../../src/model/directory/directory.ts';
import { planStep } from '../../../src/model/history/plan-step.ts';
import { codesOf } from '../../support/diary.ts';
import { vcalendar } from '../../support/ics.ts';
import { office } from '../../support/office.ts';
import { happening } from '../../support/views.ts';

const KIM = { id: 'kim', name: 'Kim Lee', email: 'kim@example.org' };

describe('adding a user', () => {
  test('reports every clause that fails', async () => {
    const { ann, bob } = await office();
    const cases = [
      [{ id: ' ' }, 'id-empty'],
      [{ id: 'ninechars' }, 'id-too-long'],
      ...['a b', '../x', '.x', 'a,b', 'a@b', '-x', 'a:b', 'x~y'].map((id) => [{ id }, 'id-invalid']),
      [{ id: 'BOB' }, 'id-taken'],
      [{ name: '' }, 'name-empty'],
      [{ name: 'a\nb' }, 'name-invalid'],
      [{ email: undefined }, 'email-missing'],
      ...['kim', 'kim@', 'a b@x.org', 'a@x', 'a@x.org\nBcc: b@x.org', '-oQ@x.org'].map((email) => [
        { email },
        'email-invalid',
      ]),
      [{ email: 'Bob@example.org' }, 'email-taken'],
      [{ aliases: 'atrium@example.org' }, 'email-taken'],
      ...['555-0142', '805-555-01423', '+12', 'call me'].map((phone) => [{ phone }, 'phone-invalid']),
      [{ zone: 'Mars/Olympus' }, 'zone-unknown'],
      ...['9-5', '9', '9-9', '9-25'].map((hours) => [{ hours }, 'hours-invalid']),
      [{ days: 'mon-someday' }, 'days-invalid'],
    ];
    for (const [input, code] of cases) {
      expect(await codesOf(ann.plan(planAddUser, { ...KIM, ...input })), JSON.stringify(input)).toEqual([code]);
    }
    expect(await codesOf(bob.plan(planAddUser, { id: 'bob', phone: '1' }))).toEqual([
      'not-allowed',
      'id-taken',
      'name-empty',
      'email-missing',
      'phone-invalid',
    ]);
  });

  test('reads hours, days and phones as people write them, and gives an open calendar', async () => {
    const { ann, as } = await office();
    const input = { ...KIM, hours: '10pm-6am', days: 'sat-mon, wed', phone: '(805) 555-0142', zone: 'asia/tokyo' };
    expect(await ann.plan(planAddUser, input)).toEqual({
      ...KIM,
      aliases: [],
      phone: '(805) 555-0142',
      zone: 'Asia/Tokyo',
      hours: { from: '22:00', to: '06:00' },
      days: ['Monday', 'Wednesday', 'Saturday', 'Sunday'],
      admin: false,
      groups: [],
    });
    await as('kim').book({});
    expect(await as('kim').rows()).toMatchObject([{ calendar: 'personal' }]);
  });
});

test('users are found by id, or by name and sorted by id', async () => {
  const { ann } = await office();
  await ann.plan(planAddUser, { ...KIM, id: 'abe', name: 'Abe Ng' });
  const workspace = await ann.workspace();
  const ids = (text: string) => listUsers(workspace, text).map(({ id }) => id);
  expect([ids('ng'), ids('zoe ng'), ids('mei'), ids('kim@')]).toEqual([
    ['abe', 'bob', 'zoe'],
    ['zoe'],
    ['mei'],
    ['abe'],
  ]);
});

describe('changing a user', () => {
  test('is for administrators, but for one’s own zone, hours and days', async () => {
    const { bob } = await office();
    expect(await codesOf(bob.plan(planChangeUser, 'bob', { zone: 'Asia/Tokyo', hours: '8-12', days: 'mon' }))).toEqual(
      [],
    );
    for (const [id, input] of [
      ['bob', { admin: true }],
      ['bob', { aliases: 'boss@example.com' }],
      ['mei', { hours: '8-12' }],
    ]) {
      expect(await codesOf(bob.plan(planChangeUser, id, input))).toEqual(['not-allowed']);
    }
  });

  test('must change something, and leave an administrator', async () => {
    const { ann } = await office();
    expect(await codesOf(ann.plan(planChangeUser, 'bob', { name: 'Bob Ng', id: 'bob' }))).toEqual(['nothing-changed']);
    expect(await codesOf(ann.plan(planChangeUser, 'rob', { name: 'Rob' }))).toEqual(['user-unknown']);
    expect(await codesOf(ann.plan(planChangeUser, 'ann', { admin: false }))).toEqual(['not-allowed']);
    expect(await codesOf(ann.plan(planDeleteUser, 'ann'))).toEqual(['not-allowed']);
  });

  test('a new id and address follow through to groups, calendars, meetings and the password, until undone', async () => {
    const { ann, bob, as, store } = await office();
    const id = await ann.meet({ attendees: 'bob' });
    await bob.answer(id, 'accepted');
    await bob.book({ time: '14:00' });
    const key = passwordKey((await bob.workspace()).user);

    await ann.plan(planChangeUser, 'bob', { id: 'rob', email: 'rob@example.org' });
    expect(await as('rob').lines()).toEqual(['03-01 10:00 Sync rob:accepted', '03-01 14:00 Own']);
    expect((await ann.rows())[0].attendees).toEqual([{ user: 'rob', email: 'rob@example.org', answer: 'accepted' }]);
    expect(listGroups(await ann.workspace())).toEqual([{ name: 'design', members: ['rob', 'mei'], leaders: ['rob'] }]);
    expect(passwordKey((await as('rob').workspace()).user)).toBe(key);
    expect([await store.calendars('bob'), await store.recordKeys('users/bob')]).toEqual([[], []]);

    await ann.plan(planStep, 'undo');
    expect(await bob.lines()).toEqual(['03-01 10:00 Sync bob:accepted', '03-01 14:00 Own']);
  });

  test('the old address stays as an alias for meetings organised outside', async () => {
    const { ann, bob } = await office();
    const people = ['ORGANIZER:mailto:kim@example.com', 'ATTENDEE:mailto:bob@example.org'];
    await bob.upload(vcalendar(happening('Visit', '20270302T0900', '20270302T1000', ...people)));
    const changed = await ann.plan(planChangeUser, 'bob', { email: 'ng@example.org' });
    expect(changed.aliases).toEqual(['bob@example.org']);
    expect(await bob.lines()).toEqual(['03-02 09:00 Visit bob:?']);
  });
});

describe('deleting a user', () => {
  test('leaves the groups, warns of one without a leader, and archives the calendars', async () => {
    const { ann, bob, mei, store, notices } = await office();
    await bob.book({ room: 'Nook', time: '15:00' });
    await bob.meet({ attendees: 'mei' });
    expect(await ann.plan(planDeleteUser, 'bob')).toMatchObject({
      archive: 'bob~archived',
      leaderlessGroups: ['design'],
    });
    expect(notices.at(-1)).toContain('"design" has no leader');
    expect(listGroups(await ann.workspace())).toEqual([{ name: 'design', members: ['mei'], leaders: [] }]);
    expect(await store.files({ owner: 'bob~archived', name: 'personal' })).toHaveLength(2);
    expect(await mei.lines()).toEqual(['03-01 10:00 Sync cancelled']);
    expect(await ann.lines('Nook')).toEqual([]);
  });

  test('passes nothing on to a new user with the id', async () => {
    const { ann, bob } = await office();
    await bob.book({});
    const key = passwordKey((await bob.workspace()).user);
    await ann.plan(planDeleteUser, 'bob');
    await ann.plan(planAddUser, { ...KIM, id: 'bob' });
    expect(passwordKey(userById((await ann.workspace()).directory, 'bob'))).not.toBe(key);
    expect(await bob.lines()).toEqual([]);
    expect(await codesOf(bob.plan(planStep, 'undo'))).toEqual(['nothing-to-undo']);
    expect((await ann.plan(planDeleteUser, 'bob')).archive).toBe('bob~archived-2');
  });

  test('who is the default user makes another the default', async () => {
    const { ann, bob, workspace } = await office();
    await ann.plan(planChangeUser, 'bob', { admin: true });
    await bob.plan(planDeleteUser, 'ann');
    expect((await workspace()).user.id).toBe('bob');
  });
});
