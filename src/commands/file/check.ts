import type { ResultOf } from '../../app/table.ts';
import type { Surface } from '../../format/display.ts';
import { wrap } from '../../format/text/cells.ts';
import { printable } from '../../format/text/printable.ts';
import { violation } from '../../model/violation.ts';
import { counted } from '../../model/wording.ts';
import { defineCommand, switchFlag } from '../command.ts';

function formatCheck(
  { calendars, files, problems, setAside }: ResultOf<'storage/check'>,
  { paint, width, isTerminal }: Surface,
): string {
  const indented = (text: string): string =>
    (isTerminal ? wrap(printable(text), width - 2) : [printable(text)]).map((line) => `  ${line}`).join('\n');
  const blocks = problems.map(({ path, message, repair, repaired }) => {
    const outcome = !repair
      ? paint.red(indented('This needs mending by hand.'))
      : repaired
        ? paint.green(indented(`Repaired: ${repair}.`))
        : paint.dim(indented(`To repair: ${repair}.`));
    return `${paint.bold(printable(path))}\n${indented(message)}\n${outcome}\n`;
  });
  const found = problems.length === 0 ? 'all is in order' : counted(problems.length, 'problem');
  const kept = setAside === null ? [] : [`What was replaced or moved is in ${printable(setAside)}`];
  return [...blocks, `Checked ${counted(files, 'file')} in ${counted(calendars, 'calendar')}: ${found}.`, ...kept].join(
    '\n',
  );
}

export const checkCommand = defineCommand({
  description:
    'Reads every file, and reports those that cannot be read, UIDs that are there twice, and a stale index. ' +
    'A repair deletes nothing: what it replaces or cannot mend goes to set-aside/ in the config dir. ' +
    'The exit status is 1 while a problem remains.',
  flags: { repair: switchFlag('mend what can be mended, and move the rest aside') },
  examples: ['caltool file check', 'caltool file check --repair'],
  async run(context, _, { repair }) {
    const result = await context.app.call('storage/check', { repair });
    await context.printPlain(
      () => result,
      (surface) => formatCheck(result, surface),
    );
    const left = result.problems.filter(({ repaired }) => !repaired);
    if (left.length === 0) return;
    const advice = left.some((problem) => problem.repair) ? ' Run "caltool file check --repair".' : '';
    throw violation('problems-found', null, `${counted(left.length, 'problem remains', 'problems remain')}.${advice}`);
  },
});
