import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { applyPlan } from '../../../src/model/access/open-workspace.ts';
import { planSetOption } from '../../../src/model/admin/set-options.ts';
import { jsonFault, parseConfig, readOwnOptions } from '../../../src/store/config/read-config.ts';
import { withLocalConfig } from '../../../src/store/config/write-config.ts';
import { model } from '../../support/model.ts';
import { scratchDir } from '../../support/scratch.ts';

describe('a damaged config.json', () => {
  it.each([
    ['{\n  "clock": "12",\n}\n', '3, column 1: expected a name in double quotes'],
    ['{\n  "clock": "12"\n  "locale": "de"\n}', '3, column 3: expected a comma or }'],
    ['{\n  "first-day": monday\n}', '2, column 16: expected a value'],
    ['{\n  "clock": "12"\n\n', '2, column 16: expected a comma or }'],
    ['', '1, column 1'],
    ['[]', '1: expected options'],
    ['{\n"users": { "bob": 3 }}', '2: expected each user’s options'],
  ])('is reported with its line: %j', (text, place) => {
    expect(() => parseConfig('config.json', text)).toThrow(`config.json is damaged at line ${place}`);
  });

  it('has a fault exactly when JSON.parse finds one', () => {
    const slip = fc.constantFrom('', ',', '"', '}', ']', '{', '\\', '\n', '0', '-', 'x', ':');
    fc.assert(
      fc.property(fc.json(), fc.nat(), fc.nat(2), slip, (json, place, cut, added) => {
        const at = place % (json.length + 1);
        const text = json.slice(0, at) + added + json.slice(at + cut);
        if (jsonFault(text) === null) JSON.parse(text);
        else expect(() => JSON.parse(text)).toThrow();
      }),
      { numRuns: 2000 },
    );
  });
});

it('names each wrong key and value with its line, and uses the rest', () => {
  const home = scratchDir();
  const lines = ['"clock": 12', '"frist-day": "sunday"', '"time-zone": "Mars/Olympus"', '"meeting-limit": 0'];
  writeFileSync(join(home, 'config.json'), `\ufeff{\n${lines.join(',\n')}\n}`);
  const notices = [];
  const env = { CALTOOL_WEEK_NUMBERS: 'perhaps' };
  const options = readOwnOptions(home, { id: 'ann' }, { defaultUser: 'ann' }, (text) => notices.push(text), env);
  expect(options).toEqual({ clock: 12 });
  expect(notices).toEqual([
    expect.stringMatching(/line 3 of .*no option "frist-day". Did you mean "first-day"/),
    expect.stringMatching(/line 4 of .*time-zone takes a time zone.*"Mars\/Olympus"/),
    expect.stringMatching(/line 5 of .*from 1 to 1000, not 0/),
    'Ignoring CALTOOL_WEEK_NUMBERS: week-numbers takes true or false, not "perhaps".',
  ]);
});

it('keeps config.json on this machine when the store is shared, and the admin options in the store', async () => {
  const shared = await model();
  const home = scratchDir();
  const store = withLocalConfig(shared.store, home, () => {});
  for (const [scope, key] of [
    ['user', 'clock'],
    ['user', 'meeting-limit'],
    ['admin', 'max-id-length'],
  ]) {
    await applyPlan(store, shared.settings, (now) => planSetOption(now, scope, key, '12'));
  }
  expect(JSON.parse(readFileSync(join(home, 'config.json'), 'utf8'))).toEqual({ clock: '12', 'meeting-limit': 12 });
  expect(existsSync(join(shared.home, 'config.json'))).toBe(false);
  expect((await shared.workspace()).options['max-id-length']).toBe(12);
});
