import type { Surface } from '../../../format/look.ts';
import { wrap } from '../../../format/text/cells.ts';
import { printable } from '../../../format/text/printable.ts';
import { counted } from '../../../model/wording.ts';
import type { CheckResult } from '../../../store/upkeep/check.ts';

export function checkJson({ calendars, files, problems, setAside }: CheckResult, repaired: boolean): unknown {
  const rows = problems.map(({ kind, path, message, repair }) => ({
    kind,
    path,
    message,
    repair: repair?.action ?? null,
    repaired: repaired && repair !== null,
  }));
  return { calendars, files, problems: rows, setAside };
}

export function formatCheck(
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
