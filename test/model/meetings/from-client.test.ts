import { expect, test } from 'vitest';
import { codesOf } from '../../support/diary.ts';
import { vcalendar } from '../../support/ics.ts';
import { office } from '../../support/office.ts';
import { happening } from '../../support/views.ts';

/** Attendees are "bob" or "bob;PARTSTAT=ACCEPTED". */
function meeting(organizer: string, attendees: string[], { title = 'Plan', hour = '10' } = {}) {
  const people = attendees.map((one) => one.replace(/^(\w+)(.*)/, 'ATTENDEE$2:mailto:$1@example.org'));
  return vcalendar(
    happening(
      title,
      `20270301T${hour}00`,
      `20270301T${hour}30`,
      `ORGANIZER:mailto:${organizer}@example.org`,
      ...people,
    ),
  );
}

test('an organiser answers for those outside, and for no registered user', async () => {
  const { ann, bob } = await office();
  const text = meeting('ann', ['bob;PARTSTAT=ACCEPTED', 'kim;PARTSTAT=ACCEPTED']);
  const id = await ann.upload(text);
  expect(await bob.lines()).toEqual(['03-01 10:00 Plan bob:? kim@example.org:accepted']);
  await bob.answer(id, 'tentative');
  await ann.upload(text);
  expect(await ann.lines()).toEqual(['03-01 10:00 Plan bob:tentative kim@example.org:accepted']);
  await ann.upload(meeting('ann', ['bob;PARTSTAT=ACCEPTED'], { hour: '12' }));
  expect(await bob.text(id)).toMatch(/SEQUENCE:1[\s\S]*NEEDS-ACTION|NEEDS-ACTION[\s\S]*SEQUENCE:1/);
});

test('an attendee’s upload carries their own answer and nothing else', async () => {
  const { ann, bob } = await office();
  await ann.upload(meeting('ann', ['bob', 'mei']));
  await bob.upload(meeting('ann', ['bob;PARTSTAT=ACCEPTED', 'mei;PARTSTAT=DECLINED']));
  await bob.upload(meeting('ann', ['bob;PARTSTAT=DECLINED', 'mei']), { silent: true });
  expect(await ann.lines()).toEqual(['03-01 10:00 Plan bob:accepted mei:?']);
  expect(await codesOf(bob.upload(meeting('bob', ['bob', 'mei'])))).toEqual(['not-allowed']);
  expect(await codesOf(bob.upload(meeting('ann', ['bob', 'mei'], { hour: '12' })))).toEqual(['not-allowed']);
});

test('a meeting never overwrites another item that has its UID', async () => {
  const { ann, bob, mei, zoe, notices } = await office();
  await ann.upload(meeting('ann', ['bob']));
  await zoe.upload(meeting('zoe', ['bob'], { hour: '12' }));
  await mei.upload(meeting('ann', ['bob', 'mei;PARTSTAT=ACCEPTED'], { hour: '14' }));
  for (const user of [ann, bob]) expect(await user.lines()).toEqual(['03-01 10:00 Plan bob:?']);
  expect(notices).toContain('"Plan" did not reach bob, who has another item with its UID.');
});

test('a room that is invited by address accepts only when free, and is let go when dropped', async () => {
  const { ann, bob } = await office();
  await ann.upload(meeting('ann', ['mei', 'atrium']));
  const second = meeting('bob', ['atrium'], { title: 'Rival' });
  await bob.upload(second);
  expect(await bob.lines()).toEqual(['03-01 10:00 Rival atrium@example.org:declined']);
  expect(await bob.lines('Atrium')).toEqual(['03-01 10:00 Plan mei:? atrium@example.org:accepted']);
  await ann.upload(meeting('ann', ['mei']));
  await bob.upload(second);
  expect(await bob.lines('Atrium')).toEqual(['03-01 10:00 Rival atrium@example.org:accepted']);
});

test('a meeting organised outside is answered and changed in the user’s own copy, at its SEQUENCE', async () => {
  const { bob, mei } = await office();
  const id = await bob.upload(meeting('kim', ['bob', 'mei']));
  await bob.answer(id, 'accepted');
  await bob.change(id, { title: 'Kim’s plan' });
  expect([await bob.lines(), await mei.lines()]).toEqual([['03-01 10:00 Kim’s plan bob:accepted mei:?'], []]);
  expect(await bob.text(id)).not.toMatch(/SEQUENCE:[1-9]/);
});
