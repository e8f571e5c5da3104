import { expect, test } from 'vitest';
import { readInterval } from '../../src/sync/run/keep-syncing.ts';

const workspace = { options: { 'sync-interval': 20 } };

test.each([
  [undefined, 20],
  ['30s', 0.5],
  ['2h', 120],
])('with sync-interval at 20m, --interval %s waits %d minutes', (text, minutes) => {
  expect(readInterval(workspace, text)).toBe(minutes);
});

test.each(['0s', '8d', 'often'])('%s is no interval', (text) => {
  expect(() => readInterval(workspace, text)).toThrow('is not an interval');
});
