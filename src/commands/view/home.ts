import type { Workspace } from '../../model/workspace.ts';
import { type Command, defineCommand } from '../command.ts';
import { VIEW_FLAGS } from './show.ts';

async function defaultView({ options }: Workspace): Promise<Command> {
  const name = options['default-view'];
  if (name === 'agenda') return (await import('./agenda.ts')).agendaCommand;
  if (name === 'list') return (await import('./list.ts')).listCommand;
  return (await import('./periods.ts'))[`${name}Command`];
}

export const homeCommand = defineCommand({
  flags: VIEW_FLAGS,
  examples: ['caltool', 'caltool --category work --watch'],
  async run(context, _operands, flags) {
    const workspace = await context.workspace();
    const view = await defaultView(workspace);
    await view.run(context, [], { ...flags, days: undefined });
    if (context.flags.json || flags.watch || flags.template !== undefined || flags.of.length > 0) return;
    const alerts = await context.app.call('views/alerts', {});
    if (alerts.invitations + alerts.news.length === 0) return;
    const { formatMeetingAlerts } = await import('../../format/meeting/alerts.ts');
    await context.print(
      () => alerts,
      (display) => `\n${formatMeetingAlerts(alerts, display)}`,
    );
  },
});
