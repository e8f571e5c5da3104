import { groupBy } from '../../model/grouping.ts';
import type { CalendarReport, ItemChanged, NamedItem, Side } from '../../model/sync/report.ts';
import { counted, grouped, listed, quoted } from '../../model/wording.ts';
import type { Look } from '../look.ts';
import { shortId } from '../occurrence/occurrence-line.ts';
import { colorPainter, hexColor } from '../occurrence/occurrence-style.ts';
import { pad, widest } from '../text/cells.ts';
import { printable } from '../text/printable.ts';
import { wrapped } from '../text/surface-lines.ts';

const CHANGES = ['added', 'updated', 'merged', 'deleted'] as const;
/** More than these are only counted. A dry run names all. */
const MOST_NAMED = 10;

type Counts = Record<ItemChanged['change'], number>;

function countsOf({ changes }: CalendarReport, side: Side): Counts {
  const counts = { added: 0, updated: 0, merged: 0, deleted: 0 };
  for (const one of changes) if (one.side === side) counts[one.change]++;
  return counts;
}

export function syncJson(reports: readonly CalendarReport[]): unknown {
  return {
    calendars: reports.map((report) => {
      const { calendar, account, ...rest } = report;
      const { merged: _, ...sent } = countsOf(report, 'server');
      return { calendar, account, received: countsOf(report, 'here'), sent, ...rest };
    }),
  };
}

/** The calendar's name in its colour, padded to the longest of these. */
export function calendarLabel(name: string, all: readonly string[], look: Look): string {
  const color = look.calendars.find((calendar) => calendar.name === name)?.settings.color ?? null;
  return pad(colorPainter(hexColor(color), look)(printable(name)), widest(all.map(printable)));
}

/** A sentence under its calendar. Piped, it stays one line. */
export function remark(text: string, indent: string, look: Look, paint = look.paint.yellow): string[] {
  const lines = wrapped(printable(text), look, Math.max(20, look.width - indent.length));
  return lines.map((line) => indent + paint(line));
}

export function limited(lines: readonly string[][], indent: string, { paint }: Look, most = MOST_NAMED): string[] {
  const more = lines.length - most;
  return [...lines.slice(0, most).flat(), ...(more > 0 ? [indent + paint.dim(`and ${grouped(more)} more`)] : [])];
}

function summary(report: CalendarReport, look: Look, dryRun: boolean): string {
  const verbs = dryRun ? { here: 'would receive', server: 'would send' } : { here: 'received', server: 'sent' };
  const nouns = { added: ['new', 'new'], updated: ['change'], merged: ['merge'], deleted: ['deletion'] } as const;
  const parts = (['here', 'server'] as const).flatMap((side) => {
    const counts = countsOf(report, side);
    const words = CHANGES.filter((change) => counts[change] > 0).map((change) =>
      counted(counts[change], nouns[change][0], nouns[change][1]),
    );
    return words.length > 0 ? `${verbs[side]} ${words.join(', ')}` : [];
  });
  if (report.rejected.length > 0) parts.push(look.paint.yellow(`${grouped(report.rejected.length)} not sent`));
  if (report.unreached.length > 0) parts.push(look.paint.yellow(`${grouped(report.unreached.length)} not reached`));
  if (report.held) parts.push(look.paint.yellow('stopped'));
  if (report.error) parts.push(look.paint.red(parts.length > 0 ? 'then failed' : 'failed'));
  return parts.join('; ') || look.paint.dim('up to date');
}

/** For each meeting, whom it did not reach and why. */
export function unreachedLines(unreached: CalendarReport['unreached'], indent: string, look: Look): string[][] {
  return [...groupBy(unreached, ({ id, status }) => `${id} ${status}`).values()].flatMap((group) => {
    const [first] = group;
    if (!first) return [];
    const { id, title, status, reason } = first;
    const people = listed(group.map(({ email }) => email));
    const why = status === null ? reason : `${reason} (${status})`;
    return [remark(`${quoted(title)} (${shortId(id, look)}) did not reach ${people}: ${why}.`, indent, look)];
  });
}

function copiedText(copied: readonly NamedItem[], item: (one: NamedItem) => string, dryRun: boolean): string[] {
  const [first] = copied;
  if (!first) return [];
  const what = copied.length === 1 ? item(first) : counted(copied.length, 'meeting');
  const stored = dryRun ? 'would go' : 'went';
  return [`${what} ${stored} to the server without any invitation or answer. The others hear of your next change.`];
}

function details(report: CalendarReport, look: Look, dryRun: boolean): string[] {
  const { paint } = look;
  const item = ({ id, title }: NamedItem): string => `${quoted(title)} (${shortId(id, look)})`;
  const told = (texts: readonly string[], most?: number): string[] =>
    limited(
      texts.map((text) => remark(text, '  ', look)),
      '  ',
      look,
      most,
    );
  const changes = (dryRun || report.changes.length <= MOST_NAMED ? report.changes : []).map(
    ({ side, change, id, title }) =>
      `  ${paint.dim(`${side === 'here' ? '↓' : '↑'} ${change.padEnd(7)} ${shortId(id, look)}`)}  ${printable(title)}`,
  );
  const conflicts = report.conflicts.map(
    (one) =>
      `Conflict: both sides changed the ${listed(one.fields)} of ${item(one)}. The server’s version stays, and yours is kept as ${shortId(one.copy, look)}.`,
  );
  const revived = report.revived.map(
    (one) =>
      `${item(one)} is kept: it was deleted ${one.deletedOn === 'here' ? 'here, but edited on the server' : 'on the server, but edited here'}.`,
  );
  return [
    ...changes,
    ...told(conflicts, conflicts.length),
    ...told(revived),
    ...told(report.rejected.map((one) => `${item(one)} was not sent: ${one.reason}.`)),
    ...unreachedLines(report.unreached, '  ', look).flat(),
    ...told(copiedText(report.copied, item, dryRun)),
    ...told(report.skipped.map(({ name, reason }) => `Skipped ${quoted(name)}: ${reason}.`)),
  ];
}

export function formatSync(reports: readonly CalendarReport[], look: Look, dryRun: boolean): string {
  if (reports.length === 0) return 'No calendar is synced. "caltool server connect URL" opens those of an account.';
  const names = reports.map(({ calendar }) => calendar);
  return reports
    .flatMap((report) => [
      `${calendarLabel(report.calendar, names, look)}  ${summary(report, look, dryRun)}`,
      ...details(report, look, dryRun),
    ])
    .join('\n');
}
