import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { checkAdmin } from '../../../src/model/access/administer.ts';
import { calendarsFor, rightsOn } from '../../../src/model/access/rights.ts';
import { calendarKey, DEFAULT_SETTINGS } from '../../../src/model/storage/calendar.ts';
import { Draft } from '../../../src/model/storage/draft.ts';
import { Violations } from '../../../src/model/violation.ts';
import { model } from '../../support/model.ts';
import { AS_BOB, addBobAndRoom } from '../../support/second-user.ts';

const FEED = { ...DEFAULT_SETTINGS, subscription: true };

async function annAndBob() {
  const cal = await model();
  await addBobAndRoom(cal);
  await cal.apply(async (workspace) => {
    const draft = await Draft.begin(workspace);
    draft.setCalendar({ owner: 'bob', name: 'sport' }, FEED);
    return draft.plan('Subscribe', null);
  }, AS_BOB);
  return { ann: await cal.workspace(), bob: await cal.workspace(AS_BOB) };
}

it.each([
  ['bob', DEFAULT_SETTINGS, { see: true, read: true, write: true }],
  ['bob', FEED, { see: true, read: true, write: true }],
  ['ann', DEFAULT_SETTINGS, { see: true, read: false, write: false }],
  ['ann', FEED, { see: false, read: false, write: false }],
])('gives an owner every right, and others a look at all but a subscription (%s, case %#)', (id, settings, rights) => {
  expect(rightsOn({ id }, { owner: 'bob', settings })).toEqual(rights);
});

it('lists the calendars on which the actor has a right, and gives an administrator no more', async () => {
  const { ann, bob } = await annAndBob();
  const keys = async (...asked) => (await calendarsFor(...asked)).map(calendarKey);
  expect(ann.actor.admin).toBe(true);
  expect(await keys(bob, 'write')).toEqual(['bob/personal', 'bob/sport']);
  expect(await keys(ann, 'see', 'bob')).toEqual(['bob/personal']);
  expect(await keys(ann, 'read', 'bob')).toEqual([]);
});

it('goes by the actor and not the principal for rights and for the history', async () => {
  const { ann, bob } = await annAndBob();
  const bobForAnn = { ...ann, actor: bob.actor };
  const violations = new Violations();
  checkAdmin(bobForAnn, violations);
  expect(violations.list.map(({ code }) => code)).toEqual(['not-allowed']);
  expect((await calendarsFor(bobForAnn, 'see')).map(calendarKey)).toEqual(['ann/personal']);
  expect(await calendarsFor(bobForAnn, 'write')).toEqual([]);
  expect((await Draft.begin(bobForAnn)).plan('Nothing', null).changeSet.user).toBe('bob');
});

const OPERAND = String.raw`[\w$?.]+`;
const COMPARISON = new RegExp(`(${OPERAND})\\s*[!=]==?\\s*(${OPERAND})`, 'g');
const isOwner = (operand: string) => /(^|\.)owner(\??\.id)?$/.test(operand);

/** Two owners may be compared, as when asking whether two calendars are the same, and an owner may be absent. */
function ownerComparisons(source: string) {
  return [...source.matchAll(COMPARISON)]
    .filter(([, a, b]) => isOwner(a) !== isOwner(b) && !['null', 'undefined'].includes(b))
    .map(([text]) => text);
}

it.each([
  ['calendar.owner === user.id', 1],
  ['display.user !== owner', 1],
  ['resource.owner.id ===\n  workspace.actor.id', 1],
  ['found?.owner == viewer', 1],
  ['a.owner === b.owner', 0],
  ['owner === undefined', 0],
])('tells whether %j compares an owner with a user', (source, count) => {
  expect(ownerComparisons(source)).toHaveLength(count);
});

it('compares an owner with a user nowhere but in model/access', () => {
  const src = new URL('../../../src/', import.meta.url);
  const found = readdirSync(src, { recursive: true })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => /\.tsx?$/.test(path) && !path.startsWith('model/access/'))
    .flatMap((path) => ownerComparisons(readFileSync(new URL(path, src), 'utf8')).map((text) => `${path}: ${text}`));
  expect(found).toEqual([]);
});
