import type { Display } from '../../format/display.ts';
import { occurrenceJson } from '../../format/occurrence/occurrence-json.ts';
import { captionOf } from '../../format/view/heading.ts';
import { agendaJson, occurrencesJson } from '../../format/view/json.ts';
import type { Agenda } from '../../model/agenda/agenda.ts';
import type { Workspace } from '../../model/workspace.ts';
import { type Command, defineCommand, valueFlag } from '../command.ts';
import type { Context } from '../context.ts';
import { show, VIEW_FLAGS, type ViewFlags, viewInput } from './show.ts';

function showAgenda(
  context: Context,
  flags: ViewFlags & { readonly date?: string; readonly days?: string | undefined },
  format: (agenda: Agenda, caption: string, display: Display) => Promise<string>,
): Promise<void> {
  return show(context, flags, async (app) => {
    const agenda = await app.call('views/agenda', viewInput(context, flags));
    return {
      json: (zone) => agendaJson('agenda', agenda, zone),
      text: (display) => format(agenda, captionOf(agenda), display),
      template: agenda.template,
      rows: agenda.occurrences,
    };
  });
}

export const agendaCommand = defineCommand({
  description: 'Lists each day that holds something, then the tasks that are overdue, due later, or have no date.',
  operands: [{ syntax: '[date...]', help: 'the first day (default: today)' }],
  flags: { days: valueFlag('N', 'how many days (default: 7)'), ...VIEW_FLAGS },
  examples: ['caltool view agenda', 'caltool view agenda monday --days 14'],
  run: (context, words, flags) =>
    showAgenda(context, { ...flags, date: words.join(' ') }, async (...args) =>
      (await import('../../format/view/agenda.ts')).formatAgenda(...args),
    ),
});

export const nowCommand = defineCommand({
  description: 'Prints one line. A template is filled in for each item that is on, and then for the next.',
  flags: VIEW_FLAGS,
  examples: [
    'caltool view now',
    'caltool view now --watch | cat  # a new line whenever it changes',
    'caltool view now --template "{startTime} {title:20}"',
  ],
  run: (context, _operands, flags) =>
    show(context, flags, async (app) => {
      const present = await app.call('views/now', viewInput(context, flags));
      const { current, next, allDay, template } = present;
      return {
        json: (zone) => ({
          current: occurrencesJson(current, zone),
          next: next && occurrenceJson(next, zone),
          allDay: occurrencesJson(allDay, zone),
        }),
        text: async (display) => (await import('../../format/view/now.ts')).formatNow(present, display),
        template,
        rows: next ? [...current, next] : current,
      };
    }),
});

async function defaultView({ options }: Workspace): Promise<Command> {
  const name = options['default-view'];
  if (name === 'agenda') return agendaCommand;
  if (name === 'list') return (await import('./list.ts')).listCommand;
  return (await import('./periods.ts'))[`${name}Command`];
}

/** The line on which the command was typed, and the next prompt. */
const SHELL_ROWS = 2;

/** The default view in the rows that a terminal has left, so that today does not scroll off its top. */
async function showOnScreen(context: Context, workspace: Workspace, flags: ViewFlags, taken: number): Promise<void> {
  const { cutToScreen, formatHome } = await import('../../format/view/home.ts');
  const rows = (): number => context.runtime.stdout.rows - taken;
  const name = workspace.options['default-view'];
  if (name === 'agenda') return showAgenda(context, flags, async (...args) => formatHome(...args, rows()));
  const print: Context['print'] = (json, text) =>
    context.print(json, async (display) => cutToScreen(await text(display), `caltool view ${name}`, display, rows()));
  return (await defaultView(workspace)).run({ ...context, print }, [], flags);
}

/** What is new about the user's meetings, after an empty line; nothing if all is quiet. */
async function alertLines(context: Context, workspace: Workspace): Promise<string[]> {
  const alerts = await context.app.call('views/alerts', {});
  if (alerts.invitations + alerts.news.length === 0) return [];
  const { formatMeetingAlerts } = await import('../../format/meeting/alerts.ts');
  return ['', ...formatMeetingAlerts(alerts, await context.display(workspace)).split('\n')];
}

export const homeCommand = defineCommand({
  flags: VIEW_FLAGS,
  examples: ['caltool', 'caltool --category work --watch'],
  async run(context, _operands, flags) {
    const workspace = await context.workspace();
    const isDrawn = !context.flags.json && flags.template === undefined;
    const alerts = isDrawn && !flags.watch && flags.of.length === 0 ? await alertLines(context, workspace) : [];
    if (isDrawn && context.surface().isTerminal && context.runtime.stdout.rows > 0) {
      await showOnScreen(context, workspace, flags, flags.watch ? 0 : SHELL_ROWS + alerts.length);
    } else {
      await (await defaultView(workspace)).run(context, [], flags);
    }
    if (alerts.length > 0)
      await context.printPlain(
        () => null,
        () => alerts.join('\n'),
      );
  },
});
