import fc from 'fast-check';
import { expect, it } from 'vitest';
import { planChangeUser } from '../../../../src/model/admin/change-user.ts';
import { PreconditionViolation } from '../../../../src/model/violation.ts';
import { email, post } from '../../../support/post.ts';

const occurrence = fc.constantFrom('2027-03-08', '2027-03-15', '2027-03-22');
const scope = fc.oneof(
  fc.constant({}),
  fc.record({ occurrence }),
  fc.record({ occurrence, following: fc.constant(true) }),
);
const fields = fc.oneof(
  fc.record({ time: fc.constantFrom('09:00', '14:00') }),
  fc.record({ title: fc.constantFrom('Plan', 'Review') }),
  fc.record({ attendees: fc.constantFrom('-olga@example.org', '+olga@example.org', '+pat@example.org') }),
);
const action = fc.oneof({ weight: 4, arbitrary: fc.record({ fields, scope }) }, fc.record({ remove: scope }), {
  weight: 2,
  arbitrary: fc.record({ step: fc.constantFrom('undo', 'undo', 'redo') }),
});

it('whatever an organiser changes or undoes, an outsider who imports the mail agrees with her, and she hears the answer', async () => {
  const property = fc.asyncProperty(fc.array(action, { minLength: 2, maxLength: 7 }), async (actions) => {
    const [here, there] = [await post(), await post()];
    await there.ann.plan(planChangeUser, 'ann', { email: 'olga@example.org' });
    const carry = async (from, to, name: string) => {
      for (const message of await from.mailed()) {
        if (message.to.includes(name))
          expect(await to.receive(email(message.from, message.text))).toMatch(/^(added|updated|unchanged)$/);
      }
    };
    const olgasRows = async ({ ann }) =>
      (await ann.rows()).flatMap(({ id, start, title, status, attendees }) => {
        const olga = attendees?.find((one) => one.email === 'olga@example.org');
        return olga && status !== 'cancelled' ? [{ id, start, title, answer: olga.answer }] : [];
      });
    const id = await here.ann.meet({ attendees: 'bob,olga@example.org', repeat: 'weekly', count: '4' });
    let depth = 1;
    for (const { fields, scope, remove, step } of actions) {
      if (step === 'undo' && depth === 0) continue;
      const work = step ? here.step(step) : remove ? here.ann.remove(id, remove) : here.ann.change(id, fields, scope);
      await work.catch((error) => expect(error).toBeInstanceOf(PreconditionViolation));
      depth = (await here.ann.stored(id)) ? 1 : 0;
      await carry(here, there, 'olga');
      expect(await olgasRows(there)).toEqual(await olgasRows(here));
    }
    await carry(here, there, 'olga');
    for (const each of new Set((await olgasRows(there)).map((row) => row.id))) await there.ann.answer(each, 'accepted');
    await carry(there, here, 'ann');
    expect(await olgasRows(here)).toEqual(await olgasRows(there));
  });
  await fc.assert(property, { numRuns: 12 });
}, 120_000);
