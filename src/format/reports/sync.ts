import { formatDistanceStrict } from 'date-fns/formatDistanceStrict';
import type {
  CalendarReport,
  CalendarStatus,
  Connection,
  ItemChanged,
  NamedItem,
  Side,
  SyncStatus,
} from '../../model/calendar/sync-report.ts';
import { groupBy } from '../../model/grouping.ts';
import { type Instant, isoInstant, type Zone } from '../../model/time/zone.ts';
import { counted, grouped, listed, quoted } from '../../model/wording.ts';
import type { Display } from '../display.ts';
import { colorPainter, hexColor, shortId } from '../occurrence/occurrence-line.ts';
import { pad, widest, wrapped } from '../text/cells.ts';
import { printable } from '../text/printable.ts';
import { formatInstant } from '../words/time-words.ts';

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
function calendarLabel(name: string, all: readonly string[], display: Display): string {
  const color = display.calendars.find((calendar) => calendar.name === name)?.settings.color ?? null;
  return pad(colorPainter(hexColor(color), display)(printable(name)), widest(all.map(printable)));
}

/** A sentence under its calendar. Piped, it stays one line. */
function remark(text: string, indent: string, display: Display, paint = display.paint.yellow): string[] {
  const lines = wrapped(printable(text), display, Math.max(20, display.width - indent.length));
  return lines.map((line) => indent + paint(line));
}

function limited(lines: readonly string[][], indent: string, { paint }: Display, most = MOST_NAMED): string[] {
  const more = lines.length - most;
  return [...lines.slice(0, most).flat(), ...(more > 0 ? [indent + paint.dim(`and ${grouped(more)} more`)] : [])];
}

function summary(report: CalendarReport, display: Display, dryRun: boolean): string {
  const verbs = dryRun ? { here: 'would receive', server: 'would send' } : { here: 'received', server: 'sent' };
  const nouns = { added: ['new', 'new'], updated: ['change'], merged: ['merge'], deleted: ['deletion'] } as const;
  const parts = (['here', 'server'] as const).flatMap((side) => {
    const counts = countsOf(report, side);
    const words = CHANGES.filter((change) => counts[change] > 0).map((change) =>
      counted(counts[change], nouns[change][0], nouns[change][1]),
    );
    return words.length > 0 ? `${verbs[side]} ${words.join(', ')}` : [];
  });
  if (report.rejected.length > 0) parts.push(display.paint.yellow(`${grouped(report.rejected.length)} not sent`));
  if (report.unreached.length > 0) parts.push(display.paint.yellow(`${grouped(report.unreached.length)} not reached`));
  if (report.held) parts.push(display.paint.yellow('stopped'));
  if (report.error) parts.push(display.paint.red(parts.length > 0 ? 'then failed' : 'failed'));
  return parts.join('; ') || display.paint.dim('up to date');
}

/** For each meeting, whom it did not reach and why. */
function unreachedLines(unreached: CalendarReport['unreached'], indent: string, display: Display): string[][] {
  return [...groupBy(unreached, ({ id, status }) => `${id} ${status}`).values()].flatMap((group) => {
    const [first] = group;
    if (!first) return [];
    const { id, title, status, reason } = first;
    const people = listed(group.map(({ email }) => email));
    const why = status === null ? reason : `${reason} (${status})`;
    return [remark(`${quoted(title)} (${shortId(id, display)}) did not reach ${people}: ${why}.`, indent, display)];
  });
}

function copiedText(copied: readonly NamedItem[], item: (one: NamedItem) => string, dryRun: boolean): string[] {
  const [first] = copied;
  if (!first) return [];
  const what = copied.length === 1 ? item(first) : counted(copied.length, 'meeting');
  const stored = dryRun ? 'would go' : 'went';
  return [`${what} ${stored} to the server without any invitation or answer. The others hear of your next change.`];
}

function details(report: CalendarReport, display: Display, dryRun: boolean): string[] {
  const { paint } = display;
  const item = ({ id, title }: NamedItem): string => `${quoted(title)} (${shortId(id, display)})`;
  const told = (texts: readonly string[], most?: number): string[] =>
    limited(
      texts.map((text) => remark(text, '  ', display)),
      '  ',
      display,
      most,
    );
  const changes = (dryRun || report.changes.length <= MOST_NAMED ? report.changes : []).map(
    ({ side, change, id, title }) =>
      `  ${paint.dim(`${side === 'here' ? '↓' : '↑'} ${change.padEnd(7)} ${shortId(id, display)}`)}  ${printable(title)}`,
  );
  const conflicts = report.conflicts.map(
    (one) =>
      `Conflict: both sides changed the ${listed(one.fields)} of ${item(one)}. The server’s version stays, and yours is kept as ${shortId(one.copy, display)}.`,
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
    ...unreachedLines(report.unreached, '  ', display).flat(),
    ...told(copiedText(report.copied, item, dryRun)),
    ...told(report.skipped.map(({ name, reason }) => `Skipped ${quoted(name)}: ${reason}.`)),
  ];
}

export function formatSync(reports: readonly CalendarReport[], display: Display, dryRun: boolean): string {
  if (reports.length === 0) return 'No calendar is synced. "caltool server connect URL" opens those of an account.';
  const names = reports.map(({ calendar }) => calendar);
  return reports
    .flatMap((report) => [
      `${calendarLabel(report.calendar, names, display)}  ${summary(report, display, dryRun)}`,
      ...details(report, display, dryRun),
    ])
    .join('\n');
}

const INDENT = '    ';

function lastSyncText(lastSync: Instant | null, display: Display): string {
  if (lastSync === null) return 'not synced yet';
  const minutes = Math.floor((display.now - lastSync) / 60);
  if (minutes < 0 || minutes >= 60) return `synced ${formatInstant(lastSync, display)}`;
  if (minutes === 0) return 'synced just now';
  return `synced ${formatDistanceStrict(lastSync * 1000, display.now * 1000, { addSuffix: true, unit: 'minute', roundingMethod: 'floor' })}`;
}

function errorLines({ error }: Pick<CalendarStatus, 'error'>, display: Display): string[] {
  return error ? remark(error.message, INDENT, display, display.paint.red) : [];
}

function calendarLines(status: CalendarStatus, names: readonly string[], display: Display): string[] {
  const { paint } = display;
  const { waiting, conflicts } = status;
  const facts = [
    lastSyncText(status.lastSync, display),
    status.readOnly && 'read-only',
    waiting.length > 0 ? paint.yellow(`${counted(waiting.length, 'change')} waiting`) : 'nothing waiting',
  ];
  const line = (word: string, id: string, title: string): string =>
    `${INDENT}${paint.dim(`${word.padEnd(9)} ${shortId(id, display)}`)}  ${printable(title)}`;
  const rows = waiting
    .toSorted((a, b) => Number(a.rejected === null) - Number(b.rejected === null))
    .map(({ change, id, title, rejected }) => [
      line(`↑ ${change}`, id, title),
      ...(rejected ? remark(`Not sent: ${rejected}.`, `${INDENT}  `, display) : []),
    ]);
  return [
    `  ${calendarLabel(status.calendar, names, display)}  ${facts.filter(Boolean).join(', ')}`,
    ...errorLines(status, display),
    ...limited(rows, INDENT, display),
    ...limited(unreachedLines(status.unreached, INDENT, display), INDENT, display),
    ...limited(
      conflicts.map(({ id, title }) => [line('conflict', id, title)]),
      INDENT,
      display,
    ),
  ];
}

export function statusJson({ accounts, subscriptions }: SyncStatus, zone: Zone): unknown {
  const dated = (status: Pick<CalendarStatus, 'lastSync'>): object => ({
    ...status,
    lastSync: status.lastSync === null ? null : isoInstant(status.lastSync, zone),
  });
  return {
    accounts: accounts.map((account) => ({ ...account, calendars: account.calendars.map(dated) })),
    subscriptions: subscriptions.map(dated),
  };
}

export function formatStatus({ accounts, subscriptions }: SyncStatus, display: Display): string {
  const { paint } = display;
  const names = [...accounts.flatMap(({ calendars }) => calendars), ...subscriptions].map(({ calendar }) => calendar);
  const blocks = accounts.map(({ name, username, url, calendars }) => [
    `${paint.bold(printable(name))}  ${paint.dim(printable(`${username} at ${url}`))}`,
    ...(calendars.length === 0 ? ['  No calendar is synced with it.'] : []),
    ...calendars.flatMap((calendar) => calendarLines(calendar, names, display)),
  ]);
  const feeds = subscriptions.flatMap((feed) => [
    `  ${calendarLabel(feed.calendar, names, display)}  ${lastSyncText(feed.lastSync, display)}, from ${printable(feed.host)}`,
    ...errorLines(feed, display),
  ]);
  if (feeds.length > 0) blocks.push([paint.bold('Subscriptions'), ...feeds]);
  if (blocks.length === 0) return 'No account is connected. "caltool server connect URL" connects one.';
  return blocks.map((lines) => lines.join('\n')).join('\n\n');
}

export function formatConnection({ account, username, calendars }: Connection, display: Display): string {
  const names = calendars.map(({ calendar, displayName }) => calendar ?? displayName ?? '');
  const rows = calendars.map(({ calendar, readOnly, takesEvents, takesTasks }, index) => {
    const holds = [takesEvents && 'events', takesTasks && 'tasks'].filter(Boolean).join(' and ');
    const facts = calendar === null ? 'not synced' : `${holds}${readOnly ? ', read-only' : ''}`;
    return `  ${calendarLabel(names[index] ?? '', names, display)}  ${display.paint.dim(facts)}`;
  });
  const next = calendars.some(({ calendar }) => calendar !== null)
    ? '"caltool sync" fetches the items.'
    : `${calendars.length === 0 ? 'It has no calendars yet. ' : ''}"caltool server publish NAME" puts one of yours there.`;
  return [printable(`Connected to ${account} as ${username}.`), ...rows, next].join('\n');
}
