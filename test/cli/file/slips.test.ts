import { expect, test } from 'vitest';
import { loopbackServer } from '../../support/dav/proxy.ts';
import { vcalendar } from '../../support/ics.ts';
import { client, event, personal } from '../../support/server.ts';
import { machine, runningHost } from '../../support/team.ts';

const slipped = event('a', 'DTSTART:20270304T090000Z', 'DURATION:PT1D');
const NOTICE = 'its DURATION "PT1D" is not a duration, so it is read as "P1D"';

test('a subscription keeps items with slips and with one UID, and says so', async () => {
  let body = vcalendar(slipped, event('a', 'SUMMARY:b', 'DTSTART:20270308T090000Z'));
  const { origin } = await loopbackServer(() => ({ body }));
  const cal = machine();
  const { stderr } = await cal.attempt(`file subscribe feed ${origin}/feed.ics`);
  expect(stderr).toContain(NOTICE);
  expect(stderr).toContain('2 items have the same UID');
  expect(await cal.get('view list --from 2027-03-01 --to 2027-03-31')).toMatchObject([{ title: 'a' }, { title: 'b' }]);
  body = body.replace('PT1D', 'PT2D');
  expect((await cal.attempt('sync')).stderr).toContain('"PT2D" is not a duration');
}, 60_000);

test('a sync keeps an item with a slip, and says so', async () => {
  const { proxy, join } = await runningHost();
  const laptop = await join('ann', 'ann');
  await client(proxy.origin, 'ann').put(personal('ann', 'a.ics'), vcalendar(slipped));
  expect((await laptop.attempt('sync')).stderr).toContain(NOTICE);
  expect(await laptop.get('view list --from 2027-03-01 --to 2027-03-31')).toMatchObject([{ durationMinutes: 1440 }]);
}, 120_000);
