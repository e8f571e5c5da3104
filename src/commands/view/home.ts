import { readMeetingAlerts } from '../../model/agenda/invitations.ts';
import { defineCommand } from '../command.ts';
import { loadCommand } from '../menus.ts';
import { VIEW_FLAGS } from './show.ts';

export const homeCommand = defineCommand({
  flags: VIEW_FLAGS,
  examples: ['caltool', 'caltool --category work --watch'],
  async run(context, _operands, flags) {
    const workspace = await context.workspace();
    const view = await loadCommand(`view ${workspace.options['default-view']}`);
    await (view ?? (await import('./agenda.ts')).agendaCommand).run(context, [], { ...flags, days: undefined });
    if (context.flags.json || flags.watch || flags.template !== undefined || flags.of.length > 0) return;
    const alerts = await readMeetingAlerts(workspace);
    if (alerts.invitations + alerts.news.length === 0) return;
    const { formatMeetingAlerts } = await import('../../format/meeting/alerts.ts');
    await context.print(
      () => alerts,
      (display) => `\n${formatMeetingAlerts(alerts, display)}`,
    );
  },
});
