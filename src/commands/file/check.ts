import type { Surface } from '../../format/display.ts';
import { wrap } from '../../format/text/cells.ts';
import { printable } from '../../format/text/printable.ts';
import { UTC } from '../../model/time/zone.ts';
import { violation } from '../../model/violation.ts';
import { counted } from '../../model/wording.ts';
import { isUnwritable } from '../../store/files/disk.ts';
import { type CheckResult, check } from '../../store/upkeep/check.ts';
import { defineCommand, switchFlag } from '../command.ts';

function checkJson({ calendars, files, problems, setAside }: CheckResult, repaired: boolean): unknown {
  const rows = problems.map(({ kind, path, message, repair }) => ({
    kind,
    path,
    message,
    repair: repair?.action ?? null,
    repaired: repaired && repair !== null,
  }));
  return { calendars, files, problems: rows, setAside };
}

function formatCheck(
  { calendars, files, problems, setAside }: CheckResult,
  repaired: boolean,
  { paint, width, isTerminal }: Surface,
): string {
  const indented = (text: string): string =>
    (isTerminal ? wrap(printable(text), width - 2) : [printable(text)]).map((line) => `  ${line}`).join('\n');
  const blocks = problems.map(({ path, message, repair }) => {
    const outcome = !repair
      ? paint.red(indented('This needs mending by hand.'))
      : repaired
        ? paint.green(indented(`Repaired: ${repair.action}.`))
        : paint.dim(indented(`To repair: ${repair.action}.`));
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
    const { home, database, settings, flags } = context;
    const repairs = repair && !flags.dryRun;
    const input = {
      home,
      usesFiles: !database,
      repairAs: repairs ? { user: settings.user, at: settings.clock(UTC) } : null,
    };
    const store = await context.store();
    const result = await store
      .exclusive('everything', (held) => check(held, input))
      .catch((error) => {
        // A config dir that cannot be locked cannot be written to either, so it holds still.
        if (repairs || !isUnwritable(error)) throw error;
        return check(store, input);
      });
    await context.printPlain(
      () => checkJson(result, repairs),
      (surface) => formatCheck(result, repairs, surface),
    );
    const left = result.problems.filter((problem) => !repairs || !problem.repair);
    if (left.length === 0) return;
    const advice = left.some((problem) => problem.repair) ? ' Run "caltool file check --repair".' : '';
    throw violation('problems-found', null, `${counted(left.length, 'problem remains', 'problems remain')}.${advice}`);
  },
});
