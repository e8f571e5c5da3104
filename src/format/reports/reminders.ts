import type { Occurrence } from '../../model/agenda/occurrence.ts';
import type { ReminderKind } from '../../model/item/item.ts';
import { minutesBefore } from '../../model/reminders/alarm.ts';
import type { OutstandingAlarm } from '../../model/reminders/outstanding.ts';
import { DAY, MINUTE } from '../../model/time/wall-time.ts';
import { dateAt, isoInstant, type Zone } from '../../model/time/zone.ts';
import { capitalized } from '../../model/wording.ts';
import type { Display } from '../display.ts';
import { type OccurrenceJson, occurrenceJson } from '../occurrence/occurrence-json.ts';
import { markedTitle, occurrenceLine, painterOf, placeOf, shortId } from '../occurrence/occurrence-line.ts';
import { truncate } from '../text/cells.ts';
import { alignedLines } from '../text/table.ts';
import {
  formatDaysAway,
  formatDuration,
  formatInstant,
  formatNearDate,
  formatTime,
  formatWhen,
  type TimeDisplay,
} from '../words/time-words.ts';

/** A public contract: fields may be added, never changed or removed. */
interface ReminderJson extends OccurrenceJson {
  reminder: { at: string; kind: ReminderKind; minutesBefore: number | null; snoozed: boolean; missed: boolean };
}

export function reminderJson(alarm: OutstandingAlarm, zone: Zone): ReminderJson {
  const { occurrence, at, kind, snoozed, missed } = alarm;
  return {
    ...occurrenceJson(occurrence, zone),
    reminder: { at: isoInstant(at, zone), kind, minutesBefore: minutesBefore(alarm), snoozed, missed },
  };
}

type Clock = Pick<Display, 'now' | 'today'>;

/** in 15m, tomorrow, began 5m ago, due now. By the present moment, since a reminder may come late. */
export function howSoon({ when, kind }: Occurrence, { now, today }: Clock): string {
  if (when.type === 'undated') return 'to do';
  const due = kind === 'task' ? 'due ' : '';
  const minutes = Math.round((when.start - now) / MINUTE);
  if (when.type === 'all-day' || Math.abs(when.start - now) >= DAY) {
    const isOn = when.first < today && today <= when.last;
    return isOn ? 'under way' : due + formatDaysAway(when.first, today);
  }
  if (minutes >= 0) return due + (minutes === 0 ? 'now' : `in ${formatDuration(minutes)}`);
  return `${due || 'began '}${formatDuration(minutes)} ago`;
}

/** What a notification says below the title: how soon, when, and where. */
export function reminderLines(occurrence: Occurrence, display: TimeDisplay & Clock): string[] {
  const soon = howSoon(occurrence, display);
  const when = occurrence.when.type === 'undated' ? '' : ` · ${formatWhen(occurrence.when, display)}`;
  return [capitalized(soon) + when, placeOf(occurrence)].filter(Boolean);
}

/** A reminder as it is delivered to the terminal. */
export function deliveredLine({ occurrence, missed }: OutstandingAlarm, display: Display): string {
  const remark = missed ? display.paint.yellow('(missed)') : display.paint.bold(`(${howSoon(occurrence, display)})`);
  return `${occurrenceLine(occurrence, display)}  ${remark}`;
}

function leadOf(alarm: OutstandingAlarm, { now }: Clock): string {
  const { at, kind, snoozed } = alarm;
  const minutes = minutesBefore(alarm);
  const lead = minutes === 0 ? 'on time' : minutes && `${formatDuration(minutes)} ${minutes > 0 ? 'before' : 'after'}`;
  return [snoozed ? 'snoozed' : lead, kind !== 'screen' && kind, at <= now && 'due'].filter(Boolean).join(', ');
}

/** By day on a terminal; in a pipe, one line each with tabs between the fields. */
export function reminderList(alarms: readonly OutstandingAlarm[], display: Display): string {
  const { paint, zone } = display;
  if (!display.isTerminal) {
    const fields = (alarm: OutstandingAlarm): string[] => [
      shortId(alarm.occurrence.id, display),
      formatInstant(alarm.at, display),
      markedTitle(alarm.occurrence),
      leadOf(alarm, display),
    ];
    return alarms.map((alarm) => fields(alarm).join('\t')).join('\n');
  }
  if (alarms.length === 0) return 'No reminders are coming. Add one with "caltool edit change ID --remind 15m".';
  const rows = alarms.map((alarm) => [
    `  ${paint.dim(shortId(alarm.occurrence.id, display))}`,
    formatTime(alarm.at, display),
    paint.dim(leadOf(alarm, display)),
    painterOf(alarm.occurrence, display)(truncate(markedTitle(alarm.occurrence), display.width)),
  ]);
  const dates = alarms.map(({ at }) => dateAt(at, zone));
  const lines = alignedLines(rows, ['left', 'right']);
  return dates
    .flatMap((date, index) => {
      const heading = `${paint.bold(formatNearDate(date, display))}  ${paint.dim(formatDaysAway(date, display.today))}`;
      const above = index === 0 ? [heading] : dates[index - 1] === date ? [] : ['', heading];
      return [...above, truncate(lines[index] ?? '', display.width)];
    })
    .join('\n');
}
