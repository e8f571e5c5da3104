import { describe, expect, it } from 'vitest';
import * as results from '../../../src/app/schemas/results.ts';
import { allOperations } from '../../../src/app/table.ts';
import { planAddGroup } from '../../../src/model/admin/groups.ts';
import { planSchedule } from '../../../src/model/scheduling/schedule-item.ts';
import { planScheduleMeeting } from '../../../src/model/scheduling/schedule-meeting.ts';
import { date } from '../../support/model.ts';
import { served } from '../../support/server.ts';

const ON_HOST = new Map([...(await allOperations())].filter(([, { onHost }]) => onHost));

const range = { from: date('2027-03-01'), to: date('2027-03-07') };
const of = ['bob'];
const search = { title: 'Talk', attendees: 'crew', from: 'tue', to: 'tue' };

const ALL = [200, 200, 200];
const ADMIN = [403, 403, 200];
const LEADER = [200, 422, 200];

/** With the statuses for bob, whose things are named, for cy, and for the administrator ann. */
// biome-ignore format: a table
const ROUTES = {
  'directory/read': [() => ({}), ALL],
  'users/list': [() => ({ text: 'bob' }), ALL],
  'users/add': [() => ({ id: 'dee', name: 'Dee', email: 'dee@example.org' }), ADMIN],
  'users/import': [() => ({ rows: [{ line: 2, id: 'dee', name: 'Dee', email: 'dee@example.org' }] }), ADMIN],
  'users/change': [(_, turn) => ({ name: 'bob', fields: { hours: `0${turn + 5}:00-16:00` } }), [200, 403, 200]],
  'users/delete': [() => ({ name: 'bob' }), ADMIN],
  'users/password': [() => ({ name: 'bob', password: 'a-new-long-password' }), [200, 403, 200]],
  'users/holidays': [() => ({ region: 'DE-BY' }), ALL],
  'groups/list': [() => ({}), ALL],
  'groups/add': [() => ({ name: 'band', members: 'bob', leaders: 'bob' }), ADMIN],
  'groups/change': [() => ({ name: 'crew', fields: { name: 'cast' } }), ADMIN],
  'groups/delete': [() => ({ name: 'crew' }), ADMIN],
  'rooms/list': [() => ({}), ALL],
  'rooms/find': [() => ({ text: 'oak' }), ALL],
  'rooms/add': [() => ({ name: 'Elm', number: '2' }), ADMIN],
  'rooms/change': [() => ({ name: 'Oak', fields: { capacity: '3' } }), ADMIN],
  'rooms/delete': [() => ({ name: 'Oak' }), ADMIN],
  'options/set': [() => ({ key: 'meeting-step', value: '15m' }), ADMIN],
  'options/reset': [() => ({ keys: 'all' }), ADMIN],
  'calendars/open': [() => ({ of }), ALL],
  'calendars/occurrences': [() => ({ of, range }), ALL],
  'calendars/tasks': [() => ({ of }), ALL],
  'calendars/search': [() => ({ of, words: [] }), ALL],
  'calendars/taken': [() => ({ of, range }), ALL],
  'meetings/check': [() => search, LEADER],
  'meetings/find': [() => search, LEADER],
  'meetings/schedule': [() => ({ ...search, pick: '1' }), LEADER],
  // The meeting is ann's, and invites bob alone.
  'meetings/answer': [({ meeting }) => ({ id: meeting, answer: 'accepted' }), [200, 422, 403]],
  'items/schedule': [(_, turn) => ({ kind: 'appointment', title: 'Read', date: 'fri', time: `1${turn}:00`, room: 'Oak' }), ALL],
  'items/change': [({ own }) => ({ id: own, fields: { time: '15:00' } }), [200, 422, 422]],
};

async function office() {
  const world = await served();
  const { apply } = world;
  await apply((ws) => planAddGroup(ws, { name: 'crew', members: 'ann,bob,cy', leaders: 'bob' }));
  const when = { date: 'wed', time: '9:00' };
  const meeting = await apply((ws) => planScheduleMeeting(ws, { title: 'Review', attendees: 'bob', ...when }));
  const secret = { title: 'Therapy', date: 'thu', time: '9:00', room: 'Oak', security: 'confidential' };
  const own = await apply((ws) => planSchedule(ws, 'appointment', secret), { user: 'bob' });
  await apply((ws) => planSchedule(ws, 'task', { title: 'Therapy bill', security: 'private' }), { user: 'bob' });
  return { ...world, ids: { meeting: meeting.occurrence.id, own: own.occurrence.id } };
}

it('has a row for every route', () => {
  expect(Object.keys(ROUTES).sort()).toEqual([...ON_HOST.keys()].sort());
});

describe.each(Object.entries(ROUTES))('POST /api/v1/%s', (name, [inputFor, statuses]) => {
  it(`answers nobody 401, and the owner, another user and an administrator ${statuses.join(', ')}`, async () => {
    const world = await office();
    const keys = (await world.workspace()).directory.users.map(({ key }) => key);
    const state = async () => [
      await world.store.history(),
      await Promise.all((await world.store.secretKeys()).map((key) => world.store.secret(key))),
    ];
    const seen = [];
    for (const [turn, user] of ['nobody', 'bob', 'cy', 'ann'].entries()) {
      const before = await state();
      const body = JSON.stringify({ input: inputFor(world.ids, turn) });
      const { status, text } = await world[user].send('POST', `/api/v1/${name}`, body, {
        'content-type': 'application/json',
      });
      seen.push(status);
      const shape = status === 200 ? results.response(ON_HOST.get(name).onHost.result(results)) : results.refusal;
      expect(shape.safeParse(JSON.parse(text)).error).toBeUndefined();
      if (status !== 200) expect(await state()).toEqual(before);
      for (const hidden of [...keys, ...(user === 'bob' ? [] : ['Therapy'])]) expect(text).not.toContain(hidden);
    }
    expect(seen).toEqual([401, ...statuses]);
  });
});

it('searches without regard to case or accents', async () => {
  const body = JSON.stringify({ input: { of, words: ['RÉVIEW'] } });
  const { ann } = await office();
  const { text } = await ann.send('POST', '/api/v1/calendars/search', body, { 'content-type': 'application/json' });
  expect(JSON.parse(text).result).toMatchObject([{ title: 'Review' }]);
});
