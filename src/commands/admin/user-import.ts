import { formatUsers } from '../../format/directory.ts';
import { countsText } from '../../format/reports/transfer.ts';
import { defineCommand } from '../command.ts';
import { IMPORT_FLAGS, pathsOf, skipsJson } from '../file/import.ts';

const USERS_SHOWN = 20;

export const importCommand = defineCommand({
  description:
    'For administrators. The file has the columns id, name (or first name and last name) and email, and perhaps ' +
    'aliases, phone, zone, hours, days and admin. A row without a valid id, name and email is skipped and ' +
    'listed with its line. Any other cell that cannot be read is left out, with a notice. Nobody who is already registered is changed.',
  operands: [{ syntax: '[path]', help: 'a CSV file, or - for standard input', complete: 'path' }],
  flags: IMPORT_FLAGS,
  examples: [
    'caltool admin user import staff.csv --dry-run',
    'caltool admin user import staff.csv --map id="Staff number" --strict',
  ],
  async run(context, given, flags) {
    const [path] = await pathsOf(context, given);
    const { added, unchanged, skipped } = await context.app.call('users/import-file', { ...flags, path });
    const summary = { added: added.length, updated: 0, unchanged, skipped: skipsJson(skipped) };
    await context.printResult(summary, (_, display) => {
      const verb = display.paint.green(context.flags.dryRun ? 'Would import' : 'Imported');
      const shown = added.slice(0, USERS_SHOWN);
      return [
        `${verb} users: ${countsText({ added: added.length, unchanged, skipped: skipped.length })}.`,
        ...(shown.length > 0 ? [formatUsers(shown, display)] : []),
        ...(added.length > shown.length ? [display.paint.dim(`and ${added.length - shown.length} more`)] : []),
      ].join('\n');
    });
  },
});
