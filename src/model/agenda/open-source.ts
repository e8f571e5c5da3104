import { shownCalendars } from '../calendar/open-calendars.ts';
import type { Violations } from '../violation.ts';
import type { Workspace } from '../workspace.ts';
import { calendarSource, type Source, type SourceInput } from './source.ts';

/** Precondition: every name is known (`calendar-unknown`, `user-unknown`, `group-unknown`, `room-unknown`). */
export async function openSource(workspace: Workspace, input: SourceInput, violations: Violations): Promise<Source> {
  const { calendars = [], of = [] } = input;
  if (of.length > 0) {
    const open = workspace.hosts?.others ?? (await import('./party-source.ts')).openPartySource;
    const source = await open(workspace, of, violations);
    if (calendars.length > 0)
      violations.at('calendar')('calendar-unknown', '-c names one of your own calendars, so it does not go with --of.');
    return source;
  }
  const shown = await shownCalendars(workspace, calendars, violations.at('calendar'));
  if (calendars.length + shown.length === 0)
    workspace.notify('No calendar is open: open one with "caltool file open NAME".');
  return calendarSource(workspace, shown, null);
}
