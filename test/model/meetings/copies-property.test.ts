import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codesOf } from '../../support/diary.ts';
import { office } from '../../support/office.ts';

const GUESTS = ['bob', 'mei', 'zoe'];
const step = fc.record({
  guest: fc.constantFrom(...GUESTS),
  row: fc.nat(4),
  scope: fc.constantFrom('all', 'one', 'one', 'following'),
  act: fc.constantFrom(
    'accepted',
    'declined',
    'tentative',
    'leave',
    'category',
    'time',
    'title',
    'add',
    'drop',
    'cancel',
  ),
  hour: fc.integer({ min: 9, max: 16 }),
});

const told = ({ id, start, end, title, attendees }) => ({ id, start, end, title, attendees });

test('after any answers and changes, each attendee has what the organiser has of the times they may come to', async () => {
  const cal = await office();
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 4, maxLength: 10 }), async (steps) => {
      const title = 'Sync';
      const rowsOf = async (user) => (await user.rows()).filter((row) => row.status !== 'cancelled');
      await cal.ann.meet({ title, attendees: 'bob,mei,kim@example.com', repeat: 'daily', count: '5' });
      for (const { guest, row, scope, act, hour } of steps) {
        const isOrganisers = ['time', 'title', 'add', 'drop', 'cancel'].includes(act);
        const user = isOrganisers ? cal.ann : cal.as(guest);
        const rows = await rowsOf(user);
        if (rows.length === 0) continue;
        const { id, occurrence } = rows[row % rows.length];
        const part = scope === 'all' || !occurrence ? {} : { occurrence, following: scope === 'following' };
        const fields = {
          category: { category: 'own' },
          time: { time: `${hour}:00` },
          title: { title: `${title} ${hour}` },
          add: { attendees: `+${guest}` },
          drop: { attendees: `-${guest}` },
        }[act];
        const removes = act === 'leave' || act === 'cancel';
        const codes = await codesOf(
          fields ? user.change(id, fields, part) : removes ? user.remove(id, part) : user.answer(id, act, part),
        );
        expect(codes.filter((code) => isOrganisers || scope !== 'following' || code !== 'not-allowed')).toEqual([]);
      }
      for (const guest of GUESTS) {
        const comes = ({ attendees }) => attendees.some(({ user, answer }) => user === guest && answer !== 'declined');
        const [own, organisers] = [await rowsOf(cal.as(guest)), await rowsOf(cal.ann)];
        expect(own.filter(comes).map(told), guest).toEqual(organisers.filter(comes).map(told));
      }
      // So that the next run does not read through these.
      for (const user of ['ann', ...GUESTS]) {
        const folder = join(cal.home, 'calendars', user, 'personal');
        for (const name of readdirSync(folder).filter((one) => one.endsWith('.ics'))) rmSync(join(folder, name));
      }
    }),
    { numRuns: 20 },
  );
});
