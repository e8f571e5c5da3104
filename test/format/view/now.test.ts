import { expect, test } from 'vitest';
import { formatNow } from '../../../src/format/view/now.ts';
import { calendarOf, happening } from '../../support/views.ts';

test('a narrow status line shortens titles and keeps the times, and a pipe gets it whole', async () => {
  const long = 'Design review with the whole of the platform team';
  const cal = await calendarOf([
    happening(long, '20270301T0730', '20270301T0900'),
    happening('Dentist', '20270301T1000', '20270301T1100'),
  ]);
  const [current, next] = (await cal.agenda('2027-03-01')).days[0].items;
  const present = { current: [current], next, allDay: [] };
  expect(formatNow(present, await cal.display({ width: 70 }))).toBe(
    'Now: Design review with… until 09:00 · Next: Dentist at 10:00 (in 2h)',
  );
  expect(formatNow(present, await cal.display({ width: 70, isTerminal: false }))).toContain(long);
});
