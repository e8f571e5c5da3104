import { startingChanges } from '../../src/model/access/first-run.ts';
import { directoryRecord, newUser } from '../../src/model/directory/directory.ts';
import { Draft } from '../../src/model/storage/draft.ts';

/** Registers bob, who is no administrator, and the room Atrium/101, outside anyone's history. */
export const addBobAndRoom = (cal) =>
  cal.apply(async (now) => {
    const draft = await Draft.begin(now);
    const users = [...now.directory.users, newUser('bob', 'Bob')];
    const rooms = [{ name: 'Atrium', number: '101', capacity: null, remarks: null }];
    await draft.setRecord(directoryRecord(), { ...now.directory, users, rooms });
    const plan = draft.plan('Set up', null, 'unlisted');
    const changes = [...plan.changeSet.changes, ...(await startingChanges(now.store, 'bob'))];
    return { ...plan, changeSet: { ...plan.changeSet, changes } };
  });

export const AS_BOB = { user: 'bob' };
