import { describe, expect, it } from 'vitest';
import { lacksPostgres, usePostgres } from '../../support/postgres.ts';
import { registerTeam } from '../../support/server.ts';
import { machine, runningHost } from '../../support/team.ts';

const SAID = 'Deleting bob cancels 1 meeting ("Standup"), which frees Lab/7.';
const TAKE_ROOM = 'schedule appointment Own --date 2027-03-09 --time 10:00 --room Lab --dry-run';

/** `admin` is where the administrator types, which may be another machine than the one with the data. */
async function deletesAndUndoes(host, admin) {
  await host.say('admin room add Lab --number 7');
  await host.say(
    'schedule meeting Standup --user bob --attendees mei --date tue --time 10:00 --repeat weekly --room Lab',
  );
  const isFree = async () => (await host.attempt(TAKE_ROOM)).exitCode === 0;
  expect((await admin.attempt('admin user delete bob --dry-run')).stderr).toContain(SAID);
  expect(await isFree()).toBe(false);
  const { stdout, stderr } = await admin.attempt('admin user delete bob --json');
  expect(stderr).toContain(SAID);
  expect(JSON.parse(stdout).cancelledMeetings).toEqual([{ title: 'Standup', rooms: ['Lab/7'] }]);
  expect(await isFree()).toBe(true);
  await host.say('undo');
  expect(await isFree()).toBe(false);
}

it('deleting an organiser from a connected laptop says what that cancels, and frees the room', async () => {
  const { host, join } = await runningHost('bob', 'mei');
  await deletesAndUndoes(host, await join('ann', 'ann'));
});

describe.skipIf(lacksPostgres())('in a database', () => {
  const newDatabase = usePostgres();

  it('deleting an organiser says what that cancels, and frees the room', async () => {
    const host = machine({ CALTOOL_DATABASE_URL: await newDatabase() });
    await registerTeam(host, 'bob', 'mei');
    await deletesAndUndoes(host, host);
  });
});
