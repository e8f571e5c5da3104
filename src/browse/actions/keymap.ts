import type { Display } from '../../format/display.ts';
import { pad, widest } from '../../format/text/cells.ts';
import { PERIODS } from '../../model/agenda/period.ts';
import { page } from '../dialogs/dialog.ts';
import { Search } from '../dialogs/search.ts';
import { accent } from '../panes/box.ts';
import type { Session } from '../session/session.ts';
import type { Key } from '../terminal/keys.ts';
import {
  answerInvitation,
  deleteItem,
  joinMeeting,
  moveInWords,
  pasteItems,
  pickUpItem,
  showInFull,
  takeStep,
  toggleCompleted,
} from './item-actions.ts';
import { addInForm, addInWords, changeInForm } from './item-forms.ts';
import {
  askDate,
  chooseBeside,
  chooseCalendars,
  goTo,
  step,
  stepDown,
  stepPage,
  stepPane,
  toggleTasks,
} from './navigate.ts';
import { inScope } from './scope.ts';
import { addTimeOff } from './time-off.ts';

type Action = (session: Session) => unknown;

/** How the help spells the keys, what it says of them, and each action under its keys' names. */
type Binding = readonly [keys: string, help: string, actions: Readonly<Record<string, Action>>];

const set =
  (change: (session: Session) => Partial<Session>): Action =>
  (session) =>
    Object.assign(session, change(session));
const inForm =
  (verb: 'Change' | 'Move'): Action =>
  (s) =>
    inScope(s, verb, (target) => changeInForm(s, verb, target));
const views = PERIODS.map((period, index) => [index + 1, set(() => ({ period, focus: 'calendar' }))]);

// biome-ignore format: a table
export const BINDINGS: Readonly<Record<string, readonly Binding[]>> = {
  'Move around': [
    ['← → h l', 'a day back, on', { 'left h': (s) => step(s, 'day', -1), 'right l': (s) => step(s, 'day', 1) }],
    ['↑ ↓ k j', 'up, down', { 'up k': (s) => stepDown(s, -1), 'down j': (s) => stepDown(s, 1) }],
    ['K J', 'item before, after', { K: (s) => s.list.move(-1), J: (s) => s.list.move(1) }],
    ['[ ]', 'a page back, on', {
      '[ H': (s) => step(s, s.period, -1), '] L': (s) => step(s, s.period, 1),
      'pageup ctrl-b': (s) => stepPage(s, -1), 'pagedown ctrl-f': (s) => stepPage(s, 1),
    }],
    ['t', 'today', { 't home': (s) => goTo(s, s.display.today) }],
    ['g', 'go to a date', { g: askDate }],
    ['/', 'search', { '/': set((s) => ({ dialog: new Search(s) })) }],
    ['tab', 'next pane', { tab: (s) => stepPane(s, 1), 'shift-tab': (s) => stepPane(s, -1) }],
    ['enter esc', 'into the day, back', {
      enter: (s) => (s.focus === 'calendar' ? stepPane(s, 1) : showInFull(s)), escape: set(() => ({ focus: 'calendar' })),
    }],
  ],
  Show: [
    ['1 2 3 4', 'day, week, month, year', Object.fromEntries(views)],
    ['i', 'the item in full', { i: showInFull }],
    ['v', 'join: open its link', { v: joinMeeting }],
    ['c', 'calendars on and off', { c: chooseCalendars }],
    ['o', 'another’s beside yours', { o: chooseBeside }],
    ['T', 'the task pane', { T: toggleTasks }],
    ['z', 'zoom: no side panes', { z: set((s) => ({ isZoomed: !s.isZoomed, focus: 'calendar' })) }],
  ],
  Change: [
    ['a', 'add, in a form', { a: addInForm }],
    ['A', 'add, in ordinary words', { A: addInWords }],
    ['O', 'time off: out of office', { O: addTimeOff }],
    ['e', 'change', { e: inForm('Change') }],
    ['m M', 'move: form, words', { m: inForm('Move'), M: moveInWords }],
    ['space', 'complete or reopen', { space: toggleCompleted }],
    ['d', 'delete', { 'd delete': deleteItem }],
    ['y x', 'copy, cut', { y: (s) => pickUpItem(s, 'copy'), x: (s) => pickUpItem(s, 'cut') }],
    ['p', 'paste on this day', { p: pasteItems }],
    ['r', 'reply to an invitation', { r: answerInvitation }],
    ['u U', 'undo, redo', { u: (s) => takeStep(s, 'undo'), 'U ctrl-r': (s) => takeStep(s, 'redo') }],
  ],
  Anywhere: [
    ['?', 'these keys', { '?': set(() => ({ dialog: page('Keys', 2 * HELP_COLUMN, helpLines) })) }],
    ['q ctrl-c', 'quit', { q: set(() => ({ hasQuit: true })) }],
    ['ctrl-z', 'suspend', {}],
    ['ctrl-l', 'redraw', {}],
  ],
};

const HELP_COLUMN = 36;

function helpLines(cells: number, display: Display): string[] {
  const keyCells = widest(Object.values(BINDINGS).flatMap((bindings) => bindings.map(([keys]) => keys))) + 2;
  const sections = Object.entries(BINDINGS).map(([name, bindings]) => [
    display.paint.bold(name),
    ...bindings.map(([keys, help]) => accent(display)(pad(keys, keyCells)) + help),
    '',
  ]);
  if (cells < 2 * HELP_COLUMN) return sections.flat().slice(0, -1);
  const [left, right] = [sections.slice(0, 2).flat(), sections.slice(2).flat()];
  const rows = Math.max(left.length, right.length) - 1;
  return Array.from({ length: rows }, (_, row) => pad(left[row] ?? '', HELP_COLUMN + 1) + (right[row] ?? ''));
}

const ACTIONS = new Map(
  Object.values(BINDINGS)
    .flat()
    .flatMap(([, , actions]) => Object.entries(actions))
    .flatMap(([names, action]) => names.split(' ').map((name) => [name === 'space' ? ' ' : name, action] as const)),
);

/** A paste is no key, so outside a field it does nothing. */
export async function pressKey(session: Session, key: Key): Promise<void> {
  const { dialog } = session;
  if (!dialog) {
    await ACTIONS.get(key.name)?.(session);
    return;
  }
  const outcome = key.name === 'escape' ? 'close' : await dialog.press(key);
  // It may have opened the next one.
  if (outcome === 'close' && session.dialog === dialog) session.dialog = null;
}
