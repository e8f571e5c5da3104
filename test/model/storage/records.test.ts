import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { categoriesRecord } from '../../../src/model/calendar/categories.ts';
import { Draft } from '../../../src/model/storage/draft.ts';
import { anyRecord, decodeRecord, defineRecord, isObject, readRecord } from '../../../src/model/storage/records.ts';
import { model } from '../../support/model.ts';

it('stores a record as indented JSON under its key, with nothing added', async () => {
  const cal = await model();
  const categories = [{ name: 'Work', color: 'red' }];
  await cal.apply(async (workspace) => {
    const draft = await Draft.begin(workspace);
    await draft.setRecord(categoriesRecord('ann'), categories);
    return draft.plan('Add', null);
  });
  const stored = Buffer.from(await cal.store.record('users/ann/categories')).toString();
  expect(stored).toBe('[\n  {\n    "name": "Work",\n    "color": "red"\n  }\n]\n');
  expect(await readRecord(cal.store, categoriesRecord('ann'))).toEqual(categories);
});

it.each(['[{"name":', '{"name": "Work"}', '"Work"', 'false'])(
  'calls %s a damaged list, naming its file',
  async (text) => {
    const cal = await model();
    writeFileSync(join(cal.home, 'users/ann/categories.json'), text);
    await expect(readRecord(cal.store, categoriesRecord('ann'))).rejects.toMatchObject({
      code: 'record-damaged',
      message: expect.stringContaining('users/ann/categories.json'),
    });
  },
);

it('refuses a record of a later version, and still lets it be moved whole', () => {
  const content = Buffer.from('{"recordVersion": 2}');
  const upTo = (version: number) => defineRecord({ key: () => 'shared/trial', version, check: isObject })();
  expect(() => decodeRecord(upTo(1), content)).toThrow(expect.objectContaining({ code: 'storage-too-new' }));
  expect(decodeRecord(upTo(2), content)).toEqual({ recordVersion: 2 });
  expect(decodeRecord(anyRecord('shared/trial'), content)).toEqual({ recordVersion: 2 });
});
