import { formatDistanceStrict } from 'date-fns/formatDistanceStrict';
import type { CalendarStatus, Connection, SyncStatus } from '../../model/sync/report.ts';
import { type Instant, isoInstant, type Zone } from '../../model/time/zone.ts';
import { counted } from '../../model/wording.ts';
import type { Look } from '../look.ts';
import { shortId } from '../occurrence/occurrence-line.ts';
import { printable } from '../text/printable.ts';
import { formatInstant } from '../words/time-words.ts';
import { calendarLabel, limited, remark, unreachedLines } from './report.ts';

const INDENT = '    ';

function lastSyncText(lastSync: Instant | null, look: Look): string {
  if (lastSync === null) return 'not synced yet';
  const minutes = Math.floor((look.now - lastSync) / 60);
  if (minutes < 0 || minutes >= 60) return `synced ${formatInstant(lastSync, look)}`;
  if (minutes === 0) return 'synced just now';
  return `synced ${formatDistanceStrict(lastSync * 1000, look.now * 1000, { addSuffix: true, unit: 'minute', roundingMethod: 'floor' })}`;
}

function errorLines({ error }: Pick<CalendarStatus, 'error'>, look: Look): string[] {
  return error ? remark(error.message, INDENT, look, look.paint.red) : [];
}

function calendarLines(status: CalendarStatus, names: readonly string[], look: Look): string[] {
  const { paint } = look;
  const { waiting, conflicts } = status;
  const facts = [
    lastSyncText(status.lastSync, look),
    status.readOnly && 'read-only',
    waiting.length > 0 ? paint.yellow(`${counted(waiting.length, 'change')} waiting`) : 'nothing waiting',
  ];
  const line = (word: string, id: string, title: string): string =>
    `${INDENT}${paint.dim(`${word.padEnd(9)} ${shortId(id, look)}`)}  ${printable(title)}`;
  const rows = waiting
    .toSorted((a, b) => Number(a.rejected === null) - Number(b.rejected === null))
    .map(({ change, id, title, rejected }) => [
      line(`↑ ${change}`, id, title),
      ...(rejected ? remark(`Not sent: ${rejected}.`, `${INDENT}  `, look) : []),
    ]);
  return [
    `  ${calendarLabel(status.calendar, names, look)}  ${facts.filter(Boolean).join(', ')}`,
    ...errorLines(status, look),
    ...limited(rows, INDENT, look),
    ...limited(unreachedLines(status.unreached, INDENT, look), INDENT, look),
    ...limited(
      conflicts.map(({ id, title }) => [line('conflict', id, title)]),
      INDENT,
      look,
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

export function formatStatus({ accounts, subscriptions }: SyncStatus, look: Look): string {
  const { paint } = look;
  const names = [...accounts.flatMap(({ calendars }) => calendars), ...subscriptions].map(({ calendar }) => calendar);
  const blocks = accounts.map(({ name, username, url, calendars }) => [
    `${paint.bold(printable(name))}  ${paint.dim(printable(`${username} at ${url}`))}`,
    ...(calendars.length === 0 ? ['  No calendar is synced with it.'] : []),
    ...calendars.flatMap((calendar) => calendarLines(calendar, names, look)),
  ]);
  const feeds = subscriptions.flatMap((feed) => [
    `  ${calendarLabel(feed.calendar, names, look)}  ${lastSyncText(feed.lastSync, look)}, from ${printable(feed.host)}`,
    ...errorLines(feed, look),
  ]);
  if (feeds.length > 0) blocks.push([paint.bold('Subscriptions'), ...feeds]);
  if (blocks.length === 0) return 'No account is connected. "caltool server connect URL" connects one.';
  return blocks.map((lines) => lines.join('\n')).join('\n\n');
}

export function formatConnection({ account, username, calendars }: Connection, look: Look): string {
  const names = calendars.map(({ calendar, displayName }) => calendar ?? displayName ?? '');
  const rows = calendars.map(({ calendar, readOnly, takesEvents, takesTasks }, index) => {
    const holds = [takesEvents && 'events', takesTasks && 'tasks'].filter(Boolean).join(' and ');
    const facts = calendar === null ? 'not synced' : `${holds}${readOnly ? ', read-only' : ''}`;
    return `  ${calendarLabel(names[index] ?? '', names, look)}  ${look.paint.dim(facts)}`;
  });
  const next = calendars.some(({ calendar }) => calendar !== null)
    ? '"caltool sync" fetches the items.'
    : `${calendars.length === 0 ? 'It has no calendars yet. ' : ''}"caltool server publish NAME" puts one of yours there.`;
  return [printable(`Connected to ${account} as ${username}.`), ...rows, next].join('\n');
}
