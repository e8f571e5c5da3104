import { Failure } from '../../model/failure.ts';
import { CONFIG_KEY } from '../../model/options/config.ts';
import { decodeRecord } from '../../model/storage/records.ts';
import type { Store } from '../../model/storage/store.ts';
import type { LastGood } from './last-good.ts';
import type { Problem } from './problem.ts';

export function isJson(content: Uint8Array): boolean {
  try {
    decodeRecord('', content);
    return true;
  } catch (error) {
    if (error instanceof Failure) return false;
    throw error;
  }
}

export async function checkRecords(store: Store, lastGood: LastGood): Promise<Problem[]> {
  const problems: Problem[] = [];
  for (const key of await store.recordKeys('')) {
    const before = await store.record(key);
    if (!before || isJson(before)) continue;
    const path = `${key}.json`;
    const after = await lastGood((change) => change.type === 'record' && change.key === key);
    const action = after ? 'Bring back its last version from the history' : 'Move it aside';
    const repair = { action, keep: { [path]: before }, changes: [{ type: 'record', key, before, after } as const] };
    // People edit their options by hand, and will want to mend the slip rather than lose the edit.
    problems.push({
      kind: 'damaged-record',
      path,
      message: 'It is not valid JSON.',
      repair: key === CONFIG_KEY ? null : repair,
    });
  }
  return problems;
}
