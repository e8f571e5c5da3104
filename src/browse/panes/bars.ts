import { spaces, truncate, width, wrap } from '../../format/text/cells.ts';
import { printable } from '../../format/text/printable.ts';
import { formatPeriod } from '../../format/words/period-title.ts';
import { PERIODS, periodRange, weekNumber } from '../../model/agenda/period.ts';
import { ownersAnswer } from '../../model/occurrence/answer.ts';
import type { Session } from '../session/session.ts';
import { accent, keyHints } from './box.ts';

const MOST_MESSAGE_ROWS = 5;

/** What is shown and what narrows it, and the four views with their keys. */
export function topBar(session: Session): string {
  const { look, period, snapshot, size } = session;
  const { paint } = look;
  const { calendars } = snapshot.choice;
  const range = periodRange(period, session.date, look.conventions);
  const week = period === 'week' && look.options['week-numbers'];
  const remarks = [
    session.isIncomplete && 'reading…',
    session.context.flags.dryRun && 'dry run',
    calendars && (calendars.join(', ') || 'no calendar'),
    snapshot.beside && `beside ${snapshot.beside.label}`,
    snapshot.caption,
    week && `week ${weekNumber(range.from)}`,
  ];
  const tabs = PERIODS.map((name, index) => {
    if (name !== period) return paint.dim(` ${index + 1} ${name} `);
    return paint.level === 0 ? `[${index + 1} ${name}]` : paint.bold(accent(look)(` ${index + 1} ${name} `));
  }).join('');
  const left = ` ${paint.bold(formatPeriod(period, range, look))}  ${paint.dim(printable(remarks.filter(Boolean).join(' · ')))}`;
  const gap = size.columns - width(left) - width(tabs);
  return gap >= 0 ? left + spaces(gap) + tabs : truncate(left, size.columns);
}

function hintsOf({ list, focus }: Session): [string, string][] {
  const item = list.selected?.isBeside ? undefined : list.selected?.occurrence;
  const hints: ([string, string] | false | undefined)[] = [
    ['?', 'help'],
    ['q', 'quit'],
    item && ownersAnswer(item) === 'needs-action' && ['r', 'reply'],
    item?.kind === 'task' && ['space', item.completed ? 'reopen' : 'done'],
    ['a', 'add'],
    item && ['e', 'change'],
    item && ['m', 'move'],
    item && ['d', 'delete'],
    ['tab', 'pane'],
    focus !== 'calendar' && ['esc', 'back'],
    ['t', 'today'],
    ['g', 'go to'],
    ['/', 'search'],
    ['[ ]', 'page'],
    ['u', 'undo'],
    ['c', 'calendars'],
    ['z', 'zoom'],
  ];
  return hints.flatMap((hint) => (hint ? [hint] : []));
}

/** What the last key did, on as many rows as that takes; or else the keys that are of use now. */
export function statusBar(session: Session): string[] {
  const { look, messages, size, dialog } = session;
  const { green, yellow, red } = look.paint;
  const painters = { done: green, notice: yellow, error: red };
  const lines = messages
    .toSorted((a, b) => Number(a.tone === 'notice') - Number(b.tone === 'notice'))
    .flatMap(({ tone, text }) =>
      wrap(printable(text), size.columns - 2, MOST_MESSAGE_ROWS).map((line) => painters[tone](line)),
    );
  const hints = dialog ? '' : keyHints(hintsOf(session), size.columns - 2, look);
  return (lines.length > 0 ? lines.slice(0, MOST_MESSAGE_ROWS) : [hints]).map((line) => ` ${line}`);
}
