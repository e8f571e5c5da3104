import { expect, it } from 'vitest';
import { instant } from '../../support/model.ts';
import { served } from '../../support/server.ts';

const JSON_TYPE = { 'content-type': 'application/json' };
const search = { title: 'Talk', attendees: 'bob', from: 'tue', to: 'tue' };

async function api() {
  const world = await served();
  const post = async (name: string, body: unknown) => {
    const { status, text } = await world.ann.send('POST', `/api/v1/${name}`, JSON.stringify(body), JSON_TYPE);
    return { status, ...JSON.parse(text) };
  };
  const files = async () => (await world.store.files({ owner: 'bob', name: 'personal' })).length;
  return { ...world, post, files };
}

it.each([
  ['users/add', { input: { id: 5 } }, 'input.id'],
  ['users/add', { input: { id: 'dee', key: 'mine' } }, 'input'],
  ['users/add', { input: {}, user: 'bob' }, null],
  ['users/list', [], null],
  ['users/list', { input: {}, viewer: { now: 0 } }, 'viewer'],
  ['users/list', { input: {}, viewer: { conventions: { locale: 'no such' } } }, 'viewer.conventions.locale'],
  ['calendars/occurrences', { input: { of: ['bob'], range: { from: 0, to: 1e15 } } }, 'input.range.to'],
  ['calendars/occurrences', { input: { of: ['bob'], range: { from: 2, to: 1 } } }, 'input.range'],
  ['meetings/answer', { input: { id: 'a', answer: 'needs-action' } }, 'input.answer'],
])('%s refuses %j, and names the field', async (name, body, field) => {
  const { post } = await api();
  expect(await post(name, body)).toMatchObject({ status: 400, errors: [{ code: 'request-invalid', field }] });
});

it('takes JSON alone, by POST, and in this version', async () => {
  const { ann } = await api();
  const body = '{"input":{}}';
  const answers = [
    await ann.send('POST', '/api/v1/users/list', '{', JSON_TYPE),
    await ann.send('POST', '/api/v1/users/list', body, { 'content-type': 'text/plain' }),
    await ann.send('POST', '/api/v2/users/list', body, JSON_TYPE),
    await ann.get('/api/v1/users/list'),
  ];
  expect(answers.map(({ status }) => status)).toEqual([400, 400, 404, 404]);
});

it('lists every violation, with what was attempted', async () => {
  const { post } = await api();
  const { status, action, errors } = await post('users/add', { input: { id: 'bob', name: ' ', email: 'x' } });
  expect([status, action]).toEqual([422, 'add the user']);
  expect(errors.map(({ code }) => code)).toEqual(['id-taken', 'name-empty', 'email-invalid']);
});

it('reads a date in the caller’s order and zone, with their options', async () => {
  const { post } = await api();
  const input = { title: 'Talk', attendees: 'bob', date: '03/04/2027', time: '9:00' };
  const whenFor = async (viewer) =>
    (await post('meetings/schedule', { input, viewer, dryRun: true })).result.occurrence.when;
  expect(await whenFor({ zone: 'Asia/Tokyo', conventions: { dateOrder: 'dmy' } })).toMatchObject({
    start: instant('2027-04-03T00:00:00Z'),
  });
  expect(await whenFor({ conventions: { dateOrder: 'mdy' }, options: { 'default-duration': 20 } })).toMatchObject({
    start: instant('2027-03-04T08:00:00Z'),
    end: instant('2027-03-04T08:20:00Z'),
  });
  expect((await post('meetings/schedule', { input, viewer: { zone: 'Mars/Base' } })).errors[0].code).toBe(
    'zone-unknown',
  );
});

it('lets no caller raise a limit by their options', async () => {
  const { post } = await api();
  const input = { id: 'much-too-long', name: 'Dee', email: 'dee@example.org' };
  const { errors } = await post('users/add', { input, viewer: { options: { 'max-id-length': 64 } } });
  expect(errors[0].code).toBe('id-too-long');
});

it('changes nothing in a dry run', async () => {
  const { post, files, bob } = await api();
  expect((await post('meetings/schedule', { input: { ...search, pick: '1' }, dryRun: true })).status).toBe(200);
  expect((await post('users/password', { input: { name: 'bob', password: null }, dryRun: true })).status).toBe(200);
  expect(await files()).toBe(0);
  expect((await bob.send('POST', '/api/v1/users/list', '{"input":{}}', JSON_TYPE)).status).toBe(200);
});

it('books once for a request that is repeated, and gives the same answer', async () => {
  const { post, files } = await api();
  const book = (requestId: string) => post('meetings/schedule', { input: { ...search, pick: '1' }, requestId });
  const [first, again] = await Promise.all([book('request-1'), book('request-1')]);
  expect(again).toEqual(first);
  expect(await files()).toBe(1);
  await book('request-2');
  expect(await files()).toBe(2);
});

it('says that people outside are not reached by a host that cannot send mail', async () => {
  const { post } = await api();
  const input = { title: 'Talk', attendees: 'kim@example.com', date: 'fri', time: '9:00' };
  expect((await post('meetings/schedule', { input })).notices).toContainEqual(
    expect.stringMatching(/no way to send mail.*kim@example\.com/),
  );
});

it('sends the directory only to a caller whose version is old', async () => {
  const { post } = await api();
  const { version: known } = (await post('directory/read', { input: {} })).result;
  expect((await post('directory/read', { input: { known } })).result.directory).toBeNull();
  await post('rooms/add', { input: { name: 'Elm', number: '2' } });
  expect((await post('directory/read', { input: { known } })).result.directory.rooms).toHaveLength(2);
});
