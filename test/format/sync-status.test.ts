import { Chalk } from 'chalk';
import { expect, test } from 'vitest';
import { formatStatus } from '../../src/format/reports/sync.ts';
import { UTC } from '../../src/model/time/zone.ts';

const now = Date.UTC(2027, 2, 1, 8) / 1000;
const display = { now, zone: UTC, conventions: { locale: null }, calendars: [], paint: new Chalk({ level: 0 }) };

test.each([
  [59, 'just now'],
  [119, '1 minute ago'],
  [3599, '59 minutes ago'],
  [3600, 'Mon 1 Mar 2027, 07:00'],
  [-60, 'Mon 1 Mar 2027, 08:01'],
])('a sync %i seconds old was %s', (age, words) => {
  const subscriptions = [{ calendar: 'holidays', host: 'example.org', lastSync: now - age, error: null }];
  expect(formatStatus({ accounts: [], subscriptions }, display)).toContain(`synced ${words}, from`);
});
