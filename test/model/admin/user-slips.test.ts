import { describe, expect, it } from 'vitest';
import { readUserRows } from '../../../src/interchange/csv/read-users.ts';
import { importUsers, planAddUser } from '../../../src/model/admin/add-users.ts';
import { planChangeUser } from '../../../src/model/admin/change-user.ts';
import { refusal } from '../../interchange/support/transfer.ts';
import { model } from '../../support/model.ts';

async function load(cal, header: string, cells: string, strict = false) {
  const text = `id,name,email,${header}\nmei,Mei Ito,mei@example.org,${cells}`;
  const { rows, notices } = readUserRows(Buffer.from(text), [], strict);
  const result = await cal.apply((workspace) => importUsers(workspace, rows, strict));
  return { ...result, notices: [...notices, ...cal.notices] };
}

describe('a phone number', () => {
  // biome-ignore format: a table
  it.each([
    '551 2345', '5123456', '020 7946 0958', '030 123456', '030/123456-78', '(805) 555-0142 x12', '805.555.0142 ext. 12', '1-805-555-0142',
    '+44 (0)20 7946 0958', '0049 30 123456', '01 23 45 67 89', '912 345 678', '138 0013 8000', '+1\u00a0805\u2011555\u20110142',
  ])('such as %s is imported, added and changed to as it is', async (phone) => {
    const cal = await model();
    expect(await load(cal, 'phone', phone)).toMatchObject({ added: [{ phone }], notices: [] });
    const kim = { id: 'kim', name: 'Kim', email: 'kim@example.org', phone };
    expect(await cal.apply((workspace) => planAddUser(workspace, kim))).toMatchObject({ phone });
    expect(await cal.apply((workspace) => planChangeUser(workspace, 'ann', { phone }))).toMatchObject({ phone });
  });
});

describe('a slip in an optional cell of a user', () => {
  it.each([
    ['phone', '8.05555E+09', { phone: null }],
    ['zone', 'Mars', { zone: null }],
    ['hours', 'mornings', { hours: { from: '09:00' } }],
    ['days', 'most', { days: expect.arrayContaining(['Monday']) }],
    ['aliases', 'm@example.org;nobody', { aliases: ['m@example.org'] }],
    ['admin', 'perhaps', { admin: false }],
    ['admin', 'yes,no', { admin: false }],
  ])('under %s, as %s, is left out and named, and stops a strict import', async (header, cell, user) => {
    const cal = await model();
    expect(await refusal(load(cal, header, cell, true))).toMatchObject([{ code: 'item-skipped' }]);
    const named = expect.stringMatching(new RegExp(`^Line 2.*"${cell.split(/[;,+]/).at(header === 'phone' ? 0 : -1)}`));
    expect(await load(cal, header, cell)).toMatchObject({ added: [{ id: 'mei', ...user }], notices: [named] });
    expect(await load(cal, header, cell)).toMatchObject({ unchanged: 1, skipped: [] });
  });
});
