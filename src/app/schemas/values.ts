import { z } from 'zod';
import { FIRST_DATE, LAST_DATE, type PlainDate } from '../../model/time/plain-date.ts';
import { DAY, type WallTime } from '../../model/time/wall-time.ts';
import type { Instant } from '../../model/time/zone.ts';

/** A view reads a little past the days that it shows, and an item may end after the last day. */
const MARGIN = 400;
const [FIRST, LAST] = [FIRST_DATE - MARGIN, LAST_DATE + MARGIN];

function within<T extends number>(least: number, most: number) {
  const fits = (value: unknown): boolean => typeof value === 'number' && value >= least && value <= most;
  return z.custom<T>((value) => Number.isInteger(value) && fits(value), `Expected a whole number, ${least} to ${most}`);
}

export const date = within<PlainDate>(FIRST, LAST);
export const instant = within<Instant>(FIRST * DAY, LAST * DAY);
const wall = within<WallTime>(FIRST * DAY, LAST * DAY);

export const weekday = z.literal([0, 1, 2, 3, 4, 5, 6]);
export const range = z
  .object({ from: date, to: date })
  .refine(({ from, to }) => from <= to, 'It ends before it starts');
export const span = z.object({ start: instant, end: instant });
export const point = z.union([
  z.object({ type: z.enum(['date', 'floating']), seconds: wall }),
  z.object({ type: z.literal('instant'), seconds: instant }),
]);
