import { describe, expect, test } from 'vitest';
import { office } from '../../support/office.ts';

/** Bob and Mei on Monday, only Bob on Tuesday, and Zoë as well on Wednesday. */
async function series() {
  const { ann, ...others } = await office();
  const id = await ann.meet({ attendees: 'bob,mei', repeat: 'daily', count: '3' });
  await ann.change(id, { attendees: '-mei' }, { occurrence: '2027-03-02' });
  await ann.change(id, { attendees: '+zoe' }, { occurrence: '2027-03-03' });
  const guests = async () =>
    (await ann.rows()).map(({ attendees }) => attendees?.map(({ user, email }) => user ?? email).join(' '));
  return { ...others, ann, id, guests };
}

describe('new attendees for a whole series', () => {
  test.each([
    ['+k@x.org', ['bob mei k@x.org', 'bob k@x.org', 'bob mei zoe k@x.org']],
    ['mei,k@x.org', ['mei k@x.org', 'k@x.org', 'mei zoe k@x.org']],
    ['bob,mei', ['bob mei', 'bob', 'bob mei zoe']],
    ['-zoe', ['bob mei', 'bob', 'bob mei']],
    ['+mei', ['bob mei', 'bob mei', 'bob mei zoe']],
    [null, [undefined, undefined, undefined]],
  ])('%s is applied to the guests that each occurrence has', async (attendees, expected) => {
    const { ann, id, guests } = await series();
    await ann.change(id, { attendees });
    expect(await guests()).toEqual(expected);
  });

  test('leave a guest of one occurrence their copy and their answer', async () => {
    const { ann, zoe, id, notices } = await series();
    await zoe.answer(id, 'accepted');
    await ann.change(id, { attendees: '-bob,+k@x.org' });
    expect(await zoe.lines()).toEqual(['03-03 10:00 Sync mei:? zoe:accepted k@x.org:?']);
    expect(notices).toContain('2 changed occurrences keep their own attendees.');
  });
});
