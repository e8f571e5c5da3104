import type { ReminderKind } from '../../model/item/item.ts';
import { minutesBefore } from '../../model/reminders/alarm.ts';
import type { OutstandingAlarm } from '../../model/reminders/outstanding.ts';
import { isoInstant, type Zone } from '../../model/time/zone.ts';
import { type OccurrenceJson, occurrenceJson } from '../occurrence/occurrence-json.ts';

/** A public contract: fields may be added, never changed or removed. */
export interface ReminderJson extends OccurrenceJson {
  reminder: { at: string; kind: ReminderKind; minutesBefore: number | null; snoozed: boolean; missed: boolean };
}

export function reminderJson(alarm: OutstandingAlarm, zone: Zone): ReminderJson {
  const { occurrence, at, kind, snoozed, missed } = alarm;
  return {
    ...occurrenceJson(occurrence, zone),
    reminder: { at: isoInstant(at, zone), kind, minutesBefore: minutesBefore(alarm), snoozed, missed },
  };
}
