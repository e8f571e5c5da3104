import { expect, it } from 'vitest';
import { holdMessage } from '../../../src/model/calendar/sync-report.ts';

it.each([
  ['server', 1, 'the only item on the server, because it is gone here'],
  ['here', 1, 'the only item here, because the server no longer has it'],
  ['server', 12, 'all 12 items on the server, because they are gone here'],
])('a sync that stops before emptying a calendar (%s, %i) says what it would delete', (side, total, loss) => {
  expect(holdMessage('work', { side, count: total, total })).toBe(`Syncing "work" would delete ${loss}.`);
});
