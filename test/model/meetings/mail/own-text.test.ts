import { expect, test } from 'vitest';
import { component } from '../../../support/ics.ts';
import { budget, ID, itip, post } from '../../../support/post.ts';

test('a mailed update leaves an attendee’s alarms and client properties as they were', async () => {
  const { ann, receive } = await post();
  await receive(itip('REQUEST', budget('X-GOOGLE-CONFERENCE:https://example.org/old')));
  const alarm = component(
    'VALARM',
    'ACTION:DISPLAY',
    'DESCRIPTION:Slides',
    'TRIGGER:-PT5M',
    'ACKNOWLEDGED:20270304T085600Z',
  );
  const own = ['X-MOZ-LASTACK:20270304T085600Z', 'X-SOME-APP-PINNED:1', ...alarm.trim().split(/\r?\n/)];
  await ann.upload((await ann.text(ID)).replace('END:VEVENT', [...own, 'END:VEVENT'].join('\r\n')));
  const update = budget('SEQUENCE:1', 'SUMMARY:Budget 2027', 'X-MOZ-LASTACK:20270101T000000Z');
  expect(await receive(itip('REQUEST', update))).toBe('updated');
  const text = await ann.text(ID);
  expect(text.split('\r\n')).toEqual(expect.arrayContaining([...own, 'SUMMARY:Budget 2027']));
  expect(text).not.toMatch(/20270101T|CONFERENCE/);
});
