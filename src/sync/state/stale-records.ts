import type { Store } from '../../model/storage/store.ts';
import { begunKey } from '../../model/sync/link.ts';
import { counted } from '../../model/wording.ts';
import { Pairs } from './pairs.ts';

/**
 * The keys of the records that must not come back with a backup. What waited to be sent then has probably been sent, and
 * may have been taken back since. So a deletion is not made again, and nobody is told of a meeting again.
 */
export async function staleRecords(backup: Store, notify: (message: string) => void): Promise<string[]> {
  const keys = (await backup.recordKeys('users')).filter((key) => key.split('/')[2] === 'mail-left');
  if (keys.length > 0)
    notify(`The backup has unsynced changes to ${counted(keys.length, 'meeting')}. They are not announced again.`);
  for (const calendar of await backup.calendars()) {
    const pairs = [...(await Pairs.read(backup, calendar)).byUid.values()];
    if (pairs.length === 0) continue;
    const uids = new Set((await backup.files(calendar)).map(({ uid }) => uid));
    if (pairs.some(({ uid, version }) => version !== null && !uids.has(uid))) keys.push(begunKey(calendar));
  }
  return keys;
}
