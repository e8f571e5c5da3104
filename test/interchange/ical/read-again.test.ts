import { describe, expect, it } from 'vitest';
import { durationValue, readDuration } from '../../../src/interchange/ical/syntax/time-values.ts';
import { compactPoint, readCompactTime } from '../../../src/model/time/moment.ts';
import { vcalendar, vevent } from '../../support/ics.ts';
import { imported } from '../support/transfer.ts';

describe('what is read and written again', () => {
  it('is not decoded twice where the parameter of its encoding is misspelt', async () => {
    const title = 'SUMMARY;ENCODNG=QUOTED-PRINTABLE:a=3D41';
    const cal = await imported(vcalendar(vevent('UID:a', 'DTSTART:20270304T090000Z', title)));
    expect(await cal.list()).toMatchObject([{ title: 'a=41' }]);
  });

  it('is still one item where a carriage return hides a BEGIN in an encoded one', async () => {
    const lines = ['UID:a', 'DTSTART:20270304T090000Z', 'SUMMARY;QUOTED-PRINTABLE:a', 'BEGIN:VEVENT\rUID:b'];
    expect(await (await imported(vcalendar(vevent(...lines)))).list()).toMatchObject([{ uid: 'a', title: 'a' }]);
  });

  it('stays within the year 9999', () => {
    expect(compactPoint(readCompactTime('99991231T240000Z'))).toBe('99991231T235959Z');
  });

  it.each(['-PT999999999992S', 'P9999999W'])('is still a length, if it is as long as %s', (text) => {
    expect(readDuration(durationValue(readDuration(text)))).toEqual(readDuration(text));
  });
});
