import { colorPainter, hexColor } from '../../format/occurrence/occurrence-line.ts';
import { printable } from '../../format/text/printable.ts';
import { type Period, stepPeriod } from '../../model/agenda/period.ts';
import { readShownDate } from '../../model/agenda/read-range.ts';
import { withBusinessDays } from '../../model/calendar/holidays.ts';
import { openCalendars } from '../../model/calendar/open-calendars.ts';
import { namesDirectory } from '../../model/calendar/team.ts';
import type { PlainDate } from '../../model/time/plain-date.ts';
import { Violations } from '../../model/violation.ts';
import { type Entry, Menu } from '../dialogs/dialog.ts';
import { askLine } from '../dialogs/form.ts';
import { calendarSize } from '../panes/frame.ts';
import { monthsAcross } from '../panes/year.ts';
import type { Pane, Session } from '../session/session.ts';

const LIST_PAGE = 10;

export function goTo(session: Session, date: PlainDate): void {
  session.date = date;
  if (session.focus === 'tasks') session.focus = 'calendar';
}

export function step(session: Session, period: Period, steps: number): void {
  goTo(session, stepPeriod(period, session.date, steps, session.display.conventions) ?? session.date);
}

/** To what is drawn above or below: another week in a grid, and another item in a list or a timetable. */
export function stepDown(session: Session, steps: number): void {
  const { focus, period } = session;
  if (focus !== 'calendar' || period === 'day' || period === 'week') session.list.move(steps);
  else step(session, period === 'year' && monthsAcross(calendarSize(session)) === null ? 'month' : 'week', steps);
}

export function stepPage(session: Session, steps: number): void {
  if (session.focus === 'calendar') step(session, session.period, steps);
  else session.list.move(steps * LIST_PAGE);
}

export function stepPane(session: Session, steps: number): void {
  const panes: Pane[] = session.showsTasks ? ['calendar', 'agenda', 'tasks'] : ['calendar', 'agenda'];
  session.focus = panes.at((panes.indexOf(session.focus) + steps) % panes.length) ?? 'calendar';
}

export function toggleTasks(session: Session): void {
  session.showsTasks = !session.showsTasks;
  if (session.focus === 'tasks') session.focus = 'calendar';
}

export function askDate(session: Session): void {
  const field = { field: 'date', label: 'Date (4 mar, next fri, +3w, june, 2028)' };
  session.dialog = askLine('Go to', field, 'go', async (text) => {
    const violations = new Violations();
    const workspace = await withBusinessDays(await session.context.workspace(), text);
    const date = await readShownDate('day', text, workspace, violations.at('date'));
    goTo(session, violations.require(date));
  });
}

/** Switches calendars on and off for as long as the view runs. Which are open stays as it is. */
export async function chooseCalendars(session: Session): Promise<void> {
  const open = (await openCalendars(session.snapshot.workspace)).map(({ name }) => name);
  const entries = (): Entry[] => {
    const { display, snapshot } = session;
    const shown = snapshot.choice.calendars ?? open;
    return display.calendars.map(({ name, settings }, index) => {
      const isOn = shown.includes(name);
      const toggled = isOn ? shown.filter((one) => one !== name) : [...shown, name];
      const isUsual = toggled.length === open.length && toggled.every((one) => open.includes(one));
      const remarks = [settings.displayName !== name && settings.displayName, settings.readOnly && 'read-only'];
      const text = colorPainter(hexColor(settings.color), display)(`${isOn ? '✓' : '☐'} ${printable(name)}`);
      return {
        key: index < 9 ? String(index + 1) : undefined,
        text: `${text}  ${display.paint.dim(printable(remarks.filter(Boolean).join(', ')))}`,
        choose: () => session.choose({ ...snapshot.choice, calendars: isUsual ? null : toggled }),
      };
    });
  };
  session.dialog = new Menu('Calendars', entries, 'switches');
}

/** Shows another's calendar beside the user's own; if one is shown already, takes it away. */
export async function chooseBeside(session: Session): Promise<void> {
  const { choice, workspace } = session.snapshot;
  if (choice.beside !== null) return session.choose({ ...choice, beside: null });
  // On a host, the user may have another id, and someone else may have theirs.
  const own = workspace.hosts?.chosen?.login ?? workspace.user.id;
  const others = namesDirectory(workspace)
    .users.map(({ id }) => id)
    .filter((id) => id !== own);
  const field = {
    field: 'of',
    label: `Whose (${[...others.slice(0, 3), 'a user, group or room'].map(printable).join(', ')})`,
  };
  session.dialog = askLine('Beside yours', field, 'show', (text) => session.choose({ ...choice, beside: text.trim() }));
}
