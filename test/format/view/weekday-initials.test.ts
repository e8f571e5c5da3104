import { expect, test } from 'vitest';
import { width } from '../../../src/format/text/cells.ts';
import { weekdayInitials } from '../../../src/format/view/heading.ts';
import { date } from '../../support/model.ts';

test.each([null, 'de', 'ar-EG', 'zh-CN', 'ja', 'he', 'vi'])('in %s, two cells tell the weekdays apart', (locale) => {
  const week = Array.from({ length: 7 }, (_, day) => weekdayInitials(date('2027-03-01') + day, { locale }));
  expect(new Set(week).size).toBe(7);
  expect(Math.max(...week.map(width))).toBeLessThanOrEqual(2);
});
