import type { Entry, Reminder, ReminderKind, Trigger } from '../../../model/item/item.ts';
import { sameValue } from '../../../model/item/same-value.ts';
import { type Component, firstLine, keyword } from '../syntax/component.ts';
import { escapeText, type Line, newLine, param } from '../syntax/content-line.ts';
import { durationValue, instantValue, readDuration, readInstant } from '../syntax/time-values.ts';
import { personLine, readPerson } from './properties.ts';

const ACTIONS: Readonly<Record<ReminderKind, string>> = { screen: 'DISPLAY', beep: 'AUDIO', email: 'EMAIL' };

function readTrigger(line: Line): Trigger | null {
  const offset = readDuration(line.value);
  if (offset) return { from: param(line, 'RELATED')?.toUpperCase() === 'END' ? 'end' : 'start', offset };
  const at = readInstant(line);
  return at === null ? null : { from: 'instant', at };
}

/** Null for what is no alarm that could fire. One that would run a program is only shown. */
export function readAlarm(component: Component): Reminder | null {
  const action = keyword(component, 'ACTION');
  const line = firstLine(component, 'TRIGGER');
  const trigger = component.name === 'VALARM' && action !== 'NONE' && line ? readTrigger(line) : null;
  if (!trigger) return null;
  const kind = action === ACTIONS.beep ? 'beep' : action === ACTIONS.email ? 'email' : 'screen';
  const attendee = kind === 'email' && firstLine(component, 'ATTENDEE');
  return { kind, trigger, recipient: attendee ? readPerson(attendee).email : null };
}

function triggerLine(trigger: Trigger): Line {
  return trigger.from === 'instant'
    ? newLine('TRIGGER', instantValue(trigger.at), { VALUE: 'DATE-TIME' })
    : newLine('TRIGGER', durationValue(trigger.offset), trigger.from === 'end' ? { RELATED: 'END' } : {});
}

function alarmOf({ kind, trigger, recipient }: Reminder, title: string): Component {
  const text = escapeText(title || 'Reminder');
  const lines = [newLine('ACTION', ACTIONS[kind]), triggerLine(trigger)];
  if (kind !== 'beep') lines.push(newLine('DESCRIPTION', text));
  if (kind === 'email') lines.push(newLine('SUMMARY', text));
  if (kind === 'email' && recipient) lines.push(personLine('ATTENDEE', { email: recipient, name: null }, []));
  return { name: 'VALARM', lines, children: [] };
}

/** The components inside an entry. An alarm that it still has, and whatever is no alarm, stays as it was. */
export function withAlarms(children: readonly Component[], entry: Entry): Component[] {
  const unused = new Set(children);
  const claim = (isOwn: (old: Reminder | null) => boolean): Component | undefined => {
    const old = [...unused].find((child) => isOwn(readAlarm(child)));
    if (old) unused.delete(old);
    return old;
  };
  const exact = entry.reminders.map((reminder) => claim((old) => sameValue(old, reminder)));
  const alarms = entry.reminders.map((reminder, index) => {
    const { trigger } = reminder;
    // One at a fixed time moves with its item, and is still the same alarm.
    const isMoved = (old: Reminder | null): boolean =>
      trigger.from === 'instant' && old?.trigger.from === 'instant' && sameValue({ ...old, trigger }, reminder);
    const moved = exact[index] ? undefined : claim(isMoved);
    if (!moved) return exact[index] ?? alarmOf(reminder, entry.title);
    return { ...moved, lines: moved.lines.map((line) => (line.name === 'TRIGGER' ? triggerLine(trigger) : line)) };
  });
  return [...alarms, ...[...unused].filter((child) => readAlarm(child) === null)];
}
