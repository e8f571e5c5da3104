import type { ResultOf } from '../../app/table.ts';
import type { Surface } from '../../format/display.ts';
import { wrap } from '../../format/text/cells.ts';
import { printable } from '../../format/text/printable.ts';
import { violation } from '../../model/violation.ts';
import { counted, grouped } from '../../model/wording.ts';
import { defineCommand, switchFlag, UsageError } from '../command.ts';
import type { Context } from '../context.ts';
import { askText } from '../prompt/ask.ts';

/** The path that was given, or else one that is asked for. -c, which would not narrow it, is wrong usage. */
async function backupPath(context: Context, given: string | undefined, purpose: 'write' | 'restore'): Promise<string> {
  if (context.flags.calendar.length > 0)
    throw new UsageError('A backup is of every calendar: leave out -c. "file export" and "file import" take one.');
  return given ?? (context.interactive ? askText(context, `Backup to ${purpose}`) : '');
}

export const backupCommand = defineCommand({
  description:
    'Writes the whole config dir, with every user’s calendars, the options and the history, as one .tar.gz that only you can read. ' +
    'Passwords are left out, and so are the items of a folder that is used in place.',
  operands: [
    {
      syntax: '[path]',
      help: 'the file to write, or a folder in which to write one named for today',
      complete: 'path',
    },
  ],
  flags: {},
  examples: ['caltool file backup calendar.tar.gz', 'caltool file backup ~/backups/'],
  async run(context, [given]) {
    const { dryRun, yes } = context.flags;
    const result = await context.app.call('storage/backup', { path: await backupPath(context, given, 'write'), yes });
    const { path, calendars, items } = result;
    await context.printResult(
      result,
      () =>
        `${dryRun ? 'Would back' : 'Backed'} up ${counted(items, 'item')} in ${counted(calendars, 'calendar')} to ${printable(path)}`,
    );
  },
});

export const restoreCommand = defineCommand({
  description:
    'Makes the calendars, users and options what they were at the backup, in one change that "caltool undo" takes back. ' +
    'It asks first if that would replace or remove anything newer. Passwords stay as they are, and nobody is mailed.',
  operands: [{ syntax: '[path]', help: 'a file that "caltool file backup" wrote', complete: 'path' }],
  flags: {},
  examples: [
    'caltool file restore calendar.tar.gz',
    'caltool file restore calendar.tar.gz --home /tmp/look  # look into a backup',
  ],
  async run(context, [given]) {
    const { dryRun, yes } = context.flags;
    const path = await backupPath(context, given, 'restore');
    const result = await context.app.call('storage/restore', { path, yes });
    const { calendars, items, added, updated, deleted } = result;
    await context.printPlain(
      () => result,
      () =>
        `${dryRun ? 'Would restore' : 'Restored'} ${counted(items, 'item')} in ${counted(calendars, 'calendar')}: ${grouped(added)} brought back, ${grouped(updated)} replaced, ${grouped(deleted)} removed.`,
    );
  },
});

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

/** Copies between the config dir and the database, in one direction or the other. */
async function copyBetween(context: Context, direction: 'to-database' | 'from-database'): Promise<void> {
  if (!context.database) throw new UsageError('Name the database with --database or CALTOOL_DATABASE_URL.');
  const { dryRun, yes } = context.flags;
  const result = await context.app.call(`storage/${direction}`, { yes });
  const place = direction === 'to-database' ? 'the database' : context.home;
  await context.printPlain(
    () => result,
    () =>
      `${dryRun ? 'Would copy' : 'Copied'} ${counted(result.items, 'item')} in ${counted(result.calendars, 'calendar')} to ${printable(place)}.`,
  );
}

export const toDatabaseCommand = defineCommand({
  description:
    'Copies the users, calendars and passwords of the config dir into the database, in one step. ' +
    'It asks first if the database holds anything else, since that is replaced. The history and config.json are not copied. ' +
    'Afterwards a command without --database says where the data went, and changes nothing.',
  flags: {},
  examples: ['caltool server to-database --database postgres://caltool@localhost/caltool'],
  run: (context) => copyBetween(context, 'to-database'),
});

export const fromDatabaseCommand = defineCommand({
  description:
    'Copies the users, calendars and passwords of the database into the config dir, in one step. ' +
    'It asks first if the config dir holds anything else, since that is replaced. The history and config.json are not copied.',
  flags: {},
  examples: ['caltool server from-database --database postgres://caltool@localhost/caltool'],
  run: (context) => copyBetween(context, 'from-database'),
});
