import type { Occurrence } from '../../model/occurrence/occurrence.ts';
import { minutesBefore } from '../../model/reminders/alarm.ts';
import type { OutstandingAlarm } from '../../model/reminders/outstanding.ts';
import { DAY, MINUTE } from '../../model/time/wall-time.ts';
import { dateAt } from '../../model/time/zone.ts';
import { capitalized } from '../../model/wording.ts';
import type { Look } from '../look.ts';
import { markedTitle, occurrenceLine, placeOf, shortId } from '../occurrence/occurrence-line.ts';
import { painterOf } from '../occurrence/occurrence-style.ts';
import { pad, truncate, widest } from '../text/cells.ts';
import {
  formatDaysAway,
  formatDuration,
  formatInstant,
  formatNearDate,
  formatTime,
  formatWhen,
  type TimeLook,
} from '../words/time-words.ts';

type Clock = Pick<Look, 'now' | 'today'>;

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
export function reminderLines(occurrence: Occurrence, look: TimeLook & Clock): string[] {
  const soon = howSoon(occurrence, look);
  const when = occurrence.when.type === 'undated' ? '' : ` · ${formatWhen(occurrence.when, look)}`;
  return [capitalized(soon) + when, placeOf(occurrence)].filter(Boolean);
}

/** A reminder as it is delivered to the terminal. */
export function deliveredLine({ occurrence, missed }: OutstandingAlarm, look: Look): string {
  const remark = missed ? look.paint.yellow('(missed)') : look.paint.bold(`(${howSoon(occurrence, look)})`);
  return `${occurrenceLine(occurrence, look)}  ${remark}`;
}

function leadOf(alarm: OutstandingAlarm, { now }: Clock): string {
  const { at, kind, snoozed } = alarm;
  const minutes = minutesBefore(alarm);
  const lead = minutes === 0 ? 'on time' : minutes && `${formatDuration(minutes)} ${minutes > 0 ? 'before' : 'after'}`;
  return [snoozed ? 'snoozed' : lead, kind !== 'screen' && kind, at <= now && 'due'].filter(Boolean).join(', ');
}

/** By day on a terminal; in a pipe, one line each with tabs between the fields. */
export function reminderList(alarms: readonly OutstandingAlarm[], look: Look): string {
  const { paint, zone } = look;
  if (!look.isTerminal) {
    const fields = (alarm: OutstandingAlarm): string[] => [
      shortId(alarm.occurrence.id, look),
      formatInstant(alarm.at, look),
      markedTitle(alarm.occurrence),
      leadOf(alarm, look),
    ];
    return alarms.map((alarm) => fields(alarm).join('\t')).join('\n');
  }
  if (alarms.length === 0) return 'No reminders are coming. Add one with "caltool edit change ID --remind 15m".';
  const timeWidth = widest(alarms.map(({ at }) => formatTime(at, look)));
  const leadWidth = widest(alarms.map((alarm) => leadOf(alarm, look)));
  return alarms
    .flatMap((alarm, index) => {
      const { at, occurrence } = alarm;
      const [date, previous] = [dateAt(at, zone), alarms[index - 1]];
      const line = [
        '',
        paint.dim(shortId(occurrence.id, look)),
        pad(formatTime(at, look), timeWidth, 'right'),
        paint.dim(pad(leadOf(alarm, look), leadWidth)),
        painterOf(occurrence, look)(markedTitle(occurrence)),
      ].join('  ');
      const heading = `${paint.bold(formatNearDate(date, look))}  ${paint.dim(formatDaysAway(date, look.today))}`;
      const above = !previous ? [heading] : dateAt(previous.at, zone) === date ? [] : ['', heading];
      return [...above, truncate(line, look.width)];
    })
    .join('\n');
}
