import { colorPainter, hexColor } from '../../format/occurrence/occurrence-style.ts';
import { printable } from '../../format/text/printable.ts';
import { openCalendars } from '../../model/calendar/open-calendars.ts';
import { namesDirectory } from '../../model/directory/team.ts';
import { askLine } from '../dialogs/form.ts';
import { type Entry, Menu } from '../dialogs/menu.ts';
import type { Session } from '../session/session.ts';

/** Switches calendars on and off for as long as the view runs. Which are open stays as it is. */
export async function chooseCalendars(session: Session): Promise<void> {
  const open = (await openCalendars(session.snapshot.workspace)).map(({ name }) => name);
  const entries = (): Entry[] => {
    const { look, snapshot } = session;
    const shown = snapshot.choice.calendars ?? open;
    return look.calendars.map(({ name, settings }, index) => {
      const isOn = shown.includes(name);
      const toggled = isOn ? shown.filter((one) => one !== name) : [...shown, name];
      const isUsual = toggled.length === open.length && toggled.every((one) => open.includes(one));
      const remarks = [settings.displayName !== name && settings.displayName, settings.readOnly && 'read-only'];
      const text = colorPainter(hexColor(settings.color), look)(`${isOn ? '✓' : '☐'} ${printable(name)}`);
      return {
        key: index < 9 ? String(index + 1) : undefined,
        text: `${text}  ${look.paint.dim(printable(remarks.filter(Boolean).join(', ')))}`,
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
