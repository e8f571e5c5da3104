import type { Hold } from '../../model/sync/report.ts';

/** `keep` copies the items back to the side that lacks them. */
export type Verdict = 'delete' | 'keep';

const LEAST_HELD = 10;

/** `vanished` is for a side that is suddenly empty, with no word of any deletion: that is more likely a fault. */
export function holdFor(side: Hold['side'], count: number, total: number, vanished = false): Hold | null {
  const isMost = count >= LEAST_HELD && count * 2 > total;
  return isMost || (vanished && count > 0) ? { side, count, total } : null;
}
