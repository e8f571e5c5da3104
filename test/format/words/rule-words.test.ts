import { expect, test } from 'vitest';
import { ruleWords } from '../../../src/format/words/rule-words.ts';
import { parseRule } from '../../../src/model/item/rule.ts';
import { UTC } from '../../../src/model/time/zone.ts';

const display = { zone: UTC, conventions: { locale: null, twelveHours: false, firstDay: 1, dateOrder: null } };

test.each([
  ['FREQ=MONTHLY;BYMONTHDAY=1,2,3,4', 'every month on the 1st, 2nd, 3rd and 4th'],
  ['FREQ=MONTHLY;BYMONTHDAY=11,12,13,21', 'every month on the 11th, 12th, 13th and 21st'],
  ['FREQ=YEARLY;BYYEARDAY=101,111', 'every year on the 101st and 111th day of the year'],
  ['FREQ=MONTHLY;BYDAY=-2FR', 'every month on the 2nd last Friday'],
  ['FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR', 'every weekday'],
])('%s reads as "%s"', (rule, words) => {
  expect(ruleWords(parseRule(rule), display)).toBe(words);
});
