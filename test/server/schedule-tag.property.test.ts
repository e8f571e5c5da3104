import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scheduleTag } from '../../src/server/dav/scheduling/status.ts';
import { office } from '../support/office.ts';

const DATES = ['2027-03-15', '2027-03-22', '2027-03-29', '2027-04-05'];
const answers = fc.record({
  user: fc.constantFrom('bob', 'mei'),
  reply: fc.constantFrom('accepted', 'declined', 'tentative'),
  occurrence: fc.option(fc.constantFrom(...DATES), { nil: undefined }),
  following: fc.boolean(),
});

test('no answer changes another’s schedule tag, and no save of the organiser’s older copy loses one', async () => {
  const property = fc.asyncProperty(fc.array(answers, { minLength: 1, maxLength: 5 }), async (steps) => {
    const { ann, zoe, as } = await office();
    const id = await ann.meet({ attendees: 'bob,mei,zoe', date: DATES[0], repeat: 'weekly', count: '4' });
    await ann.change(id, { title: 'Special' }, { occurrence: DATES[2] });
    const tags = () =>
      Promise.all([ann, zoe].map(async (one) => scheduleTag(await one.workspace(), (await one.stored(id)).content)));
    const [before, older] = [await tags(), await ann.text(id)];
    for (const { user, reply, occurrence, following } of steps)
      await as(user).answer(id, reply, occurrence ? { occurrence, following } : {});
    expect(await tags()).toEqual(before);
    const answered = await ann.lines();
    await ann.upload(older);
    expect([await ann.lines(), await as('bob').lines()]).toEqual([answered, answered]);
  });
  await fc.assert(property, { seed: 6638, numRuns: 10 });
});
