import { DIRECTORY_KEY, type Directory, directoryRecord, newUser } from '../directory/directory.ts';
import { DEFAULT_SETTINGS, FIRST_CALENDAR, isPathStep } from '../storage/calendar.ts';
import type { Change } from '../storage/change-set.ts';
import { encodeRecord, openRecord, readRecord } from '../storage/records.ts';
import type { Store } from '../storage/store.ts';
import type { Instant } from '../time/zone.ts';

/** What a new user starts with: the calendar `personal`, open. Whatever of it is there already is kept. */
export async function startingChanges(store: Store, user: string): Promise<Change[]> {
  const changes: Change[] = [];
  const names = (await store.calendars(user)).map((calendar) => calendar.name);
  if (!names.includes(FIRST_CALENDAR)) {
    const calendar = { owner: user, name: FIRST_CALENDAR };
    changes.push({
      type: 'calendar',
      calendar,
      before: null,
      after: { ...DEFAULT_SETTINGS, displayName: FIRST_CALENDAR },
    });
  }
  const { key } = openRecord(user);
  if ((await store.record(key)) === null) {
    changes.push({ type: 'record', key, before: null, after: encodeRecord([...new Set([FIRST_CALENDAR, ...names])]) });
  }
  return changes;
}

/** Registers the login name as the first user and administrator, unless another process just has. */
export function registerFirstUser(store: Store, login: string, now: Instant): Promise<Directory> {
  return store.exclusive('everything', async (held) => {
    const existing = await readRecord(held, directoryRecord());
    if (existing) return existing;
    const id = isPathStep(login) ? login : login.replace(/[^\w-]/g, '_') || 'me';
    const users = [{ ...newUser(id, id), admin: true }];
    const directory: Directory = { defaultUser: id, users, groups: [], rooms: [], options: {} };
    const changes: Change[] = [
      { type: 'record', key: DIRECTORY_KEY, before: null, after: encodeRecord(directory) },
      ...(await startingChanges(held, id)),
    ];
    await held.commit({ user: id, label: 'First run', at: now, role: 'unlisted', target: null, changes });
    return directory;
  });
}
