import type { Display } from '../../format/display.ts';
import { type AgendaLine, dayLines, taskSection } from '../../format/view/agenda-lines.ts';
import { type Occurrence, sameOccurrence } from '../../model/agenda/occurrence.ts';
import type { Day } from './snapshot.ts';

/** A line of the agenda or of the tasks. */
export interface Row extends AgendaLine {
  readonly isBeside?: boolean;
}

export function agendaRows(day: Day | undefined, display: Display): Row[] {
  if (!day) return [];
  const beside = dayLines({ date: day.date, items: day.beside }, display);
  return [...dayLines(day, display), ...beside.map((line) => ({ ...line, isBeside: true }))];
}

export function taskRows(tasks: readonly Occurrence[], display: Display): readonly Row[] {
  return taskSection('', tasks, tasks.length, display)[0]?.lines ?? [];
}

/** A list with one row selected. The selection stays with its item when rows come and go around it. */
export class RowList {
  rows: readonly Row[] = [];
  index = 0;

  get selected(): Row | undefined {
    return this.rows[this.index];
  }

  /** Selects the wanted item if it is there, and else stays in place. */
  show(rows: readonly Row[], wanted: Occurrence | null = this.selected?.occurrence ?? null): void {
    const isWanted = (row: Row | undefined): boolean =>
      Boolean(row && wanted && sameOccurrence(row.occurrence, wanted));
    const found = isWanted(rows[this.index]) ? this.index : rows.findIndex(isWanted);
    this.rows = rows;
    this.move(found < 0 ? 0 : found - this.index);
  }

  move(steps: number): void {
    this.index = Math.max(0, Math.min(this.rows.length - 1, this.index + steps));
  }
}
