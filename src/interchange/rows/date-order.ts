import type { DateOrder } from '../../model/options/conventions.ts';
import { MONTH_NAMES } from '../../model/time/plain-date.ts';
import { quoted } from '../../model/wording.ts';
import { RefusedFile } from '../limits.ts';
import type { Cells } from './fields.ts';

const DATED = ['date', 'time', 'end-date', 'end-time', 'due', 'reminder-date', 'completed'] as const;
const IN_DIGITS = /^[\p{L}.,\s]{0,20}(\d\d?)([-/.]) ?(\d\d?)\2 ?\d\d/u;
/** In the cell of a time, 9-5 would be a span. */
const WITHOUT_YEAR = /^[\p{L}.,\s]{0,20}(\d\d?)([-/])(\d\d?)(?: (?![ap]m)|$)/iu;

interface Witness {
  /** "03/04/2027" on line 2 */
  readonly where: string;
  readonly numbers: readonly [number, number];
}

/** Gathers what a file's dates say of the order of day and month. */
export class OrderEvidence {
  private readonly first: Partial<Record<'dmy' | 'mdy' | 'dotted' | 'open', Witness>> = {};

  see(cells: Cells, line: number): void {
    for (const field of DATED) {
      const cell = cells[field];
      const match = cell && (IN_DIGITS.exec(cell) ?? (field.endsWith('time') ? null : WITHOUT_YEAR.exec(cell)));
      if (!match) continue;
      const [a, b] = [Number(match[1]), Number(match[3])];
      if (a === b || Math.min(a, b) < 1 || Math.min(a, b) > 12 || Math.max(a, b) > 31) continue;
      const kind = a > 12 ? 'dmy' : b > 12 ? 'mdy' : match[2] === '.' ? 'dotted' : 'open';
      this.first[kind] ??= { where: `${quoted(cell)} on line ${line}`, numbers: [a, b] };
    }
  }

  /** The order that the dates prove, else the usual one; null if none is needed. Throws `RefusedFile` rather than guess. */
  settle(usual: DateOrder | null, notify: (notice: string) => void): DateOrder | null {
    const { dmy, mdy, dotted, open } = this.first;
    const refuse = (why: string): RefusedFile =>
      new RefusedFile('date-ambiguous', `${why}. Give --date-order dmy or --date-order mdy`, 'date-order');
    if (dmy && mdy && (open || dotted)) throw refuse(`${dmy.where} has the day first, but ${mdy.where} the month`);
    if (dmy || mdy) return dmy && mdy ? null : dmy ? 'dmy' : 'mdy';
    if (!open) return null;
    const [a, b] = open.numbers;
    const doubt = `${open.where} could be ${a} ${MONTH_NAMES[b - 1]} or ${b} ${MONTH_NAMES[a - 1]}`;
    if (usual === null || usual === 'ymd') throw refuse(`${doubt}, and no other date settles it`);
    notify(`${doubt}: the dates were read as ${usual}, as your option date-order says.`);
    return usual;
  }
}
