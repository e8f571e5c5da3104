import { describe, expect, it } from 'vitest';
import { planSetOption } from '../../../src/model/admin/set-options.ts';
import { carryOptions } from '../../../src/model/directory/config.ts';
import { readOptionValue } from '../../../src/model/options/read-option.ts';
import { OPTIONS } from '../../../src/model/options/table.ts';
import { resolveOptions, valueText } from '../../../src/model/options/values.ts';
import { Draft } from '../../../src/model/storage/draft.ts';
import { anyRecord } from '../../../src/model/storage/records.ts';
import { customsFromIntl, KNOWN_CUSTOMS } from '../../../src/model/time/conventions.ts';
import { codesOf } from '../../support/diary.ts';
import { model } from '../../support/model.ts';
import { AS_BOB, addBobAndRoom } from '../../support/second-user.ts';

function read(key, text) {
  let message = null;
  const value = readOptionValue(key, text, (_, said) => {
    message = said;
    return null;
  });
  return { value, message };
}

describe('a typed value', () => {
  it.each([
    ['clock', '24h', '24'],
    ['first-day', 'Sun', 'sunday'],
    ['date-order', 'DMY', 'dmy'],
    ['locale', 'de_DE.UTF-8', 'de-DE'],
    ['locale', 'POSIX', 'C'],
    ['time-zone', 'asia/tokyo', 'Asia/Tokyo'],
    ['week-numbers', 'off', false],
    ['day-hours', '9am to 5:30pm', '09:00-17:30'],
    ['day-hours', '0-24', '00:00-24:00'],
    ['default-duration', '1.5h', 90],
    ['default-reminder', '15m,1d:email', '15m,1d:email'],
    ['meeting-gap', '0', 0],
    ['smtp-url', 'smtps://ann@mail.example.org', 'smtps://ann@mail.example.org'],
  ])('of %s, %j, is stored as %j', (key, text, value) => {
    expect(read(key, text)).toEqual({ value, message: null });
  });

  it.each([
    ['clock', '13', '12 or 24'],
    ['locale', 'xx', 'a locale'],
    ['time-zone', 'Europe/Berlim', 'Did you mean "Europe/Berlin"?'],
    ['week-numbers', 'maybe', 'true or false'],
    ['day-hours', '18-8', 'a span within a day'],
    ['default-duration', '1000h', 'from 1m to 999h'],
    ['default-reminder', '15m:pigeon', 'reminders'],
    ['meeting-limit', '2.5', 'a whole number'],
    ['sendmail-path', ' ', 'any text'],
    ['smtp-url', 'smtp://ann:secret@mail.example.org', '"smtp://ann:…@mail.example.org"'],
  ])('of %s, %j, is refused with the fix', (key, text, fix) => {
    expect(read(key, text)).toEqual({ value: null, message: expect.stringContaining(fix) });
  });

  it('can be each default, as the list prints it', () => {
    for (const [key, { type, default: usual }] of Object.entries(OPTIONS)) {
      if (usual !== null) expect(read(key, valueText(type, usual)).value, key).toBe(usual);
    }
  });
});

describe('scopes', () => {
  it('keep users from the limits, and administrators from users’ programs', () => {
    const options = resolveOptions({ 'max-id-length': 20 }, { 'reminder-command': 'evil', 'meeting-step': 'soon' });
    expect(options).toMatchObject({ 'max-id-length': 8, 'reminder-command': null, 'meeting-step': 30 });
  });

  it.each([
    ['admin', 'clock', AS_BOB],
    ['admin', 'reminder-command', {}],
    ['user', 'max-id-length', {}],
  ])('refuse the %s option %s', async (scope, key, settings) => {
    const cal = await model();
    await addBobAndRoom(cal);
    expect(await codesOf(cal.apply((now) => planSetOption(now, scope, key, '12'), settings))).toEqual(['not-allowed']);
  });
});

it.each([
  ['bob', 'rob', 'ann', { clock: '12', users: { rob: { clock: '24' } } }],
  ['ann', 'anna', 'anna', { clock: '12', users: { bob: { clock: '24' } } }],
  ['bob', null, 'ann', { clock: '12' }],
  ['ann', null, 'bob', { clock: '24' }],
])('carries the options of %s to %s', async (from, to, defaultUser, config) => {
  const draft = await Draft.begin(await (await model()).workspace());
  await draft.setRecord(anyRecord('config'), { clock: '12', users: { bob: { clock: '24' } } });
  await carryOptions(draft, from, to, { defaultUser: 'ann' }, { defaultUser });
  expect(await draft.record(anyRecord('config'))).toEqual(config);
});

it.each(Object.keys(KNOWN_CUSTOMS))('knows the customs of %s as Intl does', (locale) => {
  expect(KNOWN_CUSTOMS[locale]).toEqual(customsFromIntl(locale));
});
