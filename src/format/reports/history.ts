import type { Action, Effects } from '../../model/history/effects.ts';
import type { StepOutcome } from '../../model/history/plan-step.ts';
import type { Direction, Step, StepState } from '../../model/history/steps.ts';
import { dateAt, isoInstant, type Zone } from '../../model/time/zone.ts';
import { counted, listed } from '../../model/wording.ts';
import type { Look } from '../look.ts';
import { shortId } from '../occurrence/occurrence-line.ts';
import { pad, truncate, widest } from '../text/cells.ts';
import { printable } from '../text/printable.ts';
import { recordTable } from '../text/table.ts';
import { formatNearDate, formatTime } from '../words/time-words.ts';

type Verbs = Readonly<Record<Action, string>>;

const DOING: Verbs = { added: 'added', updated: 'changed', moved: 'moved', deleted: 'removed' };
const UNDOING: Verbs = { added: 'restored', updated: 'changed back', moved: 'moved back', deleted: 'removed' };
const ACTIONS = Object.keys(DOING) as Action[];

export function stepJson({ number, label, at, state, items }: Step, zone: Zone): object {
  return { number, label, at: isoInstant(at, zone), state, itemFiles: items };
}

function when({ at }: Step, look: Look): string {
  const date = dateAt(at, look.zone);
  return `${date === look.today ? 'today' : formatNearDate(date, look)} ${formatTime(at, look)}`;
}

/** An item a line, or of many only how many. */
function effectLines(effects: Effects, verbs: Verbs, look: Look): string[] {
  const { items, elsewhere } = effects;
  const others = elsewhere > 0 ? [`  ${counted(elsewhere, 'item')} in other users’ calendars`] : [];
  if (ACTIONS.reduce((sum, action) => sum + effects[action], 0) > items.length) {
    const counts = ACTIONS.filter((action) => effects[action] > 0);
    return [`  ${listed(counts.map((action) => `${counted(effects[action], 'item')} ${verbs[action]}`))}`, ...others];
  }
  const cells = widest(items.map(({ action }) => verbs[action]));
  const lines = items.map(({ action, id, title, calendar, file }) => {
    const place = look.paint.dim(`${printable(calendar)}  ${shortId(id, look)}`.trimEnd());
    const name = printable(title ?? file);
    const room = look.isTerminal ? Math.max(20, look.width - cells - widest([place]) - 6) : Number.POSITIVE_INFINITY;
    return `  ${pad(verbs[action], cells)}  ${truncate(name, room)}  ${place}`;
  });
  return [...lines, ...others];
}

const HEADINGS: Readonly<Record<StepState, string>> = {
  undone: 'Undid',
  done: 'Redid',
  skipped: 'Passed over',
  dropped: 'Passed over',
};

export function formatOutcomes(outcomes: readonly StepOutcome[], direction: Direction, look: Look): string {
  const { paint } = look;
  const lines = outcomes.flatMap(({ step, effects }) => [
    `${paint.green(HEADINGS[step.state])} ${printable(step.label)} ${paint.dim(`(${when(step, look)})`)}`,
    ...effectLines(effects, direction === 'undo' ? UNDOING : DOING, look),
  ]);
  const next = outcomes.at(-1)?.next;
  const hint = next && look.isTerminal ? [paint.dim(`Next to ${direction}: ${printable(next.label)}`)] : [];
  return [...lines, ...hint].join('\n');
}

export function formatStep(step: Step, effects: Effects, look: Look): string {
  const facts = look.paint.dim(`(${when(step, look)}, ${step.state})`);
  return [`${look.paint.bold(printable(step.label))} ${facts}`, ...effectLines(effects, DOING, look)].join('\n');
}

export function formatHistory(steps: readonly Step[], look: Look): string {
  if (steps.length === 0 && look.isTerminal) return 'You have changed nothing yet.';
  const rows = steps.map((step) => {
    const isInForce = step.state === 'done' || step.state === 'skipped';
    const cells = [String(step.number), when(step, look), step.label, step.state];
    return cells.map((text) => (isInForce ? text : { text, paint: look.paint.dim }));
  });
  return recordTable([{ title: 'Step', align: 'right' }, 'When', 'Change', 'State'], rows, look);
}
