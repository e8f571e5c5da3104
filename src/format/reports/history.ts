import type { Action, Effects } from '../../model/history/effects.ts';
import type { StepOutcome } from '../../model/history/plan-step.ts';
import type { Direction, Step, StepState } from '../../model/history/steps.ts';
import { dateAt, isoInstant, type Zone } from '../../model/time/zone.ts';
import { counted, listed } from '../../model/wording.ts';
import type { Display } from '../display.ts';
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

function when({ at }: Step, display: Display): string {
  const date = dateAt(at, display.zone);
  return `${date === display.today ? 'today' : formatNearDate(date, display)} ${formatTime(at, display)}`;
}

/** An item a line, or of many only how many. */
function effectLines(effects: Effects, verbs: Verbs, display: Display): string[] {
  const { items, elsewhere } = effects;
  const others = elsewhere > 0 ? [`  ${counted(elsewhere, 'item')} in other users’ calendars`] : [];
  if (ACTIONS.reduce((sum, action) => sum + effects[action], 0) > items.length) {
    const counts = ACTIONS.filter((action) => effects[action] > 0);
    return [`  ${listed(counts.map((action) => `${counted(effects[action], 'item')} ${verbs[action]}`))}`, ...others];
  }
  const cells = widest(items.map(({ action }) => verbs[action]));
  const lines = items.map(({ action, id, title, calendar, file }) => {
    const place = display.paint.dim(`${printable(calendar)}  ${shortId(id, display)}`.trimEnd());
    const name = printable(title ?? file);
    const room = display.isTerminal
      ? Math.max(20, display.width - cells - widest([place]) - 6)
      : Number.POSITIVE_INFINITY;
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

export function formatOutcomes(outcomes: readonly StepOutcome[], direction: Direction, display: Display): string {
  const { paint } = display;
  const lines = outcomes.flatMap(({ step, effects }) => [
    `${paint.green(HEADINGS[step.state])} ${printable(step.label)} ${paint.dim(`(${when(step, display)})`)}`,
    ...effectLines(effects, direction === 'undo' ? UNDOING : DOING, display),
  ]);
  const next = outcomes.at(-1)?.next;
  const hint = next && display.isTerminal ? [paint.dim(`Next to ${direction}: ${printable(next.label)}`)] : [];
  return [...lines, ...hint].join('\n');
}

export function formatStep(step: Step, effects: Effects, display: Display): string {
  const facts = display.paint.dim(`(${when(step, display)}, ${step.state})`);
  return [`${display.paint.bold(printable(step.label))} ${facts}`, ...effectLines(effects, DOING, display)].join('\n');
}

export function formatHistory(steps: readonly Step[], display: Display): string {
  if (steps.length === 0 && display.isTerminal) return 'You have changed nothing yet.';
  const rows = steps.map((step) => {
    const isInForce = step.state === 'done' || step.state === 'skipped';
    const cells = [String(step.number), when(step, display), step.label, step.state];
    return cells.map((text) => (isInForce ? text : { text, paint: display.paint.dim }));
  });
  return recordTable([{ title: 'Step', align: 'right' }, 'When', 'Change', 'State'], rows, display);
}
